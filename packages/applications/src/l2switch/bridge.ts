import { crc32 } from 'node:zlib';
import { type Device, type ForwardingFlow, isUp, type PacketReceived } from '@weir/engine';
import { type Action, ETH_TYPE, output, PORT, readMac } from '@weir/openflow';
import type { FlowPurge } from './flow-purge.ts';
import { MacTable, UNKNOWN_PORT } from './mac-table.ts';

const ETHERNET_HEADER = 14;
const SOURCE = 6;
/** Frames remembered for telling a loop from a host that moved. */
const REMEMBERED_FRAMES = 1024;

/** One device as a learning bridge. */
export class Bridge {
  readonly #device: Device;
  readonly #flow: ForwardingFlow;
  readonly #purge: FlowPurge;
  readonly #table = new MacTable();
  #blocked: ReadonlySet<number> | undefined;
  /** Checksums of the frames that lately showed their source on a new port, and when. */
  readonly #movers = new Map<number, number>();

  constructor(device: Device, flow: ForwardingFlow, purge: FlowPurge, blocked: ReadonlySet<number> | undefined) {
    this.#device = device;
    this.#flow = flow;
    this.#purge = purge;
    this.#blocked = blocked;
  }

  /** Gives each packet one answer. `now` is in whole seconds. */
  receive(packet: PacketReceived, now: number): void {
    const { bytes, start, inPort } = packet;
    if (packet.end - start < ETHERNET_HEADER || packet.ethType === ETH_TYPE.LLDP) return;
    if (this.#blocked?.has(inPort) || isGroupAddress(bytes, start + SOURCE)) {
      packet.drop();
      return;
    }
    const before = this.#table.learn(bytes, start + SOURCE, inPort, now);
    if (before !== inPort && before !== UNKNOWN_PORT && !this.#acceptMove(packet, before, now)) return;

    const outPort = this.#table.lookup(bytes, start, now);
    if (outPort === UNKNOWN_PORT) packet.apply(this.#flood(inPort));
    else if (outPort === inPort) packet.drop();
    else packet.forward(outPort, this.#flow);
  }

  portDown(port: number): void {
    this.#table.forgetPort(port);
    this.#purge.remove({ outPort: port });
  }

  /** With another tree, any address may lie in another direction. */
  treeChanged(blocked: ReadonlySet<number> | undefined): void {
    this.#blocked = blocked;
    this.#table.clear();
    this.#purge.remove({});
  }

  #flood(inPort: number): Action[] {
    const blocked = this.#blocked;
    if (blocked === undefined) return [output(PORT.FLOOD)];
    return [...this.#device.ports.values()]
      .filter((port) => port.portNo !== inPort && !blocked.has(port.portNo) && isUp(port))
      .map((port) => output(port.portNo));
  }

  /**
   * A frame that moves its source a second time is a copy going round a loop that discovery has not found yet.
   * Dropping it keeps a broadcast from multiplying meanwhile.
   */
  #acceptMove(packet: PacketReceived, before: number, now: number): boolean {
    const checksum = crc32(packet.data);
    if (now - (this.#movers.get(checksum) ?? Number.NEGATIVE_INFINITY) <= 1) {
      this.#table.learn(packet.bytes, packet.start + SOURCE, before, now);
      packet.drop();
      return false;
    }
    if (this.#movers.size >= REMEMBERED_FRAMES) this.#movers.clear();
    this.#movers.set(checksum, now);
    this.#purge.remove({ ethDst: readMac(packet.bytes, packet.start + SOURCE) });
    return true;
  }
}

function isGroupAddress(bytes: Uint8Array, at: number): boolean {
  return (bytes[at] & 1) === 1;
}
