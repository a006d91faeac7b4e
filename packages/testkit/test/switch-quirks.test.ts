import { flowFilter, flowMod, MULTIPART_KINDS, match, multipartKind, PORT } from '@weir/openflow';
import t from 'tap';
import { SimulatedSwitch, until } from '../src/index.ts';
import { attachTo } from './attach.ts';

const allFlows = { kind: 'flow', ...flowFilter() };
const adds = (count) => Array.from({ length: count }, (_, priority) => flowMod('add', { priority }));

async function setUp(t, options, flows = 0) {
  const device = new SimulatedSwitch(options);
  for (const add of adds(flows)) device.apply(add);
  return { device, peer: await attachTo(t, device) };
}

for (const version of ['1.0', '1.3']) {
  t.test(`every kind of statistics is answered on ${version}`, async (t) => {
    const { device, peer } = await setUp(t, { version }, 3000);
    const everything = { ...flowFilter(), portNo: PORT.ANY, queueId: 0, groupId: 1, meterId: 1, entries: [] };
    for (const kind of MULTIPART_KINDS.flatMap((_, code) => multipartKind(device.version, code) ?? [])) {
      t.match(await peer.parts({ kind, ...everything }), [{ kind }]);
    }
    const parts = await peer.parts(allFlows);
    t.ok(parts.length > 1);
    t.equal(new Set(parts.flatMap((part) => part.entries.map((flow) => flow.priority))).size, 3000);
  });
}

t.test('requests are ignored, refused or answered late', async (t) => {
  const late = Promise.withResolvers();
  const quirks = {
    ignore: ['getConfigRequest'],
    refuse: ['multipart:meterFeatures'],
    refuseIf: (message) => message.priority === 1 && ['FLOW_MOD_FAILED', 'TABLE_FULL'],
    delay: { echoRequest: late.promise },
  };
  const { device, peer } = await setUp(t, { quirks });
  const reads = [{ type: 'getConfigRequest' }, { type: 'echoRequest', data: new Uint8Array() }];
  const errors = await peer.errorsOf(...reads, { type: 'multipartRequest', kind: 'meterFeatures' }, ...adds(3));
  t.same(errors, ['BAD_MULTIPART', 'TABLE_FULL']);
  t.same([device.flowCount, device.count('flowMod')], [2, 3]);
  t.notOk(peer.received.some(({ type }) => type === 'getConfigReply' || type === 'echoReply'));
  late.resolve();
  await peer.next('echoReply');
});

t.test('a delayed change holds up the barrier behind it', async (t) => {
  const { device, peer } = await setUp(t, { quirks: { delay: { flowMod: 5 } } });
  await peer.errorsOf(...adds(3));
  t.equal(device.flowCount, 3);
});

t.test('reordering follows the seed and stops at barriers', async (t) => {
  async function order(reorder) {
    const { device, peer } = await setUp(t, { quirks: { reorder } });
    await peer.errorsOf(...adds(20));
    await peer.errorsOf(flowMod('add', { priority: 99 }));
    return device.accepted.map(({ change }) => change.priority);
  }
  const first = await order(1);
  t.same(await order(1), first);
  t.notSame(await order(2), first);
  t.equal(first.indexOf(99), 20);
});

t.test('a respelled flow looks different and is the same', async (t) => {
  const { device, peer } = await setUp(t, { quirks: { respell: true } });
  const written = match({ ethSrc: '02:00:00:00:00:01', ethType: 0x800, ipv4Dst: '10.0.0.0/8' });
  device.apply(flowMod('add', { match: written, instructions: [{ type: 'applyActions', actions: [] }] }));
  const [dumped] = await peer.dump(allFlows);
  t.notSame(dumped.match, written);
  t.same(dumped.instructions, []);
  device.apply(flowMod('deleteStrict', { match: dumped.match }));
  t.equal(device.flowCount, 0);
});

t.test('replies come in small, empty, endless and cut parts', async (t) => {
  const { device, peer } = await setUp(t, { quirks: { multipart: { entriesPerPart: 2, emptyParts: true } } }, 3);
  t.same(
    (await peer.parts(allFlows)).map((part) => part.entries.length),
    [0, 2, 0, 1, 0],
  );

  device.quirks.multipart = { ending: 'endless', pause: 1 };
  peer.send({ type: 'multipartRequest', ...allFlows });
  for (let part = 0; part < 5; part++) t.ok((await peer.next('multipartReply')).more);

  device.quirks.multipart = { ending: 'cut' };
  peer.send({ type: 'multipartRequest', ...allFlows });
  await peer.waitForClose();
  t.match(peer.socket.errored, { name: 'DecodeError' });
});

t.test('hello comes in any version, and twice', async (t) => {
  const { peer } = await setUp(t, { quirks: { hello: { version: 6, bitmap: [1, 6], times: 2 } } });
  const hello = { type: 'hello', version: 6, versions: [1, 6] };
  t.match(peer.received, [hello, hello]);
});

t.test('a switch that has stopped reading catches up', async (t) => {
  const { device, peer } = await setUp(t);
  device.connections[0].stopReading();
  await until(() => !peer.socket.write(Buffer.alloc(0xfff8, '0403fff800000000', 'hex')), 'full buffers', {
    interval: 0,
  });
  t.equal(device.count('echoReply'), 0);
  device.connections[0].resume();
  await peer.errorsOf();
  t.ok(device.count('echoReply') > 0);
});
