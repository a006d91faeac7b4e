import { EncodeError } from '../errors.ts';
import { checkNumber } from '../match/values.ts';
import { ETH_TYPE, IP_PROTO } from '../model/constants.ts';
import { writeAddress } from '../wire/addresses.ts';
import { Writer } from '../wire/writer.ts';
import { ARP_OP, BROADCAST_MAC, ICMP_TYPE, ICMPV6_TYPE, ND_OPTION, TCP_FLAG } from './constants.ts';

/** A frame's headers, under the names that `Packet` reads them by. The names that are given decide its layers. */
export interface PacketSpec {
  ethSrc: string;
  /** Broadcast for an ARP request, and the group's address for an IP multicast. */
  ethDst?: string;
  /** Only for a frame that is neither ARP nor IP. */
  ethType?: number;
  vlanId?: number | undefined;
  vlanPcp?: number | undefined;
  /** A request by default. */
  arpOp?: number;
  /** By default `ethSrc`. */
  arpSha?: string;
  arpSpa?: string;
  /** By default `ethDst` in a reply, and zeros in a request. */
  arpTha?: string;
  arpTpa?: string;
  ipv4Src?: string;
  ipv4Dst?: string;
  ipv6Src?: string;
  ipv6Dst?: string;
  ipv6Flabel?: number;
  /** Only for a packet that is not ICMP, TCP or UDP. */
  ipProto?: number;
  ipDscp?: number;
  ipEcn?: number;
  /** By default 64, and 255 for neighbour discovery. */
  ipTtl?: number;
  /** Of ICMP or ICMPv6. By default an echo request, or with `ipv6NdTarget` a neighbour solicitation. */
  icmpType?: number;
  icmpCode?: number;
  /** The second word of the ICMP header, in two halves. An echo has its identifier and sequence number there. */
  icmpId?: number;
  icmpSeq?: number;
  ipv6NdTarget?: string;
  ipv6NdSll?: string;
  ipv6NdTll?: string;
  /** ND_FLAG bits of a neighbour advertisement. */
  ipv6NdFlags?: number;
  tcpSrc?: number;
  tcpDst?: number;
  tcpSeq?: number;
  tcpAck?: number;
  /** TCP_FLAG bits; SYN by default. */
  tcpFlags?: number;
  tcpWindow?: number;
  udpSrc?: number;
  udpDst?: number;
  /** What follows the last header. Text is written as UTF-8. */
  payload?: Uint8Array | string;
}

type Key = keyof PacketSpec;

const HEADERS = {
  ethernet: ['ethSrc', 'ethDst', 'ethType', 'vlanId', 'vlanPcp', 'payload'],
  arp: ['arpOp', 'arpSha', 'arpSpa', 'arpTha', 'arpTpa'],
  ipv4: ['ipv4Src', 'ipv4Dst'],
  ipv6: ['ipv6Src', 'ipv6Dst', 'ipv6Flabel'],
  ip: ['ipProto', 'ipDscp', 'ipEcn', 'ipTtl'],
  icmp: ['icmpType', 'icmpCode'],
  echo: ['icmpId', 'icmpSeq'],
  nd: ['ipv6NdTarget', 'ipv6NdSll', 'ipv6NdTll', 'ipv6NdFlags'],
  tcp: ['tcpSrc', 'tcpDst', 'tcpSeq', 'tcpAck', 'tcpFlags', 'tcpWindow'],
  udp: ['udpSrc', 'udpDst'],
} satisfies Record<string, Key[]>;

type Header = keyof typeof HEADERS;
/** The headers that a spec asks for, each with the first key that does. */
type Wanted = Map<Header, string>;

const HEADER_OF = new Map<string, Header>(
  Object.entries(HEADERS).flatMap(([header, keys]) => keys.map((key) => [key, header as Header] as const)),
);

/** A frame has at most one header of each list. */
const ALTERNATIVES: Header[][] = [
  ['arp', 'ipv4', 'ipv6'],
  ['icmp', 'tcp', 'udp'],
  ['echo', 'nd', 'tcp', 'udp'],
];

