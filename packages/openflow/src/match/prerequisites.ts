import { ETH_TYPE, IP_PROTO, VLAN } from '../model/constants.ts';
import type { Prerequisite } from '../model/field-rows.ts';
import { type FieldName, fieldNamed, standardField } from '../model/fields.ts';
import type { KnownField, Match } from '../model/match.ts';

/** What is known of every packet that a match selects, or that has passed some actions since. */
export interface KnownHeaders {
  /** False after a match on another packet type, or once the Ethernet header is removed. */
  ethernet: boolean;
  ethType: number | undefined;
  ipProto: number | undefined;
  /** How many VLAN tags the packet has at least. */
  tags: number;
  laterFragment: boolean;
  icmpType: number | undefined;
  icmpCode: number | undefined;
  /** The packet belongs to a valid tracked connection. */
  connection: boolean;
  connectionProtocol: boolean;
  inPort: boolean;
}

/** The namespace of the packet types that are Ethernet types. */
const ETH_TYPE_NAMESPACE = 1;
const NEIGHBOR = { SOLICIT: 135, ADVERT: 136 };
const CT = { INVALID: 0x10, TRACKED: 0x20, ONLY_IF_VALID: 0xcf };

export function setPacketType(known: KnownHeaders, packetType: number): void {
  known.ethernet = packetType === 0;
  if (packetType >>> 16 === ETH_TYPE_NAMESPACE) known.ethType = packetType & 0xffff;
}

export function knownHeaders(match: Match): KnownHeaders {
  const known: KnownHeaders = {
    ethernet: true,
    ethType: undefined,
    ipProto: undefined,
    tags: 0,
    laterFragment: false,
    icmpType: undefined,
    icmpCode: undefined,
    connection: false,
    connectionProtocol: false,
    inPort: false,
  };
  for (const entry of match) {
    if (entry.field === 'unknown' || typeof entry.value !== 'number') continue;
    const { value } = entry;
    const field = standardField(entry.field);
    if (field === 'packetType') setPacketType(known, value);
    else if (field === 'ethType' || field === 'ipProto') known[field] = value;
    else if (field === 'vlanVid' || field === 'nxmVlanTci') known.tags = value & VLAN.PRESENT ? 1 : 0;
    else if (field === 'ipFrag') known.laterFragment = (value & 2) !== 0;
    else if (field === 'icmpv6Type') known.icmpType = value;
    else if (field === 'icmpv6Code') known.icmpCode = value;
    else if (field === 'ctNwProto') known.connectionProtocol = value !== 0;
    else if (field === 'inPort' || field === 'nxmInPort') known.inPort = true;
    else if (field === 'ctState') {
      const valid = ((entry.mask as number | undefined) ?? CT.INVALID) & ~value & CT.INVALID;
      known.connection = (value & CT.ONLY_IF_VALID) !== 0 || (valid !== 0 && (value & CT.TRACKED) !== 0);
    }
  }
  return known;
}

export interface PrerequisiteRow {
  /** What to add to the match, in notation. */
  text: string;
  /** The fields of one match that would do. */
  match: KnownField[];
  holds(known: KnownHeaders): boolean;
}

function ethTypes(text: string, ...types: number[]): PrerequisiteRow {
  return {
    text,
    match: [{ field: 'ethType', value: types[0] }],
    holds: (known) => types.includes(known.ethType ?? -1),
  };
}

function within(
  outer: PrerequisiteRow,
  text: string,
  field: KnownField,
  holds: PrerequisiteRow['holds'],
): PrerequisiteRow {
  return { text, match: [...outer.match, field], holds: (known) => outer.holds(known) && holds(known) };
}

function protocols(outer: PrerequisiteRow, text: string, ...numbers: number[]): PrerequisiteRow {
  const holds = (known: KnownHeaders): boolean => numbers.includes(known.ipProto ?? -1) && !known.laterFragment;
  return within(outer, text, { field: 'ipProto', value: numbers[0] }, holds);
}

const ip = ethTypes('ip or ipv6', ETH_TYPE.IPV4, ETH_TYPE.IPV6);
const ipv4 = ethTypes('ip', ETH_TYPE.IPV4);
const ipv6 = ethTypes('ipv6', ETH_TYPE.IPV6);
const icmpv6 = protocols(ipv6, 'icmp6', IP_PROTO.ICMPV6);

