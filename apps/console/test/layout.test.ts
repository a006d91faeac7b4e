import t from 'tap';
import { layOut, NODE_HEIGHT } from '../src/page/topology/layout.ts';

const range = (length) => Array.from({ length }, (_, at) => at);

function draw(cables, hostsOn = () => 0) {
  const ids = [...new Set(cables.flat())].sort();
  const nodes = [
    ...ids.map((id) => ({ id, width: 60, hasEdgePort: hostsOn(id) > 0 })),
    ...ids.flatMap((id) => range(hostsOn(id)).map((n) => ({ id: `${id} host ${n}`, width: 90, parent: id }))),
  ];
  const points = layOut(nodes, cables);
  const touch = (a, b) => {
    const [p, q] = [points.get(a.id), points.get(b.id)];
    return !(Math.abs(p.x - q.x) >= (a.width + b.width) / 2 || Math.abs(p.y - q.y) >= NODE_HEIGHT);
  };
  const overlaps = nodes.flatMap((a, at) =>
    nodes.slice(0, at).flatMap((b) => (touch(a, b) ? `${a.id} and ${b.id}` : [])),
  );
  const rows = [...Map.groupBy(ids, (id) => points.get(id).y)].sort(([a], [b]) => a - b);
  return { overlaps, tiers: rows.map(([, row]) => [...new Set(row.map((id) => id.split(' ')[0]))].join()) };
}

t.test('nodes do not overlap on a torus', async (t) => {
  for (const side of [3, 4, 6, 10]) {
    const at = (x, y) => `s ${x % side} ${y % side}`;
    const cables = range(side).flatMap((x) =>
      range(side).flatMap((y) => [at(x + 1, y), at(x, y + 1)].map((next) => [at(x, y), next])),
    );
    for (const hosts of [0, 1, 3])
      t.same(draw(cables, () => hosts).overlaps, [], `${side} by ${side}, ${hosts} hosts each`);
  }
});

t.test('a fat-tree has three tiers and no overlap', async (t) => {
  for (const k of [4, 8]) {
    const half = range(k / 2);
    const cables = range(k).flatMap((pod) =>
      half.flatMap((a) =>
        half.flatMap((b) => [`edge ${pod} ${b}`, `core ${a} ${b}`].map((other) => [`aggregation ${pod} ${a}`, other])),
      ),
    );
    t.same(
      draw(cables, (id) => (id.startsWith('edge') ? k / 2 : 0)),
      { overlaps: [], tiers: ['core', 'aggregation', 'edge'] },
    );
  }
});

t.test('a leaf-spine shows its tiers, whichever of its hosts are known', async (t) => {
  const cables = range(3).flatMap((spine) => range(6).map((leaf) => [`spine ${spine}`, `leaf ${leaf}`]));
  for (const hostsOn of [() => 0, (id) => (id.startsWith('leaf') ? 5 : 0), (id) => Number(id === 'leaf 2')]) {
    t.same(draw(cables, hostsOn), { overlaps: [], tiers: ['spine', 'leaf'] });
  }
});
