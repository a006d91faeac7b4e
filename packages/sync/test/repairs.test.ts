import { flowMod, match } from '@weir/openflow';
import { flowShape } from '@weir/sync';
import t from 'tap';
import { exclusive, group, portFlow, Rig } from './rig.ts';

t.test(
  'after five repairs in a row the pause doubles from 5 s to an hour, and a repair that lasts ends it',
  async (t) => {
    const rig = new Rig().put({ f: portFlow(1) });
    rig.push();
    const pauses = [];
    const lose = () => {
      rig.read().switch.tables.clear();
      const pauseMs = rig.read().push().length > 0 ? 0 : rig.ledger.nextRetryAt - rig.now;
      if (pauseMs === 0) return 0;
      rig.now += pauseMs - 1;
      t.same([rig.read().push(), rig.verdict('flow', 'f').state], [[], 'failed']);
      rig.now += 1;
      t.same(rig.push(), [['add flow f']]);
      return pauseMs / 1000;
    };
    for (let times = 0; times < 17; times++) pauses.push(lose());
    t.same(pauses, [0, 0, 0, 0, 0, 5, 10, 20, 40, 80, 160, 320, 640, 1280, 2560, 3600, 3600]);
    rig.now += 60_000;
    t.equal(lose(), 0);
  },
);

t.test('the removal of a foreign flow that keeps coming back is paced in the same way', async (t) => {
  const rig = new Rig();
  rig.ledger.setPolicy(exclusive());
  rig.watch = () => rig.switch.apply(flowMod('add', portFlow(1)));
  rig.watch();
  t.same(
    Array.from({ length: 9 }, () => rig.read().push().length),
    [1, 1, 1, 1, 1, 1, 0, 0, 0],
  );
});

t.test('an old version outlasts any row of failed edits, and goes once one succeeds', async (t) => {
  const rig = new Rig().put({ f: portFlow(1, { group: 1 }) }, group(1));
  rig.push();
  rig.remove('group', 1);
  for (const failing of [portFlow(1, { out: 0 }), portFlow(2, { out: 0 }), portFlow(3, { group: 9 })]) {
    rig.put({ f: failing }).push();
    t.match(rig.verdict('flow', 'f'), { state: 'failed', reason: /the old version is still in place$/ });
    t.same([rig.switch.flowCount, rig.switch.groups().length, rig.ledger.tombstones().length], [1, 1, 2]);
  }
  t.same(rig.put({ f: portFlow(4) }).push(), [['add flow f'], ['remove flow f'], ['remove group 1']]);
  t.same(rig.ledger.tombstones(), []);
});

t.test('a deleted flow goes even if the entry that was next in line for its place is refused', async (t) => {
  const rig = new Rig().put({ first: portFlow(1) });
  rig.push();
  rig.put({ second: portFlow(1, { out: 0 }) }).push();
  rig.remove('flow', 'first').push();
  t.equal(rig.switch.flowCount, 0);
});

t.test('in a full table, the room that an old version leaves goes to its own successor', async (t) => {
  const rig = new Rig({ maxFlows: 1 }).put({ f: portFlow(1) });
  rig.push();
  rig.put({ waiting: portFlow(2) }).push();
  rig.put({ f: portFlow(3) }).push();
  t.same([rig.verdict('flow', 'f').state, rig.verdict('flow', 'waiting').state], ['installed', 'failed']);
});

t.test(
  'a narrower foreign flow that does something else is not taken for one that the switch does not list',
  async (t) => {
    const rig = new Rig().put({ f: portFlow(1) });
    rig.watch = () => rig.switch.tables.clear();
    const narrower = portFlow(1, { match: match({ inPort: 1, ethType: 0x800 }), out: 2 });
    const locate = rig.ledger.locate.bind(rig.ledger);
    rig.ledger.locate = (item) => locate(item, [{ ...flowShape(narrower, 4), ageMs: 0, listing: '' }]);
    rig.push();
    rig.read().push();
    t.match(rig.verdict('flow', 'f'), { state: 'failed', reason: /does not list it/ });
  },
);
