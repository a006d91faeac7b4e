import {
  type Action,
  decodeAt,
  ETH_TYPE,
  type MessageOf,
  NO_BUFFER,
  output,
  Packet,
  PORT,
  packetInDataOffset,
  packetInPort,
  TRAITS,
} from '@weir/openflow';
import type { BaseDevice } from './base-device.ts';
import type { Device } from './device.ts';
import type { ForwardingFlow } from './forwarding-flow.ts';
import { Mutes } from './mutes.ts';
import { actingSubscriber } from './subscriber.ts';

const ETHERNET_HEADER = 14;
const NO_DATA = new Uint8Array();
/** 1.0 keeps its port numbers from this one up for the reserved ports. */
const MAX_PORT_10 = 0xff00;

/** A packet's way past the applications that may stop it. */
export interface Interception {
  /** Whether the handler of such an application is at work on the packet. */
  stoppable: boolean;
  stopped: boolean;
  /** Set if a handler did not finish at once. Resolves, when the last one has, to whether the packet was stopped. */
  decided: Promise<boolean> | undefined;
}

/** A packet-in. It points into the buffer it was read into, decodes only what is asked for, and stays valid. */
export class PacketReceived {
  declare readonly device: Device;
  declare readonly inPort: number;
  /** The type after any VLAN tags, or -1 if the frame ends before it. */
  declare readonly ethType: number;
  /** The frame is `bytes[start]` up to `bytes[end]`. Reading it there allocates nothing; do not write to it. */
  declare readonly bytes: Buffer;
  declare readonly start: number;
  declare readonly end: number;
  /** Where the whole message starts in `bytes`. */
  declare readonly offset: number;
  /** The engine's own; absent unless an application intercepts the packet. */
  declare interception?: Interception;

  // The fields are declared, not defined, so that each is written once: this runs millions of times a second.
  constructor(device: Device, bytes: Buffer, offset: number, length: number) {
    this.device = device;
    this.bytes = bytes;
    this.offset = offset;
    this.inPort = packetInPort(device.version, bytes, offset);
    this.start = packetInDataOffset(device.version, bytes, offset);
    this.end = offset + length;
    this.ethType = readEthType(bytes, this.start, this.end);
  }

  get type(): 'packet-received' {
    return 'packet-received';
  }

  /** The frame, or as much of it as the switch sent. */
  get data(): Uint8Array {
    return this.bytes.subarray(this.start, this.end);
  }

  /** The frame's headers by name: Ethernet, VLAN, ARP, IP, ICMP, TCP and UDP. */
  get packet(): Packet {
    return new Packet(this.bytes, this.start, this.end);
  }

  /** The whole message, with reason, table, cookie and match. Each use decodes it again. */
  get message(): MessageOf<'packetIn'> {
    return decodeAt(this.bytes, this.offset) as MessageOf<'packetIn'>;
  }

  /** `NO_BUFFER` unless the switch has kept the packet. */
  get bufferId(): number {
    const { bytes, offset } = this;
    return (
      ((bytes[offset + 8] << 24) | (bytes[offset + 9] << 16) | (bytes[offset + 10] << 8) | bytes[offset + 11]) >>> 0
    );
  }

  /**
   * Sends the packet out of a port. With `flow`, it also installs that flow for the packets that follow.
   * False if the switch is too far behind with reading, or gone.
   */
  forward(port: number, flow?: ForwardingFlow): boolean {
    if (flow === undefined || this.end - this.start < ETHERNET_HEADER) return this.apply([output(port)]);
    const device = this.device as BaseDevice;
    if (port >>> 0 !== port || (TRAITS[device.version].portBytes === 2 && port >= MAX_PORT_10 && port < PORT.MAX)) {
      throw new RangeError(`${port} is not a port number that ${device.id} can have`);
    }
    const { bufferId } = this;
    if (!device.sendFlow(flow, this.bytes, this.start, this.inPort, port, bufferId)) return false;
    // A flow-mod that names a buffer releases the packet as well.
    return bufferId !== NO_BUFFER || this.apply([output(port)]);
  }

  /** Sends the packet through a list of actions. */
  apply(actions: Action[]): boolean {
    const { bufferId, inPort } = this;
    const data = bufferId === NO_BUFFER ? this.data : NO_DATA;
    return this.device.send({ type: 'packetOut', bufferId, inPort, actions, data });
  }

  /** Keeps the packet from every later handler and application. The application needs `intercepts: true`. */
  stop(): void {
    if (!this.interception?.stoppable) {
      throw new Error('stop() needs "intercepts: true" in the application, and must come before its handler ends');
    }
    this.interception.stopped = true;
  }

  /**
   * Spares the calling application further packets of this Ethernet type from this port, until the function returned is
   * called. Other applications still get them.
   */
  mute(): () => void {
    const subscriber = actingSubscriber();
    if (subscriber === undefined || subscriber.intercepts) {
      throw new Error('mute() is for the handler of an application without "intercepts: true"');
    }
    const lane = (this.device as BaseDevice).lanes[subscriber.index];
    lane.mutes ??= new Mutes();
    return lane.mutes.add(this);
  }

  /** Frees the switch's buffer, if the packet is in one. */
  drop(): void {
    if (this.bufferId !== NO_BUFFER) this.apply([]);
  }
}

function readEthType(bytes: Buffer, start: number, end: number): number {
  for (let at = start + ETHERNET_HEADER - 2; at + 2 <= end; at += 4) {
    const type = (bytes[at] << 8) | bytes[at + 1];
    if (type !== ETH_TYPE.VLAN && type !== ETH_TYPE.QINQ) return type;
  }
  return -1;
}

// A full collection that finds no packet frees their hidden class, and V8 then discards all the compiled code of the
// packet-in path. So one packet is kept for good, and traffic that comes after a quiet spell starts at full speed.
const EMPTY_PACKET_IN = Buffer.from('010a0012'.padEnd(36, '0'), 'hex');
Object.defineProperty(PacketReceived, Symbol('specimen'), {
  value: new PacketReceived({ version: 1 } as Device, EMPTY_PACKET_IN, 0, EMPTY_PACKET_IN.length),
});
