// Reads a frame's headers into a PacketState, and writes a changed state back into the frame.
import { ETH_TYPE, type FieldName, IP_PROTO, VLAN } from '@weir/openflow';
import { isMpls, isTagged, NEIGHBOUR_ADVERTISEMENT, NEIGHBOUR_SOLICITATION } from './fields.ts';
import { allOnes, MPLS_ENTRY, spanOf, VLAN_TAG } from './layout.ts';
import { PacketState } from './state.ts';

/** Fields by the bit at which each starts in its header. */
type HeaderLayout = Partial<Record<FieldName, number>>;

const ETHERNET: HeaderLayout = { ethDst: 0, ethSrc: 48 };
const ARP: HeaderLayout = { arpOp: 48, arpSha: 64, arpSpa: 112, arpTha: 144, arpTpa: 192 };
const IPV4: HeaderLayout = { ipDscp: 8, ipEcn: 14, ipTtl: 64, ipProto: 72, ipv4Src: 96, ipv4Dst: 128 };
const IPV6: HeaderLayout = { ipDscp: 4, ipEcn: 10, ipv6Flabel: 12, ipTtl: 56, ipv6Src: 64, ipv6Dst: 192 };

/** `checksum` is a byte offset. SCTP's is no Internet checksum, and is left as it is. */
const TRANSPORTS: Record<number, { length: number; checksum?: number; fields: HeaderLayout }> = {
  [IP_PROTO.TCP]: { length: 20, checksum: 16, fields: { tcpSrc: 0, tcpDst: 16, tcpFlags: 100 } },
  [IP_PROTO.UDP]: { length: 8, checksum: 6, fields: { udpSrc: 0, udpDst: 16 } },
  [IP_PROTO.SCTP]: { length: 12, fields: { sctpSrc: 0, sctpDst: 16 } },
  [IP_PROTO.ICMP]: { length: 4, checksum: 2, fields: { icmpv4Type: 0, icmpv4Code: 8 } },
  [IP_PROTO.ICMPV6]: { length: 4, checksum: 2, fields: { icmpv6Type: 0, icmpv6Code: 8 } },
};

/** IPv6's hop-by-hop, routing, fragment and destination options. */
const EXTENSION_HEADERS = [0, 43, 44, 60];
const FRAGMENT_HEADER = 44;
const FRAGMENT = { ANY: 1, LATER: 2 };
const BOTTOM_OF_STACK = 0x100;
const ADDRESSES_LENGTH = 12;

type Range = [start: number, end: number];

/** Where things lie in a frame, in bytes. */
interface Anatomy {
  tags: number[];
  labels: number[];
  ethType: number;
  /** What follows the tags and labels. */
  payload: number;
  headers: [at: number, HeaderLayout][];
  /** Fields that are worked out, and lie in no one place. */
  derived: Partial<Record<FieldName, number>>;
  /** `covers` lists those of the checksum's bytes that an action can change. */
  checksums: { at: number; covers: Range[]; optional?: boolean }[];
}

function findTransport(frame: Buffer, at: number, protocol: number, addresses: Range, anatomy: Anatomy): void {
  const transport = TRANSPORTS[protocol];
  if (!transport || at + transport.length > frame.length) return;
  anatomy.headers.push([at, transport.fields]);
  let end = at + transport.length;
  const isDiscovery = frame[at] === NEIGHBOUR_SOLICITATION || frame[at] === NEIGHBOUR_ADVERTISEMENT;
  if (protocol === IP_PROTO.ICMPV6 && isDiscovery && at + 24 <= frame.length) {
    anatomy.headers.push([at, { ipv6NdTarget: 64 }]);
    end = at + 24;
    const option = end + 8 <= frame.length ? [undefined, 'ipv6NdSll', 'ipv6NdTll'][frame[end]] : undefined;
    if (option) anatomy.headers.push([end, { [option]: 16 }]);
    if (option) end += 8;
  }
  if (transport.checksum === undefined) return;
  const covers: Range[] = protocol === IP_PROTO.ICMP ? [[at, end]] : [[at, end], addresses];
  anatomy.checksums.push({ at: at + transport.checksum, covers, optional: protocol === IP_PROTO.UDP });
}

function findIpv4(frame: Buffer, at: number, anatomy: Anatomy): void {
  const flagsAndOffset = frame.readUInt16BE(at + 6);
  const later = (flagsAndOffset & 0x1fff) !== 0;
  anatomy.derived.ipFrag = later ? FRAGMENT.ANY | FRAGMENT.LATER : (flagsAndOffset >> 13) & FRAGMENT.ANY;
  anatomy.headers.push([at, IPV4]);
  anatomy.checksums.push({ at: at + 10, covers: [[at, at + 20]] });
  if (!later) findTransport(frame, at + Math.max(20, (frame[at] & 15) * 4), frame[at + 9], [at + 12, at + 20], anatomy);
}

function findIpv6(frame: Buffer, start: number, anatomy: Anatomy): void {
  let [protocol, at, fragment] = [frame[start + 6], start + 40, 0];
  while (EXTENSION_HEADERS.includes(protocol) && at + 8 <= frame.length && !(fragment & FRAGMENT.LATER)) {
    const isFragment = protocol === FRAGMENT_HEADER;
    if (isFragment) fragment = FRAGMENT.ANY | (frame.readUInt16BE(at + 2) >> 3 === 0 ? 0 : FRAGMENT.LATER);
    [protocol, at] = [frame[at], at + (isFragment ? 8 : (frame[at + 1] + 1) * 8)];
  }
  anatomy.derived = { ipProto: protocol, ipFrag: fragment };
  anatomy.headers.push([start, IPV6]);
  if (!(fragment & FRAGMENT.LATER)) findTransport(frame, at, protocol, [start + 8, start + 40], anatomy);
}

