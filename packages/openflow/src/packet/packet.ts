import { ETH_TYPE, IP_PROTO } from '../model/constants.ts';
import { readIpv4, readIpv6 } from '../wire/addresses.ts';
import { u16At, u32At } from '../wire/reader.ts';
import { ICMPV6_TYPE, ND_OPTION } from './constants.ts';
import { ABSENT, ETHERNET_LENGTH, findLayers, isVlanTag, type Layers } from './layers.ts';
import { readCachedMac } from './mac-cache.ts';

/** A neighbour solicitation or advertisement, up to its options. */
const ND_LENGTH = 24;

/**
 * A view of an Ethernet frame that parses only when asked. A getter gives undefined when its layer is absent or its
 * header is cut short, and never throws.
 */
export class Packet {
  readonly #source: Uint8Array;
  readonly #start: number;
  readonly #end: number;
  #found: Layers | undefined;

  constructor(bytes: Uint8Array, start = 0, end: number = bytes.length) {
    this.#source = bytes;
    this.#start = start;
    this.#end = Math.min(end, bytes.length);
  }

  get bytes(): Uint8Array {
    return this.#source.subarray(this.#start, this.#end);
  }

  get ethDst(): string | undefined {
    return this.#ethernet === ABSENT ? undefined : readCachedMac(this.#source, this.#start);
  }

  get ethSrc(): string | undefined {
    return this.#ethernet === ABSENT ? undefined : readCachedMac(this.#source, this.#start + 6);
  }

  /** Whether the destination is a group address, broadcast included. */
  get isMulticast(): boolean | undefined {
    return this.#at(this.#ethernet, 0, (bytes, at) => (bytes[at] & 1) === 1);
  }

  /** The type after any VLAN tags. */
  get ethType(): number | undefined {
    return this.#layers.ethType;
  }

  /** What follows the Ethernet header and any VLAN tags. */
  get ethPayload(): Uint8Array | undefined {
    const { network } = this.#layers;
    return network === ABSENT ? undefined : this.#source.subarray(network, this.#end);
  }

  /** Of the outer tag, as is `vlanPcp`. */
  get vlanId(): number | undefined {
    return this.#at(this.#tag, 0, (bytes, at) => u16At(bytes, at) & 0xfff);
  }

  get vlanPcp(): number | undefined {
    return this.#at(this.#tag, 0, (bytes, at) => bytes[at] >> 5);
  }

  get arpOp(): number | undefined {
    return this.#at(this.#layers.arp, 6, u16At);
  }

  get arpSha(): string | undefined {
    return this.#at(this.#layers.arp, 8, readCachedMac);
  }

  get arpSpa(): string | undefined {
    return this.#at(this.#layers.arp, 14, readIpv4);
  }

  get arpTha(): string | undefined {
    return this.#at(this.#layers.arp, 18, readCachedMac);
  }

  get arpTpa(): string | undefined {
    return this.#at(this.#layers.arp, 24, readIpv4);
  }

  get ipv4Src(): string | undefined {
    return this.#at(this.#layers.ipv4, 12, readIpv4);
  }

  get ipv4Dst(): string | undefined {
    return this.#at(this.#layers.ipv4, 16, readIpv4);
  }

  get ipv6Src(): string | undefined {
    return this.#at(this.#layers.ipv6, 8, readIpv6);
  }

  get ipv6Dst(): string | undefined {
    return this.#at(this.#layers.ipv6, 24, readIpv6);
  }

  get ipv6Flabel(): number | undefined {
    return this.#at(this.#layers.ipv6, 0, (bytes, at) => u32At(bytes, at) & 0xfffff);
  }

  /** For IPv6, the protocol after any extension headers. */
  get ipProto(): number | undefined {
    return this.#layers.ipProto;
  }

  get ipDscp(): number | undefined {
    const trafficClass = this.#trafficClass;
    return trafficClass === undefined ? undefined : trafficClass >> 2;
  }

  get ipEcn(): number | undefined {
    const trafficClass = this.#trafficClass;
    return trafficClass === undefined ? undefined : trafficClass & 3;
  }

  get ipTtl(): number | undefined {
    return this.#at(this.#layers.ipv4, 8, u8At) ?? this.#at(this.#layers.ipv6, 7, u8At);
  }

  /** Of ICMP or ICMPv6, as is `icmpCode`. */
  get icmpType(): number | undefined {
    return this.#at(this.#icmp, 0, u8At);
  }

