import { copyFileSync, readFileSync, renameSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { tempDir, until } from '@weir/testkit';
import tap from 'tap';
import { exportConfig } from '../src/backup/index.ts';
import { flow, flows, put, readAll, remove, snapshotOf } from './support/entries.ts';
import { open, recordingLog } from './support/stores.ts';

const PAGE_BYTES = 16_384;
const COUNT = 5000;
const document = (i) => `{"cookie":${100_000 + i}}`;

const original = await (async () => {
  const { config, values, server, settings } = await open(tap);
  await put(config, flows('s', COUNT, document), flows('t', 3));
  await values.set('sync-policy/s', 'keep-everything');
  await server.close();
  return join(settings.directory, 'config.db');
})();

/** A copy of the database, after `harm` has changed its bytes. `at` is where the row of flow 2500 has its document. */
function harmed(harm) {
  const bytes = readFileSync(original);
  harm(bytes, bytes.indexOf(document(2500)));
  const directory = tempDir('damaged');
  writeFileSync(join(directory, 'config.db'), bytes);
  return { directory };
}

const faultsOf = (store) =>
  until(() => store.server.status().faults.length > 0 && store.server.status().faults, 'a fault');

async function exported(store, options) {
  const parts = [];
  const log = recordingLog();
  const error = await exportConfig(store, async (part) => parts.push(part), log, options).then(
    () => undefined,
    (thrown) => thrown,
  );
  return { text: parts.join(''), error, log };
}

tap.test('one changed digit is found and named, the rest is read, and a write repairs it', async (t) => {
  const settings = harmed((bytes, at) => bytes.write('7', at + 12));
  const refused = await exported(settings);
  t.match(refused.error, { code: 'unusable', message: /config\.db is damaged: flow "f2500" of table 0 of node "s"/ });
  t.notMatch(refused.text, '"type":"end"', 'what was written cannot be imported');
  const salvaged = await exported(settings, { skipDamaged: true });
  t.match([salvaged.text, salvaged.log.lines[0].message], [`"entries":${COUNT + 6},`, /f2500/]);

  const store = await open(t, settings);
  const { config } = store;
  t.match(
    await faultsOf(store),
    [{ kind: 'config-damaged', node: 's', message: /flow "f2500"/ }],
    'nobody has to read it',
  );
  await t.rejects(config.get(flow('s', 'f2500')), { code: 'unusable', message: /flow "f2500".*is damaged/ });
  t.equal((await readAll(config, { kind: 'flow' })).length, COUNT + 2);
  t.equal((await snapshotOf(config, 't')).damaged, false);
  const snapshots = [];
  config.follow('s', { snapshot: (snapshot) => snapshots.push(snapshot), change() {} });
  await config.reached(0);

  await put(config, flow('s', 'f2500', document(2500)));
  await until(() => snapshots.length === 2, 'a new snapshot');
  t.strictSame(
    snapshots.map(({ damaged, entries, retired }) => [damaged, entries.length, retired.length]),
    [
      [true, COUNT + 1, 0],
      [false, COUNT + 2, 0],
    ],
  );
  t.strictSame(store.server.status().faults, []);
  t.equal(
    await config.tag({}),
    await (
      await open(
        t,
        harmed(() => {}),
      )
    ).config.tag({}),
  );
});

tap.test('a damaged entry can be deleted, by itself or with its table', async (t) => {
  for (const [scope, left] of [
    [flow('s', 'f2500'), COUNT - 1],
    [{ node: 's', table: 0 }, 0],
  ]) {
    const { config, server } = await open(
      t,
      harmed((bytes, at) => bytes.fill(0, at + 1, at + 15)),
    );
    await config.commit([{ op: 'remove', scope, mustExist: true }]);
    t.strictSame(
      [(await config.count({ node: 's' })).flow, (await readAll(config, { node: 's', kind: 'flow' })).length],
      [left, left],
    );
    t.strictSame(server.status().faults, []);
  }
});

tap.test('wherever a row is zeroed, the snapshot says so and the other rows are read', async (t) => {
  // From its record header, through its key and its document, to its checksum.
  for (let offset = -24; offset < 20; offset += 3) {
    const store = await open(
      t,
      harmed((bytes, at) => bytes.fill(0, at + offset, at + offset + 14)),
    );
    const { entries, damaged } = await snapshotOf(store.config, 's');
    const found = entries.filter(({ kind }) => kind === 'flow');
    t.ok(damaged && found.length >= COUNT - 2 && found.length < COUNT, `at ${offset}: ${found.length} flows`);
    t.ok(found.every((each) => each.document === document(Number(each.id.slice(1)))));
    await store.server.close();
  }
});

tap.test('a zeroed page costs only its own entries, and the file is named', async (t) => {
  const store = await open(
    t,
    harmed((bytes, at) => bytes.fill(0, at - (at % PAGE_BYTES), at - (at % PAGE_BYTES) + PAGE_BYTES)),
  );
  const { entries, damaged } = await snapshotOf(store.config, 's');
  t.ok(damaged && entries.length > COUNT - 500 && entries.at(-1).id === `f${COUNT - 1}`);
  t.match(await faultsOf(store), [
    { message: /config\.db is damaged: the flows of table 0 of node "s" \(\d+ found where 5000/ },
  ]);
  await t.rejects(store.config.get(flow('s', 'f2500')), { message: /config\.db: database disk image is malformed/ });
  await t.resolves(put(store.config, flow('t', 'new')));
  t.match((await exported(store.settings)).error, { message: /found where 5000 were stored/ });
});

tap.test('a table whose count is lost does not pass for an empty one', async (t) => {
  const settings = harmed(() => {});
  {
    using database = new DatabaseSync(join(settings.directory, 'config.db'));
    database.exec("DELETE FROM sections WHERE section = 2 AND node LIKE 't%'");
  }
  t.match(await snapshotOf((await open(t, settings)).config, 't'), { damaged: true, entries: { length: 5 } });
});

tap.test("a damaged shared value, which may be any node's policy, counts for every node", async (t) => {
  const { config, values, server } = await open(
    t,
    harmed((bytes) => bytes.write('K', bytes.indexOf('keep-everything'))),
  );
  t.equal(values.get('sync-policy/s'), undefined);
  t.match(server.status().faults, [{ node: '', message: /shared value "sync-policy\/s"/ }]);
  t.ok((await snapshotOf(config, 't')).damaged);
  await values.set('sync-policy/s', 'keep');
  t.notOk((await snapshotOf(config, 't')).damaged);
});

tap.test('a damaged pending deletion deletes nothing, and damaged history undoes nothing', async (t) => {
  const store = await open(t);
  await put(store.config, flow('s', 'a', '{"priority":4711}'));
  await remove(store.config, flow('s', 'a'));
  await store.server.close();
  const path = join(store.settings.directory, 'config.db');
  writeFileSync(path, readFileSync(path, 'latin1').replaceAll('4711', '4712'), 'latin1');
  const { config, history, server } = await open(t, store.settings);
  t.strictSame((await snapshotOf(config, 's')).retired, []);
  t.match(server.status().faults, [{ message: /pending deletion of flow "a"/ }]);
  await t.rejects(history.rollback(1), {
    code: 'unusable',
    message: /history of revision 2 in .*config\.db is damaged/,
  });
});

tap.test('an emptied or missing file is damage, and its log is left alone', async (t) => {
  const { directory } = harmed(() => {});
  const path = join(directory, 'config.db');
  writeFileSync(`${path}-wal`, 'recent writes');
  truncateSync(path);
  await t.rejects(open(t, { directory }), { code: 'unusable', message: /config\.db is empty/ });
  t.match((await exported({ directory })).error, { message: /config\.db is empty/ });
  rmSync(path);
  await t.rejects(open(t, { directory }), { message: /config\.db is missing, though its write-ahead log is there/ });
  t.equal(readFileSync(`${path}-wal`, 'utf8'), 'recent writes');
});

tap.test('no write is acknowledged once the open files have lost their names', async (t) => {
  const losses = {
    'the folder is deleted': (path) => rmSync(join(path, '..'), { recursive: true }),
    'the log is deleted': (path) => rmSync(`${path}-wal`),
    'the database is replaced': (path) => {
      copyFileSync(original, `${path}.copy`);
      renameSync(`${path}.copy`, path);
    },
  };
  for (const [name, lose] of Object.entries(losses)) {
    const { config, server, settings } = await open(
      t,
      harmed(() => {}),
    );
    lose(join(settings.directory, 'config.db'));
    await t.rejects(put(config, flow('s', 'new')), { code: 'unavailable', message: /deleted or replaced/ }, name);
    t.match(server.status().faults, [{ kind: 'storage-lost' }]);
    t.equal((await readAll(config, { kind: 'flow' })).length, COUNT + 3, 'config can still be read out');
  }
});

tap.test('config is not returned to a time before a repair, which would drop the entry', async (t) => {
  for (const repair of [(config) => put(config, flow('s', 'f2500')), (config) => remove(config, { node: 's' })]) {
    const { config, history } = await open(
      t,
      harmed((bytes, at) => bytes.write('7', at + 12)),
    );
    await readAll(config);
    await t.rejects(history.rollback(1), { code: 'gone', message: /config is damaged/ });
    const { revision } = await repair(config);
    await put(config, flow('t', 'later'));
    await t.rejects(history.rollback(1), { code: 'gone', message: /repaired damaged entries of s,/ });
    t.match(await history.rollback(1, 't'), { nodes: [{ node: 't', removed: 1 }] });
    await t.resolves(history.rollback(revision));
  }
});
