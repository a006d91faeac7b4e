import { formatPort } from '@weir/openflow';
import type { PacketState } from '../packet/state.ts';

export interface PortRef {
  node: string;
  port: number;
}

export interface KnownHost {
  mac: string;
  vlan: number | undefined;
  /** IPv4 and IPv6. */
  addresses: string[];
  at: PortRef;
}

/** How switches and ports are called in sentences. */
export interface Labels {
  deviceLabel(node: string): string;
  portLabel(node: string, port: number): string;
}

export interface TopologyFacts {
  /** Each may be listed in one direction or in both. */
  links: { source: PortRef; destination: PortRef }[];
  /** Pairs of ports that the user says are joined by a tunnel. */
  tunnels?: [PortRef, PortRef][];
  /** Pairs of ports that the user says are Open vSwitch's patch ports. */
  patches?: [PortRef, PortRef][];
  hosts?: KnownHost[];
  /** Ports that the controller's learning switch keeps out of its spanning tree. */
  blocked?: PortRef[];
  labels?: Labels;
}

/** What is known to be at the far end of a port. There is one object for each port, so they compare by identity. */
export interface Attachment extends PortRef {
  /** Several where an ordinary switch or a hub joins them. */
  peers: Attachment[];
  hosts: KnownHost[];
  blocked: boolean;
  tunnel: boolean;
  patch: boolean;
}

const PLAIN_LABELS: Labels = { deviceLabel: (node) => node, portLabel: (node, port) => `${node}:${formatPort(port)}` };

export class Topology {
  readonly hosts: KnownHost[];
  readonly labels: Labels;
  readonly #ports = new Map<string, Map<number, Attachment>>();
  readonly #hostsByMac: Map<bigint, KnownHost[]>;
  readonly #distances = { all: new Map<string, Map<string, number>>(), open: new Map<string, Map<string, number>>() };

  constructor({ links, tunnels = [], patches = [], hosts = [], blocked = [], labels = PLAIN_LABELS }: TopologyFacts) {
    this.hosts = hosts;
    this.labels = labels;
    this.#hostsByMac = Map.groupBy(hosts, ({ mac }) => BigInt(`0x${mac.replaceAll(':', '')}`));
    for (const { source, destination } of links) this.#join(source, destination);
    for (const ends of tunnels) for (const end of this.#join(...ends)) end.tunnel = true;
    for (const ends of patches) for (const end of this.#join(...ends)) end.patch = true;
    for (const host of hosts) this.at(host.at.node, host.at.port).hosts.push(host);
    for (const { node, port } of blocked) this.at(node, port).blocked = true;
  }

  /** The switches at which anything is known. */
  get nodes(): Iterable<string> {
    return this.#ports.keys();
  }

  at(node: string, port: number): Attachment {
    const ports = this.#ports.get(node) ?? this.#ports.getOrInsert(node, new Map());
    return (
      ports.get(port) ??
      ports.getOrInsert(port, { node, port, peers: [], hosts: [], blocked: false, tunnel: false, patch: false })
    );
  }

  /** The known host that a frame is addressed to. */
  addressee(packet: PacketState): KnownHost | undefined {
    const hosts = this.#hostsByMac.get(packet.integer('ethDst'));
    return hosts?.find(({ vlan = 0 }) => vlan === (packet.number('vlanVid') & 0xfff));
  }

  /** How many links each switch is from this one. With `open`, blocked links do not count. */
  distancesTo(node: string, links: 'all' | 'open' = 'all'): ReadonlyMap<string, number> {
    return this.#distances[links].getOrInsertComputed(node, () => {
      const distances = new Map([[node, 0]]);
      for (const [near, distance] of distances) {
        for (const [, far] of this.#linksOf(near, links)) distances.getOrInsert(far.node, distance + 1);
      }
      return distances;
    });
  }

  /** The port of `node` that leads to `goal` over links that are not blocked. */
  portTowards(node: string, goal: PortRef): number | undefined {
    if (node === goal.node) return goal.port;
    const distances = this.distancesTo(goal.node, 'open');
    const nearer = (distances.get(node) ?? 0) - 1;
    for (const [own, far] of this.#linksOf(node, 'open')) if (distances.get(far.node) === nearer) return own.port;
    return undefined;
  }

  *#linksOf(node: string, links: 'all' | 'open'): Iterable<[Attachment, Attachment]> {
    for (const own of this.#ports.get(node)?.values() ?? []) {
      for (const far of own.peers) if (links === 'all' || !(own.blocked || far.blocked)) yield [own, far];
    }
  }

  #join(...ends: [PortRef, PortRef]): Attachment[] {
    const [one, other] = ends.map(({ node, port }) => this.at(node, port));
    if (!one.peers.includes(other)) one.peers.push(other);
    if (!other.peers.includes(one)) other.peers.push(one);
    return [one, other];
  }
}
