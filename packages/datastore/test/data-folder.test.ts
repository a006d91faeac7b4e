import { copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { tempDir, until } from '@weir/testkit';
import tap from 'tap';
import { flow, flows, noise, put } from './support/entries.ts';
import { open } from './support/stores.ts';

const contents = (folder) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'base64')]);

async function closedFolder(t) {
  const { config, server, settings } = await open(t);
  await put(config, flow('s', 'a'));
  await server.close();
  return settings.directory;
}

tap.test('a folder that is in use is refused, and its user goes on', async (t) => {
  const { config, settings } = await open(t);
  await t.rejects(open(t, settings), { code: 'unusable', message: /in use by another Weir process/ });
  await t.resolves(put(config, flow('s', 'a')));
});

tap.test('a newer format is refused and left exactly as it was', async (t) => {
  const directory = await closedFolder(t);
  const database = new DatabaseSync(join(directory, 'config.db'));
  database.exec('PRAGMA user_version = 3');

  const crashed = tempDir('crashed');
  const files = ['config.db', 'config.db-wal'];
  for (const name of files) copyFileSync(join(directory, name), join(crashed, name));
  const stored = () => contents(crashed).filter(([name]) => files.includes(name));
  const beforeCrashed = stored();
  await t.rejects(open(t, { directory: crashed }), { message: /has format 3/ }, 'also when only the log says so');
  t.strictSame(stored(), beforeCrashed);

  database.close();
  const before = contents(directory);
  await t.rejects(open(t, { directory }), { code: 'unusable', message: /has format 3.*reads format 2/ });
  t.strictSame(contents(directory), before);
});

tap.test('a file that is not ours is refused by name', async (t) => {
  const [garbage, foreign] = [tempDir('garbage'), tempDir('foreign')];
  writeFileSync(join(garbage, 'config.db'), 'not a database, but long enough to have a header '.repeat(20));
  using database = new DatabaseSync(join(foreign, 'config.db'));
  database.exec('CREATE TABLE theirs (x)');
  await t.rejects(open(t, { directory: garbage }), { code: 'unusable', message: /config\.db: file is not a database/ });
  await t.rejects(open(t, { directory: foreign }), { code: 'unusable', message: /not a Weir database/ });
  await t.rejects(open(t, { directory: join(garbage, 'config.db') }), { message: /cannot create the data folder/ });
});

tap.test('only its owner can read the database, which holds secrets', async (t) => {
  const directory = join(tempDir('parent'), 'odd name ?#%20', 'data');
  const store = await open(t, { directory });
  await put(store.config, flow('s', 'a'));
  for (const name of ['.', 'config.db', 'config.db-wal'])
    t.equal(statSync(join(directory, name)).mode & 0o077, 0, name);
  t.equal(await (await store.reopen()).config.get(flow('s', 'a')), '{"v":1}');
});

tap.test('the write-ahead log shrinks again after a large commit', async (t) => {
  const { config, settings } = await open(t);
  const logSize = () => statSync(join(settings.directory, 'config.db-wal')).size;
  await put(
    config,
    flows('s', 8000, () => noise(2000)),
  );
  t.ok(logSize() > 2 ** 24);
  let round = 0;
  await until(
    async () => (await put(config, flow('s', 'a', `{"v":${round++}}`))) && logSize() <= 2 ** 24,
    'a short log',
  );
});
