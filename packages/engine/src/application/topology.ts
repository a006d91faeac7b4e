import type { Host, Link, PortRef } from '@weir/datastore';
import { canonicalAddress, isUp, PORT, type Port } from '@weir/openflow';

/** One switch on the way between two ports. */
export interface Hop {
  node: string;
  inPort: number;
  outPort: number;
}

/** What crossing a link costs, from 0 up. `Infinity` rules the link out. By default each costs 1. */
export type LinkCost = (link: Link) => number;

/** The network as Weir knows it now. Links need link discovery, and hosts need `host-tracker`. */
export interface Topology {
  /** Ids such as `openflow:1`. */
  switches(): string[];
  /** Each has one direction. With `node`, only those that leave that switch. */
  links(node?: string): Link[];
  hosts(): Host[];
  /** The host with this MAC, IPv4 or IPv6 address. Of several with one IP address, the last to take it. */
  host(address: string | undefined): Host | undefined;
  /** The ports that are up and have no known link to a switch: on one switch, or on all. */
  edgePorts(node?: string): PortRef[];
  isEdge(port: PortRef): boolean;
  /** The links of a shortest path: none from a switch to itself, and undefined if there is no path. */
  path(from: string, to: string, cost?: LinkCost): Link[] | undefined;
  /** The same path as the switches on it, for a packet that enters at one port and has to leave by the other. */
  hops(from: PortRef, to: PortRef, cost?: LinkCost): Hop[] | undefined;
}

/** The connected switches by id. */
export type Switches = ReadonlyMap<string, { readonly ports: ReadonlyMap<number, Port> }>;

const portKey = ({ node, port }: PortRef): string => `${node}:${port}`;
export const linkKey = (link: Link): string => `${portKey(link.source)}>${portKey(link.destination)}`;

/** Links and hosts, indexed for an application's questions. Each change returns whether it was one. */
export class TopologyView implements Topology {
  readonly #switches: Switches;
  /** By source switch, then by `linkKey`. */
  readonly #links = new Map<string, Map<string, Link>>();
  /** How many links each port is an end of. */
  readonly #linkEnds = new Map<string, number>();
  readonly #hosts = new Map<string, Host>();
  /** IP address to the MAC addresses of the hosts that have it, oldest first. */
  readonly #holders = new Map<string, string[]>();

  constructor(switches: Switches) {
    this.#switches = switches;
  }

  switches(): string[] {
    return [...this.#switches.keys()];
  }

  links(node?: string): Link[] {
    const lists = node === undefined ? [...this.#links.values()] : [this.#links.get(node)];
    return lists.flatMap((links) => [...(links?.values() ?? [])]);
  }

  hosts(): Host[] {
    return [...this.#hosts.values()];
  }

  host(address: string | undefined): Host | undefined {
    if (address === undefined) return undefined;
    const find = (text: string): Host | undefined => this.#hosts.get(this.#holders.get(text)?.at(-1) ?? text);
    return find(address) ?? find(canonical(address));
  }

  edgePorts(node?: string): PortRef[] {
    return (node === undefined ? this.switches() : [node])
      .flatMap((id) => Array.from(this.#switches.get(id)?.ports.keys() ?? [], (port) => ({ node: id, port })))
      .filter((port) => this.isEdge(port));
  }

  isEdge(port: PortRef): boolean {
    return port.port < PORT.MAX && this.#isUp(port) && !this.#linkEnds.has(portKey(port));
  }

  path(from: string, to: string, cost: LinkCost = () => 1): Link[] | undefined {
    if (!this.#switches.has(from)) return undefined;
    // A switch is visited again whenever a cheaper way to it turns up. With equal costs that is a breadth-first search.
    const best = new Map<string, { total: number; last?: Link }>([[from, { total: 0 }]]);
    const pending = new Set([from]);
    for (const node of pending) {
      pending.delete(node);
      const { total } = best.get(node) as { total: number };
      for (const link of this.#links.get(node)?.values() ?? []) {
        if (!this.#isUp(link.source) || !this.#isUp(link.destination)) continue;
        const price = cost(link);
        if (!(price >= 0)) throw new RangeError(`the cost of a link must be a number from 0 up, not ${price}`);
        const next = link.destination.node;
        if (total + price >= Math.min(best.get(next)?.total ?? Infinity, best.get(to)?.total ?? Infinity)) continue;
        best.set(next, { total: total + price, last: link });
        pending.add(next);
      }
    }
    if (!best.has(to)) return undefined;
    const links: Link[] = [];
    for (let link = best.get(to)?.last; link !== undefined; link = best.get(link.source.node)?.last) links.push(link);
    return links.reverse();
  }

  hops(from: PortRef, to: PortRef, cost?: LinkCost): Hop[] | undefined {
    const links = this.path(from.node, to.node, cost);
    if (links === undefined) return undefined;
    const entries = [from, ...links.map(({ destination }) => destination)];
    return entries.map(({ node, port }, at) => ({ node, inPort: port, outPort: (links[at]?.source ?? to).port }));
  }

  addLink(link: Link): boolean {
    const links = this.#links.getOrInsertComputed(link.source.node, () => new Map());
    if (links.has(linkKey(link))) return false;
    links.set(linkKey(link), link);
    this.#countEnds(link, 1);
    return true;
  }

  removeLink(link: Link): boolean {
    const links = this.#links.get(link.source.node);
    if (!links?.delete(linkKey(link))) return false;
    if (links.size === 0) this.#links.delete(link.source.node);
    this.#countEnds(link, -1);
    return true;
  }

  /** Replaces or, without `host`, removes the host with this MAC address. Returns what it was before. */
  setHost(mac: string, host: Host | undefined): Host | undefined {
    const before = this.#hosts.get(mac);
    const [had, has] = [before, host].map((version) => new Set(version?.addresses.map(({ ip }) => ip)));
    for (const ip of had.difference(has)) {
      const others = (this.#holders.get(ip) ?? []).filter((holder) => holder !== mac);
      if (others.length > 0) this.#holders.set(ip, others);
      else this.#holders.delete(ip);
    }
    for (const ip of has.difference(had)) this.#holders.getOrInsertComputed(ip, () => []).push(mac);
    if (host === undefined) this.#hosts.delete(mac);
    else this.#hosts.set(mac, host);
    return before;
  }

  #isUp({ node, port }: PortRef): boolean {
    const description = this.#switches.get(node)?.ports.get(port);
    return description !== undefined && isUp(description);
  }

  #countEnds({ source, destination }: Link, change: number): void {
    for (const key of [portKey(source), portKey(destination)]) {
      const count = (this.#linkEnds.get(key) ?? 0) + change;
      if (count > 0) this.#linkEnds.set(key, count);
      else this.#linkEnds.delete(key);
    }
  }
}

/** Hosts are kept under addresses in lower case, and IPv6 addresses in their short form. */
function canonical(address: string): string {
  if (!address.includes('::') && address.split(':').length < 8) return address.toLowerCase();
  try {
    return canonicalAddress('ipv6', address);
  } catch {
    return address;
  }
}