function dissect(frame: Buffer): Anatomy {
  const [tags, labels]: number[][] = [[], []];
  let at = ADDRESSES_LENGTH;
  const typeAt = (): number => (at + 2 <= frame.length ? frame.readUInt16BE(at) : 0);
  for (; (typeAt() === ETH_TYPE.VLAN || typeAt() === ETH_TYPE.QINQ) && at + 6 <= frame.length; at += 4) {
    tags.push(frame.readInt32BE(at) | VLAN.PRESENT);
  }
  const ethType = typeAt();
  at += 2;
  const labelled = isMpls(PacketState.EMPTY.with({ ethType }));
  for (; labelled && at + 4 <= frame.length && !((labels.at(-1) ?? 0) & BOTTOM_OF_STACK); at += 4) {
    labels.push(frame.readInt32BE(at));
  }

  const anatomy: Anatomy = { tags, labels, ethType, payload: at, headers: [], derived: {}, checksums: [] };
  const left = frame.length - at;
  if (left >= 0) anatomy.headers.push([0, ETHERNET]);
  // MPLS does not say what it carries, but an IP header starts with its version.
  const carries = (type: number, ipVersion: number): boolean =>
    labelled ? frame[at] >> 4 === ipVersion : ethType === type;
  if (ethType === ETH_TYPE.ARP && left >= 28) anatomy.headers.push([at, ARP]);
  else if (carries(ETH_TYPE.IPV4, 4) && left >= 20) findIpv4(frame, at, anatomy);
  else if (carries(ETH_TYPE.IPV6, 6) && left >= 40) findIpv6(frame, at, anatomy);
  return anatomy;
}

/** Each field of the frame, with the whole bytes that hold it and how far it is from their last bit. */
function* placedFields({ headers }: Anatomy): Iterable<[field: FieldName, bytes: Range, shift: bigint]> {
  for (const [at, layout] of headers) {
    for (const [field, firstBit] of Object.entries(layout) as [FieldName, number][]) {
      const endBit = firstBit + spanOf(field).bits;
      yield [field, [at + (firstBit >> 3), at + Math.ceil(endBit / 8)], BigInt(-endBit & 7)];
    }
  }
}

function readInteger(frame: Buffer, [start, end]: Range): bigint {
  return BigInt(`0x${frame.toString('hex', start, end)}`);
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Headers that the frame cuts short read as 0. */
export function readFrame(bytes: Uint8Array, inPort: number): PacketState {
  const frame = asBuffer(bytes);
  const anatomy = dissect(frame);
  const { ethType, derived } = anatomy;
  const [[tag = 0, ...tags], [label = 0, ...labels]] = [anatomy.tags, anatomy.labels];
  let packet = PacketState.EMPTY.with({ inPort, ethType, ...derived }).withInner({ tags, labels });
  packet = packet.write(VLAN_TAG, tag).write(MPLS_ENTRY, label);
  for (const [field, range, shift] of placedFields(anatomy)) {
    packet = packet.write(spanOf(field), readInteger(frame, range) >> shift);
  }
  return packet;
}

function sum(frame: Buffer, ranges: Range[]): number {
  let total = 0;
  for (const [start, end] of ranges) for (let at = start; at < end; at += 2) total += frame.readUInt16BE(at);
  return total;
}

function words(values: readonly number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 4);
  for (const [index, value] of values.entries()) bytes.writeInt32BE(value | 0, index * 4);
  return bytes;
}

/** A copy of the frame with the headers of `packet`, and with its checksums adjusted to them. */
export function rewriteFrame(bytes: Uint8Array, packet: PacketState): Uint8Array {
  const original = asBuffer(bytes);
  const anatomy = dissect(original);
  if (anatomy.headers.length === 0) return bytes;
  const frame = Buffer.from(original);
  for (const [field, range, shift] of placedFields(anatomy)) {
    const span = spanOf(field);
    const value = (readInteger(frame, range) & ~(allOnes(span.bits) << shift)) | (packet.read(span) << shift);
    frame.write(value.toString(16).padStart((range[1] - range[0]) * 2, '0'), range[0], 'hex');
  }
  for (const { at, covers, optional } of anatomy.checksums) {
    const [old, change] = [original.readUInt16BE(at), sum(frame, covers) - sum(original, covers)];
    if (change === 0 || (optional && old === 0)) continue;
    const checksum = (((old - change) % 0xffff) + 0xffff) % 0xffff;
    frame.writeUInt16BE(optional && checksum === 0 ? 0xffff : checksum, at);
  }

  const tags = isTagged(packet) ? [packet.number(VLAN_TAG), ...packet.inner.tags] : [];
  const endsBeforeLabel = anatomy.labels.length === 0 && packet.number('ethType') === anatomy.ethType;
  const labels = isMpls(packet) && !endsBeforeLabel ? [packet.number(MPLS_ENTRY), ...packet.inner.labels] : [];
  return Buffer.concat([
    frame.subarray(0, ADDRESSES_LENGTH),
    words(tags.map((tag) => tag & ~VLAN.PRESENT)),
    words([packet.number('ethType')]).subarray(2),
    words(labels),
    frame.subarray(anatomy.payload),
  ]);
}
