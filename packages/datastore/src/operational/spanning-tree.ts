import { portKey } from './ports.ts';
import type { Link, OperationalEvent, PortRef, Segment, SpanningTree } from './types.ts';

/** After working out the tree, the keeper rests this many times as long as that took, so a big network stays cheap. */
const REST_FACTOR = 10;
/** How long a bridge may go on sending along a link that has left the tree: the age limit of a learned address. */
const STALE_MS = 300_000;

/** Union-find over names. */
class Partition {
  readonly #parents = new Map<string, string>();

  root(name: string): string {
    let top = name;
    for (let parent = this.#parents.get(top); parent !== undefined; parent = this.#parents.get(top)) {
      this.#parents.set(top, this.#parents.get(parent) ?? parent);
      top = parent;
    }
    return top;
  }

  /** False if the two were together already. */
  join(one: string, other: string): boolean {
    const [a, b] = [this.root(one), this.root(other)];
    if (a !== b) this.#parents.set(a, b);
    return a !== b;
  }
}

/**
 * Groups the ports that hear each other into segments, and blocks those that would close a loop. Ports are taken in a
 * fixed order, so all who know the same links block the same ports. A link seen in one direction counts for both.
 * The first port of a segment is never blocked, since hosts may be attached to a hub or switch on it.
 */
export function findSegments(links: Iterable<Link>): Segment[] {
  const ports = new Map<string, PortRef>();
  const wires = new Partition();
  for (const { source, destination } of links) {
    const [from, to] = [portKey(source), portKey(destination)];
    ports.set(from, source).set(to, destination);
    wires.join(from, to);
  }
  const switches = new Partition();
  const groups = Map.groupBy([...ports.keys()].sort(), (key) => wires.root(key));
  return Array.from(groups.values(), (keys) => {
    const [first, ...others] = keys.map((key) => ports.get(key) as PortRef);
    const rest = others.map((port) => ({ ...port, blocked: !switches.join(first.node, port.node) }));
    return { ports: [{ ...first, blocked: false }, ...rest] };
  });
}

/** Keeps the spanning tree in step with the links. There is one for all workers, so they act on the same changes. */
export class TreeKeeper {
  enforced = false;
  readonly #links: () => Iterable<Link>;
  readonly #emit: (event: OperationalEvent) => void;
  #segments: Segment[] = [];
  #byNode = new Map<string, Map<number, Segment>>();
  #generation = 0;
  #blocked = '';
  #forwarding = new Set<string>();
  /** When each port stopped forwarding between switches, since the last generation began. */
  readonly #lost = new Map<string, number>();
  #outdated = false;
  #restsUntil = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(links: () => Iterable<Link>, emit: (event: OperationalEvent) => void) {
    this.#links = links;
    this.#emit = emit;
  }

  linksChanged(): void {
    this.#outdated = true;
    this.#timer ??= setTimeout(() => this.#update(), Math.max(0, this.#restsUntil - performance.now())).unref();
  }

  read(): SpanningTree {
    this.#update();
    return { generation: this.#generation, enforced: this.enforced, segments: this.#segments };
  }

  /** The segment of each of a node's ports that is on one. */
  segmentsAt(node: string): Map<number, Segment> {
    this.#update();
    return this.#byNode.get(node) ?? new Map();
  }

  close(): void {
    clearTimeout(this.#timer);
  }

  #update(): void {
    if (!this.#outdated) return;
    this.#outdated = false;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const began = performance.now();
    this.#segments = findSegments(this.#links());
    this.#byNode = new Map();
    for (const segment of this.#segments) {
      for (const { node, port } of segment.ports)
        this.#byNode.getOrInsertComputed(node, () => new Map()).set(port, segment);
    }
    const ports = this.#segments.flatMap((segment) => segment.ports);
    const blocked = ports.filter((port) => port.blocked).map(({ node, port }) => ({ node, port }));
    const blockedKeys = blocked.map(portKey).sort().join(' ');
    const rerouted = this.#isRerouted(new Set(ports.filter((port) => !port.blocked).map(portKey)), began);
    if (rerouted || blockedKeys !== this.#blocked) {
      this.#blocked = blockedKeys;
      this.#lost.clear();
      const redundant = this.#segments.filter((segment) => segment.ports.some((port) => port.blocked));
      this.#emit({ type: 'tree-changed', generation: ++this.#generation, blocked, redundant });
    }
    this.#restsUntil = performance.now() + REST_FACTOR * (performance.now() - began);
  }

  /** Whether a link has come after another went, as when a cable is moved: no port is blocked, yet paths differ. */
  #isRerouted(forwarding: Set<string>, now: number): boolean {
    for (const [key, since] of this.#lost) if (now - since > STALE_MS) this.#lost.delete(key);
    for (const key of this.#forwarding.difference(forwarding)) this.#lost.set(key, now);
    const added = [...forwarding.difference(this.#forwarding)].filter((key) => !this.#lost.delete(key));
    this.#forwarding = forwarding;
    return added.length > 0 && this.#lost.size > 0;
  }
}
