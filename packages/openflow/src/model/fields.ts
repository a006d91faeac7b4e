import { EncodeError } from '../errors.ts';
import {
  BASIC,
  ERICSSON,
  type FieldRow,
  type FieldSpace,
  NICIRA,
  NSH,
  NXM_NX,
  NXM_OF,
  numbered,
  ONF,
  REGISTERS,
  row,
} from './field-rows.ts';

const TCP_FLAGS = ['fin', 'syn', 'rst', 'psh', 'ack', 'urg', 'ece', 'cwr', 'ns', '[200]', '[400]', '[800]'];
const CT_STATES = ['new', 'est', 'rel', 'rpl', 'inv', 'trk', 'snat', 'dnat'];

// biome-ignore format: a line for each field
const DISTINCT = {
  inPort: row(BASIC, 0, 'port', 4, 'in_port', 'w', { setText: 'in_port_oxm', header: 'IN_PORT' }),
  inPhyPort: row(BASIC, 1, 'port', 4, 'in_phy_port', '', { needs: 'inPort' }),
  metadata: row(BASIC, 2, 'bigint', 8, 'metadata', 'mw'),
  ethDst: row(BASIC, 3, 'mac', 6, 'dl_dst', 'mw', { needs: 'ethernet', setText: 'eth_dst' }),
  ethSrc: row(BASIC, 4, 'mac', 6, 'dl_src', 'mw', { needs: 'ethernet', setText: 'eth_src' }),
  ethType: row(BASIC, 5, 'number', 2, 'dl_type', '', { needs: 'ethernet', setText: 'eth_type', style: 'hex4' }),
  vlanVid: row(BASIC, 6, 'number', 2, 'vlan_vid', 'mw', { needs: 'ethernet', bits: 13, width: 12 }),
  vlanPcp: row(BASIC, 7, 'number', 1, 'dl_vlan_pcp', 'w', { needs: 'vlan', bits: 3, setText: 'vlan_pcp' }),
  ipDscp: row(BASIC, 8, 'number', 1, 'ip_dscp', 'w', { needs: 'ip', bits: 6 }),
  ipEcn: row(BASIC, 9, 'number', 1, 'nw_ecn', 'w', { needs: 'ip', bits: 2, aliases: ['ip_ecn'], header: 'IP_ECN' }),
  ipProto: row(BASIC, 10, 'number', 1, 'nw_proto', '', { needs: 'ip', aliases: ['ip_proto'], header: 'IP_PROTO' }),
  ipv4Src: row(BASIC, 11, 'ipv4', 4, 'nw_src', 'mw', { needs: 'ipv4', setText: 'ip_src', header: 'IPV4_SRC' }),
  ipv4Dst: row(BASIC, 12, 'ipv4', 4, 'nw_dst', 'mw', { needs: 'ipv4', setText: 'ip_dst', header: 'IPV4_DST' }),
  tcpSrc: row(BASIC, 13, 'number', 2, 'tcp_src', 'mw', { needs: 'tcp', aliases: ['tp_src'] }),
  tcpDst: row(BASIC, 14, 'number', 2, 'tcp_dst', 'mw', { needs: 'tcp', aliases: ['tp_dst'] }),
  udpSrc: row(BASIC, 15, 'number', 2, 'udp_src', 'mw', { needs: 'udp' }),
  udpDst: row(BASIC, 16, 'number', 2, 'udp_dst', 'mw', { needs: 'udp' }),
  sctpSrc: row(BASIC, 17, 'number', 2, 'sctp_src', 'mw', { needs: 'sctp' }),
  sctpDst: row(BASIC, 18, 'number', 2, 'sctp_dst', 'mw', { needs: 'sctp' }),
  icmpv4Type: row(BASIC, 19, 'number', 1, 'icmp_type', 'w', { needs: 'icmpv4', header: 'ICMPV4_TYPE' }),
  icmpv4Code: row(BASIC, 20, 'number', 1, 'icmp_code', 'w', { needs: 'icmpv4', header: 'ICMPV4_CODE' }),
  arpOp: row(BASIC, 21, 'number', 2, 'arp_op', 'w', { needs: 'arp' }),
  arpSpa: row(BASIC, 22, 'ipv4', 4, 'arp_spa', 'mw', { needs: 'arp' }),
  arpTpa: row(BASIC, 23, 'ipv4', 4, 'arp_tpa', 'mw', { needs: 'arp' }),
  arpSha: row(BASIC, 24, 'mac', 6, 'arp_sha', 'mw', { needs: 'arp' }),
  arpTha: row(BASIC, 25, 'mac', 6, 'arp_tha', 'mw', { needs: 'arp' }),
  ipv6Src: row(BASIC, 26, 'ipv6', 16, 'ipv6_src', 'mw', { needs: 'ipv6' }),
  ipv6Dst: row(BASIC, 27, 'ipv6', 16, 'ipv6_dst', 'mw', { needs: 'ipv6' }),
  ipv6Flabel: row(BASIC, 28, 'number', 4, 'ipv6_label', 'mw', { needs: 'ipv6', bits: 20, style: 'hex', header: 'IPV6_FLABEL' }),
  icmpv6Type: row(BASIC, 29, 'number', 1, 'icmpv6_type', 'w', { needs: 'icmpv6' }),
  icmpv6Code: row(BASIC, 30, 'number', 1, 'icmpv6_code', 'w', { needs: 'icmpv6' }),
  ipv6NdTarget: row(BASIC, 31, 'ipv6', 16, 'nd_target', 'mw', { needs: 'nd', header: 'IPV6_ND_TARGET' }),
  ipv6NdSll: row(BASIC, 32, 'mac', 6, 'nd_sll', 'mw', { needs: 'ndSolicit', header: 'IPV6_ND_SLL' }),
  ipv6NdTll: row(BASIC, 33, 'mac', 6, 'nd_tll', 'mw', { needs: 'ndAdvert', header: 'IPV6_ND_TLL' }),
  mplsLabel: row(BASIC, 34, 'number', 4, 'mpls_label', 'w', { needs: 'mpls', bits: 20 }),
  mplsTc: row(BASIC, 35, 'number', 1, 'mpls_tc', 'w', { needs: 'mpls', bits: 3 }),
  mplsBos: row(BASIC, 36, 'number', 1, 'mpls_bos', '', { needs: 'mpls', bits: 1 }),
  pbbIsid: row(BASIC, 37, 'number', 3, 'pbb_isid', 'mw'),
  tunnelId: row(BASIC, 38, 'bigint', 8, 'tun_id', 'mw', { aliases: ['tunnel_id'], header: 'TUNNEL_ID' }),
  ipv6Exthdr: row(BASIC, 39, 'number', 2, 'ipv6_exthdr', 'm', { needs: 'ipv6', bits: 9 }),

  // Later additions that 1.3 switches accept.
  tcpFlags: row(ONF, 42, 'number', 2, 'tcp_flags', 'm', { needs: 'tcp', bits: 12, style: TCP_FLAGS }),
  actsetOutput: row(ONF, 43, 'port', 4, 'actset_output', ''),
  pbbUca: row(BASIC, 41, 'number', 1, 'pbb_uca', 'w', { bits: 1 }),
  packetType: row(BASIC, 44, 'number', 4, 'packet_type', '', { style: 'packetType' }),
  ...numbered('xreg', 8, (n) => row(REGISTERS, n, 'bigint', 8, `xreg${n}`, 'mw', { header: `PKT_REG${n}` })),

  // Open vSwitch's fields.
  ...numbered('reg', 16, (n) => row(NXM_NX, n, 'number', 4, `reg${n}`, 'mw', { style: 'hex' })),
  ...numbered('xxreg', 4, (n) => row(NXM_NX, 111 + n, 'bigint', 16, `xxreg${n}`, 'mw')),
  ipFrag: row(NXM_NX, 26, 'number', 1, 'nw_frag', 'm', { needs: 'ip', bits: 2, style: 'fragment', setText: 'ip_frag' }),
  ipTtl: row(NXM_NX, 29, 'number', 1, 'nw_ttl', 'w', { needs: 'ip', header: 'IP_TTL' }),
  mplsTtl: row(NXM_NX, 30, 'number', 1, 'mpls_ttl', 'w', { needs: 'mpls' }),
  tunSrc: row(NXM_NX, 31, 'ipv4', 4, 'tun_src', 'mw', { header: 'TUN_IPV4_SRC' }),
  tunDst: row(NXM_NX, 32, 'ipv4', 4, 'tun_dst', 'mw', { header: 'TUN_IPV4_DST' }),
  pktMark: row(NXM_NX, 33, 'number', 4, 'pkt_mark', 'mw', { style: 'hex' }),
  dpHash: row(NXM_NX, 35, 'number', 4, 'dp_hash', 'm', { style: 'hex' }),
  recircId: row(NXM_NX, 36, 'number', 4, 'recirc_id', ''),
  conjId: row(NXM_NX, 37, 'number', 4, 'conj_id', ''),
  tunGbpId: row(NXM_NX, 38, 'number', 2, 'tun_gbp_id', 'mw'),
  tunGbpFlags: row(NXM_NX, 39, 'number', 1, 'tun_gbp_flags', 'mw', { style: 'hex' }),
  ...numbered('tunMetadata', 64, (n) => row(NXM_NX, 40 + n, 'bigint', 124, `tun_metadata${n}`, 'mw', { variable: true })),
  tunFlags: row(NXM_NX, 104, 'number', 2, 'tun_flags', 'mw', { bits: 1, style: ['oam'] }),
  ctState: row(NXM_NX, 105, 'number', 4, 'ct_state', 'm', { bits: 8, width: 32, style: CT_STATES }),
  ctZone: row(NXM_NX, 106, 'number', 2, 'ct_zone', ''),
  ctMark: row(NXM_NX, 107, 'number', 4, 'ct_mark', 'mw', { style: 'hex' }),
  ctLabel: row(NXM_NX, 108, 'bigint', 16, 'ct_label', 'mw'),
  tunIpv6Src: row(NXM_NX, 109, 'ipv6', 16, 'tun_ipv6_src', 'mw'),
  tunIpv6Dst: row(NXM_NX, 110, 'ipv6', 16, 'tun_ipv6_dst', 'mw'),
  ctNwProto: row(NXM_NX, 119, 'number', 1, 'ct_nw_proto', '', { needs: 'connection' }),
  ctNwSrc: row(NXM_NX, 120, 'ipv4', 4, 'ct_nw_src', 'm', { needs: 'connection' }),
  ctNwDst: row(NXM_NX, 121, 'ipv4', 4, 'ct_nw_dst', 'm', { needs: 'connection' }),
  ctIpv6Src: row(NXM_NX, 122, 'ipv6', 16, 'ct_ipv6_src', 'm', { needs: 'connection' }),
  ctIpv6Dst: row(NXM_NX, 123, 'ipv6', 16, 'ct_ipv6_dst', 'm', { needs: 'connection' }),
  ctTpSrc: row(NXM_NX, 124, 'number', 2, 'ct_tp_src', 'm', { needs: 'connection' }),
  ctTpDst: row(NXM_NX, 125, 'number', 2, 'ct_tp_dst', 'm', { needs: 'connection' }),
  tunErspanIdx: row(NICIRA, 11, 'number', 4, 'tun_erspan_idx', 'mw', { bits: 20, style: 'hex', header: 'ERSPAN_IDX' }),
  tunErspanVer: row(NICIRA, 12, 'number', 1, 'tun_erspan_ver', 'mw', { bits: 4, header: 'ERSPAN_VER' }),
  tunErspanDir: row(NICIRA, 13, 'number', 1, 'tun_erspan_dir', 'mw', { bits: 1, header: 'ERSPAN_DIR' }),
  tunErspanHwid: row(NICIRA, 14, 'number', 1, 'tun_erspan_hwid', 'mw', { bits: 6, style: 'hex', header: 'ERSPAN_HWID' }),
  tunGtpuFlags: row(NICIRA, 15, 'number', 1, 'tun_gtpu_flags', 'm', { style: 'hex', aliases: ['gtpu_flags'], header: 'GTPU_FLAGS' }),
  tunGtpuMsgtype: row(NICIRA, 16, 'number', 1, 'tun_gtpu_msgtype', 'm', { aliases: ['gtpu_msgtype'], header: 'GTPU_MSGTYPE' }),
  ndReserved: row(ERICSSON, 1, 'number', 4, 'nd_reserved', 'w', { needs: 'nd', header: 'ICMPV6_ND_RESERVED' }),
  ndOptionsType: row(ERICSSON, 2, 'number', 1, 'nd_options_type', 'w', { needs: 'nd', header: 'ICMPV6_ND_OPTIONS_TYPE' }),
  nshFlags: row(NSH, 1, 'number', 1, 'nsh_flags', 'mw', { needs: 'nsh' }),
  nshMdtype: row(NSH, 2, 'number', 1, 'nsh_mdtype', '', { needs: 'nsh' }),
  nshNp: row(NSH, 3, 'number', 1, 'nsh_np', '', { needs: 'nsh' }),
  nshSpi: row(NSH, 4, 'number', 4, 'nsh_spi', 'w', { needs: 'nsh', bits: 24, style: 'hex', aliases: ['nsp'] }),
  nshSi: row(NSH, 5, 'number', 1, 'nsh_si', 'w', { needs: 'nsh', aliases: ['nsi'] }),
  nshC1: row(NSH, 6, 'number', 4, 'nsh_c1', 'mw', { needs: 'nsh', style: 'hex', aliases: ['nshc1'] }),
  nshC2: row(NSH, 7, 'number', 4, 'nsh_c2', 'mw', { needs: 'nsh', style: 'hex', aliases: ['nshc2'] }),
  nshC3: row(NSH, 8, 'number', 4, 'nsh_c3', 'mw', { needs: 'nsh', style: 'hex', aliases: ['nshc3'] }),
  nshC4: row(NSH, 9, 'number', 4, 'nsh_c4', 'mw', { needs: 'nsh', style: 'hex', aliases: ['nshc4'] }),
  nshTtl: row(NSH, 10, 'number', 1, 'nsh_ttl', 'w', { needs: 'nsh', bits: 6, width: 8 }),

  // Nicira's forms of three standard fields, which are laid out differently from their namesakes.
  nxmInPort: row(NXM_OF, 0, 'number', 2, 'in_port', 'w', { style: 'port' }),
  nxmVlanTci: row(NXM_OF, 4, 'number', 2, 'vlan_tci', 'mw', { needs: 'ethernet', style: 'hex4' }),
  nxmIpTos: row(NXM_OF, 5, 'number', 1, 'nw_tos', 'w', { needs: 'ip', header: 'IP_TOS' }),
};

