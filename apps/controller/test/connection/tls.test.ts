import { X509Certificate } from 'node:crypto';
import { connect as connectTcp } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { makeCertificates, needs, RawPeer, startOvs, until } from '@weir/testkit';
import t from 'tap';
import { ADD_FLOW, flowInput, recordingWeir } from './setup.ts';

t.test('TLS', { skip: needs('openssl') }, async (t) => {
  const certs = await makeCertificates();
  const serverArgs = ['--tls-cert', certs.server.cert, '--tls-key', certs.server.key];
  const start = (t, ...args) => recordingWeir(t, [...serverArgs, ...args], { tlsListeners: 1 });
  const as = (identity) => ({ tls: { ca: certs.ca.certPem, cert: identity?.certPem, key: identity?.keyPem } });
  const { weir, makeSwitch, rpc } = await start(t, '--tls-ca', certs.ca.cert);

  /** The cause that the log gives for closing a socket. */
  async function causeFor(target, socket) {
    const port = await until(() => socket.localPort, 'a local port', { interval: 1 });
    const line = await target.waitForLog((each) => each.peer === `127.0.0.1:${port}` && each.level >= 40);
    return line.msg;
  }

  await t.test('a switch with a good certificate is served', async (t) => {
    const sw = makeSwitch(t);
    await sw.connect(weir.tlsPort, as(certs.client));
    t.match(await weir.waitForDevice(sw.id), { tls: true });
    t.equal((await rpc(ADD_FLOW, sw.id, flowInput(1))).status, 204);
  });

  await t.test('so is Open vSwitch', { skip: needs('ovs') }, async (t) => {
    const ovs = await startOvs();
    t.teardown(() => ovs.stop());
    await ovs.useTls({ key: certs.client.key, cert: certs.client.cert, ca: certs.ca.cert });
    const bridge = await ovs.addBridge({ dpid: 7n, version: '1.3', controllers: [`ssl:127.0.0.1:${weir.tlsPort}`] });
    t.match(await weir.waitForDevice(bridge.id), { tls: true, role: 'master' });
  });

  await t.test('each failure has its own log line, naming the peer', async (t) => {
    const plain = await RawPeer.connect(weir.tlsPort);
    const cause = causeFor(weir, plain.socket);
    plain.send({ type: 'hello' });
    t.match(await cause, /plain text to the TLS port/);

    const wrongPort = connectTcp(weir.openflowPort, '127.0.0.1').on('error', () => {});
    t.teardown(() => wrongPort.destroy());
    await until(() => wrongPort.localPort && !wrongPort.connecting, 'the socket to open');
    const other = causeFor(weir, wrongPort);
    connectTls({ socket: wrongPort }).on('error', () => {});
    t.match(await other, /TLS to the plain OpenFlow port/);

    for (const [identity, expected] of [
      [certs.stranger, /signed by an unknown CA/],
      [certs.expired, /certificate has expired/],
      [undefined, /sent no certificate/],
    ]) {
      const peer = await RawPeer.connect(weir.tlsPort, as(identity));
      t.match(await causeFor(weir, peer.socket), expected);
      await peer.waitForClose();
      t.same(peer.received, [], 'it never hears OpenFlow');
    }
  });

  await t.test('client certificates can be optional', async (t) => {
    for (const args of [[], ['--tls-ca', certs.ca.cert, '--no-tls-require-certificate']]) {
      const open = await start(t, ...args);
      const sw = open.makeSwitch(t);
      await sw.connect(open.weir.tlsPort, as(undefined));
      t.match(await open.weir.waitForDevice(sw.id), { tls: true });
    }
  });

  await t.test('certificates can be tied to devices, and devices listed', async (t) => {
    const [one, two] = await Promise.all([certs.issue('switch-one'), certs.issue('switch-two')]);
    const { fingerprint256 } = new X509Certificate(two.certPem);
    const impostor = await certs.issue(fingerprint256.replaceAll(':', '').toLowerCase());
    const ties = `openflow:1=switch-one,0x2=${fingerprint256}`;
    const strict = await start(
      t,
      '--tls-ca',
      certs.ca.cert,
      '--device-certificates',
      ties,
      '--allowed-devices',
      '1,2,3',
    );
    for (const [dpid, identity, refusal] of [
      [1, certs.client, /openflow:1 is tied to a certificate/],
      [1, 'plain', /openflow:1 is tied to a certificate/],
      [2, impostor, /openflow:2 is tied to a certificate/],
      [3, one, /tied to another device than openflow:3/],
      [4, certs.client, /openflow:4 is not among the allowed devices/],
      [1, one],
      [2, two],
      [3, certs.client],
    ]) {
      const sw = strict.makeSwitch(t, { dpid });
      const { socket } = await (identity === 'plain'
        ? sw.connect(strict.weir.openflowPort)
        : sw.connect(strict.weir.tlsPort, as(identity)));
      if (refusal) t.match(await causeFor(strict.weir, socket), refusal);
      else t.ok(await strict.weir.waitForDevice(sw.id));
    }
    t.equal((await strict.weir.devices()).length, 3);
  });
});
