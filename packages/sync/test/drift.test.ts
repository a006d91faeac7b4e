import { applyActions, flowKey, flowMod, output } from '@weir/openflow';
import t from 'tap';
import { portFlow, Rig } from './rig.ts';

function installed(flows, options) {
  const rig = new Rig(options).put(flows);
  rig.push();
  return rig;
}

t.test('a dump from before a write does not undo it', async (t) => {
  const rig = installed({ changed: portFlow(1), deleted: portFlow(2) });
  const deliver = rig.beginReading('flow');
  rig
    .put({ changed: portFlow(1, { out: 2 }), added: portFlow(3) })
    .remove('flow', 'deleted')
    .push();
  deliver();
  t.same(rig.push(), []);
  t.same(rig.put({ deleted: portFlow(2) }).push(), [['add flow deleted']]);
});

t.test('a dump taken while a write is on its way says nothing about it', async (t) => {
  const rig = installed({ f: portFlow(1) }).put({ f: portFlow(1, { out: 2 }) });
  const [stage] = rig.ledger.accept(rig.ledger.draft());
  rig.ledger.outcomes.begin(stage);
  rig.beginReading('flow')();
  t.equal(rig.ledger.hasWork, false);
});

t.test('hand edits are repaired, however often they come, if the repairs last', async (t) => {
  const rig = installed({ f: portFlow(1) }).read();
  for (let round = 0; round < 5; round++) {
    rig.now += 60_000;
    rig.read().switch.apply(flowMod('add', portFlow(1, { out: 4 })));
    t.same(rig.read().push(), [['update flow f']]);
    rig.switch.apply(flowMod('deleteStrict', portFlow(1)));
    t.same(rig.read().push(), [['add flow f']]);
  }
});

t.test('instructions in an unknown spelling are rewritten once, and then accepted', async (t) => {
  const rig = installed({ f: portFlow(1) });
  rig.respell = (stats) => ({ ...stats, instructions: [...stats.instructions, { type: 'clearActions' }] });
  t.same(rig.read().push(), [['update flow f']]);
  t.same(rig.read().push(), []);
  t.match(rig.verdict('flow', 'f'), { state: 'installed', reason: /lists it differently/ });
  rig.switch.apply(flowMod('add', portFlow(1, { out: 4 })));
  t.same(rig.read().push(), [['update flow f']], 'a real edit still shows');
});

t.test('a spelling that never settles is accepted after three rewrites', async (t) => {
  const rig = installed({ f: portFlow(1) });
  let port = 10;
  rig.respell = (stats) => ({ ...stats, instructions: [applyActions(output(port++))] });
  t.equal(rig.read().push().length, 3);
  t.same(rig.read().push(), []);
});

t.test('a flow that the switch takes but drops is written twice, and then reported', async (t) => {
  const rig = new Rig().put({ f: portFlow(1) });
  rig.watch = () => rig.switch.tables.clear();
  rig.push();
  t.same(rig.read().push(), [['add flow f']]);
  t.same(rig.read().push(), []);
  t.match(rig.verdict('flow', 'f'), { state: 'failed', reason: /does not list it.*keeps disappearing.*waits 5 s/ });
  rig.now += 5000;
  t.same(rig.push(), [['add flow f']]);
  t.match(rig.verdict('flow', 'f').reason, /waits 10 s/);
});

t.test('a missing flow has expired if it was old enough, and was removed by hand if not', async (t) => {
  const rig = installed({ old: portFlow(1, { idleTimeout: 10 }), young: portFlow(2, { hardTimeout: 60 }) });
  rig.now = 10_000;
  rig.switch.tables.clear();
  t.same(rig.read().push(), [['add flow young']]);
  t.equal(rig.verdict('flow', 'old').state, 'expired');
  rig.ledger.retryAll();
  t.same(rig.push(), [['add flow old']]);
});

t.test('a hard timeout shows as expiry without any reading', async (t) => {
  const rig = installed({ f: portFlow(1, { hardTimeout: 5 }) });
  rig.now = 6000;
  t.equal(rig.verdict('flow', 'f').state, 'installed');
  rig.now = 6001;
  t.equal(rig.verdict('flow', 'f').state, 'expired');
  t.same(rig.put({ f: portFlow(1, { hardTimeout: 5 }) }).push(), [['update flow f']]);
});

t.test('a late flow-removed about an earlier flow is not held against its successor', async (t) => {
  const flow = portFlow(1, { idleTimeout: 30 });
  const rig = installed({ f: flow });
  const removal = { key: flowKey(flow, 4), cookie: 0n, timedOut: true };
  rig.ledger.flowRemoved({ ...removal, ageMs: 30_000 });
  t.equal(rig.verdict('flow', 'f').state, 'installed');
  rig.now = 30_000;
  rig.ledger.flowRemoved({ ...removal, ageMs: 30_000 });
  t.equal(rig.verdict('flow', 'f').state, 'expired');
});

t.test('a full table gets one more try for each flow that leaves it', async (t) => {
  const rig = installed(Object.fromEntries([1, 2, 3, 4, 5].map((n) => [n, portFlow(n)])), { maxFlows: 2 });
  t.same(rig.refused.splice(0), ['TABLE_FULL', 'TABLE_FULL', 'TABLE_FULL']);
  t.same(rig.read().push(), []);
  const [{ match }] = rig.switch.flows();
  t.equal(rig.remove('flow', match[0].value).push().flat().length, 2);
  t.same([rig.switch.flowCount, rig.refused], [2, []]);
});

t.test('after an unknown outcome, only what the switch lacks is sent again', async (t) => {
  const rig = new Rig().read().put({ a: portFlow(1), b: portFlow(2) });
  const [stage] = rig.ledger.accept(rig.ledger.draft());
  rig.ledger.outcomes.begin(stage);
  rig.switch.apply(flowMod('add', portFlow(1)));
  rig.ledger.outcomes.lose(stage);
  t.same(rig.read().push(), [['add flow b']]);
});
