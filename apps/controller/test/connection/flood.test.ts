import { ethernet, link, until } from '@weir/testkit';
import t from 'tap';
import { STALL } from './frame-types.ts';
import { ADD_FLOW, flowInput, recordingWeir } from './setup.ts';

const BACKLOG = 100;
const args = ['--app', 'table-miss', '--packet-backlog', String(BACKLOG), '--lldp-interval', '200'];
const { weir, connect, waitToSee, rpc, metric } = await recordingWeir(t, args, { workers: 1 });
const dropped = () => metric('weir_dropped_messages_total', { reason: 'backlog' });

const [flooding, bystander] = await Promise.all([connect(t), connect(t)]);
const flood = async (count) => {
  for (let sent = 0; sent < count; sent++) flooding.sw.packetIn(1, ethernet({ type: STALL }));
  // The barrier's reply comes behind the packets, so by then they have all been read.
  t.equal((await rpc('flow-capable-transaction:send-barrier', flooding.sw.id)).status, 204);
};

t.test('a stalled application gets its backlog, and each packet beyond is dropped and counted', async (t) => {
  await flood(1 + BACKLOG);
  t.equal(await dropped(), 0);
  t.equal(await metric('weir_backlog_events'), BACKLOG);
  await flood(1);
  t.equal(await dropped(), 1);
  await flood(20_000);
  t.equal(await dropped(), 20_001);
  t.equal(await metric('weir_messages_total', { checkpoint: 'FROM_SWITCH_PUBLISHED_FAILURE' }), 20_001);
});

t.test('echo, barriers, port status and LLDP still flow, and other devices are served', async (t) => {
  const { sw, connection } = flooding;
  connection.send({ type: 'echoRequest', data: Uint8Array.of(1) });
  await until(() => sw.count('echoReply') === 1, 'the echo reply');

  sw.setLinkUp(4, false);
  await until(
    async () => (await weir.json(`/api/devices/${sw.id}/ports`)).some(({ up }) => !up),
    'the port to go down',
  );
  link(sw, 2, bystander.sw, 2);
  await until(async () => (await weir.json('/api/topology')).links.length === 2, 'the link in both directions');

  t.equal((await rpc(ADD_FLOW, sw.id, flowInput(7))).status, 204);
  bystander.sw.packetIn(1, ethernet());
  await waitToSee(bystander.sw.id, 'packet-received');
});

t.test('the backlog goes with the device', async (t) => {
  await flooding.sw.stop();
  await until(async () => (await metric('weir_backlog_events')) <= 1, 'all but the goodbye to be dropped');
  t.ok((await metric('weir_dropped_messages_total', { reason: 'disconnected' })) >= BACKLOG);
});
