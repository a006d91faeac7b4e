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
  /** Where and when frames were first seen, by checksum. */
  readonly #sightings = new Map<number, { port: number; at: number }>();
  /** Where flows from before this connection send each address that has not been heard from since. */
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
    if (before !== inPort && !this.#acceptSource(packet, before, now)) return;

    const outPort = this.#table.lookup(bytes, start, now);
    if (outPort === UNKNOWN_PORT) {
      if (now <= this.#discoveredBy) this.#isCopy(packet, now);
      packet.apply(this.#flood(inPort));
    } else if (outPort === inPort) packet.drop();
    else packet.forward(outPort, this.#flow);
  }

  /** Takes charge of the flows that the switch has kept from an earlier connection. Hosts may have moved since. */
  async inherit(now: number): Promise<void> {
    const treeChanges = this.#treeChanges;
    const ports = await this.#flows.destinations();
    if (treeChanges !== this.#treeChanges) return;
    const deadPorts = new Set<number>();
    for (const [ethDst, portNo] of ports) {
      const port = this.#device.ports.get(portNo);
      if (port === undefined || !isUp(port)) deadPorts.add(portNo);
      const known = this.#table.lookup(Buffer.from(ethDst.replaceAll(':', ''), 'hex'), 0, now);
      if (known !== UNKNOWN_PORT && known !== portNo) this.#flows.remove({ ethDst });
    }
    for (const outPort of deadPorts) this.#flows.remove({ outPort });
    if (ports.size > 0) this.#inherited = { ports, until: now + AGE_SECONDS };
  }

  portUp(now: number): void {
    this.#discoveredBy = now + DISCOVERY_SECONDS;
  }

  portDown(port: number): void {
    this.#table.forgetPort(port);
    this.#flows.remove({ outPort: port });
  }

  /** With another tree, any address may lie in another direction. */
  treeChanged(tree: TreeView, now: number): void {
    this.#tree = tree;
    this.#treeChanges++;
    this.#discoveredBy = now + DISCOVERY_SECONDS;
    this.#inherited = undefined;
    this.#sightings.clear();
    this.#table.clear();
    this.#flows.remove({});
  }

  /**
   * Until a new tree has settled, frames may still be coming along the old one, and a port learned from those would
   * cut a quiet host off. So they are flooded, each once, and nothing is learned. Returns whether it has answered.
   */
  #answerByTree(packet: PacketReceived, tree: TreeView, now: number): boolean {
    if (tree.settlesAt > 0 && performance.now() < tree.settlesAt) {
      // A blocked port closes halfway, so that no frame that came in by it is still about when learning starts.
      const isClosed = tree.blocked?.has(packet.inPort) && performance.now() > tree.settlesAt - SETTLE_MS / 2;
      if (isClosed || this.#isCopy(packet, now)) packet.drop();
      else packet.apply(this.#flood(packet.inPort));
      return true;
    }
    tree.settlesAt = 0;
    if (tree.blocked === undefined) this.#tree = undefined;
    if (!tree.blocked?.has(packet.inPort)) return false;
    packet.drop();
    return true;
  }

  #flood(inPort: number): Action[] {
    const blocked = this.#tree?.blocked;
    if (blocked === undefined) return [output(PORT.FLOOD)];
    return [...this.#device.ports.values()]
      .filter((port) => port.portNo !== inPort && !blocked.has(port.portNo) && isUp(port))
      .map((port) => output(port.portNo));
  }

  /** A source is new, or on a new port. A copy that came round a loop is dropped, so that it cannot multiply. */
  #acceptSource(packet: PacketReceived, before: number, now: number): boolean {
    const at = packet.start + SOURCE;
    if (before === UNKNOWN_PORT) {
      if (this.#inherited !== undefined && now > this.#inherited.until) this.#inherited = undefined;
      if (this.#inherited === undefined) return true;
      const ethDst = readMac(packet.bytes, at);
      if ((this.#inherited.ports.get(ethDst) ?? packet.inPort) !== packet.inPort) this.#flows.remove({ ethDst });
      this.#inherited.ports.delete(ethDst);
      return true;
    }
    if (this.#isCopy(packet, now)) {
      this.#table.learn(packet.bytes, at, before, now);
      packet.drop();
      return false;
    }
    this.#flows.remove({ ethDst: readMac(packet.bytes, at) });
    return true;
  }

  /** Whether the same frame has just come in by another port. If not, this one is remembered. */
  #isCopy({ data, inPort }: PacketReceived, now: number): boolean {
    const checksum = crc32(data);
    const first = this.#sightings.get(checksum);
    if (first !== undefined && first.port !== inPort && now - first.at <= 1) return true;
    if (this.#sightings.size >= REMEMBERED_FRAMES) this.#sightings.clear();
    this.#sightings.set(checksum, { port: inPort, at: now });
    return false;
  }
}

function isGroupAddress(bytes: Uint8Array, at: number): boolean {
  return (bytes[at] & 1) === 1;
}