const MIN_FRAME_LENGTH = 60;
const NO_MAC = '00:00:00:00:00:00';
const DONT_FRAGMENT = 0x4000;

/**
 * An Ethernet frame with its types, lengths and checksums filled in, padded to 60 bytes. For example:
 * `buildPacket({ ethSrc, ethDst, ipv4Src, ipv4Dst, udpSrc: 5000, udpDst: 53, payload: 'hello' })`.
 */
export function buildPacket(spec: PacketSpec): Uint8Array {
  const wanted = wantedHeaders(spec);
  const writer = new Writer();
  writer.zeros(6);
  writeAddress(writer, 'mac', spec.ethSrc, 'ethSrc');
  if (spec.vlanId !== undefined || spec.vlanPcp !== undefined) {
    writer.u16(ETH_TYPE.VLAN);
    writer.u16((checkNumber(spec.vlanPcp ?? 0, 3, 'vlanPcp') << 13) | checkNumber(spec.vlanId ?? 0, 12, 'vlanId'));
  }
  const implied = wanted.has('arp') ? ETH_TYPE.ARP : wanted.has('ipv4') ? ETH_TYPE.IPV4 : undefined;
  writer.u16(agreed('ethType', spec.ethType, wanted.has('ipv6') ? ETH_TYPE.IPV6 : implied), 'ethType');

  let group: string | undefined;
  if (wanted.has('arp')) group = writeArp(writer, spec);
  else if (wanted.has('ipv4')) group = writeIpv4(writer, spec, wanted);
  else if (wanted.has('ipv6')) group = writeIpv6(writer, spec, wanted);
  else writePayload(writer, spec);

  const length = Math.max(writer.length, MIN_FRAME_LENGTH);
  writer.zeros(length - writer.length);
  writer.length = 0;
  writeAddress(writer, 'mac', spec.ethDst ?? group, 'ethDst');
  writer.length = length;
  return writer.toBytes();
}

function wantedHeaders(spec: PacketSpec): Wanted {
  const wanted: Wanted = new Map();
  for (const [key, value] of Object.entries(spec)) {
    const header = HEADER_OF.get(key);
    if (header === undefined) throw new EncodeError(key, 'is not a field of a packet');
    if (value !== undefined && !wanted.has(header)) wanted.set(header, key);
  }
  for (const headers of ALTERNATIVES) {
    const [one, other] = headers.flatMap((header) => wanted.get(header) ?? []);
    if (other !== undefined) throw new EncodeError(one, `and ${other} cannot be in one packet`);
  }
  const nd = wanted.get('nd');
  if (nd !== undefined && !wanted.has('ipv6')) throw new EncodeError(nd, 'needs ipv6Src and ipv6Dst');
  const [aboveIp] = (['ip', 'icmp', 'echo', 'tcp', 'udp'] as const).flatMap((header) => wanted.get(header) ?? []);
  if (aboveIp !== undefined && !wanted.has('ipv4') && !wanted.has('ipv6')) {
    throw new EncodeError(aboveIp, 'needs ipv4Src and ipv4Dst, or ipv6Src and ipv6Dst');
  }
  return wanted;
}

/** The type of the next header, which other fields may imply. */
function agreed(field: Key, given: number | undefined, implied: number | undefined): number {
  const value = implied ?? given;
  if (value === undefined) throw new EncodeError(field, 'is needed, since no other field implies it');
  if ((given ?? value) !== value)
    throw new EncodeError(field, `must be ${value} beside the other fields, not ${given}`);
  return value;
}

function writePayload(writer: Writer, { payload }: PacketSpec): void {
  if (payload !== undefined) writer.bytes(typeof payload === 'string' ? Buffer.from(payload) : payload, 'payload');
}

// Each of the next three returns the Ethernet address that goes with its destination, if that is a group.

