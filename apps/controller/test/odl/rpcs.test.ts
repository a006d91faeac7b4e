import { ethernet as frame, needs, SimulatedSwitch, until } from '@weir/testkit';
import t from 'tap';
import {
  apply,
  ethernet,
  flow,
  flowUrl,
  group,
  messageOf,
  meter,
  nodeUrl,
  ordered,
  output,
  polled,
  reference,
  refusal,
  startAlone,
  startWithBridge,
} from './harness.ts';

const skip = needs('ovs');
const DIRECT = 'opendaylight-direct-statistics';
const onPort = (port, members) => ({ table_id: 0, priority: 5, match: { 'in-port': `${port}` }, ...members });
const outputOf = async (reply) => Object.values((await reply).json)[0];
const portChange = (members) => ({ port: { port: [{ 'port-mod-order': 0, 'port-number': 2, ...members }] } });

for (const version of ['1.3', '1.0']) {
  t.test(`on OpenFlow ${version}`, { skip }, async (t) => {
    const { weir, bridge, rpc } = await startWithBridge(t, { version, args: ['--stats-interval', '0', '--no-lldp'] });
    t.afterEach(() => bridge.ofctl('del-flows'));

    t.test('flows are added, updated and removed', async (t) => {
      t.equal((await rpc('sal-flow:add-flow', onPort(1, { instructions: apply(output(2)) }))).status, 204);
      await rpc('sal-flow:add-flow', onPort(1, { priority: 6, match: { 'in-port': '1', ...ethernet(0x800) } }));
      await rpc('sal-flow:update-flow', {
        'original-flow': onPort(1),
        'updated-flow': onPort(1, { instructions: apply(output(3)) }),
      });
      t.same(await bridge.flows(), ['priority=5,in_port=1 actions=output:3', 'priority=6,ip,in_port=1 actions=drop']);
      await rpc('sal-flow:update-flow', { 'original-flow': onPort(1), 'updated-flow': onPort(2) });
      await rpc('sal-flow:remove-flow', onPort(1, { strict: true }));
      t.same(await bridge.flows(), ['priority=5,in_port=2 actions=drop', 'priority=6,ip,in_port=1 actions=drop']);
      await rpc('sal-flow:remove-flow', onPort(1));
      t.same(await bridge.flows(), ['priority=5,in_port=2 actions=drop']);
      t.equal((await weir.get(`${nodeUrl()}?content=config`)).status, 404, 'RPCs bypass config');
    });

    t.test('a flow-ref names both flows that setting a VLAN id makes', async (t) => {
      const instructions = apply({ 'set-vlan-id-action': { 'vlan-id': 7 } });
      const ref = `${reference()}/flow-node-inventory:table[id='0']/flow[id='tagging']`;
      await rpc('sal-flow:add-flow', onPort(3, { instructions, 'flow-ref': ref }));
      const { 'flow-and-statistics-map-list': flows } = await outputOf(rpc(`${DIRECT}:get-flow-statistics`, onPort(3)));
      t.same(new Set(flows.map((each) => each['flow-id'])), new Set(['tagging']));
      await rpc('sal-flow:remove-flow', onPort(3));
    });

    t.test('statistics come straight from the switch', async (t) => {
      await rpc(
        'sal-flow:add-flow',
        onPort(1, { 'flow-ref': `${reference()}/flow-node-inventory:table[id='0']/flow[id='named']` }),
      );
      await rpc('sal-flow:add-flow', onPort(2));
      await bridge.inject(1, frame());
      const read = (input) => outputOf(rpc(`${DIRECT}:get-flow-statistics`, input));
      await until(
        async () => (await read(onPort(1)))['flow-and-statistics-map-list'][0]['packet-count'] === '1',
        'the count',
      );
      t.match((await read(onPort(1)))['flow-and-statistics-map-list'], {
        length: 1,
        0: { 'flow-id': 'named', priority: 5, 'byte-count': '60' },
      });
      t.same(await read(onPort(3)), {});
      t.equal((await weir.get(`${flowUrl('named')}?content=nonconfig`)).status, 404);
      await read({ 'store-stats': true });
      t.equal((await weir.get(`${flowUrl('named')}?content=nonconfig`)).status, 200);

      const aggregate = rpc(
        'opendaylight-flow-statistics:get-aggregate-flow-statistics-from-flow-table-for-given-match',
        { table_id: 0 },
      );
      t.same(await outputOf(aggregate), {
        'aggregated-flow-statistics': [{ 'packet-count': '1', 'byte-count': '60', 'flow-count': 2 }],
      });
      const ports = await outputOf(
        rpc(`${DIRECT}:get-node-connector-statistics`, { 'node-connector-id': 'openflow:1:1' }),
      );
      t.match(ports['node-connector-statistics-and-port-number-map'], {
        length: 1,
        0: { 'node-connector-id': 'openflow:1:1', packets: { received: '1' } },
      });
      const queues = await outputOf(rpc(`${DIRECT}:get-queue-statistics`, { 'node-connector-id': 'openflow:1:1' }));
      t.match(queues['queue-id-and-statistics-map'], [
        { 'queue-id': 0, 'node-connector-id': 'openflow:1:1', 'transmitted-bytes': String },
      ]);
    });

    t.test('packets are transmitted', async (t) => {
      const payload = frame().toString('base64');
      const sent = (port) =>
        until(async () => /tx pkts=1, bytes=60/.test(await bridge.ofctl('dump-ports', port)), `a packet on ${port}`);
      t.equal(
        (await rpc('packet-processing:transmit-packet', { egress: reference('openflow:1', 3), payload })).status,
        204,
      );
      await rpc('packet-processing:transmit-packet', {
        ingress: reference('openflow:1', 4),
        payload,
        action: ordered([output('IN_PORT')]),
      });
      await Promise.all([sent('3'), sent('4')]);
      t.match(messageOf(await rpc('packet-processing:transmit-packet', { payload })), 'needs "egress"');
    });

    t.test('ports and the switch are configured', async (t) => {
      const reply = await rpc('sal-port:update-port', {
        'updated-port': portChange({ configuration: 'NO-FWD NO-RECV', mask: 'NO-FWD' }),
      });
      t.match(reply.json, { 'sal-port:output': { 'transaction-id': /^\d+$/ } });
      t.match(await bridge.ofctl('show'), /2\(.*\n\s+config:\s+NO_FWD\n/);
      const wrongAddress = await rpc('sal-port:update-port', {
        'updated-port': portChange({ 'hardware-address': '00:00:00:00:00:01' }),
      });
      t.match(messageOf(wrongAddress), /PORT_MOD_FAILED.*BAD_HW_ADDR/);

      t.equal((await rpc('node-config:set-config', { flag: 'OFPCFRAGDROP', 'miss-search-length': 200 })).status, 200);
      t.match(await bridge.ofctl('get-frags'), 'drop');
      t.same((await rpc('sal-echo:send-echo', { data: 'aGVsbG8=' })).json, { 'sal-echo:output': { data: 'aGVsbG8=' } });
    });

    t.test('reconciliation restores config', async (t) => {
      await weir.put(`${flowUrl(1)}?wait`, { flow: [flow(1)] });
      for (const [name, input] of [
        ['frm-reconciliation:reconcile-node', { nodeId: 1, node: reference() }],
        ['reconciliation:reconcile', { nodes: [1] }],
        ['reconciliation:reconcile', { 'reconcile-all-nodes': true }],
      ]) {
        await bridge.ofctl('del-flows');
        t.same(await outputOf(weir.post(`/rests/operations/${name}`, { input })), { result: true });
        t.same(await bridge.flows(), ['actions=drop']);
      }
      t.equal((await weir.post('/rests/operations/reconciliation:reconcile', { input: {} })).status, 400);
      await weir.delete(`${nodeUrl()}?wait`);
    });

    if (version === '1.0') {
      t.test('what 1.0 lacks is named', async (t) => {
        for (const reply of [
          rpc('sal-group:add-group', group(1, 1)),
          rpc('sal-meter:add-meter', meter(1)),
          rpc('sal-async-config:get-async'),
        ]) {
          t.same(refusal(await reply), [400, 'invalid-value']);
          t.match(messageOf(await reply), 'OpenFlow 1.0 cannot express');
        }
      });
      return;
    }

    t.test('groups and meters are added, updated, counted and removed', async (t) => {
      await rpc('sal-group:add-group', group(1, 1));
      await rpc('sal-meter:add-meter', meter(10));
      const again = await rpc('sal-group:add-group', group(1, 1));
      t.same(refusal(again), [500, 'operation-failed']);
      t.match(messageOf(again), /GROUP_MOD_FAILED.*GROUP_EXISTS/);
      await rpc('sal-group:update-group', { 'original-group': group(1, 1), 'updated-group': group(1, 2) });
      await rpc('sal-meter:update-meter', { 'original-meter': meter(10), 'updated-meter': meter(20) });
      t.same(
        [await bridge.groups(), await bridge.meters()],
        [['group_id=1,type=all,bucket=actions=output:2'], ['meter=1 pktps bands= type=drop rate=20']],
      );
      t.match(await outputOf(rpc(`${DIRECT}:get-group-statistics`)), {
        'group-stats': [{ 'group-id': 1, buckets: { 'bucket-counter': [{ 'packet-count': '0' }] } }],
      });
      t.match(await outputOf(rpc(`${DIRECT}:get-meter-statistics`, { 'meter-id': 1, 'store-stats': true })), {
        'meter-stats': [{ 'meter-id': 1 }],
      });
      await polled(weir, `${nodeUrl()}/meter=1`);
      await rpc('sal-group:remove-group', group(1, 2));
      await rpc('sal-meter:remove-meter', { 'meter-id': 1 });
      t.same([await bridge.groups(), await bridge.meters()], [[], []]);
    });

    t.test('asynchronous messages are configured', async (t) => {
      const masks = {
        'packet-in-mask': { 'master-mask': 'NO_MATCH INVALID_TTL', 'slave-mask': '' },
        'port-status-mask': { 'master-mask': 'ADD DELETE UPDATE', 'slave-mask': 'UPDATE' },
        'flow-removed-mask': { 'master-mask': 'GROUP_DELETE', 'slave-mask': 'IDLE_TIMEOUT' },
      };
      t.equal((await rpc('sal-async-config:set-async', masks)).status, 204);
      t.same(await outputOf(rpc('sal-async-config:get-async')), masks);
    });

    t.test('a bundle takes effect when it is committed', async (t) => {
      const bundle = { 'bundle-id': 7, flags: 'atomic ordered' };
      const control = (type) => rpc('sal-bundle:control-bundle', { ...bundle, type: `ONF_BCT_${type}_REQUEST` });
      const add = (...message) => rpc('sal-bundle:add-bundle-messages', { ...bundle, messages: { message } });
      t.equal((await control('OPEN')).status, 204);
      const added = await add(
        { node: reference(), 'add-group-case-data': group(1, 1) },
        { 'update-group-case-data': group(1, 2) },
        { 'add-flow-case-data': onPort(1) },
        { 'add-flow-case-data': onPort(2) },
        { 'update-flow-case-data': onPort(1, { instructions: apply({ 'group-action': { 'group-id': 1 } }) }) },
        { 'remove-flow-case-data': onPort(2) },
      );
      t.equal(added.status, 204);
      t.same(await bridge.flows(), []);
      t.equal((await control('CLOSE')).status, 204);
      t.equal((await control('COMMIT')).status, 204);
      t.same(
        [await bridge.flows(), await bridge.groups()],
        [['priority=5,in_port=1 actions=group:1'], ['group_id=1,type=all,bucket=actions=output:2']],
      );

      await control('OPEN');
      await add(
        { 'remove-group-case-data': { 'group-id': 1 } },
        { 'update-port-case-data': portChange({ configuration: '' }) },
      );
      t.equal((await control('DISCARD')).status, 204);
      t.equal((await bridge.groups()).length, 1);
      t.match(messageOf(await control('COMMIT')), 'BAD_ID');
    });

    t.test('the draft answers in its own way', async (t) => {
      const input = { node: reference(), data: 'AA==' };
      t.equal(
        (await weir.post('/restconf/operations/sal-echo:send-echo', { 'sal-echo:input': input })).text,
        '{"output":{"data":"AA=="}}',
      );
      t.equal(
        (await weir.post('/restconf/operations/sal-flow:add-flow', { input: { node: reference(), table_id: 0 } }))
          .status,
        200,
      );
      const xml = `<input xmlns="urn:opendaylight:echo:service"><node>/i:nodes/i:node[i:id="openflow:1"]</node><data>AA==</data></input>`;
      t.equal(
        (await weir.post('/rests/operations/sal-echo:send-echo', xml)).text,
        '<output xmlns="urn:opendaylight:echo:service"><data>AA==</data></output>',
      );
    });
  });
}

async function startSimulated(t) {
  const weir = await startAlone(t, ['--stats-interval', '0']);
  const device = new SimulatedSwitch({ dpid: 1n, version: '1.3' });
  t.teardown(() => device.stop());
  await device.connect(weir.openflowPort);
  const call = (name, input) => weir.post(`/rests/operations/${name}`, { input: { node: reference(), ...input } });
  await until(async () => (await call('flow-capable-transaction:send-barrier')).status === 204, 'ownership');
  return { weir, device, call };
}

// Open vSwitch takes table features only if they repeat its own, vendor fields included.
t.test('table features are sent', async (t) => {
  const { device, call } = await startSimulated(t);
  const properties = ordered([
    { instructions: { instruction: ordered([{ 'go-to-table': {} }, { meter: {} }]) } },
    { 'tables-miss': { 'table-ids': [4, 5] } },
    { 'apply-actions': { action: ordered([{ 'output-action': {} }, { 'dec-nw-ttl': {} }]) } },
    {
      'match-setfield': {
        'set-field-match': [{ 'match-type': 'opendaylight-table-types:ipv4_dst', 'has-mask': true }],
      },
    },
  ]);
  const table = {
    'table-id': 3,
    name: 'acl',
    'metadata-match': 255,
    'max-entries': 10,
    'table-properties': { 'table-feature-properties': properties },
  };
  const reply = await call('sal-table:update-table', { 'updated-table': { 'table-features': [table] } });
  t.match(reply.json, { 'sal-table:output': { 'transaction-id': /^\d+$/ } });
  t.has(device.messages('multipartRequest').find(({ kind }) => kind === 'tableFeatures').entries, [
    {
      ...{ tableId: 3, name: 'acl', metadataMatch: 255n, maxEntries: 10 },
      properties: [
        { type: 'instructions', instructions: [{ code: 1 }, { code: 6 }] },
        { type: 'nextTablesMiss', tableIds: [4, 5] },
        { type: 'applyActions', actions: [{ code: 0 }, { code: 24 }] },
        { type: 'match', fields: [{ field: 'ipv4Dst', masked: true }] },
      ],
    },
  ]);
});

t.test('an RPC answers only after the barrier', async (t) => {
  const { weir, device, call } = await startSimulated(t);
  const barrier = Promise.withResolvers();
  device.quirks.delay = { barrierRequest: barrier.promise };
  let answered = false;
  const adding = call('sal-flow:add-flow', onPort(1)).finally(() => (answered = true));
  await until(() => device.flowCount === 1, 'the flow');
  await weir.get('/healthz');
  t.notOk(answered);
  barrier.resolve();
  t.equal((await adding).status, 204);
});

t.test('without a switch', async (t) => {
  const weir = await startAlone(t);
  const call = (name, input, root = 'rests') => weir.post(`/${root}/operations/${name}`, input && { input });
  const absent = { node: reference(), table_id: 0 };
  t.same(refusal(await call('sal-flow:add-flow', absent)), [500, 'operation-failed']);
  t.same(refusal(await call('sal-flow:add-flow', absent, 'restconf')), [501, 'operation-not-supported']);
  t.match(messageOf(await call('sal-flow:add-flow', { table_id: 0 })), '"node" is required');
  t.match(messageOf(await call('sal-flow:add-flow', { node: '/nodes' })), "node[id='...']");
  t.match(messageOf(await call('sal-flow:add-flwo', absent)), 'did you mean "sal-flow:add-flow"');
  t.equal((await call('sal-role:set-role', absent)).status, 501);

  for (const [module, setter, getter, leaf, initial, changed] of [
    [
      'statistics-manager-control',
      'change-statistics-work-mode',
      'get-statistics-work-mode',
      'mode',
      'COLLECT_ALL',
      'FULLY_DISABLED',
    ],
    ['lldp-speaker', 'change-operational-status', 'get-operational-status', 'operational-status', 'RUN', 'STANDBY'],
    ['lldp-speaker', 'set-lldp-flood-interval', 'get-lldp-flood-interval', 'interval', '5', '86400'],
  ]) {
    t.same(await outputOf(call(`${module}:${getter}`)), { [leaf]: initial });
    t.equal((await call(`${module}:${setter}`, { [leaf]: changed })).status, 204);
    t.equal((await call(`${module}:${setter}`, { [leaf]: 86401 })).status, 400);
    t.same(await outputOf(call(`${module}:${getter}`)), { [leaf]: changed });
  }
});
