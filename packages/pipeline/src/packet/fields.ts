import { ETH_TYPE, FIELDS, type FieldName, IP_PROTO, type Match, VLAN } from '@weir/openflow';
import { spanOf, VLAN_TAG } from './layout.ts';
import { PacketState, toInteger } from './state.ts';

export const DEFAULT_TTL = 64;
const MPLS_MULTICAST = 0x8848;
const RARP = 0x8035;
export const NEIGHBOUR_SOLICITATION = 135;
export const NEIGHBOUR_ADVERTISEMENT = 136;

type Test = (packet: PacketState) => boolean;

function ofType(...types: number[]): Test {
  return (packet) => types.includes(packet.number('ethType'));
}

const isIpv4 = ofType(ETH_TYPE.IPV4);
export const isIpv6 = ofType(ETH_TYPE.IPV6);
export const isIp = ofType(ETH_TYPE.IPV4, ETH_TYPE.IPV6);
export const isArp = ofType(ETH_TYPE.ARP, RARP);
export const isMpls = ofType(ETH_TYPE.MPLS, MPLS_MULTICAST);
export const isTagged: Test = (packet) => (packet.number('vlanVid') & VLAN.PRESENT) !== 0;

function carrying(network: Test, ...protocols: number[]): Test {
  return (packet) => network(packet) && protocols.includes(packet.number('ipProto'));
}

function ofIcmpv6Type(...types: number[]): Test {
  return (packet) => isIcmpv6(packet) && types.includes(packet.number('icmpv6Type'));
}

const isIcmpv6 = carrying(isIpv6, IP_PROTO.ICMPV6);
export const hasPorts = carrying(isIp, IP_PROTO.TCP, IP_PROTO.UDP, IP_PROTO.SCTP);

const GROUP_BIT = { start: spanOf('ethDst').start + 40, bits: 1 };
export const isMulticast: Test = (packet) => packet.number(GROUP_BIT) === 1;

/** Which packets have a field, by its name. The first row that fits holds. */
const PREREQUISITES: [RegExp, Test][] = [
  [/^vlanPcp/, isTagged],
  [/^ipv4/, isIpv4],
  [/^ipv6NdSll/, ofIcmpv6Type(NEIGHBOUR_SOLICITATION)],
  [/^ipv6NdTll/, ofIcmpv6Type(NEIGHBOUR_ADVERTISEMENT)],
  [/^(ipv6Nd|nd[A-Z])/, ofIcmpv6Type(NEIGHBOUR_SOLICITATION, NEIGHBOUR_ADVERTISEMENT)],
  [/^ipv6/, isIpv6],
  [/^(ip|nxmIpTos)/, isIp],
  [/^arp/, isArp],
  [/^mpls/, isMpls],
  [/^tcp/, carrying(isIp, IP_PROTO.TCP)],
  [/^udp/, carrying(isIp, IP_PROTO.UDP)],
  [/^sctp/, carrying(isIp, IP_PROTO.SCTP)],
  [/^icmpv4/, carrying(isIpv4, IP_PROTO.ICMP)],
  [/^icmpv6/, isIcmpv6],
];

const prerequisites = new Map(
  Object.entries(FIELDS).map(([name, { same }]) => [
    name,
    PREREQUISITES.find(([names]) => names.test(same ?? name))?.[1],
  ]),
);

export function hasField(packet: PacketState, field: FieldName): boolean {
  return prerequisites.get(field)?.(packet) ?? true;
}

/** Gives a tag that was made by writing its fields the usual EtherType, and takes it from one that was cleared. */
export function completeTag(packet: PacketState): PacketState {
  const tag = packet.number(VLAN_TAG);
  if (!isTagged(packet)) return tag >>> 16 === 0 ? packet : packet.write(VLAN_TAG, tag & 0xffff);
  return tag >>> 16 === 0 ? packet.write(VLAN_TAG, tag | (ETH_TYPE.VLAN << 16)) : packet;
}

/** Writes the fields of a match over a packet. Under a mask, only the bits of the mask are written. */
export function withMatch(base: PacketState, match: Match): PacketState {
  let packet = base;
  for (const entry of match) {
    if (entry.field === 'unknown') continue;
    const { field, value, mask } = entry;
    packet = packet.write(spanOf(field), toInteger(field, value), mask === undefined ? mask : toInteger(field, mask));
  }
  return completeTag(packet);
}

/** The packet that a match describes. What the match leaves out is 0, but for TTLs and the bottom-of-stack bit. */
export function packetOf(match: Match): PacketState {
  return withMatch(PacketState.EMPTY.with({ ipTtl: DEFAULT_TTL, mplsTtl: DEFAULT_TTL, mplsBos: 1 }), match);
}

const NOT_SHOWN = /^(nxm|x+reg|inPort|actsetOutput)/;
const SHOWN = (Object.keys(FIELDS) as FieldName[]).filter((name) => !FIELDS[name].same && !NOT_SHOWN.test(name));

/** The fields that the packet has and that are not 0, without its ingress port. */
export function matchOf(packet: PacketState): Match {
  return SHOWN.filter((field) => hasField(packet, field) && packet.integer(field) !== 0n).map((field) => ({
    field,
    value: packet.get(field),
  }));
}