function writeArp(writer: Writer, spec: PacketSpec): string | undefined {
  const { arpOp = ARP_OP.REQUEST } = spec;
  const asks = arpOp === ARP_OP.REQUEST;
  writer.bytes(Uint8Array.of(0, 1, 8, 0, 6, 4));
  writer.u16(arpOp, 'arpOp');
  writeAddress(writer, 'mac', spec.arpSha ?? spec.ethSrc, 'arpSha');
  writeAddress(writer, 'ipv4', spec.arpSpa, 'arpSpa');
  writeAddress(writer, 'mac', spec.arpTha ?? (asks ? NO_MAC : spec.ethDst), 'arpTha');
  writeAddress(writer, 'ipv4', spec.arpTpa, 'arpTpa');
  writePayload(writer, spec);
  return asks ? BROADCAST_MAC : undefined;
}

function writeIpv4(writer: Writer, spec: PacketSpec, wanted: Wanted): string | undefined {
  const start = writer.length;
  const protocol = protocolOf(spec, wanted);
  writer.u8(0x45);
  writer.u8(trafficClass(spec));
  writer.u32(0);
  writer.u16(DONT_FRAGMENT);
  writer.u8(spec.ipTtl ?? 64, 'ipTtl');
  writer.u8(protocol, 'ipProto');
  writer.u16(0);
  writeAddress(writer, 'ipv4', spec.ipv4Src, 'ipv4Src');
  writeAddress(writer, 'ipv4', spec.ipv4Dst, 'ipv4Dst');
  writeTransport(writer, spec, wanted, protocol, start + 12);
  writer.setU16(start + 2, writer.length - start, 'the length of an IPv4 packet');
  writer.setU16(start + 10, checksum(sumOf(writer.buffer, start, start + 20)));
  const [a, b, c, d] = writer.buffer.subarray(start + 16);
  if ((a & b & c & d) === 0xff) return BROADCAST_MAC;
  return a >> 4 === 14 ? macOf([1, 0, 0x5e, b & 0x7f, c, d]) : undefined;
}

function writeIpv6(writer: Writer, spec: PacketSpec, wanted: Wanted): string | undefined {
  const start = writer.length;
  const protocol = protocolOf(spec, wanted);
  writer.u32((6 << 28) | (trafficClass(spec) << 20) | checkNumber(spec.ipv6Flabel ?? 0, 20, 'ipv6Flabel'));
  writer.u16(0);
  writer.u8(protocol, 'ipProto');
  writer.u8(spec.ipTtl ?? (wanted.has('nd') ? 255 : 64), 'ipTtl');
  writeAddress(writer, 'ipv6', spec.ipv6Src, 'ipv6Src');
  writeAddress(writer, 'ipv6', spec.ipv6Dst, 'ipv6Dst');
  writeTransport(writer, spec, wanted, protocol, start + 8);
  writer.setU16(start + 4, writer.length - start - 40, 'the length of an IPv6 payload');
  const destination = writer.buffer.subarray(start + 24, start + 40);
  return destination[0] === 0xff ? macOf([0x33, 0x33, ...destination.subarray(12)]) : undefined;
}

function macOf(bytes: number[]): string {
  return bytes.map((byte) => byte.toString(16).padStart(2, '0')).join(':');
}

function trafficClass({ ipDscp = 0, ipEcn = 0 }: PacketSpec): number {
  return (checkNumber(ipDscp, 6, 'ipDscp') << 2) | checkNumber(ipEcn, 2, 'ipEcn');
}

function isIcmp(wanted: Wanted): boolean {
  return wanted.has('icmp') || wanted.has('echo') || wanted.has('nd');
}

function protocolOf(spec: PacketSpec, wanted: Wanted): number {
  const icmp = wanted.has('ipv4') ? IP_PROTO.ICMP : IP_PROTO.ICMPV6;
  const ports = wanted.has('tcp') ? IP_PROTO.TCP : wanted.has('udp') ? IP_PROTO.UDP : undefined;
  return agreed('ipProto', spec.ipProto, isIcmp(wanted) ? icmp : ports);
}

