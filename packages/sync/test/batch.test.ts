import { batchRuns } from '@weir/sync';
import t from 'tap';
import { group, meter, portFlow } from './rig.ts';

const ITEMS = {
  Flow: [{ original: portFlow(1), flow: portFlow(1) }],
  Group: [{ group: group(1) }],
  Meter: [{ meter: meter(1) }],
};
const TYPES = ['add', 'update', 'remove'].flatMap((verb) => Object.keys(ITEMS).map((kind) => verb + kind));
const step = (type, fields) => ({ type, items: ITEMS[type.match(/[A-Z].*/)[0]], ...fields });
const runsOf = (...steps) => batchRuns({ steps }, 4);

t.test('a barrier goes between exactly the pairs of steps that depend on each other', async (t) => {
  const separated = TYPES.flatMap((first) =>
    TYPES.filter((second) => runsOf(step(first), step(second)).length === 2).map((second) => `${first} ${second}`),
  );
  t.same(separated.sort(), [
    'addGroup addFlow',
    'addGroup addGroup',
    'addGroup updateFlow',
    'addMeter addFlow',
    'addMeter updateFlow',
    'removeFlow removeGroup',
    'removeFlow removeMeter',
    'removeGroup removeGroup',
    'updateFlow removeGroup',
    'updateFlow removeMeter',
    'updateGroup addGroup',
    'updateGroup removeGroup',
  ]);
});

t.test('every step since the last barrier counts, and none before it', async (t) => {
  const runs = runsOf(...['addGroup', 'updateMeter', 'addFlow', 'addFlow', 'addGroup'].map((type) => step(type)));
  t.same(
    runs.map((run) => run.map(({ name }) => name.step)),
    [
      ['addGroup', 'updateMeter'],
      ['addFlow', 'addFlow', 'addGroup'],
    ],
  );
});

t.test('an empty step causes no barrier', async (t) => {
  t.equal(runsOf(step('addFlow'), step('addGroup', { items: [] }), step('addFlow')).length, 1);
  t.same(runsOf(), []);
});

t.test('steps and items run by their order, and positions count across steps', async (t) => {
  const items = [
    { order: 7, id: 'late', flow: portFlow(1) },
    { order: 2, id: 'early', flow: portFlow(2) },
  ];
  const names = runsOf({ type: 'addFlow', order: 9, items }, step('addGroup', { order: 4 }))
    .flat()
    .map(({ name }) => [name.position, name.stepOrder, name.itemOrder, name.id]);
  t.same(names, [
    [0, 4, 0, '1'],
    [1, 9, 2, 'early'],
    [2, 9, 7, 'late'],
  ]);
});

t.test('a flow update adds first, and deletes the original only if its identity changes', async (t) => {
  const commands = (flow) =>
    runsOf({ type: 'updateFlow', items: [{ original: portFlow(1), flow }] })[0][0].messages.map((mod) => mod.command);
  t.same(commands(portFlow(1, { cookie: 5n, idleTimeout: 9, out: 2 })), ['add']);
  t.same(commands(portFlow(1, { priority: 11 })), ['add', 'deleteStrict']);
  t.same(commands(portFlow(2)), ['add', 'deleteStrict']);
});

t.test('removals carry no buckets or bands, and are strict on request', async (t) => {
  const items = [{ flow: portFlow(1) }, { flow: { ...portFlow(1), strict: true } }];
  const runs = runsOf(step('removeGroup'), step('removeMeter'), { type: 'removeFlow', items });
  const [groupMod, meterMod, loose, strict] = runs.flat().map((item) => item.messages[0]);
  t.same([groupMod.buckets, meterMod.bands, loose.command, strict.command], [[], [], 'delete', 'deleteStrict']);
});
