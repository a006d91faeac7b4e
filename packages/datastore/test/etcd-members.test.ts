import { needs, startEtcd, startProxy, until } from '@weir/testkit';
import tap from 'tap';
import { stageBlob } from '../src/etcd/blobs.ts';
import { KEYS } from '../src/etcd/layout.ts';
import { flow, flows, mirror, noise, put, readAll, remove, snapshotOf } from './support/entries.ts';
import { connectEtcd, freshPrefix, open } from './support/stores.ts';

const BRISK = { etcdHousekeepingMs: 30, etcdLogSize: 100_000 };

tap.test('several members on one etcd', { skip: needs('etcd') }, async (t) => {
  const server = await startEtcd();
  t.teardown(() => server.stop());

  function inspect(t, etcd) {
    const connection = connectEtcd(t, etcd);
    const keys = async (list) => (await connection.txn({ run: [{ list, keysOnly: true }] })).replies[0].keys;
    return { connection, keys };
  }

  t.test("each reads the others' writes at once", async (t) => {
    const etcd = freshPrefix(server.urls);
    const first = await open(t, { etcd });
    const members = [first, await open(t, first.settings), await open(t, { etcd })];
    for (let i = 0; i < 30; i++) {
      await put(
        members[i % 3].config,
        flow('s', 'a', `{"v":${i}}`),
        i === 10 ? flows('big', 5000, () => noise(200)) : [],
      );
      t.equal(await members[(i + 1) % 3].config.get(flow('s', 'a')), `{"v":${i}}`);
      t.equal((await snapshotOf(members[(i + 2) % 3].config, 's')).revision, i + 1);
    }
  });

  t.test('racing writers lose no update', async (t) => {
    const etcd = freshPrefix(server.urls);
    const members = [await open(t, { etcd }), await open(t, { etcd }), await open(t, { etcd })];
    const key = flow('s', 'counter', '0');
    await put(members[0].config, key);
    const increment = async (config) => {
      const document = await config.get(key);
      const entries = [{ ...key, document: String(Number(document) + 1) }];
      await config
        .commit([
          { op: 'expect', key, document },
          { op: 'put', entries },
        ])
        .catch((error) => {
          if (error.code !== 'conflict') throw error;
          return increment(config);
        });
    };
    await Promise.all(
      members.map(async ({ config }) => {
        for (let i = 0; i < 15; i++) await increment(config);
      }),
    );
    for (const { config } of members) t.equal(await config.get(key), '45');
  });

  t.test('a member that was cut off past a snapshot and a compaction catches up', async (t) => {
    const etcd = freshPrefix(server.urls);
    const { keys } = inspect(t, etcd);
    const proxy = await startProxy(server.members[0].port);
    t.teardown(() => proxy.stop());
    const near = await open(t, { etcd, limits: BRISK });
    const far = await open(t, { etcd: { ...etcd, endpoints: [`http://127.0.0.1:${proxy.port}`] } });
    await put(far.config, flow('s', 'doomed'));
    await far.values.set('old', 'x');
    const followed = mirror(far.config, 's');
    await far.config.reached(1);

    proxy.reset();
    await remove(near.config, flow('s', 'doomed'));
    await near.values.set('old', null);
    const { revision } = await put(
      near.config,
      flows('s', 3000, () => noise(300)),
    );
    await until(async () => (await keys(KEYS.log)).length === 0, 'the log to be trimmed');
    const [head] = await keys(KEYS.head);
    const readOld = () => server.members[0].call('/v3/kv/range', { key: 'AA==', revision: head.revision - 1 });
    await until(
      () =>
        readOld().then(
          () => false,
          (error) => /compacted/.test(error.message),
        ),
      'a compaction',
    );
    t.equal((await far.config.count({})).flow, 1, 'it reads from its copy meanwhile');

    proxy.heal();
    await far.config.reached(revision);
    t.strictSame([followed.snapshots, followed.flows.size, far.values.get('old')], [2, 3000, undefined]);
    const late = await open(t, { etcd });
    const expected = await snapshotOf(near.config, 's');
    t.equal(expected.retired.length, 1);
    for (const { config } of [far, late])
      t.equal(JSON.stringify(await snapshotOf(config, 's')), JSON.stringify(expected));
    await until(async () => (await keys(KEYS.writers)).length === 0, 'idle writers to be collected');
    t.equal((await put(far.config, flow('s', 'after'))).revision, revision + 1);
  });

  t.test('a member that missed many records replays them in order', async (t) => {
    const etcd = freshPrefix(server.urls);
    const { config } = await open(t, { etcd });
    await put(config, flow('s', 'first'));
    await Promise.all(Array.from({ length: 450 }, (_, i) => put(config, flow('s', 'a', `{"v":${i}}`))));
    t.strictSame(await snapshotOf((await open(t, { etcd })).config, 's'), await snapshotOf(config, 's'));
  });

  t.test('an abandoned large write is never seen, and its parts are collected', async (t) => {
    const etcd = freshPrefix(server.urls);
    const { connection, keys } = inspect(t, etcd);
    await stageBlob(connection, 'abandoned', Buffer.alloc(1_200_000));
    await stageBlob(connection, 'still-sending', Buffer.alloc(10));
    const { config } = await open(t, { etcd, limits: BRISK });
    await connection.revoke((await keys(`${KEYS.staging}abandoned`))[0].lease);
    await until(async () => (await keys(KEYS.parts)).length === 1, 'the parts to go');
    t.strictSame(
      (await keys(KEYS.parts)).map(({ key }) => key),
      [`${KEYS.parts}still-sending/0`],
    );
    t.strictSame(await readAll(config), []);
  });

  t.test('config left behind in the data folder is pointed out', async (t) => {
    const { settings, server: alone } = await open(t);
    await alone.close();
    const { log } = await open(t, { ...settings, etcd: freshPrefix(server.urls) });
    t.match(log.lines, [{ level: 'warn', message: /data folder is not used/ }]);
  });

  t.test('a newer format is refused untouched', async (t) => {
    const etcd = freshPrefix(server.urls);
    const { connection, keys } = inspect(t, etcd);
    await connection.txn({ run: [{ put: KEYS.format, value: '{"format":3}' }] });
    const before = await keys('');
    await t.rejects(open(t, { etcd }), { code: 'unusable', message: /config in etcd has format 3/ });
    t.strictSame(await keys(''), before);
  });

  t.test('an emptied etcd is not taken for empty config', async (t) => {
    const etcd = freshPrefix(server.urls);
    const { config, log } = await open(t, { etcd });
    await put(config, flow('s', 'a'));
    await inspect(t, etcd).connection.txn({ run: [{ removeAll: '' }] });
    await t.rejects(put(config, flow('s', 'b')), { code: 'unavailable', message: /emptied or restored/ });
    t.match(log.lines.at(-1), { level: 'warn', reason: /emptied or restored/ });
    t.equal(await config.get(flow('s', 'a')), '{"v":1}');
  });
});
