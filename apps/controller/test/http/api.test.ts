import { ethernet, needs, startOvs, startWeir, until } from '@weir/testkit';
import t from 'tap';
import { describedClient, flowFrom, outputTo } from './described.ts';

const FRAME = ethernet({ src: '02:00:00:00:00:01', dst: '02:00:00:00:00:02' });

t.test('/api on Open vSwitch', { skip: needs('ovs') }, async (t) => {
  const weir = await startWeir({ args: ['--stats-interval', '200', '--no-lldp'] });
  t.teardown(() => weir.stop());
  const ovs = await startOvs();
  t.teardown(() => ovs.stop());
  const call = await describedClient(weir);
  const get = async (path) => (await call('GET', path)).json;

  async function connect(dpid, version) {
    const bridge = await ovs.addBridge({ dpid, version, ports: 4, controllers: [weir.openflowPort] });
    await until(async () => (await get(`/api/devices/${bridge.id}/summary`)).reconciledAt, 'the first reconciliation');
    return { bridge, device: `/api/devices/${bridge.id}` };
  }

  for (const [dpid, version] of [
    [2n ** 64n - 2n, '1.3'],
    [10n, '1.0'],
  ]) {
    await t.test(`flows on ${version}`, async (t) => {
      const { bridge, device } = await connect(dpid, version);
      const detail = await get(device);
      t.match(detail, { version, role: 'master', owner: String, datapathId: dpid.toString(16).padStart(16, '0') });
      t.same(
        detail.ports.map(({ label }) => label),
        ['1', '2', '3', '4', 'LOCAL'],
      );

      const wanted = { flow: [flowFrom('a', 1, { cookie: '18446744073709551614' }), flowFrom('b', 2)] };
      const [plan] = (await call('POST', `${device}/plan`, wanted)).json.devices;
      t.match(plan, { connected: true, config: { added: 2 }, stages: [[{ id: 'a' }, { id: 'b' }]] });
      t.same(await bridge.flows(), []);

      t.match(await call('PUT', `${device}/config?wait`, wanted), { status: 200, json: { outcome: 'confirmed' } });
      t.equal((await bridge.flows()).length, 2, 'on the switch by the time of the reply');

      await bridge.ofctl('add-flow', 'priority=200,in_port=3,actions=drop');
      await bridge.inject(1, FRAME);
      const { entries } = await until(async () => {
        const page = await get(`${device}/flows`);
        return page.total === 3 && page.entries[1].counters?.packets === '1' && page;
      }, 'the counters');
      t.match(entries, [
        { state: 'unmanaged', configured: false, priority: 200, match: 'in_port=3' },
        { id: 'a', state: 'installed', onSwitch: true, cookie: '18446744073709551614', actions: 'output:4' },
        { id: 'b', text: /priority=100,in_port=2 actions=output:4$/, config: { id: 'b' } },
      ]);
      t.equal((await get(`${device}/flows?state=installed`)).total, 2);
      t.match((await get(`${device}/flows?search=in_port=3`)).entries, [{ state: 'unmanaged' }]);
      await until(async () => (await get(`${device}/ports`))[0].counters.rxPackets === '1', 'the port counter');

      const [removal] = (await call('DELETE', `${device}/flows/0/b?dry-run`)).json.devices;
      t.match(removal.stages, [[{ action: 'remove', id: 'b' }]]);
      t.equal((await call('DELETE', `${device}/flows/0/b?wait`)).json.outcome, 'confirmed');
      t.notMatch((await bridge.flows()).join(), 'in_port=2');

      await call('PUT', `${device}/policy`, { mode: 'exclusive' });
      t.match((await call('POST', `${device}/reconcile`)).json, { mode: 'exclusive', installed: 1 });
      t.equal((await bridge.flows()).length, 1, 'the unmanaged flow is gone');
    });
  }

  await t.test('groups, meters and refusals', async (t) => {
    const { device } = await connect(3n, '1.3');
    const band = { 'band-id': 0, 'meter-band-types': { flags: 'ofpmbt-drop' }, 'drop-rate': 10, 'drop-burst-size': 0 };
    const toMissingGroup = [{ order: 0, 'group-action': { 'group-id': 99 } }];
    const { status, json } = await call('PUT', `${device}/config?wait`, {
      group: [
        { 'group-id': 7, 'group-type': 'group-all', buckets: { bucket: [{ 'bucket-id': 0, action: outputTo(1) }] } },
      ],
      meter: [{ 'meter-id': 8, 'meter-band-headers': { 'meter-band-header': [band] } }],
      flow: [
        flowFrom('good', 1),
        flowFrom('bad', 2, {
          instructions: { instruction: [{ order: 0, 'apply-actions': { action: toMissingGroup } }] },
        }),
      ],
    });
    t.equal(status, 422);
    t.match(json.devices[0].entries[0], { id: 'bad', state: 'failed', reason: /group/i });
    t.match(await get(`${device}/summary`), { installed: 3, failed: 1 });
    t.match(await get(`${device}/status?state=failed`), { total: 1, entries: [{ id: 'bad' }] });
    t.equal((await call('PATCH', `${device}/config?wait`, { flow: [flowFrom('other', 3)] })).status, 200);

    const polled = (kind) =>
      until(async () => (await get(`${device}/${kind}`)).entries.find(({ counters }) => counters), `polled ${kind}`);
    t.match(await polled('groups'), { id: '7', state: 'installed', text: /^group_id=7,type=all/ });
    t.match(await polled('meters'), { id: '8', state: 'installed', text: /rate=10/ });

    const path = '/rests/data/opendaylight-inventory:nodes/node=openflow:3/table=0/flow=bad?wait';
    t.match((await weir.put(path, { flow: [flowFrom('bad', 2)] })).json, { outcome: 'confirmed' }, 'on RESTCONF');
  });

  await t.test('overviews', async (t) => {
    t.equal((await get('/api/devices')).length, 3);
    t.equal((await get('/api/topology')).nodes.length, 3);
    t.equal((await get('/api/summaries')).length, 3);
    t.match(await get('/api/cluster'), { mode: 'single', members: [{ devices: 3 }] });
    t.same(await get('/api/alarms'), []);
    const labels = { checkpoint: 'TO_SWITCH_SUBMITTED_SUCCESS', type: 'FlowMod' };
    const flowMods = (await get('/api/counters')).counts
      .filter(({ checkpoint, type }) => checkpoint === labels.checkpoint && type === labels.type)
      .reduce((sum, { count }) => sum + count, 0);
    t.ok(flowMods >= 10);
    t.equal((await weir.metrics()).sum('weir_messages_total', labels), flowMods);
  });
});
