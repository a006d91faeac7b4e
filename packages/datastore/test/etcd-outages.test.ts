import { needs, startEtcd, startProxy, until } from '@weir/testkit';
import tap from 'tap';
import { flow, mirror, put } from './support/entries.ts';
import { freshPrefix, open } from './support/stores.ts';

const skip = needs('etcd');

async function etcdFor(t, options) {
  const server = await startEtcd(options);
  t.teardown(() => server.stop());
  return server;
}

tap.test('with etcd down, writes are refused and reads go on; all mends by itself', { skip }, async (t) => {
  const server = await etcdFor(t);
  const etcd = freshPrefix(server.urls);
  const { config, log } = await open(t, { etcd });
  await put(config, flow('s', 'a'));
  await server.members[0].kill();

  await t.rejects(put(config, flow('s', 'b')), { code: 'unavailable', message: /etcd is out of reach/ });
  t.equal(await config.get(flow('s', 'a')), '{"v":1}');
  t.match(log.lines, [{ level: 'warn', reason: /ECONNREFUSED/ }]);
  const followed = mirror(config, 's');
  const starting = open(t, { etcd });
  await t.rejects(put(config, flow('s', 'b')), { message: /nothing was changed/ });
  t.equal(followed.snapshots, 0, 'a new follower is not given config that may be old');

  await server.members[0].start();
  const { revision } = await until(() => put(config, flow('s', 'c')), 'a write to succeed');
  await config.reached(revision);
  t.strictSame([...followed.flows.keys()], ['a', 'c']);
  t.equal((await (await starting).config.count({})).flow, 2, 'a member that started meanwhile has waited');
});

tap.test('a server that goes silent is left for the next one', { skip }, async (t) => {
  const server = await etcdFor(t);
  const proxy = await startProxy(server.members[0].port);
  t.teardown(() => proxy.stop());
  const direct = await open(t, { etcd: freshPrefix(server.urls) });
  const endpoints = [`http://127.0.0.1:${proxy.port}`, ...server.urls];
  const { config } = await open(t, { etcd: { ...direct.settings.etcd, endpoints } });
  const followed = mirror(config, 's');
  await config.reached(0);
  proxy.cut();
  await put(direct.config, flow('s', 'a'));
  await until(() => followed.flows.has('a'), 'the change to arrive without any call being made');
  t.equal((await put(config, flow('s', 'b'))).revision, 2);
});

tap.test('a write that had to be sent again is applied once', { skip }, async (t) => {
  const server = await etcdFor(t);
  const { config } = await open(t, { etcd: freshPrefix(server.urls) });
  await put(config, flow('s', 'a'));
  server.members[0].signal('SIGSTOP');
  // Long enough for a second try, while the first is still in the server's socket.
  setTimeout(() => server.members[0].signal('SIGCONT'), 1200);
  const created = await config.commit([{ op: 'create', entries: [flow('s', 'b')] }]);
  t.strictSame(created, { revision: 2, existed: [false] });
  const key = Buffer.from('/test/').toString('base64');
  const { kvs } = await server.members[0].call('/v3/kv/range', { key, range_end: 'AA==' });
  const records = kvs.filter((kv) => Buffer.from(kv.key, 'base64').includes('/log/'));
  t.strictSame(
    records.map(({ version }) => version),
    ['1', '1'],
  );
});

tap.test("no write is lost or made twice when etcd's leader dies", { skip }, async (t) => {
  const server = await etcdFor(t, { members: 3 });
  const leader = await server.leader();
  const etcd = freshPrefix([leader.url, ...server.urls.filter((url) => url !== leader.url)]);
  const [writer, reader] = [await open(t, { etcd }), await open(t, { etcd })];
  const acknowledged = [];
  for (let i = 0; i < 40; i++) {
    if (i === 10) void leader.kill();
    const create = () => writer.config.commit([{ op: 'create', entries: [flow('s', `f${i}`)] }]);
    await create().then(
      () => acknowledged.push(`f${i}`),
      (error) => t.equal(error.code, 'unavailable') && until(() => put(writer.config, flow('t', 'probe')), 'a leader'),
    );
  }
  const followed = mirror(reader.config, 's');
  await reader.config.reached(0);
  t.ok(acknowledged.includes('f39'));
  t.strictSame(
    acknowledged.filter((id) => !followed.flows.has(id)),
    [],
  );
});
