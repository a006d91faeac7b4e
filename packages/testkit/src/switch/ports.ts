import { PORT_CONFIG, PORT_FEATURE, PORT_STATE, type Port, TRAITS, type Version } from '@weir/openflow';
import { Usage } from './flow-entry.ts';

/** Frames on their way out of one port. A loop in the network thus stays a storm of bounded size. */
const MAX_FRAMES_IN_FLIGHT = 1024;
const SPEED_KBPS = 10_000_000;

/** A locally administered address made of the low bits of two numbers. */
export function macAddress(prefix: string, dpid: bigint, portNo: number): string {
  const number = (BigInt.asUintN(24, dpid) << 16n) | BigInt(portNo & 0xffff);
  return prefix + number.toString(16).padStart(10, '0').replace(/../g, ':$&');
}

/** What is plugged into a port. */
export interface Cable {
  deliver(frame: Uint8Array): void;
  /** Tells the far end that the link went up or down. */
  carrier?(up: boolean): void;
}

export class SwitchPort {
  description: Port;
  cable: Cable | undefined;
  readonly received = new Usage();
  readonly sent = new Usage();
  dropped = 0;
  #inFlight = 0;

  constructor(version: Version, dpid: bigint, portNo: number) {
    const features = PORT_FEATURE.RATE_10GB_FD | PORT_FEATURE.COPPER;
    const speed = TRAITS[version].portSpeeds ? SPEED_KBPS : 0;
    this.description = {
      portNo,
      hwAddr: macAddress('06', dpid, portNo),
      name: `eth${portNo}`,
      config: 0,
      state: TRAITS[version].portSpeeds ? PORT_STATE.LIVE : 0,
      current: features,
      advertised: features,
      supported: features,
      peer: 0,
      currentSpeed: speed,
      maxSpeed: speed,
    };
  }

  get up(): boolean {
    return !(this.description.state & PORT_STATE.LINK_DOWN) && !this.has(PORT_CONFIG.PORT_DOWN);
  }

  has(configBit: number): boolean {
    return (this.description.config & configBit) !== 0;
  }

  transmit(frame: Uint8Array): void {
    if (!this.up || this.has(PORT_CONFIG.NO_FWD) || this.#inFlight >= MAX_FRAMES_IN_FLIGHT) {
      this.dropped++;
      return;
    }
    this.sent.count(frame.length);
    if (!this.cable) return;
    this.#inFlight++;
    setImmediate(() => {
      this.#inFlight--;
      this.cable?.deliver(frame);
    });
  }
}
