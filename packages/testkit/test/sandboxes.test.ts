import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import t from 'tap';
import { freePort, makeCertificates, needs, startEtcd, startOvs, startProxy, until } from '../src/index.ts';

t.test(
  'Open vSwitch counts an injected frame, and forgets its flows in a reboot',
  { skip: needs('ovs') },
  async (t) => {
    const ovs = await startOvs();
    t.teardown(() => ovs.stop());
    const bridge = await ovs.addBridge({ dpid: 2n ** 64n - 1n, ports: 2 });
    t.match(await bridge.ofctl('show'), /dpid:f{16}/);
    await bridge.ofctl('add-flow', 'in_port=1,actions=output:2');
    await bridge.ofctl('add-meter', 'meter=1,kbps,band=type=drop,rate=5');
    t.same(await bridge.flows(), ['in_port=1 actions=output:2']);
    t.same(await bridge.meters(), ['meter=1 kbps bands= type=drop rate=5']);
    await bridge.inject(1, new Uint8Array(60).fill(2));
    await until(async () => (await bridge.flows({ stats: true }))[0].includes('n_packets=1'), 'the counter');
    await ovs.restart();
    t.same(await bridge.flows(), []);
  },
);

t.test('etcd elects another leader when the first is killed', { skip: needs('etcd') }, async (t) => {
  const etcd = await startEtcd({ members: 3 });
  t.teardown(() => etcd.stop());
  const first = await etcd.leader();
  await first.kill();
  t.not((await etcd.leader()).name, first.name);
  await first.start();
  await first.waitUntilServing();
});

t.test('etcd with TLS and a user refuses a caller without a token', { skip: needs('etcd', 'openssl') }, async (t) => {
  const etcd = await startEtcd({ tls: await makeCertificates(), auth: { user: 'weir', password: 'secret' } });
  t.teardown(() => etcd.stop());
  await t.rejects(etcd.members[0].call('/v3/kv/range', { key: 'YQ==' }), /user name is empty/);
  t.hasProp(await etcd.members[0].call('/v3/auth/authenticate', { name: 'weir', password: 'secret' }), 'token');
});

t.test('certificates are what their names say', { skip: needs('openssl') }, async (t) => {
  const certificates = await makeCertificates();
  const read = (name) => new X509Certificate(certificates[name].certPem);
  t.ok(read('client').verify(read('ca').publicKey));
  t.notOk(read('stranger').verify(read('ca').publicKey));
  t.ok(read('expired').validToDate < new Date());
  t.ok(read('server').validToDate > new Date());
});

t.test('a cut proxy holds bytes back until it heals', async (t) => {
  let arrived = '';
  const port = await freePort();
  const server = createServer((socket) => socket.on('data', (bytes) => (arrived += bytes)));
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const proxy = await startProxy(port);
  t.teardown(() => proxy.stop().then(() => server.close()));
  proxy.cut();
  const client = connect(proxy.port, '127.0.0.1');
  client.write('held');
  connect(port, '127.0.0.1').end('direct ');
  await until(() => arrived, 'the direct bytes');
  t.equal(arrived, 'direct ');
  proxy.heal();
  await until(() => arrived === 'direct held', 'the held bytes');
  proxy.reset();
  await once(client.resume(), 'close');
});
