import { PORT_STATE } from '@weir/openflow';
import { until } from '@weir/testkit';
import tap from 'tap';
import { open } from './support/stores.ts';

const LONG = 600_000;
const port = (portNo, state = 0) => ({ portNo, name: `p${portNo}`, config: 0, state });
const device = (id, epoch = 1) => ({
  id,
  epoch,
  owned: true,
  role: 'master',
  features: { datapathId: 2n ** 64n - 1n },
});
const link = (from, out, to, into) => ({ source: { node: from, port: out }, destination: { node: to, port: into } });

async function twoDevices(t) {
  const store = await open(t);
  for (const id of ['a', 'b']) store.operational.putDevice(device(id), [port(1), port(2)]);
  return store;
}

tap.test('writes of an older or ended connection touch nothing', async (t) => {
  const { operational } = await open(t);
  operational.putDevice(device('a', 1), [port(1)]);
  operational.putDevice(device('a', 2), [port(2)]);
  operational.putDevice(device('a', 1), [port(3)]);
  operational.putPort(device('a', 1), port(4), 'add');
  operational.updateDevice(device('a', 1), { role: 'slave' });
  operational.removeDevice(device('a', 1));
  t.strictSame(await operational.devices(), [{ ...device('a', 2), ports: [port(2)] }]);
  operational.removeDevice(device('a', 2));
  operational.putDevice(device('a', 2), []);
  t.strictSame(await operational.deviceIds(), []);
});

tap.test('a malformed write is logged, and those after it are made', async (t) => {
  const { operational, log } = await open(t);
  operational.putLink({}, LONG);
  operational.putDevice(device('a'), []);
  t.strictSame(await operational.deviceIds(), ['a']);
  t.match(log.lines, [{ level: 'error', method: 'putLink' }]);
});

tap.test('devices leave when the port of their writer closes', async (t) => {
  const { operational, connect } = await twoDevices(t);
  const worker = await connect();
  worker.operational.putDevice(device('c'), []);
  await worker.operational.flush();
  const events = [];
  operational.subscribe(['device-removed'], (batch) => events.push(...batch));
  t.strictSame(await operational.deviceIds(), ['a', 'b', 'c']);
  worker.close();
  await until(() => events.length > 0, 'the removal');
  t.strictSame(events, [{ type: 'device-removed', node: 'c', owned: true }]);
  t.strictSame(await operational.deviceIds(), ['a', 'b']);
  await t.rejects(worker.operational.devices(), { code: 'unavailable' });
});

tap.test('statistics keep what a round leaves out, and go with ownership', async (t) => {
  const { operational } = await twoDevices(t);
  const view = new Uint8Array(4096).fill(7).subarray(0, 2);
  await operational.putStatistics(device('a'), {
    dumps: { port: view },
    flows: { bytes: Uint8Array.of(1), ids: ['f'] },
  });
  await operational.putStatistics(device('a'), {
    dumps: { table: Uint8Array.of(3) },
    flows: { bytes: Uint8Array.of(2) },
  });
  const { dumps, flows } = await operational.device('a');
  t.strictSame(dumps, { port: Uint8Array.of(7, 7), table: Uint8Array.of(3) });
  t.equal(dumps.port.buffer.byteLength, 2, 'the buffer behind a view is not kept');
  t.strictSame(flows, { bytes: Uint8Array.of(2), ids: ['f'] });
  t.equal((await operational.device('a', { flows: false })).flows, undefined);

  operational.updateDevice(device('a'), { owned: false });
  const after = await operational.device('a');
  t.strictSame([after.dumps, after.flows], [{}, undefined]);
  t.strictSame(await operational.deviceIds({ owned: true }), ['b']);
});

tap.test('readers get whole rounds while later ones take their memory', async (t) => {
  const { operational } = await twoDevices(t);
  const roundOf = (number) => ({
    dumps: { port: new Uint8Array(8 + (number >> 1)).fill(number) },
    flows: { bytes: new Uint8Array(100).fill(number), ids: [`f${number}`] },
    round: { begin: number, end: number, succeeded: number % 2 === 0 },
  });
  const numbers = [0, 1, 2, 3, 4, 5];
  const reads = numbers.map((number) => {
    void operational.putStatistics(device('a'), roundOf(number));
    return operational.device('a');
  });
  const read = (await Promise.all(reads)).map(({ dumps, flows, round }) => ({ dumps, flows, round }));
  t.strictSame(read, numbers.map(roundOf));
});

tap.test('a port that goes down loses its links both ways, and gains none', async (t) => {
  const { operational } = await twoDevices(t);
  const events = [];
  operational.subscribe(['link-removed'], (batch) => events.push(...batch));
  const links = [link('a', 1, 'b', 1), link('b', 1, 'a', 1), link('a', 2, 'b', 2)];
  for (const one of links) operational.putLink(one, LONG);
  operational.putPort(device('a'), port(1, PORT_STATE.LINK_DOWN), 'update');
  operational.putLink(links[0], LONG);
  t.strictSame(await operational.putMemberLinks('other', links.slice(0, 2), LONG), [links[0].source]);
  t.strictSame(await operational.links(), [links[2]]);
  await operational.flush();
  t.strictSame(
    events.map((event) => event.link),
    links.slice(0, 2),
  );
});

tap.test('a link lapses, and a port may be heard at several others', async (t) => {
  const { operational } = await twoDevices(t);
  operational.putLink(link('a', 1, 'b', 1), LONG);
  operational.putLink(link('a', 1, 'b', 2), LONG);
  operational.putLink(link('b', 2, 'a', 1), 1);
  await until(async () => (await operational.links()).length === 2, 'the link to lapse');
  t.strictSame(await operational.links(), [link('a', 1, 'b', 1), link('a', 1, 'b', 2)]);
});

tap.test('a link stands while any member vouches for it', async (t) => {
  const { operational } = await twoDevices(t);
  const [shared, remote] = [link('a', 1, 'b', 1), link('x', 1, 'y', 1)];
  operational.putLink(shared, LONG);
  operational.putMemberLinks('other', [shared, remote], LONG);
  t.strictSame(await operational.links({ local: true }), [shared]);
  operational.updateDevice(device('b'), { owned: false });
  t.strictSame([await operational.links(), await operational.links({ local: true })], [[shared, remote], []]);
  operational.putMemberLinks('other', [remote], LONG);
  t.strictSame(await operational.links(), [remote]);
});
