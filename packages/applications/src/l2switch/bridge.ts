import { crc32 } from 'node:zlib';
import { type Device, type ForwardingFlow, isUp, type PacketReceived } from '@weir/engine';
import { type Action, ETH_TYPE, output, PORT, readMac } from '@weir/openflow';
import type { LearnedFlows } from './learned-flows.ts';
import { AGE_SECONDS, MacTable, UNKNOWN_PORT } from './mac-table.ts';
import { SETTLE_MS, type TreeView } from './tree-watch.ts';

const ETHERNET_HEADER = 14;
const SOURCE = 6;
/** Frames remembered for telling a copy that came round a loop from a host that moved. */
export const REMEMBERED_FRAMES = 1024;
/** How long after a change a loop may exist that discovery has yet to find. */
const DISCOVERY_SECONDS = 3;

/** One device as a learning bridge. Every `now` is in whole seconds. */
export class Bridge {
  readonly #device: Device;
  readonly #flow: ForwardingFlow;
  readonly #flows: LearnedFlows;
  readonly #table = new MacTable();
  /** Undefined while the tree asks nothing of this bridge. */
  #tree: TreeView | undefined;
  #treeChanges = 0;
  #discoveredBy: number;
  /** Where and when flooded frames came in, by checksum. */
  readonly #flooded = new Map<number, { port: number; at: number }>();
  /** Where flows from before this connection place each address that has not been heard from since. */
  #inherited: { ports: Map<string, number>; until: number } | undefined;

  constructor(device: Device, flow: ForwardingFlow, flows: LearnedFlows, tree: TreeView, now: number) {
    this.#device = device;
    this.#flow = flow;
    this.#flows = flows;
    this.#tree = tree;
    this.#discoveredBy = now + DISCOVERY_SECONDS;
  }

