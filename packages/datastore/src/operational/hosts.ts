import { portKey, samePort } from './ports.ts';
import type { Host, HostAddress, HostEvent, PortRef } from './types.ts';

export const HOST_LIMITS = {
  hosts: 65_536,
  hostsPerPort: 4096,
  addressesPerHost: 16,
};

/** How many of the ports that a host was seen on are remembered. */
const PLACES = 8;
/** Ports that saw a host within this time of each other may all have seen one flooded frame. */
const BURST_MS = 10_000;

interface Place extends PortRef {
  vlan: number | undefined;
  lastSeen: number;
}

interface TrackedHost {
  mac: string;
  firstSeen: number;
  addresses: HostAddress[];
  /** The latest first. That is the attachment; the next takes over if it turns out to be a link between switches. */
  places: Place[];
}

const addressKey = ({ ip, vlan }: HostAddress): string => `${vlan ?? ''} ${ip}`;

/** IPv4 comes first and link-local IPv6 last, because many clients read only a host's first address. */
function compareAddresses(a: HostAddress, b: HostAddress): number {
  const rank = ({ ip }: HostAddress): number => (ip.startsWith('fe80:') ? 2 : Number(ip.includes(':')));
  return rank(a) - rank(b) || a.firstSeen - b.firstSeen || (a.ip < b.ip ? -1 : 1);
}

function describe({ mac, firstSeen, addresses, places: [{ node, port, vlan, lastSeen }] }: TrackedHost): Host {
  return { mac, ...(vlan !== undefined && { vlan }), addresses, attachment: { node, port }, firstSeen, lastSeen };
}

/**
 * The hosts of the network. Reports are merged by their times, so the order in which workers and cluster members
 * deliver them does not matter. An address list is replaced, never changed, since events that wait to be sent share it.
 */
export class Hosts {
  readonly #byMac = new Map<string, TrackedHost>();
  /** The hosts attached to each port, the one silent longest first. */
  readonly #byPort = new Map<string, Set<TrackedHost>>();
  readonly #byAddress = new Map<string, TrackedHost>();
  readonly #isEdge: (port: PortRef) => boolean;
  readonly #emit: (event: HostEvent) => void;
  readonly #limits: typeof HOST_LIMITS;

  constructor(isEdge: (port: PortRef) => boolean, emit: (event: HostEvent) => void, limits = HOST_LIMITS) {
    this.#isEdge = isEdge;
    this.#emit = emit;
    this.#limits = limits;
  }

  get(mac: string): Host | undefined {
    const host = this.#byMac.get(mac);
    return host && describe(host);
  }

