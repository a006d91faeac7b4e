import { HostJournal } from './host-journal.ts';
import { Hosts } from './hosts.ts';
import { Links } from './links.ts';
import { portKey, samePort } from './ports.ts';
import { TreeKeeper } from './spanning-tree.ts';
import type {
  Host,
  HostChange,
  HostEvent,
  HostObservation,
  LinkEvent,
  OperationalEvent,
  PortRef,
  PortUse,
} from './types.ts';

/** How far apart two switches' reports of one frame may be. */
const REPORT_DELAY_MS = 1000;
/** `host-left` goes to every worker, so addresses that flap between ports must not multiply it without end. */
export const HOSTS_LEFT_PER_SECOND = 10;

/** What the network needs to know of the devices that are connected to this member. */
export interface Devices {
  isOwned(node: string): boolean;
  /** False for a port of a device that is not connected here. */
  isDown(port: PortRef): boolean;
  portNumbers(node: string): Iterable<number>;
}

/** What lies between and around the devices: links, their spanning tree, and hosts. */
export class Network {
  readonly links: Links;
  readonly tree: TreeKeeper;
  readonly hosts: Hosts;
  /** Undefined outside a cluster. */
  readonly journal: HostJournal | undefined;
  tracksHosts = false;
  /** Hosts that have been heard from a link, and have yet to be reported at their new port. */
  readonly #leaving = new Set<string>();
  /** How many hosts have left each device in this second. */
  #left = { second: 0, counts: new Map<string, number>() };
  readonly #devices: Devices;
  readonly #emit: (event: OperationalEvent) => void;

  constructor(devices: Devices, emit: (event: OperationalEvent) => void, clustered: boolean) {
    this.#devices = devices;
    this.#emit = emit;
    this.journal = clustered ? new HostJournal() : undefined;
    this.links = new Links((event) => this.#linkChanged(event));
    // For hosts only the owner's word on a port counts, since the others may hear of its changes later.
    this.hosts = new Hosts(
      (port) => !this.links.has(port) && !(devices.isOwned(port.node) && devices.isDown(port)),
      (event) => this.#hostChanged(event),
    );
    this.tree = new TreeKeeper(() => this.links.list(false), emit);
  }

  /** Returns the ports among them that lead to other switches. */
  observe(observations: HostObservation[]): PortRef[] {
    const linked = new Map<string, PortRef>();
    for (const { mac, vlan, ip, node, port, time } of observations) {
      const attachment = { node, port };
      const seen = { ...(vlan !== undefined && { vlan }), firstSeen: time, lastSeen: time };
      const addresses = ip === undefined ? [] : [{ ip, ...seen }];
      if (this.links.has(attachment)) {
        linked.set(portKey(attachment), attachment);
        this.#seenOnLink(mac, attachment, time);
      } else if (this.#devices.isOwned(node) && this.hosts.merge({ mac, addresses, attachment, ...seen })) {
        this.#share(mac);
      }
    }
    return [...linked.values()];
  }

  applyMemberChanges(changes: HostChange[]): void {
    for (const { host, gone } of changes) {
      if (!gone) this.hosts.merge(host);
      else {
        const known = this.hosts.get(host.mac);
        if (known && samePort(known.attachment, host.attachment) && known.lastSeen <= host.lastSeen) {
          this.hosts.remove(host.mac);
        }
      }
    }
  }

  portDown(port: PortRef): void {
    this.links.removeAt(port.node, port.port);
    if (this.journal !== undefined && !this.#devices.isOwned(port.node)) return;
    for (const host of this.hosts.at(port)) this.#remove(host);
  }

  /** A new owner speaks for the hosts that the one before it found, and drops those whose port has gone since. */
  deviceOwned(node: string): void {
    if (this.journal === undefined) return;
    for (const port of this.hosts.ports().filter((each) => each.node === node)) {
      if (this.#devices.isDown(port)) this.portDown(port);
      else for (const { mac } of this.hosts.at(port)) this.#share(mac);
    }
  }

  /** In a cluster the device may still be connected to another member, so its hosts wait for `removeHostsAt`. */
  deviceLeaving(node: string): void {
    this.links.removeAt(node);
    if (this.journal !== undefined) return;
    for (const port of this.#devices.portNumbers(node)) this.portDown({ node, port });
  }

  removeHostsAt(nodes: string[]): void {
    const gone = new Set(nodes);
    for (const port of this.hosts.ports().filter(({ node }) => gone.has(node))) {
      for (const { mac } of this.hosts.at(port)) this.hosts.remove(mac);
    }
  }

  portUses(node: string): Map<number, PortUse> | undefined {
    if (!this.tracksHosts) return undefined;
    const segments = this.tree.segmentsAt(node);
    const use = (port: number): PortUse => ({ hosts: this.hosts.at({ node, port }), segment: segments.get(port) });
    return new Map(Array.from(this.#devices.portNumbers(node), (port) => [port, use(port)]));
  }

  close(): void {
    this.links.close();
    this.tree.close();
  }

  #remove(host: Host): void {
    this.hosts.remove(host.mac);
    this.journal?.record(host, true);
  }

  /**
   * On a tree, a frame never comes back to the switch it started from, so a host that is heard there from a link has
   * left. If no edge port reports it soon, it has gone to a hub or ordinary switch on a segment.
   */
  #seenOnLink(mac: string, { node, port }: PortRef, time: number): void {
    const silentHost = (): Host | undefined => {
      const host = this.hosts.get(mac);
      return host?.attachment.node === node && host.lastSeen < time - REPORT_DELAY_MS ? host : undefined;
    };
    if (!this.tree.enforced || this.#leaving.has(mac) || silentHost() === undefined) return;
    const ports = this.tree.segmentsAt(node).get(port)?.ports ?? [];
    if (ports.some((each) => each.blocked && samePort(each, { node, port }))) return;
    this.#leaving.add(mac);
    setTimeout(() => {
      this.#leaving.delete(mac);
      const host = silentHost();
      if (host !== undefined) this.#remove(host);
    }, REPORT_DELAY_MS).unref();
  }

  #linkChanged(event: LinkEvent): void {
    this.tree.linksChanged();
    this.#emit(event);
    if (event.type === 'link-removed') return;
    this.hosts.retract(event.link.source);
    this.hosts.retract(event.link.destination);
  }

  #hostChanged(event: HostEvent): void {
    if (event.type === 'host-removed') this.journal?.forget(event.host.mac);
    else if (event.type !== 'host-added') this.#share(event.host.mac);
    this.#emit(event);
    if (event.type === 'host-moved') this.#hostLeft(event.before);
  }

  #hostLeft({ mac, attachment }: Host): void {
    const second = Math.floor(Date.now() / 1000);
    if (this.#left.second !== second) this.#left = { second, counts: new Map() };
    const count = (this.#left.counts.get(attachment.node) ?? 0) + 1;
    this.#left.counts.set(attachment.node, count);
    if (count <= HOSTS_LEFT_PER_SECOND) this.#emit({ type: 'host-left', ...attachment, mac });
  }

  #share(mac: string): void {
    if (this.journal === undefined) return;
    const host = this.hosts.get(mac) as Host;
    if (this.#devices.isOwned(host.attachment.node)) this.journal.record(host, false);
    else this.journal.forget(mac);
  }
}
