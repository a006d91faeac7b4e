import { errorBody, FLOW_FLAG, flowMod } from '@weir/openflow';
import { ethernet, until } from '@weir/testkit';
import t from 'tap';
import { CRASH, REJECT, SLOW, THROW } from './frame-types.ts';
import { ADD_FLOW, flowInput, recordingWeir } from './setup.ts';

const args = ['--no-lldp', '--log-level', 'debug'];
const { weir, connect, makeSwitch, seen, waitToSee, rpc, metric } = await recordingWeir(t, args);

for (const version of ['1.0', '1.3']) {
  t.test(`${version}: every kind of event arrives in wire order, also behind an async handler`, async (t) => {
    const { sw, connection } = await connect(t, { version });
    sw.packetIn(1, ethernet({ type: SLOW }));
    sw.setLinkUp(2, false);
    sw.apply(flowMod('add', { cookie: 5n, flags: FLOW_FLAG.SEND_FLOW_REM }));
    sw.apply(flowMod('delete', {}));
    sw.packetIn(3, ethernet({ type: SLOW }));
    connection.send(errorBody(sw.version, 'BAD_ACTION', 'BAD_OUT_PORT'));
    connection.send({ type: 'experimenter', experimenter: 0xabcd, subtype: 0, data: Buffer.from('good day') });
    sw.packetIn(4, ethernet());
    await waitToSee(sw.id, 'packet-received', 3);
    await sw.stop();
    await waitToSee(sw.id, 'device-disconnected');
    const expected = [
      { seen: 'device-connected' },
      { seen: 'packet-received', inPort: 1 },
      { seen: 'port-status', port: 2, up: false },
      { seen: 'flow-removed', cookie: '5' },
      { seen: 'packet-received', inPort: 3 },
      { seen: 'error', error: { type: 'BAD_ACTION', code: 'BAD_OUT_PORT' } },
      { seen: 'experimenter' },
      // The application's own translator is registered for 1.3 alone.
      ...(version === '1.3' ? [{ seen: 'greeting', text: 'good day' }] : []),
      { seen: 'packet-received', inPort: 4 },
      { seen: 'device-disconnected' },
    ];
    t.has(seen(sw.id), expected);
    t.equal(seen(sw.id).length, expected.length);
  });
}

t.test('a handler that throws is counted and logged, and costs nothing else', async (t) => {
  const { sw, connection } = await connect(t);
  for (const type of [THROW, REJECT, THROW, 0x0800]) sw.packetIn(1, ethernet({ type }));
  await waitToSee(sw.id, 'packet-received');
  t.equal(await metric('weir_application_errors_total', { application: 'recorder' }), 3);
  t.match(await weir.waitForLog(/thrown on request/), { node: sw.id, application: 'recorder' });
  t.notOk(connection.closed);
});

t.test('packets are counted at each checkpoint, in the metrics and in the log', async (t) => {
  for (const stage of ['ENQUEUED', 'TRANSLATE_IN_SUCCESS', 'TRANSLATE_OUT_SUCCESS', 'PUBLISHED_SUCCESS']) {
    t.equal(await metric('weir_messages_total', { checkpoint: `FROM_SWITCH_${stage}`, type: 'PacketIn' }), 10, stage);
  }
  for (const stage of ['ENQUEUED_SUCCESS', 'SUBMITTED_SUCCESS']) {
    t.equal(
      await metric('weir_messages_total', { checkpoint: `TO_SWITCH_${stage}`, type: 'FeaturesRequest' }),
      3,
      stage,
    );
  }
  await weir.waitForLog(({ msg }) => /^FROM_SWITCH_ENQUEUED: MSG\[PacketIn\] -> \+\d+ \| 10$/.test(msg));
  // Nothing here is malformed. A failure to send can be counted, since switches leave while statistics are asked for.
  await weir.waitForLog(({ msg }) => msg === 'FROM_SWITCH_TRANSLATE_SRC_FAILURE: no activity detected');
});

t.test('a worker that dies is replaced, and its devices are gone until they reconnect', async (t) => {
  const switches = Array.from({ length: 24 }, () => makeSwitch(t));
  await Promise.all(switches.map((sw) => sw.connect(weir.openflowPort)));
  await until(
    async () => (await weir.devices()).filter(({ id }) => switches.some((sw) => sw.id === id)).length === 24,
    'all',
  );
  const devices = await weir.waitForDevices(24);
  const workerOf = (sw) => devices.find(({ id }) => id === sw.id).worker;
  const doomed = switches.filter((sw) => workerOf(sw) === workerOf(switches[0]));
  const spared = switches.filter((sw) => !doomed.includes(sw));

  doomed[0].packetIn(1, ethernet({ type: CRASH }));
  t.same((await weir.waitForDevices(spared.length)).map(({ id }) => id).sort(), spared.map(({ id }) => id).sort());
  await until(() => doomed.every((sw) => sw.connections.length === 0), 'their sockets to close');
  t.equal(await metric('weir_worker_restarts_total'), 1);

  await Promise.all(doomed.map((sw) => sw.connect(weir.openflowPort)));
  await weir.waitForDevices(24);
  for (const sw of switches) t.equal((await rpc(ADD_FLOW, sw.id, flowInput(1))).status, 204);
});