function neighbor(...types: number[]): PrerequisiteRow {
  const holds = (known: KnownHeaders): boolean => types.includes(known.icmpType ?? -1) && !known.icmpCode;
  return within(icmpv6, `icmp6,icmp_type=${types.join(' or ')}`, { field: 'icmpv6Type', value: types[0] }, holds);
}

const connection: PrerequisiteRow = {
  text: 'a ct_state of a valid connection, such as ct_state=+trk+est,',
  match: [{ field: 'ctState', value: 0x22, mask: 0x22 }],
  holds: (known) => known.connection,
};

export const PREREQUISITES: Readonly<Record<Prerequisite, PrerequisiteRow>> = {
  ethernet: { text: 'packet_type=(0,0)', match: [{ field: 'packetType', value: 0 }], holds: (known) => known.ethernet },
  vlan: {
    text: 'a VLAN tag, such as dl_vlan=10 or vlan_tci=0x1000/0x1000,',
    match: [{ field: 'vlanVid', value: VLAN.PRESENT, mask: VLAN.PRESENT }],
    holds: (known) => known.tags > 0,
  },
  mpls: ethTypes('mpls or mplsm', ETH_TYPE.MPLS, ETH_TYPE.MPLS_MULTICAST),
  arp: ethTypes('arp or rarp', ETH_TYPE.ARP, ETH_TYPE.RARP),
  nsh: ethTypes('dl_type=0x894f', ETH_TYPE.NSH),
  ip,
  ipv4,
  ipv6,
  tcp: protocols(ip, 'tcp or tcp6', IP_PROTO.TCP),
  udp: protocols(ip, 'udp or udp6', IP_PROTO.UDP),
  sctp: protocols(ip, 'sctp or sctp6', IP_PROTO.SCTP),
  transport: protocols(ip, 'tcp, udp or sctp', IP_PROTO.TCP, IP_PROTO.UDP, IP_PROTO.SCTP),
  icmpv4: protocols(ipv4, 'icmp', IP_PROTO.ICMP),
  icmpv6,
  nd: neighbor(NEIGHBOR.SOLICIT, NEIGHBOR.ADVERT),
  ndSolicit: neighbor(NEIGHBOR.SOLICIT),
  ndAdvert: neighbor(NEIGHBOR.ADVERT),
  connection,
  connectionProtocol: within(
    connection,
    'ct_nw_proto',
    { field: 'ctNwProto', value: IP_PROTO.TCP },
    (known) => known.connectionProtocol,
  ),
  inPort: { text: 'in_port', match: [{ field: 'inPort', value: 1 }], holds: (known) => known.inPort },
};

/** `need`, unless it holds. */
export function unmet(known: KnownHeaders, need: Prerequisite | undefined): Prerequisite | undefined {
  return need === undefined || PREREQUISITES[need].holds(known) ? undefined : need;
}

/** Open vSwitch takes a match on these without more, but then lists the flow without them. */
const NEEDED_TO_BE_LISTED: Partial<Record<FieldName, Prerequisite[]>> = {
  ctNwProto: ['ip'],
  ctNwSrc: ['ipv4'],
  ctNwDst: ['ipv4'],
  ctIpv6Src: ['ipv6'],
  ctIpv6Dst: ['ipv6'],
  ctTpSrc: ['ip', 'connectionProtocol'],
  ctTpDst: ['ip', 'connectionProtocol'],
};

/** What a match lacks in order to hold this field. */
export function lackOfField(field: FieldName, known: KnownHeaders): Prerequisite | undefined {
  return unmet(known, fieldNamed(field).needs) ?? NEEDED_TO_BE_LISTED[field]?.find((need) => unmet(known, need));
}

/** Says in notation that `subject` lacks a prerequisite. */
export function describeLack(subject: string, needs: Prerequisite, known: KnownHeaders): string {
  if (PREREQUISITES[needs].holds({ ...known, laterFragment: false })) {
    return `${subject} cannot go with nw_frag=later, since only the first fragment has that header`;
  }
  return `${subject} needs ${PREREQUISITES[needs].text} in the match`;
}
