import { needs, startEtcd, startProxy, until } from '@weir/testkit';
import tap from 'tap';
import { exportConfig } from '../src/backup/index.ts';
import { KEYS } from '../src/etcd/layout.ts';
import { flow, flows, noise, put, readAll } from './support/entries.ts';
import { connectEtcd, freshPrefix, open, recordingLog } from './support/stores.ts';

const BRISK = { etcdHousekeepingMs: 30, etcdLogSize: 1 };

tap.test('members that sleep through a restore of etcd', { skip: needs('etcd') }, async (t) => {
  const server = await startEtcd();
  const proxy = await startProxy(server.members[0].port);
  t.teardown(() => Promise.all([server.stop(), proxy.stop()]));
  const write = async ({ config }, name, count) => {
    for (let i = 0; i < count; i++) await put(config, flow('s', `${name}${i}`));
  };

  // Only the first has etcd to itself from here on, so the restored log comes to use the very same revisions.
  const cases = await Promise.all(
    ['plain', 'trimmed'].map(async () => {
      const etcd = freshPrefix(server.urls);
      const sleeper = await open(t, { etcd: { ...etcd, endpoints: [`http://127.0.0.1:${proxy.port}`] } });
      await write(sleeper, 'kept', 2);
      return { etcd, sleeper };
    }),
  );
  const [plain, trimmed] = cases;
  const snapshot = await server.snapshot();
  for (const { sleeper } of cases) await write(sleeper, 'lost', 10);
  proxy.reset();
  await server.restore(snapshot);

  await write(await open(t, { etcd: plain.etcd }), 'new', 30);
  const trimmer = await open(t, { etcd: trimmed.etcd, limits: BRISK });
  await write(trimmer, 'new', 30);
  const connection = connectEtcd(t, trimmed.etcd);
  await until(async () => (await connection.txn({ run: [{ list: KEYS.log }] })).replies[0].keys.length === 0, 'a trim');
  proxy.heal();

  await until(() => plain.sleeper.server.status().faults[0]?.kind === 'etcd-diverged', 'the member to be out');
  await t.rejects(put(plain.sleeper.config, flow('s', 'more')), {
    message: /nothing was changed.*emptied or restored/,
  });
  t.equal((await plain.sleeper.config.count({})).flow, 12, 'it has mixed nothing of the new log into its copy');

  await trimmed.sleeper.config.reached(32);
  t.strictSame(await readAll(trimmed.sleeper.config), await readAll(trimmer.config), 'past a trim it loads all anew');
});

tap.test('damage in etcd', { skip: needs('etcd') }, async (t) => {
  const server = await startEtcd();
  t.teardown(() => server.stop());

  async function written(...transactions) {
    const etcd = freshPrefix(server.urls);
    const member = await open(t, { etcd });
    for (const entries of transactions) await put(member.config, entries);
    await member.server.close();
    const connection = connectEtcd(t, etcd);
    const list = async (list) => (await connection.txn({ run: [{ list }] })).replies[0].keys;
    return { etcd, connection, list };
  }

  t.test('a changed digit is named, and an export saves the rest only if asked to', async (t) => {
    const { etcd, connection, list } = await written(flow('s', 'a'), flow('s', 'b', '{"v":4711}'));
    const { key, value } = (await list(KEYS.log)).find((record) => record.value.includes(':4711}'));
    await connection.txn({ run: [{ put: key, value: value.toString().replace(':4711}', ':4712}') }] });
    await t.rejects(open(t, { etcd }), { code: 'unusable', message: new RegExp(`damaged at ${key} \\(its checksum`) });
    const exporting = (options) => exportConfig({ etcd, directory: '' }, async () => {}, recordingLog(), options);
    await t.rejects(exporting(), { message: new RegExp(key) });
    t.match(await exporting({ skipDamaged: true }), { entries: 3 });
  });

  t.test('a missing part of a large transaction is named, and not waited for', async (t) => {
    const { etcd, connection, list } = await written(flows('s', 10, () => noise(100_000)));
    await connection.txn({ run: [{ remove: (await list(KEYS.parts))[0].key }] });
    await t.rejects(open(t, { etcd }), { code: 'unusable', message: /a part of it is missing/ });
  });
});
