// What Weir says of a flow is true, and it takes no working flow away.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { decodeAt, Framer, flowMod } from '@weir/openflow';
import { ethernet, needs, RawPeer, startOvs, until } from '@weir/testkit';
import t from 'tap';
import { Api, group, hostsOn, meter, modsAt, NODES, route, routes, startStage } from './stage.ts';

const stage = await startStage(t, ['--stats-interval', '50']);
const { weir } = stage;
const flowPath = (api, id) => `${api.node}/table=0/flow=${encodeURIComponent(id)}`;
const alarms = async () => JSON.stringify(await weir.json('/api/alarms'));

t.test('a deletion that the switch refuses is a failure, however it is asked for', async (t) => {
  const patch = (edit) => ({ 'ietf-yang-patch:yang-patch': { 'patch-id': 'p', edit: [{ 'edit-id': 'e', ...edit }] } });
  const other = { table: [{ id: 0, flow: [route('other', 9)] }] };
  for (const [method, path, body] of [
    ['DELETE', '/table=0/flow=f1'],
    ['DELETE', '/table=0'],
    ['DELETE', ''],
    ['PUT', '/table=0', other],
    ['PATCH', '', patch({ operation: 'remove', target: '/table=0' })],
    ['PATCH', '', patch({ operation: 'replace', target: '/table=0', value: other })],
  ]) {
    const { sw, api } = await stage.connected(t);
    await api.merge({ flow: routes(1) });
    sw.quirks.refuseIf = ({ command }) => command === 'deleteStrict' && ['FLOW_MOD_FAILED', 'EPERM'];
    const { status, json } = await weir.request(method, `${api.node}${path}?wait`, body);
    t.match(
      [status, json.devices[0].entries[0]],
      [422, { id: 'f1', reason: /still on the switch/ }],
      `${method} ${path}`,
    );
    await sw.stop();
  }
  const { status, json } = await weir.delete(`${NODES}?wait`);
  t.match([status, json.outcome], [202, 'not-connected'], 'deleting the whole tree waits for absent switches too');
});

t.test('writing an expired flow again installs it, with or without a wait', async (t) => {
  const { sw, api } = await stage.connected(t);
  const body = { flow: [route('block', 1, { 'idle-timeout': 1 })] };
  await weir.put(`${flowPath(api, 'block')}?wait`, body);
  for (const query of ['?wait', '']) {
    sw.expire();
    await api.reaches('block', 'expired');
    await weir.put(flowPath(api, 'block') + query, body);
    if (query === '') await until(() => sw.flowCount === 1, 'the flow');
    t.equal(sw.flowCount, 1);
  }
  t.equal(modsAt(sw), 3);
});

t.test('so does a transaction that removes it and puts it back', async (t) => {
  const { sw, api } = await stage.connected(t);
  const value = { flow: [route('block', 1, { 'idle-timeout': 1 })] };
  await weir.put(`${flowPath(api, 'block')}?wait`, value);
  sw.expire();
  await api.reaches('block', 'expired');
  const edit = [
    { 'edit-id': 'clear', operation: 'remove', target: '/table=0' },
    { 'edit-id': 'write', operation: 'replace', target: '/table=0/flow=block', value },
  ];
  const { json } = await weir.patch(
    `/rests/data/opendaylight-inventory:nodes/node=${sw.id}?wait`,
    { 'ietf-yang-patch:yang-patch': { 'patch-id': 'p', edit } },
    { headers: { 'content-type': 'application/yang-patch+json' } },
  );
  t.same([json.outcome, sw.flowCount], ['confirmed', 1]);
});

