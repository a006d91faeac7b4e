import { match, NO_BUFFER } from '@weir/openflow';
import { ethernet, until } from '@weir/testkit';
import t from 'tap';
import { ADD_FLOW, flowInput, recordingWeir } from './setup.ts';

const args = ['--no-lldp', '--echo-timeout', '1500'];
const { weir, connect, makeSwitch, seen, waitToSee, waitUntilGone, rpc } = await recordingWeir(t, args);

t.test('a reconnecting switch replaces its silent connection, on the same worker or another', async (t) => {
  const moves = new Set();
  let { sw, connection, device } = await connect(t);
  for (let round = 2; moves.size < 2 && round < 40; round++) {
    const old = { sw, connection, device };
    old.sw.quirks.ignore = ['barrierRequest'];
    const open = rpc(ADD_FLOW, sw.id, flowInput(round));
    await until(() => old.sw.flowCount === 1, 'the RPC to be open');
    old.sw.quirks.ignore = ['barrierRequest', 'echoRequest'];

    sw = makeSwitch(t, { dpid: old.sw.dpid, ports: 2 });
    connection = await sw.connect(weir.openflowPort);
    t.match(await open, { status: 500, text: /has reconnected/ });
    await waitToSee(sw.id, 'device-connected', round);
    old.sw.addPort(99);
    await old.sw.stop();

    t.equal((await rpc('flow-capable-transaction:send-barrier', sw.id)).status, 204);
    device = await weir.waitForDevice(sw.id);
    t.match(device, { port: connection.socket.localPort, portCount: 2 });
    moves.add(device.worker === old.device.worker);
  }
  t.equal(moves.size, 2, 'both cases came up');
  const events = seen(sw.id).map((line) => line.seen);
  t.ok(
    events.every((type, index) => type === (index % 2 ? 'device-disconnected' : 'device-connected')),
    'no overlap',
  );
});

t.test('two live switches with one id do not flap, and raise an alarm', async (t) => {
  const { sw, connection } = await connect(t);
  const twin = await makeSwitch(t, { dpid: sw.dpid }).connect(weir.openflowPort, { reconnect: 10 });
  await until(() => twin.connects > 5, 'the twin to try again and again');
  const [alarm, ...others] = await weir.json('/api/alarms');
  t.same(others, []);
  t.match(alarm, { kind: 'duplicate-datapath-id', node: sw.id });
  const ports = [...alarm.message.matchAll(/127\.0\.0\.1:(\d+)/g)].map(([, port]) => Number(port));
  t.equal(ports[0], connection.socket.localPort);
  t.equal(new Set(ports).size, 2);
  t.match(seen(sw.id), { length: 1 });
  t.equal(twin.count('flowMod') + twin.count('roleRequest'), 0);
  t.equal(connection.connects, 1);
});

t.test("auxiliary connections' packets reach the primary's worker in order", async (t) => {
  const { sw, connection, device } = await connect(t);
  const auxiliaries = await Promise.all(
    [1, 2, 3, 4, 5, 6].map((auxiliaryId) => sw.connect(weir.openflowPort, { auxiliaryId })),
  );
  await until(async () => (await weir.waitForDevice(sw.id)).auxiliaryConnections === 6, 'all to be attached');

  const fields = { type: 'packetIn', bufferId: NO_BUFFER, totalLength: 60, reason: 'action', tableId: 0, cookie: 0n };
  const numbers = Array.from({ length: 20 }, (_, index) => index);
  for (const number of numbers) {
    for (const each of auxiliaries)
      each.send({ ...fields, match: match({ inPort: 100 * each.auxiliaryId + number }), data: ethernet() });
  }
  await waitToSee(sw.id, 'packet-received', 120);
  const events = seen(sw.id, 'packet-received');
  t.same([...new Set(events.map(({ worker }) => worker))], [device.worker]);
  for (const { auxiliaryId } of auxiliaries) {
    const own = events.filter(({ inPort }) => Math.floor(inPort / 100) === auxiliaryId);
    t.same(
      own.map(({ inPort }) => inPort % 100),
      numbers,
    );
  }

  auxiliaries[0].close();
  await until(async () => (await weir.waitForDevice(sw.id)).auxiliaryConnections === 5, 'one to be detached');
  connection.close();
  await waitUntilGone(sw.id);
  await until(() => auxiliaries.every(({ closed }) => closed), 'the others to close with the primary');
});

t.test('an auxiliary connection without a primary is refused', async (t) => {
  const sw = makeSwitch(t);
  const orphan = await sw.connect(weir.openflowPort, { auxiliaryId: 1 });
  await until(() => orphan.closed, 'the close');
  t.ok(await weir.waitForLog((line) => line.node === sw.id && /no primary connection/.test(line.reason)));
});

t.test('a master deposed from outside does not fight, and takes the role back when told to', async (t) => {
  const { sw, connection } = await connect(t);
  const rival = await recordingWeir(t, args);
  await sw.connect(rival.weir.openflowPort);
  await until(() => connection.role === 'slave', 'the rival to take over');
  t.match(await rpc(ADD_FLOW, sw.id, flowInput(1)), { status: 500, text: /IS_SLAVE/ });
  await until(async () => (await weir.json('/api/alarms')).some(({ kind }) => kind === 'deposed'), 'the alarm');
  t.equal(connection.role, 'slave');
  t.equal((await weir.post(`/api/devices/${sw.id}/reconcile`)).status, 200);
  t.equal(connection.role, 'master');
});
