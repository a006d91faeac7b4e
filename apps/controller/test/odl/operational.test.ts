import { ethernet as frame, link, needs, SimulatedSwitch, until } from '@weir/testkit';
import t from 'tap';
import {
  apply,
  flow,
  flowUrl,
  gone,
  NODES,
  nodeUrl,
  output,
  polled,
  reference,
  startAlone,
  startWithBridge,
  XML,
} from './harness.ts';

const skip = needs('ovs');
const F = 'flow-node-inventory:';
const FLOW_STATISTICS = 'opendaylight-flow-statistics:flow-statistics';

t.test('a 1.3 switch', { skip }, async (t) => {
  const { weir, bridge } = await startWithBridge(t, { args: ['--stats-interval', '50', '--table-features'] });
  const band = { 'band-id': 5, 'meter-band-types': { flags: 'ofpmbt-drop' }, 'drop-rate': 100 };
  const bucket = { 'bucket-id': 5, action: [{ order: 4, ...output(2) }] };
  const written = flow('f', {
    'flow-name': 'mine',
    match: { 'in-port': 'openflow:1:1' },
    instructions: apply({ ...output('openflow:1:2'), order: 4 }),
  });
  await weir.put(`${nodeUrl()}?wait`, {
    node: {
      id: 'openflow:1',
      table: { id: 0, flow: written },
      group: { 'group-id': 1, 'group-type': 'group-all', 'group-name': 'g', buckets: { bucket } },
      meter: { 'meter-id': 1, 'meter-band-headers': { 'meter-band-header': band } },
    },
  });
  await bridge.inject(1, frame());

  const { [FLOW_STATISTICS]: statistics, ...decoded } = await polled(
    weir,
    flowUrl('f'),
    (entry) => entry[FLOW_STATISTICS]['packet-count'] === '1',
  );
  t.strictSame(decoded, {
    ...flow('f', { priority: 32768, 'idle-timeout': 0, 'hard-timeout': 0, cookie: '0', cookie_mask: '0', flags: '' }),
    match: { 'in-port': '1' },
    instructions: apply({ 'output-action': { 'output-node-connector': '2', 'max-length': 0 } }),
  });
  t.match(statistics, { 'byte-count': '60', duration: { second: Number, nanosecond: Number } });
  t.match(
    (await weir.json(flowUrl('f')))[`${F}flow`],
    [{ ...written, [FLOW_STATISTICS]: { 'packet-count': '1' } }],
    'both trees merge',
  );

  const node = await polled(
    weir,
    nodeUrl(),
    (entry) => entry[`${F}meter`] && entry[`${F}group`] && entry[`${F}snapshot-gathering-status-end`],
  );
  t.match(node, {
    [`${F}hardware`]: 'Open vSwitch',
    [`${F}ip-address`]: '127.0.0.1',
    [`${F}switch-features`]: { max_tables: 254, capabilities: [`${F}flow-feature-capability-flow-stats`] },
    [`${F}snapshot-gathering-status-end`]: { end: /^20.*Z$/, succeeded: true },
    [`${F}table`]: [{ id: 0, 'opendaylight-flow-table-statistics:flow-table-statistics': { 'active-flows': 1 } }],
    [`${F}table-features`]: [{ 'table-id': 0, 'metadata-match': '18446744073709551615' }],
    [`${F}group`]: [
      {
        'group-name': undefined,
        buckets: { bucket: [{ 'bucket-id': 0, watch_port: 4294967295 }] },
        'opendaylight-group-statistics:group-statistics': { 'ref-count': 0 },
      },
    ],
    [`${F}meter`]: [
      {
        flags: 'meter-pktps',
        'meter-band-headers': { 'meter-band-header': [{ 'band-id': 0, 'band-rate': 100 }] },
        'opendaylight-meter-statistics:meter-statistics': { 'flow-count': 0 },
      },
    ],
    'opendaylight-group-statistics:group-features': { 'group-types-supported': ['opendaylight-group-types:group-all'] },
    'opendaylight-meter-statistics:meter-features': {
      'meter-band-supported': ['opendaylight-meter-types:meter-band-drop'],
    },
  });
  t.equal(node[`${F}table`].length, 254);
  t.match(
    node['node-connector'].find(({ id }) => id === 'openflow:1:LOCAL'),
    { [`${F}port-number`]: 4294967294 },
  );

  const port = `${nodeUrl()}/node-connector=openflow%3A1%3A1`;
  const counted = await polled(
    weir,
    port,
    (entry) => entry['opendaylight-port-statistics:flow-capable-node-connector-statistics']?.packets.received === '1',
  );
  t.match(counted, {
    [`${F}name`]: bridge.portName(1),
    [`${F}state`]: { 'link-down': false },
    [`${F}configuration`]: /^$/,
  });
  await bridge.setPortUp(1, false);
  t.match(await polled(weir, port, (entry) => entry[`${F}state`]['link-down']), { [`${F}reason`]: 'update' });

  t.test('what is read in XML passes validation against the model', async (t) => {
    const xml = (
      await weir.get(
        `${nodeUrl()}?content=nonconfig&fields=id;node-connector;table;group;meter;switch-features;group-features`,
        XML,
      )
    ).text;
    t.equal((await weir.put(nodeUrl('copy'), xml.replace('openflow:1', 'copy'))).status, 201);
  });

  t.test('what the model cannot hold is shown as text', async (t) => {
    await bridge.ofctl('add-flow', 'table=5,ip,nw_ttl=9,actions=note:01,output:1');
    const [alien] = (await polled(weir, `${nodeUrl()}/table=5`, (table) => table.flow)).flow;
    t.match(alien, {
      match: { 'weir:unmodelled': 'nw_ttl=9' },
      instructions: apply({ 'weir:unmodelled': String }, output(1)),
    });
    t.match(await polled(weir, flowUrl(alien.id, 5)), { id: alien.id });
  });

  t.test('a node leaves with its switch, and its config stays', async (t) => {
    await bridge.remove();
    await gone(weir, nodeUrl());
    t.equal((await weir.get(`${NODES}?content=nonconfig`)).text, '{"opendaylight-inventory:nodes":{}}');
    t.same((await weir.json(flowUrl('f')))[`${F}flow`], [written]);
  });
});

