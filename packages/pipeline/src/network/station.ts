import { ETH_TYPE, IP_PROTO, VLAN } from '@weir/openflow';
import { completeTag, DEFAULT_TTL, isIp, isIpv6, isMpls, isMulticast, isTagged } from '../packet/fields.ts';
import { PacketState } from '../packet/state.ts';
import type { Attachment, KnownHost, PortRef, Topology } from './topology.ts';

/** What is known of a host at one end of a conversation. */
export interface StationFacts {
  at?: PortRef;
  mac?: string;
  address?: string;
  vlan?: number;
}

export interface Station extends StationFacts {
  label: string;
  at: Attachment | undefined;
  /** An echo request from this station, without a destination. It has stand-ins for addresses that are not known. */
  source: PacketState;
}

export type Family = 'ipv4' | 'ipv6';

const ECHO_REQUEST = { icmpv4Type: 8, icmpv6Type: 128 };
const TCP_SYN = 2;
const FIRST_EPHEMERAL_PORT = 49_152;

export function familyOf(address: string): Family {
  return address.includes(':') ? 'ipv6' : 'ipv4';
}

/** A link-local address is taken only if the host has no other. */
export function factsOf({ at, mac, vlan, addresses }: KnownHost, family: Family): StationFacts {
  const own = addresses.filter((address) => familyOf(address) === family);
  return { at, mac, vlan, address: own.find((address) => !address.startsWith('fe80:')) ?? own[0] };
}

/** `standIn` numbers the addresses that are used in place of unknown ones. They are from the ranges for examples. */
export function stationOf(topology: Topology, facts: StationFacts, family: Family, standIn = 1): Station {
  const { at, mac, address, vlan } = facts;
  const network =
    family === 'ipv4'
      ? { ethType: ETH_TYPE.IPV4, ipProto: IP_PROTO.ICMP, ipv4Src: address ?? `192.0.2.${standIn}` }
      : { ethType: ETH_TYPE.IPV6, ipProto: IP_PROTO.ICMPV6, ipv6Src: address ?? `2001:db8::${standIn}` };
  const source = PacketState.EMPTY.with({
    inPort: at?.port,
    ethSrc: mac ?? `00:00:5e:00:53:0${standIn}`,
    vlanVid: vlan ? VLAN.PRESENT | vlan : VLAN.NONE,
    ...network,
    ...ECHO_REQUEST,
    ipTtl: DEFAULT_TTL,
    tcpSrc: FIRST_EPHEMERAL_PORT,
    tcpFlags: TCP_SYN,
  });
  const label = address ?? mac ?? (at ? topology.labels.portLabel(at.node, at.port) : 'an unknown host');
  return { ...facts, label, at: at && topology.at(at.node, at.port), source: completeTag(source) };
}

/** The field for which a station ignores a frame that gets to its port, judging by the link layer alone. */
export function linkMismatch(
  { source, mac }: Station,
  packet: PacketState,
): 'vlanVid' | 'mplsLabel' | 'ethDst' | undefined {
  const vlanOf = (state: PacketState): number => (isTagged(state) ? state.number('vlanVid') & 0xfff : 0);
  if (vlanOf(packet) !== vlanOf(source) || packet.inner.tags.length > 0) return 'vlanVid';
  if (isMpls(packet)) return 'mplsLabel';
  return !mac || isMulticast(packet) || packet.agrees('ethDst', source, 'ethSrc') ? undefined : 'ethDst';
}

export type Mismatch = ReturnType<typeof linkMismatch> | 'ipv4Dst' | 'ipv6Dst';

export function mismatch(station: Station, packet: PacketState): Mismatch {
  const link = linkMismatch(station, packet);
  if (link || !station.address || !isIp(packet)) return link;
  const [destination, source] = isIpv6(packet) ? (['ipv6Dst', 'ipv6Src'] as const) : (['ipv4Dst', 'ipv4Src'] as const);
  return packet.agrees(destination, station.source, source) ? undefined : destination;
}