t.test('ids in the operational tree stay unique when config borrows one', async (t) => {
  const { sw, api } = await stage.connected(t);
  const handMade = (priority) => sw.apply(flowMod('add', { priority }));
  handMade(1);
  const [first] = await until(async () => (await api.operationalIds()).length === 1 && api.operationalIds(), 'a poll');
  const borrowed = [0, 1, 2].map((ahead) => first.replace(/\d+$/, (number) => Number(number) + ahead));
  await api.merge({ flow: borrowed.map((id, host) => route(id, host + 1)) });
  handMade(2);
  const ids = await until(async () => (await api.operationalIds()).length === 5 && api.operationalIds(), 'five flows');
  t.equal(new Set(ids).size, 5);
  t.ok(borrowed.every((id) => ids.includes(id)));
});

t.test('an entry that fits a message but no reply is refused, from config and by RPC', async (t) => {
  const { sw, api } = await stage.connected(t);
  const emptyBuckets = (count) => ({
    ...group(1),
    buckets: { bucket: Array.from({ length: count }, (_, n) => ({ 'bucket-id': n })) },
  });
  // Statistics take 56 bytes and 16 for each bucket, so 4,092 buckets just fit.
  t.match((await api.merge({ group: [emptyBuckets(4093)] })).devices[0].entries, [
    { reason: /too large for the switch to list/ },
  ]);
  const node = `/opendaylight-inventory:nodes/node[id='${sw.id}']`;
  const reply = await weir.post('/rests/operations/sal-group:add-group', { input: { node, ...emptyBuckets(4094) } });
  t.match([reply.status >= 400, reply.text], [true, /too large for the switch to list/]);
  // With its match and instruction header, 4,090 outputs make a flow-mod of 65,520 bytes.
  const outputs = (count) => {
    const action = Array.from({ length: count }, (_, order) => ({
      order,
      'output-action': { 'output-node-connector': '1' },
    }));
    return route('long', 1, { instructions: { instruction: [{ order: 0, 'apply-actions': { action } }] } });
  };
  t.match((await api.merge({ flow: [outputs(4090)] })).devices[0].entries, [{ reason: /65536 bytes/ }]);
  t.equal(modsAt(sw), 0);
  t.equal((await api.merge({ flow: [outputs(4089)], group: [emptyBuckets(4092)] })).outcome, 'confirmed');
});

t.test('an entry that keeps disappearing backs off, says so, raises an alarm, and is counted', async (t) => {
  const { sw, api, rounds } = await stage.connected(t);
  await api.merge({ flow: routes(2), meter: [meter(1)] });
  const metric = async (name, labels) => (await weir.metrics()).sum(name, labels);
  const before = {
    repairs: await metric('weir_repairs_total', { kind: 'flow' }),
    pauses: await metric('weir_repair_pauses_total'),
  };
  const [victim] = sw.flows();
  await rounds(1);
  for (let times = 0; times < 6; times++) {
    await until(() => sw.flowCount === 2, 'the repair');
    await rounds(1);
    sw.apply(flowMod('deleteStrict', victim));
  }
  await until(
    async () => /keeps disappearing from the switch; Weir waits 5 s/.test((await api.status('f1')).reason),
    'the status',
  );
  t.match(await alarms(), new RegExp(`unstable-entry.*flow 'f1' of table 0 on ${sw.id}`));
  t.equal(await metric('weir_repairs_total', { kind: 'flow' }), before.repairs + 6);
  t.equal(await metric('weir_repair_pauses_total'), before.pauses + 1);
  await until(() => sw.flowCount === 2, 'the repair after the pause');
  await api.merge({ flow: [route('typo', 3, { out: 'CONTROLER' })] });
  const states = await Promise.all(['installed', 'failed'].map((state) => metric('weir_config_entries', { state })));
  t.same(states, [3, 1]);
});

