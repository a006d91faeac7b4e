import { flowMod } from '@weir/openflow';
import t from 'tap';
import { exclusive, group, meter, portFlow, Rig } from './rig.ts';

function withForeignEntries() {
  const rig = new Rig();
  for (const entry of [group(3), group(2, [3]), group(1), group(9)]) {
    rig.switch.apply({ type: 'groupMod', command: 'add', ...entry });
  }
  rig.switch.apply({ type: 'meterMod', command: 'add', ...meter(1) });
  rig.switch.apply(flowMod('add', portFlow(1, { group: 1, meter: 1 })));
  rig.switch.apply(flowMod('add', portFlow(2, { group: 2, cookie: 77n })));
  return rig;
}

t.test('by default they are kept', async (t) => {
  t.same(withForeignEntries().read().push(), []);
});

t.test('exclusive mode removes all but the spared and what those use', async (t) => {
  const rig = withForeignEntries();
  rig.ledger.setPolicy(exclusive({ cookie: 77n, group: 9 }));
  t.same(rig.push(), [['remove flow foreign'], ['remove group 1', 'remove meter 1']]);
  t.same(rig.switch.flows()[0].cookie, 77n);
  t.same(rig.read().push(), []);
});

t.test('a retired entry goes in either mode, and one that is gone already costs nothing', async (t) => {
  const rig = withForeignEntries();
  rig.ledger.claims.retire(rig.pack('was', portFlow(1)), 1);
  rig.ledger.claims.retire(rig.pack('never', portFlow(4)), 1);
  rig.ledger.claims.retire(rig.pack('9', group(9)), 1);
  t.same(rig.push(), [['remove flow was'], ['remove group 9']]);
});

t.test('a retired entry does not take a spared flow with it, nor one that config has again', async (t) => {
  const rig = withForeignEntries().put({ back: portFlow(1, { group: 1, meter: 1 }) });
  rig.ledger.setPolicy({ ...exclusive({ cookie: 77n }), exclusive: false });
  rig.ledger.claims.retire(rig.pack('was', portFlow(2)), 1);
  rig.ledger.claims.retire(rig.pack('back', portFlow(1)), 1);
  t.same(rig.push(), []);
});

t.test('a refused removal is remembered, and tried again when its cause goes', async (t) => {
  const rig = new Rig().put(group(2));
  rig.push();
  rig.switch.apply({ type: 'groupMod', command: 'add', ...group(1, [2]) });
  rig.read().remove('group', 2).push();
  const leftovers = () => [...rig.ledger.verdicts().leftovers.values()];
  t.match(leftovers(), [{ id: '2', hold: { error: { code: 'CHAINED_GROUP' } } }]);
  t.equal(rig.ledger.tombstones().length, 1);
  t.same(rig.read().push(), []);
  rig.put(group(1)).push();
  t.same([rig.switch.groups().length, leftovers(), rig.ledger.tombstones()], [1, [], []]);
});

t.test('a switch that lists nothing gets every write, and every removal', async (t) => {
  const rig = withForeignEntries().put(group(1, [], 2), { f: portFlow(3, { group: 9 }) });
  rig.ledger.claims.retire(rig.pack('was', portFlow(1)), 1);
  for (const kind of ['flow', 'group', 'meter']) rig.ledger.doWithoutReading(kind);
  t.same(rig.push(), [['add group 1'], ['update flow f'], ['remove flow was'], ['update group 1']]);
  t.equal(rig.verdict('group', 1).state, 'installed');
});

t.test(
  'a foreign flow that outlives its delete is left alone, and one that is put back is deleted again',
  async (t) => {
    for (const [ageMs, again] of [
      [60_000, []],
      [0, [['remove flow foreign']]],
    ]) {
      const rig = new Rig();
      rig.ledger.setPolicy(exclusive());
      rig.watch = () => rig.switch.apply(flowMod('add', portFlow(1)));
      rig.watch();
      rig.ageMs = ageMs;
      t.same(rig.push(), [['remove flow foreign']]);
      t.same([rig.read().push(), rig.read().push()], [again, again]);
    }
  },
);

t.test('removing foreign flows waits for new flows to show, but for three readings at most', async (t) => {
  const rig = new Rig();
  rig.switch.apply(flowMod('add', portFlow(9)));
  rig.ledger.setPolicy(exclusive());
  const passes = [1, 2, 3, 4].map((port) => {
    const { ledger } = rig.put({ [port]: portFlow(port) }).read();
    return ledger.accept(ledger.draft()).flatMap((stage) => rig.send(stage));
  });
  t.same(passes, [['add flow 1'], ['add flow 2'], ['add flow 3'], ['add flow 4', 'remove flow foreign']]);
});

t.test('an entry that equals a foreign one counts as installed only if that is still there', async (t) => {
  const wanted = portFlow(1, { idleTimeout: 1 });
  for (const [isGone, sent] of [
    [false, []],
    [true, [['add flow f']]],
  ]) {
    const rig = new Rig();
    rig.switch.apply(flowMod('add', wanted));
    rig.read().now += 60_000;
    if (isGone) rig.switch.apply(flowMod('deleteStrict', wanted));
    t.same(rig.put({ f: wanted }).push(), sent);
    t.same([rig.verdict('flow', 'f').state, rig.switch.flows().length], ['installed', 1]);
  }
});