t.test('a 1.0 switch', { skip }, async (t) => {
  const { weir } = await startWithBridge(t, { version: '1.0' });
  const actions = [
    { 'set-nw-dst-action': { 'ipv4-address': '10.0.0.1/32' } },
    { 'set-vlan-id-action': { 'vlan-id': 3 } },
  ];
  await weir.put(flowUrl('f'), { flow: [flow('f', { match: { 'in-port': '1' }, instructions: apply(...actions) })] });
  t.has(await polled(weir, flowUrl('f')), { match: { 'in-port': 'openflow:1:1' }, instructions: apply(...actions) });
});

t.test('64-bit values stay exact from a bare JSON number to the switch and back', { skip }, async (t) => {
  const dpid = 2n ** 64n - 1n;
  const { weir, bridge, rpc } = await startWithBridge(t, { dpid });
  for (const value of [2n ** 53n + 1n, 2n ** 63n, 2n ** 64n - 2n]) {
    const url = flowUrl('wide', 0, bridge.id);
    await weir.put(
      `${url}?wait`,
      `{"flow":[{"id":"wide","table_id":0,"cookie":${value},"match":{"metadata":{"metadata":${value}}}}]}`,
    );
    t.same(await bridge.flows(), [`cookie=0x${value.toString(16)}, metadata=0x${value.toString(16)} actions=drop`]);
    await polled(weir, url, (entry) => entry.cookie === `${value}` && entry.match.metadata.metadata === `${value}`);
    const draft = `/restconf/operational/opendaylight-inventory:nodes/node/openflow:${dpid}/table/0/flow/wide`;
    t.match((await weir.get(draft)).text, `"cookie":${value},`);
    t.match((await weir.get(draft, XML)).text, `<cookie>${value}</cookie>`);
    t.match((await rpc('opendaylight-direct-statistics:get-flow-statistics')).text, `"cookie":"${value}"`);
  }
  const reconciled = await weir.post(
    '/rests/operations/frm-reconciliation:reconcile-node',
    `{"input":{"nodeId":${dpid}}}`,
  );
  t.same(reconciled.json, { 'frm-reconciliation:output': { result: true } });
});

t.test('the topology lists nodes, ports and one-way links', async (t) => {
  const weir = await startAlone(t, ['--app', 'table-miss']);
  const switches = [1n, 2n].map((dpid) => new SimulatedSwitch({ dpid, version: '1.3', ports: 2 }));
  t.teardown(() => Promise.all(switches.map((each) => each.stop())));
  link(switches[0], 1, switches[1], 2);
  await Promise.all(switches.map((each) => each.connect(weir.openflowPort)));

  const url = '/rests/data/network-topology:network-topology/topology=flow%3A1';
  const topology = await polled(weir, url, (entry) => entry.link?.length === 2);
  t.same(
    topology.link.find((each) => each['link-id'] === 'openflow:1:1'),
    {
      'link-id': 'openflow:1:1',
      source: { 'source-node': 'openflow:1', 'source-tp': 'openflow:1:1' },
      destination: { 'dest-node': 'openflow:2', 'dest-tp': 'openflow:2:2' },
    },
  );
  t.has(topology.node[0], {
    'opendaylight-topology-inventory:inventory-node-ref': reference(),
    'termination-point': [
      {
        'tp-id': 'openflow:1:1',
        'opendaylight-topology-inventory:inventory-node-connector-ref': reference('openflow:1', 1),
      },
    ],
  });
  t.match(
    (await weir.get('/restconf/operational/network-topology:network-topology/topology/flow:1')).text,
    /^{"topology":\[{"topology-id":"flow:1"/,
  );
  t.match(
    (await weir.get(`${url}/node=openflow:1`, XML)).text,
    ":nodes/opendaylight-inventory:node[opendaylight-inventory:id='openflow:1']<",
  );
  t.equal((await weir.get(`${url}?content=config`)).status, 404);

  switches[0].setLinkUp(1, false);
  await until(async () => !(await polled(weir, url)).link, 'the links to go');
});
