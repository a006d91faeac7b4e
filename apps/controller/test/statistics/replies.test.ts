import { applyActions, flowMod, match, output } from '@weir/openflow';
import { until } from '@weir/testkit';
import t from 'tap';
import { group, meter, modsAt, route, routes, startStage } from '../sync/stage.ts';

const limits = ['--request-timeout', '1000', '--max-multipart-bytes', '1000000'];
const stage = await startStage(t, ['--stats-interval', '30', '--sync-mode', 'exclusive', ...limits]);
const PORT_STATISTICS = 'opendaylight-port-statistics:flow-capable-node-connector-statistics';
const END = 'flow-node-inventory:snapshot-gathering-status-end';

for (const version of ['1.3', '1.0']) {
  t.test(`on ${version}, replies of many parts, with empty ones, assemble while they interleave`, async (t) => {
    const multipart = { entriesPerPart: 2, emptyParts: true, pause: 1 };
    const { sw, api, rounds } = await stage.connected(t, { version, tables: 1, ports: 7, quirks: { multipart } });
    const groups = version === '1.3' ? [1, 2, 3, 4, 5] : [];
    await api.merge({ flow: routes(9), group: groups.map((id) => group(id)), meter: groups.map((id) => meter(id)) });
    await rounds(2);
    const node = await api.operational();
    t.same(
      await api.operationalIds(),
      routes(9).map(({ id }) => id),
    );
    t.equal(node['node-connector'].filter((port) => port[PORT_STATISTICS]).length, 7);
    t.same(
      (node['flow-node-inventory:group'] ?? []).map((entry) => entry['group-id']),
      groups,
    );
    t.same(
      (node['flow-node-inventory:meter'] ?? []).map((entry) => entry['meter-id']),
      groups,
    );
    t.equal(modsAt(sw), 9 + 2 * groups.length);
  });
}

for (const ending of ['missing', 'endless', 'cut']) {
  t.test(`when a reply's end is ${ending}, old data stays, nothing is deleted, and polling resumes`, async (t) => {
    const { sw, api, rounds } = await stage.connected(t);
    await api.merge({ flow: routes(3), group: [group(1)] });
    await rounds(2);
    sw.clearLog();
    sw.quirks.multipart = { kinds: ['flow', 'groupDescription', 'port'], entriesPerPart: 1, ending };
    await until(async () => (await api.operational())[END].succeeded === false, 'a round to fail');
    // A reply that went on for much longer would cost the switch its connection.
    if (ending === 'endless') sw.quirks.multipart = { ...sw.quirks.multipart, ending: 'missing' };
    await rounds(2, 'multipart:table');
    const node = await api.operational();
    t.same(await api.operationalIds(), ['f1', 'f2', 'f3']);
    t.ok(node['flow-node-inventory:group'][0] && node['node-connector'][0][PORT_STATISTICS]);
    t.equal(modsAt(sw), 0);

    sw.quirks.multipart = undefined;
    await api.merge({ flow: [route('f4', 4)] });
    await api.shows(['f1', 'f2', 'f3', 'f4']);
    await until(async () => (await api.operational())[END].succeeded, 'a round to succeed');
    t.same([modsAt(sw), sw.connections[0].connects], [1, 1]);
  });
}

t.test('a respelled flow shows once, under its config id, and is left alone', async (t) => {
  const { sw, api, rounds } = await stage.connected(t, { quirks: { respell: true } });
  const ip = { 'ethernet-type': { type: 0x800 } };
  const masked = { 'ethernet-source': { address: 'AA:BB:CC:00:00:01', mask: 'FF:FF:FF:FF:FF:FF' }, ...ip };
  const instruction = [
    { order: 0, 'apply-actions': { action: [] } },
    { order: 1, 'write-metadata': { metadata: 255, 'metadata-mask': 15 } },
    { order: 2, 'go-to-table': { table_id: 1 } },
  ];
  const flow = [
    route('empty', 1, { instructions: { instruction } }),
    route('hostBits', 2, {
      match: { 'ethernet-match': ip, 'ipv4-source': '10.1.2.3/8', 'ipv4-destination': '0.0.0.0/0' },
    }),
    route('masks', 3, { match: { 'ethernet-match': masked, 'ipv4-source': '10.0.0.3/32', metadata: { metadata: 1 } } }),
  ];
  await api.merge({ flow });
  await rounds(3);
  t.same([await api.operationalIds(), modsAt(sw)], [['empty', 'hostBits', 'masks'], 3]);
});

t.test('flows that differ only in a vendor field stay distinct', async (t) => {
  const { sw, api, rounds } = await stage.connected(t);
  await api.send('PUT', '/policy', { mode: 'keep' });
  await api.merge({ flow: [route('plain', 1, { match: { 'in-port': '1' } })] });
  const vendor = (byte) => ({
    field: 'unknown',
    oxmClass: 0xffff,
    code: 1,
    experimenter: 0x1234,
    value: Uint8Array.of(byte),
  });
  for (const extra of [vendor(1), vendor(2), { field: 'reg0', value: 1 }]) {
    sw.apply(
      flowMod('add', {
        priority: 100,
        match: [...match({ inPort: 1 }), extra],
        instructions: [applyActions(output(2))],
      }),
    );
  }
  await rounds(2);
  const ids = await api.operationalIds();
  t.same([new Set(ids).size, ids.at(-1), modsAt(sw)], [4, 'plain', 1]);
});

t.test('a port that goes down between two parts of a port dump ends up down', async (t) => {
  for (const kind of ['portDescription', 'port']) {
    const { sw, api, connect, rounds } = stage.absent(t);
    sw.quirks.multipart = { kinds: [kind], entriesPerPart: 1, between: () => sw.setLinkUp(4, false) };
    await connect();
    await rounds(2);
    const ports = await api.send('GET', '/ports');
    t.same(
      ports.map(({ up }) => up),
      [true, true, true, false],
      kind,
    );
  }
});
