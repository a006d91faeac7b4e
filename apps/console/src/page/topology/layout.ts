// Where the graph puts its nodes. The same network always gets the same picture.

export interface Point {
  x: number;
  y: number;
}

export interface LayoutNode {
  id: string;
  /** Of the node with its label. */
  width: number;
  /** For a host, its switch. */
  parent?: string;
  /** For a switch, whether it has a port that is up and leads to no other switch. */
  hasEdgePort?: boolean;
}

export const NODE_HEIGHT = 66;
const GAP = 14;
const STAGGER = 26;
const SWITCH_SPACING = 130;
const HOST_DISTANCE = 0.55;
const STRESS_ROUNDS = 80;
const SEPARATION_ROUNDS = 200;
/** Two sides are a leaf-spine if at least this share of the possible cables is there. */
const DENSE = 0.75;

type Neighbours = Map<string, Set<string>>;
type Tiers = Map<string, number>;

function distancesFrom(starts: string[], neighbours: Neighbours): Map<string, number> {
  const distances = new Map(starts.map((id) => [id, 0]));
  for (const [id, distance] of distances) {
    for (const next of neighbours.get(id) ?? []) if (!distances.has(next)) distances.set(next, distance + 1);
  }
  return distances;
}

/** Tiers by distance from the lowest, if every cable then joins two tiers. A switch without cables is in the lowest. */
function tiersAbove(lowest: string[], neighbours: Neighbours): Tiers | undefined {
  const loose = [...neighbours].filter(([, others]) => others.size === 0).map(([id]) => id);
  const tiers = distancesFrom([...lowest, ...loose], neighbours);
  const isLayered = [...neighbours].every(([id, others]) =>
    [...others].every((other) => tiers.get(other) !== tiers.get(id)),
  );
  const sizes = Map.groupBy(tiers.values(), (tier) => tier);
  // A torus with one host is layered too, but it widens upwards.
  const narrows = [...sizes].every(([tier, { length }]) => length <= (sizes.get(tier - 1)?.length ?? length));
  return isLayered && narrows && sizes.size > 1 ? tiers : undefined;
}

/** The larger side of a network in which nearly every switch of one side has a cable to every one of the other. */
function leavesOf(neighbours: Neighbours): string[] {
  const sides = Object.values(
    Object.groupBy(distancesFrom([...neighbours.keys()].slice(0, 1), neighbours), ([, at]) => at % 2),
  );
  const [spines = [], leaves = []] = sides
    .map((side = []) => side.map(([id]) => id))
    .sort((a, b) => a.length - b.length);
  const cables = spines.reduce((sum, id) => sum + (neighbours.get(id)?.size ?? 0), 0);
  return spines.length > 1 && cables >= DENSE * spines.length * leaves.length ? leaves : [];
}

/** Each tier from left to right, with every switch near those that it has cables to. */
function orderedRows(tiers: Tiers, neighbours: Neighbours): string[][] {
  const rows: string[][] = [];
  const placed = new Set<string>();
  function descend(id: string): void {
    const tier = tiers.get(id) ?? 0;
    if (placed.has(id)) return;
    placed.add(id);
    rows[tier] = [...(rows[tier] ?? []), id];
    const linked = neighbours.get(id) as Set<string>;
    for (const other of neighbours.keys()) if (linked.has(other) && (tiers.get(other) ?? 0) < tier) descend(other);
  }
  for (const id of [...neighbours.keys()].sort((a, b) => (tiers.get(b) ?? 0) - (tiers.get(a) ?? 0))) descend(id);
  for (let tier = 1; tier < rows.length; tier++) {
    const centreOf = (id: string): number => {
      const below = rows[tier - 1].flatMap((other, index) => (neighbours.get(id)?.has(other) ? index : []));
      return below.reduce((sum, index) => sum + index, 0) / below.length;
    };
    rows[tier].sort((a, b) => centreOf(a) - centreOf(b));
  }
  return rows;
}

function inTiers(nodes: LayoutNode[], rows: string[][]): Map<string, Point> {
  const hostsOf = Map.groupBy(nodes, ({ parent }) => parent);
  const step = Math.max(...nodes.map(({ width }) => width)) + GAP;
  // Hosts stand side by side under their switch, two or more deep where there are many.
  const most = Math.max(1, ...rows.flat().map((id) => hostsOf.get(id)?.length ?? 0));
  const abreast = Math.min(most, rows[0].length > 6 ? 1 + Number(most > 3) : 3);
  const hostDepth = Math.ceil(most / abreast) * (NODE_HEIGHT + GAP);
  const width = Math.max(...rows.map(({ length }) => length)) * Math.max(SWITCH_SPACING, abreast * step + GAP);
  const rise = Math.max(hostDepth + 2 * NODE_HEIGHT, Math.min(width / 2 / rows.length, 300));

  const points = new Map<string, Point>();
  for (const [tier, row] of rows.entries()) {
    for (const [index, id] of row.entries()) {
      const at = { x: ((index + 0.5) * width) / row.length, y: -tier * rise };
      points.set(id, at);
      const hosts = hostsOf.get(id) ?? [];
      const across = Math.min(abreast, hosts.length);
      for (const [number, host] of hosts.entries()) {
        const depth = Math.floor(number / across);
        // Rows are staggered, so that the line to a host does not seem to pass through the one above it.
        const stagger = most > abreast ? (depth % 2 === 0 ? -STAGGER : STAGGER) : 0;
        const x = at.x + ((number % across) - (across - 1) / 2) * step + stagger;
        points.set(host.id, { x, y: at.y + 30 + (1 + depth) * (NODE_HEIGHT + GAP) });
      }
    }
  }
  return points;
}

