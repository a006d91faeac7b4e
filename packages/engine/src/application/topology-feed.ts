import type { Host, OperationalEvent, OperationalTree } from '@weir/datastore';
import type { Port } from '@weir/openflow';
import { TOPOLOGY_EVENTS, type TopologyEvent } from './events.ts';
import { linkKey, type Switches, TopologyView } from './topology.ts';

const SWITCH_EVENTS = ['device-added', 'device-removed', 'port-changed'] as const;
/** Events that may wait while the datastore is being read. Beyond it, everything is read afresh instead. */
const MAX_WAITING_EVENTS = 100_000;

const portsByNumber = (ports: Port[]): Map<number, Port> => new Map(ports.map((port) => [port.portNo, port]));

/** Keeps a thread's `TopologyView` equal to the operational tree, and reports each change that it makes. */
export class TopologyFeed {
  readonly view: TopologyView;
  /** Resolves once the view is complete for the first time. */
  readonly loaded: Promise<void>;
  isLoaded = false;
  readonly #tree: OperationalTree;
  readonly #report: (event: TopologyEvent) => void;
  /** Absent where the thread has every switch itself, and so knows their ports. */
  readonly #switches: Map<string, { ports: Map<number, Port> }> | undefined;
  #waiting: OperationalEvent[] = [];
  #isStale = true;
  #isWorking = false;

  constructor(tree: OperationalTree, switches: Switches | undefined, report: (event: TopologyEvent) => void) {
    this.#tree = tree;
    this.#report = report;
    this.#switches = switches === undefined ? new Map() : undefined;
    this.view = new TopologyView(switches ?? (this.#switches as Switches));
    tree.subscribe([...TOPOLOGY_EVENTS, ...(switches === undefined ? SWITCH_EVENTS : [])], (events, missed) => {
      this.#waiting = this.#waiting.concat(events);
      if (missed > 0 || this.#waiting.length > MAX_WAITING_EVENTS) {
        this.#waiting = [];
        this.#isStale = true;
      }
      // A read fails only when the datastore has stopped, and Weir with it.
      if (!this.#isWorking) this.#catchUp().catch(() => {});
    });
    this.loaded = this.#catchUp().then(() => {
      this.isLoaded = true;
    });
  }

  /** Events that are older than a read are applied after it all the same; the last one for each thing is right. */
  async #catchUp(): Promise<void> {
    this.#isWorking = true;
    try {
      while (this.#isStale || this.#waiting.length > 0) {
        if (this.#isStale) await this.#readAll();
        for (const event of this.#waiting.splice(0)) {
          if (event.type === 'device-added') await this.#readSwitch(event.node);
          else this.#apply(event);
        }
      }
    } finally {
      this.#isWorking = false;
    }
  }

  async #readAll(): Promise<void> {
    this.#isStale = false;
    const tree = this.#tree;
    const [links, hosts, devices] = await Promise.all([tree.links(), tree.hosts(), this.#switches && tree.devices()]);
    this.#switches?.clear();
    for (const { id, ports } of devices ?? []) this.#switches?.set(id, { ports: portsByNumber(ports) });
    const [keys, macs] = [new Set(links.map(linkKey)), new Set(hosts.map(({ mac }) => mac))];
    for (const link of this.view.links()) if (!keys.has(linkKey(link))) this.#apply({ type: 'link-removed', link });
    for (const link of links) this.#apply({ type: 'link-added', link });
    for (const { mac } of this.view.hosts()) if (!macs.has(mac)) this.#setHost(mac, undefined);
    for (const host of hosts) this.#setHost(host.mac, host);
  }

  async #readSwitch(id: string): Promise<void> {
    const snapshot = await this.#tree.device(id, { flows: false });
    if (snapshot !== undefined) this.#switches?.set(id, { ports: portsByNumber(snapshot.ports) });
  }

  #apply(event: OperationalEvent): void {
    if (event.type === 'link-added' || event.type === 'link-removed') {
      const { type, link } = event;
      if (type === 'link-added' ? this.view.addLink(link) : this.view.removeLink(link)) this.#report({ type, link });
    } else if (event.type === 'device-removed') {
      this.#switches?.delete(event.node);
    } else if (event.type === 'port-changed') {
      const ports = this.#switches?.get(event.node)?.ports;
      if (event.reason === 'delete') ports?.delete(event.port.portNo);
      else ports?.set(event.port.portNo, event.port);
    } else if ('host' in event) {
      this.#setHost(event.host.mac, event.type === 'host-removed' ? undefined : event.host);
    }
  }

  #setHost(mac: string, host: Host | undefined): void {
    const before = this.view.setHost(mac, host);
    if (host === undefined) {
      if (before !== undefined) this.#report({ type: 'host-removed', host: before });
    } else if (before === undefined) {
      this.#report({ type: 'host-added', host });
    } else {
      const [from, to] = [before.attachment, host.attachment];
      if (from.node !== to.node || from.port !== to.port) this.#report({ type: 'host-moved', host, before });
      if (addressesOf(before) !== addressesOf(host)) this.#report({ type: 'host-changed', host, before });
    }
  }
}

function addressesOf({ vlan, addresses }: Host): string {
  return [vlan, ...addresses.map(({ ip }) => ip).sort()].join();
}
