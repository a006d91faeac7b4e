import { ethernet, until } from '@weir/testkit';
import t from 'tap';
import { FILL } from './frame-types.ts';
import { ADD_FLOW, flowInput, recordingWeir } from './setup.ts';

const args = ['--no-lldp', '--stats-interval', '0', '--idle-timeout', '300', '--echo-timeout', '2000'];
const { weir, connect, waitUntilGone, rpc, metric } = await recordingWeir(t, args);
const goodbye = (id) => weir.waitForLog((line) => line.node === id && line.msg === 'device disconnected');

t.test('a quiet switch is probed and stays; a silent one is probed and goes', async (t) => {
  const [quiet, silent] = await Promise.all([connect(t), connect(t, { quirks: { ignore: ['echoRequest'] } })]);
  await waitUntilGone(silent.sw.id);
  t.equal(silent.sw.count('echoRequest'), 1);
  t.match((await goodbye(silent.sw.id)).reason, /did not answer an echo/);
  await until(() => quiet.sw.count('echoRequest') >= 2, 'more probes');
  t.notOk(quiet.connection.closed);
});

t.test('a switch that talks but stops reading gets bounded buffering, then a disconnect', async (t) => {
  const [deaf, other] = await Promise.all([connect(t), connect(t)]);
  deaf.connection.stopReading();
  // Each of these is answered with 60 kB: 60 MB in all, far more than Weir and the kernel will hold.
  for (let count = 0; count < 1000; count++) deaf.sw.packetIn(1, ethernet({ type: FILL }));
  const chatter = setInterval(() => deaf.connection.send({ type: 'echoRequest', data: new Uint8Array() }), 50);
  t.teardown(() => clearInterval(chatter));

  t.match((await goodbye(deaf.sw.id)).reason, /stopped reading/);
  const packetOuts = (checkpoint) => metric('weir_messages_total', { checkpoint, type: 'PacketOut' });
  const [sent, refused] = await Promise.all(
    ['SUCCESS', 'FAILED'].map((end) => packetOuts(`TO_SWITCH_ENQUEUED_${end}`)),
  );
  t.ok(sent < 400 && refused > 0, `${sent} answers were taken and ${refused} refused`);
  // After a refusal the switch's packet-ins wait for the application, and go with the connection.
  t.equal(sent + refused + (await metric('weir_dropped_messages_total')), 1000);
  t.equal((await rpc(ADD_FLOW, other.sw.id, flowInput(1))).status, 204);
});

t.test('after a stall in Weir, what the switch sent meanwhile is read before any timeout', async (t) => {
  const { sw, connection } = await connect(t);
  let stoppedAt: number;
  sw.quirks.intercept = (message) => {
    if (message.type !== 'echoRequest' || stoppedAt !== undefined) return;
    weir.signal('SIGSTOP');
    stoppedAt = performance.now();
  };
  await until(() => performance.now() - stoppedAt > 3000, 'the stall to outlast the timeouts');
  const probes = sw.count('echoRequest');
  weir.signal('SIGCONT');
  await until(() => sw.count('echoRequest') > probes + 1 || connection.closed, 'probing to go on');
  t.notOk(connection.closed);
});