/** The field `same` under another header. */
function spelling<Name extends keyof typeof DISTINCT>(
  { id, experimenter, prefix }: FieldSpace,
  code: number,
  same: Name,
  header = DISTINCT[same].setText.toUpperCase(),
): (typeof DISTINCT)[Name] {
  return { ...DISTINCT[same], space: id, experimenter, code, header: prefix + header, same };
}

/**
 * Every match field, for the codec and for notation. A field comes after its prerequisites, so this is also a valid
 * order for a match.
 */
export const FIELDS = {
  ...DISTINCT,
  oxmTcpFlags: spelling(BASIC, 42, 'tcpFlags'),
  oxmActsetOutput: spelling(BASIC, 43, 'actsetOutput'),
  oxmDpHash: spelling(NICIRA, 0, 'dpHash'),
  nxmEthDst: spelling(NXM_OF, 1, 'ethDst'),
  nxmEthSrc: spelling(NXM_OF, 2, 'ethSrc'),
  nxmEthType: spelling(NXM_OF, 3, 'ethType'),
  nxmIpProto: spelling(NXM_OF, 6, 'ipProto', 'IP_PROTO'),
  nxmIpv4Src: spelling(NXM_OF, 7, 'ipv4Src'),
  nxmIpv4Dst: spelling(NXM_OF, 8, 'ipv4Dst'),
  nxmTcpSrc: spelling(NXM_OF, 9, 'tcpSrc'),
  nxmTcpDst: spelling(NXM_OF, 10, 'tcpDst'),
  nxmUdpSrc: spelling(NXM_OF, 11, 'udpSrc'),
  nxmUdpDst: spelling(NXM_OF, 12, 'udpDst'),
  nxmIcmpv4Type: spelling(NXM_OF, 13, 'icmpv4Type'),
  nxmIcmpv4Code: spelling(NXM_OF, 14, 'icmpv4Code'),
  nxmArpOp: spelling(NXM_OF, 15, 'arpOp'),
  nxmArpSpa: spelling(NXM_OF, 16, 'arpSpa'),
  nxmArpTpa: spelling(NXM_OF, 17, 'arpTpa'),
  nxmTunnelId: spelling(NXM_NX, 16, 'tunnelId'),
  nxmArpSha: spelling(NXM_NX, 17, 'arpSha'),
  nxmArpTha: spelling(NXM_NX, 18, 'arpTha'),
  nxmIpv6Src: spelling(NXM_NX, 19, 'ipv6Src'),
  nxmIpv6Dst: spelling(NXM_NX, 20, 'ipv6Dst'),
  nxmIcmpv6Type: spelling(NXM_NX, 21, 'icmpv6Type'),
  nxmIcmpv6Code: spelling(NXM_NX, 22, 'icmpv6Code'),
  nxmIpv6NdTarget: spelling(NXM_NX, 23, 'ipv6NdTarget'),
  nxmIpv6NdSll: spelling(NXM_NX, 24, 'ipv6NdSll'),
  nxmIpv6NdTll: spelling(NXM_NX, 25, 'ipv6NdTll'),
  nxmIpv6Flabel: spelling(NXM_NX, 27, 'ipv6Flabel'),
  nxmIpEcn: spelling(NXM_NX, 28, 'ipEcn', 'IP_ECN'),
  nxmTcpFlags: spelling(NXM_NX, 34, 'tcpFlags'),
};

