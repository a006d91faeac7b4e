import { Packet } from '@weir/openflow';
import { BROADCAST, ethernet } from './frames.ts';
import { macAddress } from './ports.ts';
import type { SimulatedSwitch } from './switch.ts';

/** A host remembers this many frames, the latest ones. */
const MAX_KEPT_FRAMES = 10_000;

/** Plugs a cable between two switch ports. `setLinkUp` on either end then affects both. */
export function link(one: SimulatedSwitch, onePort: number, other: SimulatedSwitch, otherPort: number): void {
  const plug = (from: SimulatedSwitch, fromPort: number, to: SimulatedSwitch, toPort: number): void => {
    from.port(fromPort).cable = {
      deliver: (frame) => to.receive(toPort, frame),
      carrier: (up) => to.setLinkUp(toPort, up),
    };
  };
  plug(one, onePort, other, otherPort);
  plug(other, otherPort, one, onePort);
}

/** An end station on a switch port. */
export class Host {
  readonly mac: string;
  /** The frames addressed to this host or to everyone. */
  readonly received: Uint8Array[] = [];
  onFrame: ((frame: Uint8Array) => void) | undefined;
  readonly #device: SimulatedSwitch;
  readonly #portNo: number;

  constructor(device: SimulatedSwitch, portNo: number, mac = macAddress('02', device.dpid, portNo)) {
    this.mac = mac;
    this.#device = device;
    this.#portNo = portNo;
    device.port(portNo).cable = { deliver: (frame) => this.#take(frame) };
  }

  /** Sends a frame to a host or an address; by default to everyone. */
  send(to: Host | string = BROADCAST, payload?: Uint8Array | string, type?: number): void {
    const dst = typeof to === 'string' ? to : to.mac;
    this.#device.receive(this.#portNo, ethernet({ src: this.mac, dst, payload, type }));
  }

  /** The frames received from that host. */
  from(sender: Host): Uint8Array[] {
    return this.received.filter((frame) => new Packet(frame).ethSrc === sender.mac);
  }

  #take(frame: Uint8Array): void {
    const { ethDst } = new Packet(frame);
    if (ethDst !== this.mac && ethDst !== BROADCAST) return;
    if (this.received.push(frame) > MAX_KEPT_FRAMES) this.received.shift();
    this.onFrame?.(frame);
  }
}