t.test(
  'a flow that overlaps only its own old version replaces it, and one that overlaps another leaves it',
  async (t) => {
    const { sw, api } = await stage.connected(t);
    const prefix = (id, text) =>
      route(id, 0, { flags: 'CHECK_OVERLAP', match: { ...route('', 0).match, 'ipv4-destination': text } });
    const listed = () =>
      sw
        .flows()
        .map(({ match }) => match[1].value + match[1].mask)
        .sort();
    await api.merge({ flow: [prefix('a', '10.1.1.0/24'), prefix('b', '10.2.2.0/24')] });
    t.equal((await api.merge({ flow: [prefix('a', '10.1.0.0/16')] })).outcome, 'confirmed');
    const before = listed();
    await api.merge({ flow: [prefix('a', '10.0.0.0/8')] });
    t.match(await api.status('a'), { error: { code: 'OVERLAP' }, reason: /old version is still in place/ });
    t.same(listed(), before);
  },
);

t.test('on Open vSwitch', { skip: needs('ovs') }, async (t) => {
  const ovs = await startOvs({ logMessages: true });
  t.teardown(() => ovs.stop());
  let dpid = 100;
  async function bridged(t, options = {}, port = weir.openflowPort) {
    const bridge = await ovs.addBridge({ dpid: ++dpid, controllers: [port], ...options });
    t.teardown(() => bridge.remove());
    const api = new Api(weir, bridge.id);
    await api.idle();
    const count = async (pattern) => (await bridge.received()).filter((line) => pattern.test(line)).length;
    const polls = async (more) => {
      const target = (await count(/OFPST_FLOW request/)) + more;
      await until(async () => (await count(/OFPST_FLOW request/)) >= target, 'polls');
    };
    return { bridge, api, count, polls };
  }

  await t.test('a twin that 1.0 cannot tell apart causes no rewrite, before or after it goes', async (t) => {
    const { bridge, api, count, polls } = await bridged(t, { version: '1.0' });
    await api.merge({ flow: [route('f', 0, { priority: 5, match: { 'in-port': '1' } })] });
    const sent = await count(/OFPT_FLOW_MOD/);
    for (const actions of ['output:1', 'drop']) {
      await bridge.ofctl('add-flow', `priority=5,in_port=1,reg0=1,actions=${actions}`);
      await polls(3);
      await bridge.ofctl('del-flows', '--strict', 'priority=5,in_port=1,reg0=1');
      await polls(4);
    }
    t.same([await count(/OFPT_FLOW_MOD/), await api.operationalIds()], [sent, ['f']]);
  });

  await t.test('a timeout that the flow shortens itself is no drift', async (t) => {
    const { bridge, api, count, polls } = await bridged(t);
    const fin = {
      'openflowplugin-extension-nicira-action:nx-action-fin-timeout': {
        'fin-idle-timeout': 0,
        'fin-hard-timeout': 300,
      },
    };
    const match = { 'ethernet-match': { 'ethernet-type': { type: 0x800 } }, 'ip-match': { 'ip-protocol': 6 } };
    const instructions = { instruction: [{ order: 0, 'apply-actions': { action: [{ order: 0, ...fin }] } }] };
    t.equal(
      (await api.merge({ flow: [route('tcp', 0, { 'hard-timeout': 600, match, instructions })] })).outcome,
      'confirmed',
    );
    await polls(2);
    const sent = await count(/OFPT_FLOW_MOD/);
    const finSegment = '4500002800000000400600000a0000010a000002' + '0001000200000000000000005001000000000000';
    await bridge.inject(1, ethernet({ type: 0x800, payload: Buffer.from(finSegment, 'hex') }));
    await until(async () => /hard_timeout=300/.test(await bridge.flows()), 'the FIN to take effect');
    await polls(3);
    t.same(
      [await count(/OFPT_FLOW_MOD/), await api.status('tcp')],
      [sent, { kind: 'flow', table: 0, id: 'tcp', state: 'installed' }],
    );
  });

  await t.test('losing the master role shows at once, and costs the switch no bundles', async (t) => {
    const rival = createServer().listen(0, '127.0.0.1');
    t.teardown(() => rival.close());
    await once(rival, 'listening');
    const accepted = once(rival, 'connection');
    const { api, count } = await bridged(t, { controllers: [weir.openflowPort, rival.address().port] });
    await api.send('PUT', '/policy', { bundles: true });
    const peer = new RawPeer((await accepted)[0]);
    t.teardown(() => peer.stop());
    peer.send({ type: 'hello' }, { type: 'roleRequest', role: 'noChange', generationId: 0n });
    const { generationId } = await peer.next('roleReply');
    peer.send({ type: 'roleRequest', role: 'master', generationId: generationId + 1n });
    await until(async () => (await api.send('GET', '')).role === 'slave', 'the role to show');
    t.match(await alarms(), new RegExp(`deposed.*${api.id}`));
    await api.merge({ flow: routes(1) }, '');
    await until(async () => /IS_SLAVE/.test((await api.summary()).lastError), 'the push to fail');
    const added = await count(/BUNDLE_ADD/);
    t.match(await api.reconcile(), { installed: 1 });
    t.same([(await count(/BUNDLE_ADD/)) - added, (await api.send('GET', '')).gaps], [1, []]);
  });

  await t.test('a bundle that times out halfway is applied whole or not at all', async (t) => {
    await ovs.vsctl('set', 'Open_vSwitch', '.', 'other_config:bundle-idle-timeout=1');
    const timeouts = () => (ovs.log.match(/sending OFPBFC_TIMEOUT/g) ?? []).length;
    // Holds back all that follows the fifth add of the first bundle, until the switch has given up on it.
    let adds = 0;
    const relay = createServer((near) => {
      const far = connect(weir.openflowPort, '127.0.0.1').on('error', () => {});
      const framer = new Framer();
      let passed = Promise.resolve();
      near
        .on('error', () => {})
        .on('close', () => far.destroy())
        .pipe(far);
      far.on('data', (chunk) =>
        framer.push(chunk, (bytes, offset, length) => {
          passed = passed.then(() => near.write(bytes.subarray(offset, offset + length)));
          if (decodeAt(bytes, offset).type === 'bundleAdd' && ++adds === 5)
            passed = passed.then(() => until(() => timeouts() === 1));
        }),
      );
    }).listen(0, '127.0.0.1');
    t.teardown(() => relay.close());
    await once(relay, 'listening');
    const { bridge, api, count } = await bridged(t, {}, relay.address().port);
    await api.send('PUT', '/policy', { bundles: true });
    const plain = await count(/^OFPT_FLOW_MOD/);
    t.equal((await api.merge({ flow: routes(10) })).outcome, 'confirmed');
    t.same([(await bridge.flows()).length, adds, (await count(/^OFPT_FLOW_MOD/)) - plain], [10, 20, 0]);

    const input = { node: `/opendaylight-inventory:nodes/node[id='${bridge.id}']`, 'bundle-id': 1, flags: 'atomic' };
    const rpc = (name, more) => weir.post(`/rests/operations/sal-bundle:${name}`, { input: { ...input, ...more } });
    const add = (priority) =>
      rpc('add-bundle-messages', { messages: { message: [{ 'add-flow-case-data': { table_id: 0, priority } }] } });
    await rpc('control-bundle', { type: 'ONF_BCT_OPEN_REQUEST' });
    await add(1);
    await until(() => timeouts() === 2, 'the timeout');
    await add(2);
    t.match((await rpc('control-bundle', { type: 'ONF_BCT_COMMIT_REQUEST' })).text, /idle too long/);
    t.equal((await bridge.flows()).length, 10);
  });
});

t.test('with polling off, a wait still looks before it confirms an unchanged flow', async (t) => {
  const quiet = await startStage(t, ['--stats-interval', '0']);
  const { sw, api } = await quiet.connected(t);
  await api.merge({ flow: routes(2) });
  await api.idle();
  await quiet.weir.metrics();
  sw.tables.clear();
  t.same([(await api.merge({ flow: routes(1) })).outcome, hostsOn(sw)], ['confirmed', [1, 2]]);
});
