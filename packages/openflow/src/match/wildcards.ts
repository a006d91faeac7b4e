import { ETH_TYPE, IP_PROTO } from '../model/constants.ts';
import { u16At } from '../wire/reader.ts';

export const FIXED_MATCH_LENGTH = 40;

/** Where each member of a 1.0 match lies. */
export const AT = {
  IN_PORT: 4,
  DL_SRC: 6,
  DL_DST: 12,
  DL_VLAN: 18,
  DL_VLAN_PCP: 20,
  DL_TYPE: 22,
  NW_TOS: 24,
  NW_PROTO: 25,
  NW_SRC: 28,
  NW_DST: 32,
  TP_SRC: 36,
  TP_DST: 38,
} as const;

/** Each address has a 6-bit count of ignored low bits. The flag here is that count's top bit: all 32. */
export const WILD = {
  IN_PORT: 1 << 0,
  DL_VLAN: 1 << 1,
  DL_SRC: 1 << 2,
  DL_DST: 1 << 3,
  DL_TYPE: 1 << 4,
  NW_PROTO: 1 << 5,
  TP_SRC: 1 << 6,
  TP_DST: 1 << 7,
  NW_SRC: 1 << 13,
  NW_DST: 1 << 19,
  DL_VLAN_PCP: 1 << 20,
  NW_TOS: 1 << 21,
} as const;

export const NW_SRC_SHIFT = 8;
export const NW_DST_SHIFT = 14;
export const ALL_WILD = 0x3820ff;
export const UNTAGGED = 0xffff;

const DEFINED_BITS = 0x3fffff;
const PORTS = WILD.TP_SRC | WILD.TP_DST;
const ADDRESSES = WILD.NW_SRC | WILD.NW_DST;

export function isArp(ethType: number): boolean {
  return ethType === ETH_TYPE.ARP || ethType === ETH_TYPE.RARP;
}

/**
 * The wildcards that take effect, in one spelling: a switch ignores a field whose prerequisite is not matched.
 * `generous` counts the protocols that Open vSwitch adds to those of the specification: IPv6, RARP and SCTP.
 */
export function effectiveWildcards(wildcards: number, bytes: Uint8Array, at: number, generous: boolean): number {
  let wild = wildcards & DEFINED_BITS;
  const ethType = wild & WILD.DL_TYPE ? -1 : u16At(bytes, at + AT.DL_TYPE);
  const protocol = wild & WILD.NW_PROTO ? -1 : bytes[at + AT.NW_PROTO];
  if (ethType === ETH_TYPE.IPV4 || (generous && ethType === ETH_TYPE.IPV6)) {
    const icmp = ethType === ETH_TYPE.IPV4 ? IP_PROTO.ICMP : IP_PROTO.ICMPV6;
    const transport =
      protocol === IP_PROTO.TCP || protocol === IP_PROTO.UDP || (generous && protocol === IP_PROTO.SCTP);
    if (!transport && protocol !== icmp) wild |= PORTS;
    if (ethType === ETH_TYPE.IPV6) wild |= ADDRESSES;
  } else if (ethType === ETH_TYPE.ARP || (generous && ethType === ETH_TYPE.RARP)) {
    wild |= PORTS | WILD.NW_TOS;
  } else {
    wild |= PORTS | WILD.NW_TOS | WILD.NW_PROTO | ADDRESSES;
  }
  if (!(wild & WILD.DL_VLAN) && u16At(bytes, at + AT.DL_VLAN) === UNTAGGED) wild |= WILD.DL_VLAN_PCP;
  if (wild & WILD.NW_SRC) wild &= ~(31 << NW_SRC_SHIFT);
  if (wild & WILD.NW_DST) wild &= ~(31 << NW_DST_SHIFT);
  return wild;
}
