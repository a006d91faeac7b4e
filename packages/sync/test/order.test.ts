import { FLOW_FLAG, flowMod, match } from '@weir/openflow';
import t from 'tap';
import { group, meter, portFlow, Rig } from './rig.ts';

t.test('children go before parents, groups and meters before flows, and removals run backwards', async (t) => {
  const rig = new Rig().put(
    { f: portFlow(1, { group: 1, meter: 1 }) },
    group(1, [2]),
    group(2, [3]),
    group(3),
    meter(1),
  );
  t.same(rig.push(), [['add group 3', 'add meter 1'], ['add group 2'], ['add group 1'], ['add flow f']]);
  rig.remove('group', 3).remove('meter', 1).remove('group', 2).remove('group', 1).remove('flow', 'f');
  t.same(rig.push(), [['remove flow f'], ['remove group 1', 'remove meter 1'], ['remove group 2'], ['remove group 3']]);
  t.same(rig.refused, []);
});

t.test('turning a chain around makes no loop on the way, also through an unchanged group', async (t) => {
  const rig = new Rig().put(group(1, [2]), group(2), group(3, [1]));
  rig.push();
  t.same(rig.put(group(2, [3]), group(1)).push(), [['update group 1'], ['update group 2']]);
  t.same(rig.refused, []);
});

t.test('a chain may be of any length', async (t) => {
  const { ledger } = new Rig().read().put(...Array.from({ length: 20_000 }, (_, i) => group(i + 1, i ? [i] : [])));
  t.equal(ledger.draft().stages.length, 20_000);
});

t.test('a cycle holds up only what depends on it, until it is broken', async (t) => {
  const rig = new Rig().put(group(1, [2]), group(2, [1]), group(3, [1]), group(4));
  rig.put({ stuck: portFlow(1, { group: 3 }), free: portFlow(2, { group: 4 }) });
  t.same(rig.push(), [['add group 4'], ['add flow free']]);
  t.match(rig.verdict('group', 3), { state: 'failed', reason: /cycle of groups: group 1 -> group 2 -> group 1/ });
  t.match(rig.verdict('flow', 'stuck'), { state: 'failed', reason: /group 3, which could not be installed/ });
  t.same(rig.put(group(2)).push(), [['add group 2'], ['add group 1'], ['add group 3'], ['add flow stuck']]);
});

t.test('a dangling reference waits for config or the switch to supply it', async (t) => {
  const rig = new Rig().put({ a: portFlow(1, { group: 7 }), b: portFlow(2, { meter: 7 }), c: portFlow(3) });
  t.same(rig.push(), [['add flow c']]);
  t.match(rig.verdict('flow', 'a').reason, /group 7, which is neither in config nor on the switch/);
  t.same(rig.put(meter(7)).push(), [['add meter 7'], ['add flow b']]);
  rig.switch.apply({ type: 'groupMod', command: 'add', ...group(7) });
  t.same(rig.read().push(), [['add flow a']]);
});

t.test('a refused group keeps its users from being sent', async (t) => {
  const rig = new Rig().put(group(1, [], 0), { f: portFlow(1, { group: 1 }) });
  t.same(rig.push(), [['add group 1']]);
  t.same(rig.verdict('group', 1).error, { type: 'BAD_ACTION', code: 'BAD_OUT_PORT' });
  t.same(rig.put(group(1)).push(), [['add group 1'], ['add flow f']]);
});

t.test('a deleted group stays for as long as a configured flow uses it', async (t) => {
  const rig = new Rig().put(group(1, [2]), group(2), { f: portFlow(1, { group: 1 }) });
  rig.push();
  t.same(rig.remove('group', 1).remove('group', 2).push(), []);
  t.equal(rig.verdict('flow', 'f').state, 'installed');
  t.match(
    [...rig.ledger.verdicts().leftovers.values()].map(({ hold }) => hold.reason),
    ["flow 'f' uses it", 'group 1 uses it'],
  );
  t.same(rig.put({ f: portFlow(1) }).push(), [['update flow f'], ['remove group 1'], ['remove group 2']]);
});

t.test('a flow whose identity changes is added before the old one goes', async (t) => {
  const rig = new Rig().put({ f: portFlow(1) });
  rig.push();
  t.same(rig.put({ f: portFlow(1, { priority: 11 }) }).push(), [['add flow f'], ['remove flow f']]);
});

t.test('a flow that only changes its id or its spelling is not rewritten', async (t) => {
  const route = (ipv4Dst) => portFlow(1, { match: [...match({ ethType: 0x800 }), ipv4Dst] });
  const rig = new Rig().put({ old: route({ field: 'ipv4Dst', value: '10.0.0.1' }) });
  rig.push();
  rig.remove('flow', 'old').put({ new: route({ field: 'ipv4Dst', value: '10.0.0.1', mask: '255.255.255.255' }) });
  t.same(rig.push(), []);
  t.equal(rig.verdict('flow', 'new').state, 'installed');
});

t.test('a flow does not count as overlapping the version of itself that it replaces', async (t) => {
  const flags = FLOW_FLAG.CHECK_OVERLAP;
  const rig = new Rig().put({ f: portFlow(1, { flags }) });
  rig.push();
  rig.put({ f: portFlow(1, { flags, out: 2 }) }).push();
  t.same(rig.refused, []);
});

t.test('on 1.0, which lists no flags, a changed flag is still written, and once only', async (t) => {
  const rig = new Rig({ version: '1.0' }).put({ f: portFlow(1) });
  rig.push();
  t.same(rig.put({ f: portFlow(1, { flags: FLOW_FLAG.SEND_FLOW_REM }) }).push(), [['update flow f']]);
  t.same(rig.read().push(), []);
});

t.test('of two ids that clash, the one on the switch stays, and the other takes over when it goes', async (t) => {
  const rig = new Rig();
  rig.switch.apply(flowMod('add', portFlow(1, { out: 2 })));
  t.same(rig.put({ a: portFlow(1), b: portFlow(1, { out: 2 }) }).push(), []);
  t.match(rig.verdict('flow', 'a'), { state: 'failed', reason: /same table, priority and match as flow 'b'/ });
  t.equal(rig.ledger.hasFailures, true);
  t.same(rig.put({ b: portFlow(1, { out: 3 }) }).push(), [['update flow b']]);
  t.same(rig.remove('flow', 'b').push(), [['update flow a']]);
  t.equal(rig.ledger.hasFailures, false);
  t.same(
    rig
      .put({ c: portFlow(1) })
      .remove('flow', 'c')
      .push(),
    [],
  );
});

t.test('an edit plans only the slots it touches', async (t) => {
  const rig = new Rig().put(Object.fromEntries(Array.from({ length: 500 }, (_, i) => [`f${i}`, portFlow(i + 1)])));
  rig.push();
  t.same(rig.put({ f7: portFlow(8, { out: 2 }) }).push(), [['update flow f7']]);
});