export type FieldName = keyof typeof FIELDS;

/** A row with its name and its place in the table. */
export interface Field extends FieldRow {
  readonly name: FieldName;
  readonly index: number;
  /** Where it goes in a match: by its index, or by that of the field which it stands for. */
  readonly rank: number;
}

const byName = new Map<string, Field>();
const byClass = new Map<number, Field[]>();
const byExperimenter = new Map<number, Field[]>();
const niciraSpellings = new Map<string, FieldName>();
for (const [name, row] of Object.entries(FIELDS)) {
  const standsFor = name === 'nxmVlanTci' ? 'vlanVid' : row.same;
  const rank = name === 'packetType' ? -1 : standsFor === undefined ? byName.size : fieldNamed(standsFor).rank;
  const field: Field = { ...row, name: name as FieldName, index: byName.size, rank };
  byName.set(name, field);
  (row.experimenter ? byExperimenter : byClass).getOrInsert(row.space, [])[row.code] = field;
  if (row.same !== undefined && row.space <= NXM_NX.id) niciraSpellings.set(row.same, field.name);
}

export function fieldNamed(name: string): Field {
  const field = byName.get(name);
  if (field === undefined) throw new EncodeError('field', `${name} is not a match field`);
  return field;
}

export function fieldAt(oxmClass: number, code: number, experimenter?: number): Field | undefined {
  return (experimenter === undefined ? byClass.get(oxmClass) : byExperimenter.get(experimenter))?.[code];
}

/** The field of which this one may be another spelling. */
export function standardField(name: FieldName): FieldName {
  return (fieldNamed(name).same ?? name) as FieldName;
}

/** The spelling that Open vSwitch gives a field inside Nicira's actions. */
export function niciraField(name: FieldName): FieldName {
  const standard = standardField(name);
  return niciraSpellings.get(standard) ?? standard;
}
