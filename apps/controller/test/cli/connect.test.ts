import { join } from 'node:path';
import { freePorts, makeCertificates, needs, startOvs, startWeir, until } from '@weir/testkit';
import t from 'tap';
import { dialTarget } from '../../src/settings/dial-target.ts';

t.test('a target is spelled as in Open vSwitch', async (t) => {
  t.same(dialTarget('tcp:10.0.0.1', '/'), { transport: 'tcp', host: '10.0.0.1', port: 6653 });
  t.same(dialTarget('ssl:[::1]:6634', '/'), { transport: 'ssl', host: '::1', port: 6634 });
  t.same(dialTarget('unix:br0.mgmt', '/run'), { transport: 'unix', path: '/run/br0.mgmt' });
  for (const text of ['10.0.0.1:6653', 'ptcp:6653', 'tcp:6653', 'tcp:a:0', 'unix:']) {
    t.throws(() => dialTarget(text, '/'), /expected/, text);
  }
});

t.test(
  'Weir connects to passive bridges, and again when they are back',
  { skip: needs('ovs', 'openssl') },
  async (t) => {
    const [ovs, certs, [plainPort, tlsPort]] = await Promise.all([startOvs(), makeCertificates(), freePorts(2)]);
    t.teardown(() => ovs.stop());
    await ovs.useTls({ ...certs.client, ca: certs.ca.cert });
    const local = await ovs.addBridge();
    await local.ofctl('add-flow', 'in_port=1,actions=output:2');
    const secure = await ovs.addBridge({ controllers: [`pssl:${tlsPort}:127.0.0.1`] });
    const socket = `unix:${join(ovs.folder, `${local.name}.mgmt`)}`;
    const targets = [socket, `ssl:127.0.0.1:${tlsPort}`, `tcp:127.0.0.1:${plainPort}`];
    const tls = ['--tls-cert', certs.server.cert, '--tls-key', certs.server.key, '--tls-ca', certs.ca.cert];
    const weir = await startWeir({ workers: 1, args: ['--connect', targets.join(), '--stats-interval', '0', ...tls] });
    t.teardown(() => weir.stop());

    await weir.waitForLog(/cannot connect to tcp:.*nothing listens there/);
    await ovs.addBridge({ version: '1.0', controllers: [`ptcp:${plainPort}:127.0.0.1`] });
    t.match(await weir.waitForDevices(3), [
      { address: socket, port: 0 },
      { id: secure.id, tls: true },
      { version: '1.0', port: plainPort },
    ]);
    t.same(await local.flows(), ['in_port=1 actions=output:2'], 'the tables are as they were');

    await until(async () => (await weir.json(`/api/devices/${local.id}`)).role === 'master', 'the role');
    await local.addPort(9);
    const hasPort = async () => (await weir.json(`/api/devices/${local.id}/ports`)).some(({ number }) => number === 9);
    t.ok(await until(hasPort, 'a port status'), 'events come through the management socket');

    const before = new Set((await weir.devices()).map(({ connectedAt }) => connectedAt));
    await ovs.restart();
    const fresh = async () => (await weir.devices()).filter(({ connectedAt }) => !before.has(connectedAt)).length === 3;
    t.ok(await until(fresh, 'new connections'));

    await weir.restart({ args: ['--connect', targets[1], ...tls.with(-1, certs.otherCa.cert)] });
    await weir.waitForLog(/cannot connect to ssl:.*not signed by the CA/);
    t.same(await weir.devices(), []);
  },
);
