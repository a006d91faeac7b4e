import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ethernet, needs, startEtcd, startProxy, tempDir, until } from '@weir/testkit';
import t from 'tap';
import { FILL } from './frame-types.ts';
import { ADD_FLOW, flowInput, recordingWeir } from './setup.ts';

t.test('a shutdown waits neither for a barrier nor for an application for ever', async (t) => {
  const file = join(tempDir('application'), 'mine.js');
  writeFileSync(file, "export default { name: 'mine', start() {}, stop: () => new Promise(() => {}) };");
  const args = ['--no-lldp', '--request-timeout', '600000', '--app', file];
  const { weir, connect, rpc } = await recordingWeir(t, args, { workers: 1 });
  const { sw } = await connect(t);
  sw.quirks.ignore = ['barrierRequest'];
  const open = rpc(ADD_FLOW, sw.id, flowInput(1));
  await until(() => sw.flowCount === 1, 'the change to be open');
  t.same(await weir.stop(), { code: 0, signal: null });
  t.match(await open, { status: 500, text: /shutting down/ });
  t.ok(weir.logs.some(({ msg }) => /did not stop within 5000 ms/.test(msg)));
});

t.test(
  'an owner that loses its lease does not go on sending what it had queued',
  { skip: needs('etcd') },
  async (t) => {
    const etcd = await startEtcd();
    const proxy = await startProxy(etcd.members[0].port);
    t.teardown(() => Promise.all([proxy.stop(), etcd.stop()]));
    const member = ['--etcd', `127.0.0.1:${proxy.port}`, '--name', 'one', '--etcd-lease', '5000'];
    const quiet = ['--no-lldp', '--stats-interval', '0', '--idle-timeout', '600000'];
    const { weir, connect, metric } = await recordingWeir(t, [...member, ...quiet], { workers: 1 });
    // 1.0 has no roles, so the switch would obey whatever still reaches it.
    const { sw, connection } = await connect(t, { version: '1.0' });
    connection.stopReading();
    for (let count = 0; count < 1000; count++) sw.packetIn(1, ethernet({ type: FILL }));
    const packets = (checkpoint) => metric('weir_messages_total', { checkpoint, type: 'PacketIn' });
    await until(async () => (await packets('FROM_SWITCH_PUBLISHED_SUCCESS')) === 1000, 'the output to back up');
    proxy.cut();
    const goodbye = await weir.waitForLog(({ node, msg }) => node === sw.id && msg === 'device disconnected');
    t.match(goodbye.reason, /with writes unsent/);
    proxy.heal();
  },
);