/** Writes what follows an IP header that ends with its two addresses, of which the first is at `addresses`. */
function writeTransport(writer: Writer, spec: PacketSpec, wanted: Wanted, protocol: number, addresses: number): void {
  const start = writer.length;
  let checksumAt: number | undefined;
  if (wanted.has('tcp')) checksumAt = writeTcp(writer, spec);
  else if (wanted.has('udp')) checksumAt = writeUdp(writer, spec);
  else if (isIcmp(wanted)) checksumAt = writeIcmp(writer, spec, wanted);
  writePayload(writer, spec);
  if (checksumAt === undefined) return;

  const length = writer.length - start;
  if (protocol === IP_PROTO.UDP) writer.setU16(start + 4, length, 'the length of a UDP datagram');
  const pseudoHeader = protocol === IP_PROTO.ICMP ? 0 : sumOf(writer.buffer, addresses, start) + protocol + length;
  const result = checksum(pseudoHeader + sumOf(writer.buffer, start, writer.length));
  // In UDP, 0 stands for no checksum.
  writer.setU16(checksumAt, result === 0 && protocol === IP_PROTO.UDP ? 0xffff : result);
}

// Each of the next three returns where its checksum goes.

function writeTcp(writer: Writer, spec: PacketSpec): number {
  writer.u16(spec.tcpSrc as number, 'tcpSrc');
  writer.u16(spec.tcpDst as number, 'tcpDst');
  writer.u32(spec.tcpSeq ?? 0, 'tcpSeq');
  writer.u32(spec.tcpAck ?? 0, 'tcpAck');
  writer.u16((5 << 12) | checkNumber(spec.tcpFlags ?? TCP_FLAG.SYN, 12, 'tcpFlags'));
  writer.u16(spec.tcpWindow ?? 0xffff, 'tcpWindow');
  writer.u32(0);
  return writer.length - 4;
}

function writeUdp(writer: Writer, spec: PacketSpec): number {
  writer.u16(spec.udpSrc as number, 'udpSrc');
  writer.u16(spec.udpDst as number, 'udpDst');
  writer.u32(0);
  return writer.length - 2;
}

function writeIcmp(writer: Writer, spec: PacketSpec, wanted: Wanted): number {
  const start = writer.length;
  const echo = wanted.has('ipv4') ? ICMP_TYPE.ECHO_REQUEST : ICMPV6_TYPE.ECHO_REQUEST;
  writer.u8(spec.icmpType ?? (wanted.has('nd') ? ICMPV6_TYPE.NEIGHBOR_SOLICITATION : echo), 'icmpType');
  writer.u8(spec.icmpCode ?? 0, 'icmpCode');
  writer.u16(0);
  if (!wanted.has('nd')) {
    writer.u16(spec.icmpId ?? 0, 'icmpId');
    writer.u16(spec.icmpSeq ?? 0, 'icmpSeq');
    return start + 2;
  }
  writer.u8(spec.ipv6NdFlags ?? 0, 'ipv6NdFlags');
  writer.zeros(3);
  writeAddress(writer, 'ipv6', spec.ipv6NdTarget, 'ipv6NdTarget');
  for (const field of ['ipv6NdSll', 'ipv6NdTll'] as const) {
    if (spec[field] === undefined) continue;
    writer.bytes(Uint8Array.of(ND_OPTION[field], 1));
    writeAddress(writer, 'mac', spec[field], field);
  }
  return start + 2;
}

/** The sum of big-endian 16-bit words; an odd byte at the end is the upper half of one. */
function sumOf(bytes: Uint8Array, start: number, end: number): number {
  let sum = 0;
  for (let at = start; at < end; at++) sum += (at - start) & 1 ? bytes[at] : bytes[at] << 8;
  return sum;
}

/** The Internet checksum (RFC 1071) of words that add up to `sum`. */
function checksum(sum: number): number {
  let folded = sum;
  while (folded > 0xffff) folded = (folded % 0x10000) + Math.floor(folded / 0x10000);
  return folded ^ 0xffff;
}
