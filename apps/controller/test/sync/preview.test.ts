import { flowMod, match } from '@weir/openflow';
import t from 'tap';
import { group, hostsOn, modsAt, route, routes, startStage } from './stage.ts';

const stage = await startStage(t, ['--stats-interval', '0']);
const brief = (stages) =>
  stages.map((changes) => changes.map(({ action, kind, id }) => `${action} ${kind} ${id}`).sort());

t.test('a dry run gives the plan that the real write then carries out', async (t) => {
  const { sw, api } = await stage.connected(t);
  await api.merge({ flow: routes(3) });
  sw.clearLog();
  const flow = [route('f1', 1), route('f2', 2, { group: 1 }), route('f4', 4), route('lost', 5, { group: 9 })];
  const wanted = { flow, group: [group(1, [2]), group(2)] };
  const [plan] = (await api.replace(wanted, '?dry-run')).devices;
  t.same(brief(plan.stages), [['add group 2'], ['add group 1'], ['add flow f4', 'update flow f2'], ['remove flow f3']]);
  t.match(plan, { unchanged: 1, problems: [{ id: 'lost', reason: /group 9/ }] });
  t.match(plan.stages[3][0].text, /nw_dst=10\.0\.0\.3/);
  t.same([modsAt(sw), (await api.summary()).installed], [0, 3]);
  await api.replace(wanted);
  t.same([hostsOn(sw), modsAt(sw)], [[1, 2, 4], 5]);
  t.same((await api.replace(wanted, '?dry-run')).devices[0].stages, []);
});

t.test('it reads the switch afresh, and repairs nothing', async (t) => {
  const { sw, api } = await stage.connected(t);
  await api.send('PUT', '/policy', { mode: 'exclusive' });
  await api.merge({ flow: routes(2) });
  sw.apply(flowMod('deleteStrict', sw.flows()[0]));
  sw.apply(flowMod('add', { match: match({ inPort: 3 }) }));
  sw.clearLog();
  const [plan] = (await api.merge({ flow: [route('f3', 3)] }, '?dry-run')).devices;
  t.same(brief(plan.stages), [['add flow f1', 'add flow f3'], ['remove flow undefined']]);
  t.match(plan.stages[1][0].text, /in_port=3/);
  t.same([(await api.summary()).busy, modsAt(sw)], [false, 0]);
});

t.test('it shows that a deleted group would stay for a flow that uses it', async (t) => {
  const { api } = await stage.connected(t);
  await api.merge({ flow: routes(1, { group: 1 }), group: [group(1)] });
  const [plan] = (await api.remove('groups/1', '?dry-run')).devices;
  t.same(brief(plan.stages), []);
  t.match(plan, { unchanged: 1, problems: [{ kind: 'group', id: '1', state: 'failed', reason: /flow 'f1' uses it/ }] });
});
