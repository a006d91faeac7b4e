import { needs, startOvs } from '@weir/testkit';
import t from 'tap';
import { Api, group, hostsOn, meter, route, routes, startStage } from './stage.ts';

const stage = await startStage(t, ['--sync-bundles', '--stats-interval', '0']);
const WANTED = { flow: routes(300, { group: 1, meter: 1 }), group: [group(1, [2]), group(2)], meter: [meter(1)] };

t.test('a push shows on the switch all at once', async (t) => {
  const { sw, api } = await stage.connected(t, { quirks: { reorder: 2 } });
  const seen = new Set();
  sw.quirks.intercept = () => void seen.add(`${sw.groups().length} groups, ${sw.flowCount} flows`);
  await api.merge(WANTED);
  await api.replace({ flow: [route('other', 999)] });
  t.same([...seen], ['0 groups, 0 flows', '2 groups, 300 flows', '0 groups, 1 flows']);
  t.same([sw.errors, sw.meters()], [[], []]);
});

for (const [name, options] of [
  ['refuses bundles', { quirks: { refuse: ['bundleControl'] } }],
  ['speaks 1.0', { version: '1.0', tables: 1 }],
]) {
  t.test(`a switch that ${name} gets plain messages`, async (t) => {
    const { sw, api } = await stage.connected(t, options);
    for (const flow of routes(2)) t.equal((await api.merge({ flow: [flow] })).outcome, 'confirmed');
    t.same([hostsOn(sw), sw.count('bundleAdd')], [[1, 2], 0]);
    t.ok(sw.count('bundleControl') <= 1, 'and is asked once at most');
  });
}

t.test('on Open vSwitch', { skip: needs('ovs') }, async (t) => {
  const ovs = await startOvs({ logMessages: true });
  t.teardown(() => ovs.stop());
  const bridge = await ovs.addBridge({ dpid: 100, controllers: [stage.weir.openflowPort] });
  const api = new Api(stage.weir, bridge.id);
  const sent = async (pattern) => (await bridge.received()).filter((line) => pattern.test(line)).length;
  await api.idle();

  t.equal((await api.merge(WANTED)).outcome, 'confirmed');
  t.same([(await bridge.flows()).length, (await bridge.groups()).length], [300, 2]);
  t.equal((await api.replace({ flow: [route('other', 999)] })).outcome, 'confirmed');
  t.same([(await bridge.flows()).length, await bridge.groups(), await bridge.meters()], [1, [], []]);
  t.same(
    [await sent(/^OFPT_(FLOW|GROUP)_MOD/), await sent(/BUNDLE_ADD/)],
    [0, 605],
    'flows and groups went only in bundles',
  );

  // Open vSwitch finds the first fault when the flow joins the bundle, and the second only at the commit.
  const noPrerequisite = route('bad', 1, { match: { 'ipv4-destination': '10.0.0.1/32' } });
  const overlapping = route('bad', 1, { match: { 'in-port': '1' }, flags: 'CHECK_OVERLAP' });
  for (const [host, bad, code] of [
    [1, noPrerequisite, 'BAD_PREREQ'],
    [2, overlapping, 'OVERLAP'],
  ]) {
    await api.merge({ flow: [bad, route(`good${host}`, host)] });
    t.match(await api.status('bad'), { state: 'failed', error: { code } });
    t.equal((await bridge.flows()).length, 1 + host, 'the refused flow holds up no other');
  }
});