  list(): Host[] {
    return Array.from(this.#byMac.values(), describe);
  }

  at(port: PortRef): Host[] {
    return Array.from(this.#byPort.get(portKey(port)) ?? [], describe);
  }

  /** The ports that have hosts. */
  ports(): PortRef[] {
    return Array.from(this.#byPort.values(), ([{ places }]) => ({ node: places[0].node, port: places[0].port }));
  }

  /** Merges a report into what is known of its host. False if it names no edge port, and so was ignored. */
  merge({ mac, vlan, addresses, attachment, firstSeen, lastSeen }: Host): boolean {
    if (!this.#isEdge(attachment)) return false;
    const place = { node: attachment.node, port: attachment.port, vlan, lastSeen };
    const known = this.#byMac.get(mac);
    const host = known ?? { mac, firstSeen, addresses: [], places: [] };
    const before = known && describe(known);
    if (known) this.#detach(known);
    host.firstSeen = Math.min(host.firstSeen, firstSeen);
    host.places = withPlace(host.places, place);
    this.#attach(host);
    const gained = addresses.filter((address) => this.#claim(host, address)).length > 0;

    const { node } = host.places[0];
    if (before === undefined) this.#emit({ type: 'host-added', node, host: describe(host) });
    else if (!samePort(before.attachment, host.places[0])) {
      this.#emit({ type: 'host-moved', node, host: describe(host), before });
    } else if (gained || before.vlan !== host.places[0].vlan) {
      this.#emit({ type: 'host-changed', node, host: describe(host), before });
    }
    return true;
  }

  remove(mac: string): void {
    const host = this.#byMac.get(mac);
    if (host === undefined) return;
    this.#detach(host);
    for (const address of host.addresses) this.#byAddress.delete(addressKey(address));
    this.#emit({ type: 'host-removed', node: host.places[0].node, host: describe(host) });
  }

  /** Takes the hosts off a port that leads to another switch. Each goes back to the edge port that saw it last, if any. */
  retract(port: PortRef): void {
    for (const host of [...(this.#byPort.get(portKey(port)) ?? [])]) {
      const places = host.places.filter(this.#isEdge);
      if (places.length === 0) {
        this.remove(host.mac);
        continue;
      }
      const before = describe(host);
      this.#detach(host);
      host.places = places;
      this.#attach(host);
      this.#emit({ type: 'host-moved', node: places[0].node, host: describe(host), before });
    }
  }

  #attach(host: TrackedHost): void {
    const key = portKey(host.places[0]);
    const [evicted] = this.#crowdedPort(this.#byPort.get(key)) ?? [];
    if (evicted) this.remove(evicted.mac);
    this.#byMac.set(host.mac, host);
    this.#byPort.getOrInsertComputed(key, () => new Set()).add(host);
  }

  #detach(host: TrackedHost): void {
    const key = portKey(host.places[0]);
    const neighbours = this.#byPort.get(key);
    neighbours?.delete(host);
    if (neighbours?.size === 0) this.#byPort.delete(key);
    this.#byMac.delete(host.mac);
  }

  /** The hosts of the port that must make room for one more. A port with fewer than the average never has to. */
  #crowdedPort(own: Set<TrackedHost> | undefined): Set<TrackedHost> | undefined {
    if (own !== undefined && own.size >= this.#limits.hostsPerPort) return own;
    if (this.#byMac.size < this.#limits.hosts) return undefined;
    const isCrowded = ({ size }: Set<TrackedHost>): boolean => size * this.#byPort.size >= this.#byMac.size;
    return own !== undefined && isCrowded(own) ? own : this.#byPort.values().find(isCrowded);
  }

  /** An address belongs to the host that used it last. Returns whether it is new to this one. */
  #claim(host: TrackedHost, address: HostAddress): boolean {
    const key = addressKey(address);
    const holder = this.#byAddress.get(key);
    const held = holder?.addresses.find((each) => addressKey(each) === key);
    if (holder === host && held !== undefined) {
      const firstSeen = Math.min(held.firstSeen, address.firstSeen);
      const merged = { ...held, firstSeen, lastSeen: Math.max(held.lastSeen, address.lastSeen) };
      host.addresses = host.addresses.map((each) => (each === held ? merged : each)).sort(compareAddresses);
      return false;
    }
    if (holder !== undefined && held !== undefined) {
      if (held.lastSeen > address.lastSeen) return false;
      const before = describe(holder);
      this.#release(holder, held);
      this.#emit({ type: 'host-changed', node: before.attachment.node, host: describe(holder), before });
    }
    if (host.addresses.length >= this.#limits.addressesPerHost) {
      this.#release(
        host,
        host.addresses.reduce((oldest, each) => (each.lastSeen < oldest.lastSeen ? each : oldest)),
      );
    }
    host.addresses = [...host.addresses, address].sort(compareAddresses);
    this.#byAddress.set(key, host);
    return true;
  }

  #release(host: TrackedHost, address: HostAddress): void {
    host.addresses = host.addresses.filter((each) => each !== address);
    this.#byAddress.delete(addressKey(address));
  }
}

function withPlace(places: Place[], place: Place): Place[] {
  if (places.some((each) => samePort(each, place) && each.lastSeen > place.lastSeen)) return places;
  const all = [place, ...places.filter((each) => !samePort(each, place))].sort((a, b) => b.lastSeen - a.lastSeen);
  // Of the ports that saw one flooded frame, the earliest is the host's own, so that one has to stay.
  if (all.length > PLACES) all.splice(all[0].lastSeen - all[PLACES].lastSeen > BURST_MS ? PLACES : 1, 1);
  return all;
}
