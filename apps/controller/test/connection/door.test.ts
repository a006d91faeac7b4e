import { appendFileSync, copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeCertificates, needs, RawPeer, runWeir, startOvs, tempDir, until } from '@weir/testkit';
import t from 'tap';
import { recordingWeir } from './setup.ts';

const alarmOf = (weir, kind, pattern = /./) =>
  until(async () => {
    const alarms = await weir.json('/api/alarms');
    return alarms.find((alarm) => alarm.kind === kind && pattern.test(alarm.message));
  }, `the alarm ${kind}`);

t.test('--openflow-versions sets the offer', async (t) => {
  const { weir, makeSwitch } = await recordingWeir(t, ['--openflow-versions', '1.0']);
  const peer = await RawPeer.connect(weir.openflowPort);
  t.teardown(() => peer.stop());
  t.match(await peer.next('hello'), { version: 1, versions: undefined });
  const pox = makeSwitch(t, { profile: 'pox' });
  await pox.connect(weir.openflowPort);
  t.match(await weir.waitForDevice(pox.id), { version: '1.0' }, 'POX comes up at its first try');
  await makeSwitch(t).connect(weir.openflowPort);
  t.match(await alarmOf(weir, 'no-common-version'), {
    node: '127.0.0.1',
    message: /offers 1\.3.*OpenFlow10.*--openflow-versions/,
  });
  t.match((await runWeir(['--openflow-versions', '1.4'])).stderr, /one of 1\.0, 1\.3/);
});

t.test('Open vSwitch', { skip: needs('ovs', 'openssl') }, async (t) => {
  const [ovs, certs] = await Promise.all([startOvs(), makeCertificates()]);
  t.teardown(() => ovs.stop());
  const folder = tempDir('door');
  const chain = join(folder, 'chain.pem');
  copyFileSync(certs.server.cert, chain);
  const args = ['--tls-cert', chain, '--tls-key', certs.server.key, '--device-certificates', 'openflow:3=somebody'];
  const { weir } = await recordingWeir(t, [...args, '--tls-ca', certs.otherCa.cert], { tlsListeners: 1 });
  async function bridgeWith(protocols, target) {
    const bridge = await ovs.addBridge();
    await ovs.vsctl('set', 'Bridge', bridge.name, `protocols=${protocols}`);
    await bridge.setControllers([target]);
    return bridge;
  }

  const old = await bridgeWith('OpenFlow10,OpenFlow11', weir.openflowPort);
  t.match(await weir.waitForDevice(old.id), { version: '1.0' }, 'with 1.0 and 1.1 it connects on 1.0');

  await bridgeWith('OpenFlow14', weir.openflowPort);
  t.match((await alarmOf(weir, 'no-common-version')).message, /offers 1\.0 and 1\.3.* 1\.4\..*protocols=OpenFlow13/);

  await ovs.vsctl('--', '--bootstrap', 'set-ssl', certs.stranger.key, certs.stranger.cert, join(folder, 'learned.pem'));
  await bridgeWith('OpenFlow13', `ssl:127.0.0.1:${weir.tlsPort}`);
  t.match((await alarmOf(weir, 'tls-refused', /bootstrap/)).message, /Append that certificate to the file in tls-cert/);
  appendFileSync(chain, certs.ca.certPem);
  await weir.restart();
  t.match(
    (await alarmOf(weir, 'not-admitted')).message,
    /common name "stranger".*device-certificates/,
    'the advice works',
  );
});

t.test('a connection over the limit raises an alarm', async (t) => {
  const { weir, connect } = await recordingWeir(t, ['--max-connections', '1']);
  await connect(t);
  await (await RawPeer.connect(weir.openflowPort)).waitForClose();
  t.match((await alarmOf(weir, 'connection-limit')).message, /limit of 1 connections.*max-connections/);
});