/** Stress majorization: each pair of nodes is drawn as far apart as the shortest way between them is long. */
function byStress(nodes: LayoutNode[], neighbours: Neighbours): Point[] {
  const reach = new Map([...neighbours.keys()].map((id) => [id, distancesFrom([id], neighbours)]));
  const farthest = Math.max(1, ...reach.values().map((distances) => Math.max(...distances.values())));
  const wanted = nodes.map((a) =>
    nodes.map((b) => {
      const between = reach.get(a.parent ?? a.id)?.get(b.parent ?? b.id) ?? farthest + 1;
      return (
        1.25 * SWITCH_SPACING * (between + HOST_DISTANCE * (Number(Boolean(a.parent)) + Number(Boolean(b.parent))))
      );
    }),
  );
  // Distances from two far-apart nodes make a start that is already untangled.
  const far = (from: number[]): number => from.indexOf(Math.max(...from));
  const first = far(wanted[0]);
  const second = far(wanted[first]);
  const third = far(wanted[first].map((distance, at) => Math.min(distance, wanted[second][at])));
  const points = nodes.map((_, at) => ({
    x: wanted[first][at] - wanted[second][at] + 20 * Math.cos(at * 2.4),
    y: wanted[third][at] + 20 * Math.sin(at * 2.4),
  }));
  for (let round = 0; round < STRESS_ROUNDS; round++) {
    for (const [at, point] of points.entries()) {
      let [x, y, total] = [0, 0, 0];
      for (let index = 0; index < points.length; index++) {
        if (index === at) continue;
        const [other, distance] = [points[index], wanted[at][index]];
        const stretch = distance / (Math.sqrt((point.x - other.x) ** 2 + (point.y - other.y) ** 2) || 1);
        x += (other.x + stretch * (point.x - other.x)) / distance ** 2;
        y += (other.y + stretch * (point.y - other.y)) / distance ** 2;
        total += 1 / distance ** 2;
      }
      if (total > 0) Object.assign(point, { x: x / total, y: y / total });
    }
  }
  return points;
}

/** Pushes overlapping nodes apart, and spreads the whole picture a little whenever that is not yet enough. */
function separate(nodes: LayoutNode[], points: Point[]): void {
  for (let round = 1, moved = true; moved && round <= SEPARATION_ROUNDS; round++) {
    moved = false;
    for (const [at, a] of points.entries()) {
      for (let index = 0; index < at; index++) {
        const b = points[index];
        const x = (nodes[at].width + nodes[index].width) / 2 + GAP - Math.abs(a.x - b.x);
        const y = NODE_HEIGHT + GAP - Math.abs(a.y - b.y);
        if (x <= 0 || y <= 0) continue;
        const axis = x < y ? 'x' : 'y';
        const push = (Math.sign(a[axis] - b[axis]) || 1) * (Math.min(x, y) / 2 + 1);
        a[axis] += push;
        b[axis] -= push;
        moved = true;
      }
    }
    if (round % 4 === 0) for (const point of points) Object.assign(point, { x: point.x * 1.06, y: point.y * 1.06 });
  }
}

function inGrid(nodes: LayoutNode[]): Map<string, Point> {
  const step = Math.max(SWITCH_SPACING, ...nodes.map(({ width }) => width + GAP));
  const columns = Math.ceil(Math.sqrt(nodes.length));
  return new Map(
    nodes.map(({ id }, at) => [id, { x: (at % columns) * step, y: Math.floor(at / columns) * 1.5 * NODE_HEIGHT }]),
  );
}

/** A tree, a leaf-spine or a fat-tree is drawn in tiers. Anything else is spread out by the lengths of its paths. */
export function layOut(nodes: LayoutNode[], cables: [string, string][]): Map<string, Point> {
  const switches = nodes.filter(({ parent }) => !parent);
  if (cables.length === 0 && switches.length === nodes.length) return inGrid(nodes);
  const neighbours: Neighbours = new Map(switches.map(({ id }) => [id, new Set()]));
  for (const [one, other] of cables.filter(([a, b]) => a !== b)) {
    neighbours.get(one)?.add(other);
    neighbours.get(other)?.add(one);
  }

  const withHosts = nodes.flatMap(({ parent }) => parent ?? []);
  const withEdgePorts = switches.filter(({ hasEdgePort }) => hasEdgePort).map(({ id }) => id);
  for (const lowest of [[...withHosts, ...withEdgePorts], leavesOf(neighbours), withHosts]) {
    const tiers = tiersAbove(lowest, neighbours);
    if (tiers) return inTiers(nodes, orderedRows(tiers, neighbours));
  }
  const points = byStress(nodes, neighbours);
  separate(nodes, points);
  return new Map(nodes.map(({ id }, at) => [id, points[at]]));
}