  /** Gives each packet one answer. */
  receive(packet: PacketReceived, now: number): void {
    const { bytes, start, inPort } = packet;
    if (packet.end - start < ETHERNET_HEADER || packet.ethType === ETH_TYPE.LLDP) return;
    if (isGroupAddress(bytes, start + SOURCE)) {
      packet.drop();
      return;
    }
    if (this.#tree !== undefined && this.#answerByTree(packet, this.#tree, now)) return;
    const before = this.#table.learn(bytes, start + SOURCE, inPort, now);
    const outPort = this.#table.lookup(bytes, start, now);
    if (before !== inPort && !this.#acceptSource(packet, before, outPort, now)) return;

    if (outPort === UNKNOWN_PORT) {
      if (now <= this.#discoveredBy) this.#isCopy(packet, now);
      packet.apply(this.#flood(inPort));
    } else if (outPort === inPort) this.#flows.addDrop(packet);
    else packet.forward(outPort, this.#flow);
  }

  /** Takes charge of the flows that the switch has kept from an earlier connection. Hosts may have moved since. */
  async inherit(now: number): Promise<void> {
    const treeChanges = this.#treeChanges;
    const flows = await this.#flows.list();
    if (treeChanges !== this.#treeChanges) return;
    const ports = new Map<string, number>();
    const dropping = new Set<number>();
    for (const { inPort, ethSrc, ethDst, outPort } of flows) {
      if (outPort === undefined) dropping.add(inPort);
      else ports.set(ethSrc, inPort).set(ethDst, outPort);
    }
    // A port that was blocked may have to forward by now.
    for (const inPort of dropping) this.#flows.remove({ inPort });
    const deadPorts = new Set<number>();
    for (const [address, portNo] of ports) {
      const port = this.#device.ports.get(portNo);
      if (port === undefined || !isUp(port)) deadPorts.add(portNo);
      const known = this.#table.lookup(Buffer.from(address.replaceAll(':', ''), 'hex'), 0, now);
      if (known !== UNKNOWN_PORT && known !== portNo) this.#moved(address, portNo);
    }
    for (const port of deadPorts) this.portDown(port);
    if (ports.size > 0) this.#inherited = { ports, until: now + AGE_SECONDS };
  }

  portUp(now: number): void {
    this.#discoveredBy = now + DISCOVERY_SECONDS;
  }

  portDown(port: number): void {
    this.#table.forgetPort(port);
    this.#flows.remove({ outPort: port });
    this.#flows.remove({ inPort: port });
  }

  /** A host has turned up at another port, perhaps of another switch. If it comes back, its first frame must be seen. */
  hostLeft(ethSrc: string, inPort: number): void {
    this.#flows.remove({ ethSrc, inPort });
  }

  /** With another tree, any address may lie in another direction. */
  treeChanged(tree: TreeView, now: number): void {
    this.#tree = tree;
    this.#treeChanges++;
    this.#discoveredBy = now + DISCOVERY_SECONDS;
    this.#inherited = undefined;
    this.#flooded.clear();
    this.#table.clear();
    this.#flows.remove({});
  }

  /**
   * Until a new tree has settled, frames may still be coming along the old one, and a port learned from those would
   * cut a quiet host off. So they are flooded, each once, and nothing is learned. Returns whether it has answered.
   */
  #answerByTree(packet: PacketReceived, tree: TreeView, now: number): boolean {
    const { inPort } = packet;
    const isBlocked = tree.unused?.blocked.has(inPort) ?? false;
    if (tree.settlesAt > 0 && performance.now() < tree.settlesAt) {
      // Nothing is sent onto a spare cable meanwhile, so what comes from one is of the old tree. Its blocked end closes
      // halfway, well before the other end sends again.
      const isOpen =
        !isBlocked || (tree.unused?.spare.has(inPort) && performance.now() < tree.settlesAt - SETTLE_MS / 2);
      if (isOpen && !this.#isCopy(packet, now)) packet.apply(this.#flood(inPort, tree.unused?.spare));
      else packet.drop();
      return true;
    }
    tree.settlesAt = 0;
    if (tree.unused === undefined) this.#tree = undefined;
    if (!isBlocked) return false;
    // A hub brings a blocked port all the traffic of its segment.
    if (isGroupAddress(packet.bytes, packet.start)) packet.drop();
    else this.#flows.addDrop(packet);
    return true;
  }

  #flood(inPort: number, except?: Set<number>): Action[] {
    const blocked = this.#tree?.unused?.blocked;
    if (blocked === undefined) return [output(PORT.FLOOD)];
    return [...this.#device.ports.values()]
      .filter((port) => port.portNo !== inPort && !blocked.has(port.portNo) && !except?.has(port.portNo) && isUp(port))
      .map((port) => output(port.portNo));
  }

  /** A source is new, or on a new port. A flood that came round a loop is dropped, so that it cannot multiply. */
  #acceptSource(packet: PacketReceived, before: number, outPort: number, now: number): boolean {
    const at = packet.start + SOURCE;
    if (before === UNKNOWN_PORT) {
      if (this.#inherited !== undefined && now > this.#inherited.until) this.#inherited = undefined;
      if (this.#inherited === undefined) return true;
      const address = readMac(packet.bytes, at);
      const port = this.#inherited.ports.get(address) ?? packet.inPort;
      if (port !== packet.inPort) this.#moved(address, port);
      this.#inherited.ports.delete(address);
      return true;
    }
    if (outPort === UNKNOWN_PORT ? this.#isCopy(packet, now) : this.#wasFlooded(packet, now)) {
      this.#table.learn(packet.bytes, at, before, now);
      packet.drop();
      return false;
    }
    this.#moved(readMac(packet.bytes, at), before);
    return true;
  }

  /** The flows from the old port go too. Otherwise they would carry the host's frames unseen if it came back. */
  #moved(address: string, oldPort: number): void {
    this.#flows.remove({ ethDst: address });
    this.#flows.remove({ ethSrc: address, inPort: oldPort });
  }

  /** Whether the frame is one that was flooded just now. If not, it is remembered as one that is about to be. */
  #isCopy(packet: PacketReceived, now: number): boolean {
    if (this.#wasFlooded(packet, now)) return true;
    if (this.#flooded.size >= REMEMBERED_FRAMES) this.#flooded.clear();
    this.#flooded.set(crc32(packet.data), { port: packet.inPort, at: now });
    return false;
  }

  /** A sender may repeat a frame, so only one that first came in by another port counts. */
  #wasFlooded({ data, inPort }: PacketReceived, now: number): boolean {
    const first = this.#flooded.get(crc32(data));
    return first !== undefined && first.port !== inPort && now - first.at <= 1;
  }
}

function isGroupAddress(bytes: Uint8Array, at: number): boolean {
  return (bytes[at] & 1) === 1;
}
