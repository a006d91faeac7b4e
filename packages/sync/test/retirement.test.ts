import { FLOW_FLAG, flowMod } from '@weir/openflow';
import t from 'tap';
import { exclusive, group, portFlow, Rig } from './rig.ts';

function withStranger() {
  const rig = new Rig();
  rig.switch.apply(flowMod('add', portFlow(1, { cookie: 7n, out: 3 })));
  return rig.read();
}

t.test('deleting a flow that never got onto the switch leaves the foreign one in its place', async (t) => {
  const rig = withStranger().put({ f: portFlow(1, { group: 9 }) });
  rig.push();
  rig
    .read()
    .put({ f: portFlow(1, { group: 8 }) })
    .push();
  t.same(rig.remove('flow', 'f').push(), []);
  t.match(rig.switch.flows(), [{ cookie: 7n }]);
  rig.ledger.setPolicy(exclusive());
  t.same(rig.push(), [['remove flow foreign']]);
});

t.test('deleting a group that the switch refused leaves the foreign one, and its flows', async (t) => {
  const rig = new Rig();
  rig.switch.apply({ type: 'groupMod', command: 'add', ...group(1) });
  rig.switch.apply(flowMod('add', portFlow(1, { group: 1 })));
  rig.refuseIf = ({ command }) => command === 'modify' && ['GROUP_MOD_FAILED', 'BAD_BUCKET'];
  t.same(
    rig
      .read()
      .put(group(1, [], 2))
      .push(),
    [['update group 1']],
  );
  t.same(rig.remove('group', 1).push(), []);
  t.equal(rig.switch.flows().length, 1);
});

t.test('a foreign flow that config has overwritten, or found equal, goes with the entry', async (t) => {
  for (const wanted of [portFlow(1), portFlow(1, { cookie: 7n, out: 3 })]) {
    const rig = withStranger().put({ f: wanted });
    rig.push();
    t.same(rig.remove('flow', 'f').push(), [['remove flow f']]);
  }
});

t.test('so does one whose overwriting was not confirmed', async (t) => {
  const rig = withStranger().put({ f: portFlow(1) });
  rig.ledger.outcomes.lose(rig.ledger.accept(rig.ledger.draft()).flat());
  t.same(rig.remove('flow', 'f').push(), [['remove flow f']]);
});

t.test('a deleted flow goes although the switch has an earlier version of it, with an exempt cookie', async (t) => {
  const [first, second] = [portFlow(1, { cookie: 77n }), portFlow(1, { cookie: 5n, group: 9 })];
  const policy = { ...exclusive({ cookie: 77n }), exclusive: false };
  const live = new Rig().put({ f: first });
  live.ledger.setPolicy(policy);
  live.push();
  live.put({ f: second }).push();
  t.same(live.remove('flow', 'f').push(), [['remove flow f']], 'the later version failed');

  const away = new Rig();
  away.switch.apply(flowMod('add', first));
  away.ledger.setPolicy(policy);
  for (const [index, version] of [first, second].entries()) away.ledger.claims.retire(away.pack('f', version), index);
  t.same(away.push(), [['remove flow f']], 'the switch was away');
});

t.test('on 1.0, a flag that changed several edits before the switch came back is written', async (t) => {
  const flagged = portFlow(1, { flags: FLOW_FLAG.SEND_FLOW_REM });
  const rig = new Rig({ version: '1.0' }).put({ f: flagged });
  rig.switch.apply(flowMod('add', portFlow(1)));
  for (const [index, old] of [portFlow(1), flagged].entries()) rig.ledger.claims.retire(rig.pack('f', old), index);
  t.same(rig.push(), [['update flow f']]);
  t.same(rig.read().push(), []);
});

t.test('an earlier version that shows under a generated id still goes with the entry', async (t) => {
  const rig = new Rig().put({ f: portFlow(1, { cookie: 5n, group: 9 }) });
  rig.switch.apply(flowMod('add', portFlow(1, { cookie: 4n })));
  rig.push();
  rig.ledger.flowSlot(rig.pack('f', portFlow(1)).key).foreignId = 'generated';
  t.same(rig.remove('flow', 'f').push(), [['remove flow f']]);
});
