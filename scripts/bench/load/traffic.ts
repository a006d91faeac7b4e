import { buildPacket, encodeBody, NO_BUFFER, type Version } from '@weir/openflow';

/** As with cbench, many hosts behind one port talk to one host behind another. */
export const SOURCE_PORT = 1;
export const DESTINATION_PORT = 2;
const DESTINATION = '80:00:00:00:00:01';
const FIRST_SOURCE = '02:00:00:00:00:00';

/** From a frame's source MAC address to its source IPv4 address. Each host has its own of both. */
const MAC_TO_IP = 20;

/** The buffer id of the packet-in that finds out whether the destination has been learned. */
export const PROBE_BUFFER = 0xfffffff0;
export const BUFFER_ID_OFFSET = 8;

function packetIn(version: Version, bufferId: number, port: number, src: string, dst: string): Uint8Array {
  const udp = { udpSrc: 5000, udpDst: 5000, payload: new Uint8Array(22) };
  const [ipv4Src, ipv4Dst] = [src, dst].map((mac) => (mac === DESTINATION ? '192.0.2.1' : '10.0.0.0'));
  const data = buildPacket({ ethSrc: src, ethDst: dst, ipv4Src, ipv4Dst, ...udp });
  const match = [{ field: 'inPort', value: port } as const];
  const fixed = { type: 'packetIn', reason: 'noMatch', tableId: 0, cookie: 0n } as const;
  return encodeBody({ ...fixed, bufferId, totalLength: data.length, match, data }, version);
}

/** Teaches a controller where the destination is, and asks it to forward a packet there. */
export function lesson(version: Version): Buffer {
  return Buffer.concat([
    packetIn(version, NO_BUFFER, DESTINATION_PORT, DESTINATION, FIRST_SOURCE),
    packetIn(version, PROBE_BUFFER, SOURCE_PORT, FIRST_SOURCE, DESTINATION),
  ]);
}

/** Packet-ins built once and shared by all switches, so that sending is slicing. Each one's buffer id is its index. */
export class PacketRing {
  readonly count: number;
  readonly #bytes: Buffer;
  readonly #size: number;

  constructor(version: Version, macs: number, atLeast: number) {
    const template = packetIn(version, 0, SOURCE_PORT, FIRST_SOURCE, DESTINATION);
    const sourceOffset = Buffer.from(template).indexOf(DESTINATION.replaceAll(':', ''), 0, 'hex') + 6;
    this.count = Math.ceil(atLeast / macs) * macs;
    this.#size = template.length;
    this.#bytes = Buffer.alloc(this.count * this.#size, template);
    for (let index = 0; index < this.count; index++) {
      this.#bytes.writeUInt32BE(index, index * this.#size + BUFFER_ID_OFFSET);
      this.#bytes.writeUInt32BE(index % macs, index * this.#size + sourceOffset + 2);
      this.#bytes.writeUIntBE(index % macs, index * this.#size + sourceOffset + MAC_TO_IP + 1, 3);
    }
  }

  slice(first: number, count: number): Buffer {
    return this.#bytes.subarray(first * this.#size, (first + count) * this.#size);
  }
}