  get icmpCode(): number | undefined {
    return this.#at(this.#icmp, 1, u8At);
  }

  /** The two halves of the ICMP header's second word, where an echo has its identifier and sequence number. */
  get icmpId(): number | undefined {
    return this.#at(this.#icmp, 4, u16At);
  }

  get icmpSeq(): number | undefined {
    return this.#at(this.#icmp, 6, u16At);
  }

  /** The address that a neighbour solicitation or advertisement is about. */
  get ipv6NdTarget(): string | undefined {
    return this.#at(this.#neighborDiscovery, 8, readIpv6);
  }

  get ipv6NdSll(): string | undefined {
    return this.#at(this.#neighborOption(ND_OPTION.ipv6NdSll), 2, readCachedMac);
  }

  get ipv6NdTll(): string | undefined {
    return this.#at(this.#neighborOption(ND_OPTION.ipv6NdTll), 2, readCachedMac);
  }

  get tcpSrc(): number | undefined {
    return this.#at(this.#transport(IP_PROTO.TCP), 0, u16At);
  }

  get tcpDst(): number | undefined {
    return this.#at(this.#transport(IP_PROTO.TCP), 2, u16At);
  }

  get tcpSeq(): number | undefined {
    return this.#at(this.#transport(IP_PROTO.TCP), 4, u32At);
  }

  get tcpAck(): number | undefined {
    return this.#at(this.#transport(IP_PROTO.TCP), 8, u32At);
  }

  get tcpWindow(): number | undefined {
    return this.#at(this.#transport(IP_PROTO.TCP), 14, u16At);
  }

  get tcpFlags(): number | undefined {
    return this.#at(this.#transport(IP_PROTO.TCP), 12, (bytes, at) => u16At(bytes, at) & 0xfff);
  }

  get udpSrc(): number | undefined {
    return this.#at(this.#transport(IP_PROTO.UDP), 0, u16At);
  }

  get udpDst(): number | undefined {
    return this.#at(this.#transport(IP_PROTO.UDP), 2, u16At);
  }

  /** What follows the TCP, UDP or ICMP header, without the padding of a short frame. */
  get payload(): Uint8Array | undefined {
    const { payload, end } = this.#layers;
    return payload === ABSENT ? undefined : this.#source.subarray(payload, end);
  }

  get #layers(): Layers {
    this.#found ??= findLayers(this.#source, this.#start, this.#end);
    return this.#found;
  }

  get #ethernet(): number {
    return this.#end - this.#start >= ETHERNET_LENGTH ? this.#start : ABSENT;
  }

  get #tag(): number {
    const tag = this.#start + ETHERNET_LENGTH;
    return tag + 2 <= this.#end && isVlanTag(u16At(this.#source, tag - 2)) ? tag : ABSENT;
  }

  get #trafficClass(): number | undefined {
    const { ipv4, ipv6 } = this.#layers;
    return this.#at(ipv4, 1, u8At) ?? this.#at(ipv6, 0, (bytes, at) => (u16At(bytes, at) >> 4) & 0xff);
  }

  get #icmp(): number {
    return this.#transport(this.ethType === ETH_TYPE.IPV4 ? IP_PROTO.ICMP : IP_PROTO.ICMPV6);
  }

  get #neighborDiscovery(): number {
    const at = this.#transport(IP_PROTO.ICMPV6);
    if (at === ABSENT || at + ND_LENGTH > this.#layers.end) return ABSENT;
    const type = this.#source[at];
    return type === ICMPV6_TYPE.NEIGHBOR_SOLICITATION || type === ICMPV6_TYPE.NEIGHBOR_ADVERTISEMENT ? at : ABSENT;
  }

  #neighborOption(type: number): number {
    const start = this.#neighborDiscovery;
    if (start === ABSENT) return ABSENT;
    const bytes = this.#source;
    for (let at = start + ND_LENGTH; at + 8 <= this.#layers.end && bytes[at + 1] > 0; at += 8 * bytes[at + 1]) {
      if (bytes[at] === type) return at;
    }
    return ABSENT;
  }

  #transport(protocol: number): number {
    return this.#layers.ipProto === protocol ? this.#layers.transport : ABSENT;
  }

  #at<T>(layer: number, offset: number, read: (bytes: Uint8Array, at: number) => T): T | undefined {
    return layer === ABSENT ? undefined : read(this.#source, layer + offset);
  }
}

function u8At(bytes: Uint8Array, at: number): number {
  return bytes[at];
}
