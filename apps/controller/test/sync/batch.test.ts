import { until } from '@weir/testkit';
import t from 'tap';
import { group, hostOf, hostsOn, meter, route, startStage } from './stage.ts';

const stage = await startStage(t, ['--stats-interval', '0']);

function process(sw, steps, exit = false) {
  const batch = steps.map(([order, list, items]) => ({
    'batch-order': order,
    [`flat-batch-${list}`]: items.map(({ id, ...item }, n) => ({
      'batch-order': n,
      ...(id && { 'flow-id': id }),
      ...item,
    })),
  }));
  const node = `/opendaylight-inventory:nodes/node[id='${sw.id}']`;
  const input = { node, 'exit-on-first-error': exit, batch };
  return stage.weir.post('/rests/operations/sal-flat-batch:process-flat-batch', { input });
}

t.test('steps run in batch order, with barriers only where they are needed', async (t) => {
  const { sw } = await stage.connected(t, { quirks: { reorder: 5 } });
  await until(() => sw.count('setConfig') > 0, 'the set-up to have arrived');
  sw.clearLog();
  const reply = await process(sw, [
    [5, 'add-flow', [route('b', 2)]],
    [4, 'add-flow', [route('a', 1, { group: 1, meter: 1 })]],
    [3, 'add-meter', [meter(1)]],
    [2, 'add-group', [group(1, [2])]],
    [1, 'add-group', [group(2)]],
  ]);
  t.ok(reply.status < 300, reply.text);
  t.equal(
    sw.received.map(({ type }) => type.replace(/Mod|Request/, '')).join(' '),
    'group barrier group meter barrier flow flow barrier',
  );
  t.same(sw.errors, []);
});

t.test('of 1,000 items exactly the refused one fails, with its order, id and error', async (t) => {
  const refuseIf = (mod) => mod.type === 'flowMod' && hostOf(mod) === 500 && ['FLOW_MOD_FAILED', 'EPERM'];
  const { sw } = await stage.connected(t, { quirks: { refuseIf } });
  const flows = Array.from({ length: 1000 }, (_, i) => route(`item${i}`, i));
  const { status, text, json } = await process(sw, [[0, 'add-flow', flows]]);
  t.equal(status, 500);
  t.same(new Set(text.match(/item\d+/g)), new Set(['item500']));
  t.match(JSON.stringify(json.errors), /FLOW_MOD_FAILED.*EPERM/);
  t.equal(sw.flowCount, 999);
});

for (const exit of [true, false]) {
  t.test(
    `with exit-on-first-error ${exit}, the steps behind the next barrier ${exit ? 'are skipped' : 'run'}`,
    async (t) => {
      const { sw } = await stage.connected(t);
      const steps = [
        [0, 'add-group', [group(1, [], 0)]],
        [1, 'add-meter', [meter(1)]],
        [2, 'add-flow', [route('f', 1)]],
      ];
      t.match(await process(sw, steps, exit), { status: 500, text: /BAD_OUT_PORT/ });
      t.same([sw.meters().length, hostsOn(sw)], [1, exit ? [] : [1]]);
    },
  );
}
