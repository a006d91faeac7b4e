import { EncodeError } from '../errors.ts';
import { EXPERIMENTER } from './constants.ts';

/** How a field's value is held: `port` and `number` as a number, `bigint` as one, the addresses as strings. */
export type FieldKind = 'number' | 'port' | 'bigint' | 'mac' | 'ipv4' | 'ipv6';

export interface FieldRow<Kind extends FieldKind = FieldKind> {
  /** The OXM class, or for a field of the experimenter class its experimenter id. */
  readonly space: number;
  readonly code: number;
  readonly kind: Kind;
  /** Bytes on the wire. */
  readonly size: number;
  /** Bits that carry meaning. */
  readonly bits: number;
  /** The name in ovs-ofctl's notation. */
  readonly text: string;
  /** The field of which this is another spelling. */
  readonly same: string | undefined;
}

const NXM_OF = 0x0000;
const NXM_NX = 0x0001;
const BASIC = 0x8000;
const REGISTERS = 0x8001;
const NSH = 0x005ad650;
const ONF = EXPERIMENTER.ONF;

function row<Kind extends FieldKind>(
  space: number,
  code: number,
  kind: Kind,
  size: number,
  text: string,
  { bits = size * 8, same }: { bits?: number; same?: string } = {},
): FieldRow<Kind> {
  return { space, code, kind, size, bits, text, same };
}

/** Every match field. A field comes after its prerequisites, so this is also a valid order for a match. */
export const FIELDS = {
  inPort: row(BASIC, 0, 'port', 4, 'in_port'),
  inPhyPort: row(BASIC, 1, 'port', 4, 'in_phy_port'),
  metadata: row(BASIC, 2, 'bigint', 8, 'metadata'),
  ethDst: row(BASIC, 3, 'mac', 6, 'dl_dst'),
  ethSrc: row(BASIC, 4, 'mac', 6, 'dl_src'),
  ethType: row(BASIC, 5, 'number', 2, 'dl_type'),
  vlanVid: row(BASIC, 6, 'number', 2, 'vlan_vid', { bits: 13 }),
  vlanPcp: row(BASIC, 7, 'number', 1, 'dl_vlan_pcp', { bits: 3 }),
  ipDscp: row(BASIC, 8, 'number', 1, 'ip_dscp', { bits: 6 }),
  ipEcn: row(BASIC, 9, 'number', 1, 'nw_ecn', { bits: 2 }),
  ipProto: row(BASIC, 10, 'number', 1, 'nw_proto'),
  ipv4Src: row(BASIC, 11, 'ipv4', 4, 'nw_src'),
  ipv4Dst: row(BASIC, 12, 'ipv4', 4, 'nw_dst'),
  tcpSrc: row(BASIC, 13, 'number', 2, 'tcp_src'),
  tcpDst: row(BASIC, 14, 'number', 2, 'tcp_dst'),
  udpSrc: row(BASIC, 15, 'number', 2, 'udp_src'),
  udpDst: row(BASIC, 16, 'number', 2, 'udp_dst'),
  sctpSrc: row(BASIC, 17, 'number', 2, 'sctp_src'),
  sctpDst: row(BASIC, 18, 'number', 2, 'sctp_dst'),
  icmpv4Type: row(BASIC, 19, 'number', 1, 'icmp_type'),
  icmpv4Code: row(BASIC, 20, 'number', 1, 'icmp_code'),
  arpOp: row(BASIC, 21, 'number', 2, 'arp_op'),
  arpSpa: row(BASIC, 22, 'ipv4', 4, 'arp_spa'),
  arpTpa: row(BASIC, 23, 'ipv4', 4, 'arp_tpa'),
  arpSha: row(BASIC, 24, 'mac', 6, 'arp_sha'),
  arpTha: row(BASIC, 25, 'mac', 6, 'arp_tha'),
  ipv6Src: row(BASIC, 26, 'ipv6', 16, 'ipv6_src'),
  ipv6Dst: row(BASIC, 27, 'ipv6', 16, 'ipv6_dst'),
  ipv6Flabel: row(BASIC, 28, 'number', 4, 'ipv6_label', { bits: 20 }),
  icmpv6Type: row(BASIC, 29, 'number', 1, 'icmpv6_type'),
  icmpv6Code: row(BASIC, 30, 'number', 1, 'icmpv6_code'),
  ipv6NdTarget: row(BASIC, 31, 'ipv6', 16, 'nd_target'),
  ipv6NdSll: row(BASIC, 32, 'mac', 6, 'nd_sll'),
  ipv6NdTll: row(BASIC, 33, 'mac', 6, 'nd_tll'),
  mplsLabel: row(BASIC, 34, 'number', 4, 'mpls_label', { bits: 20 }),
  mplsTc: row(BASIC, 35, 'number', 1, 'mpls_tc', { bits: 3 }),
  mplsBos: row(BASIC, 36, 'number', 1, 'mpls_bos', { bits: 1 }),
  pbbIsid: row(BASIC, 37, 'number', 3, 'pbb_isid'),
  tunnelId: row(BASIC, 38, 'bigint', 8, 'tun_id'),
  ipv6Exthdr: row(BASIC, 39, 'number', 2, 'ipv6_exthdr', { bits: 9 }),

  // Later additions that 1.3 switches accept.
  tcpFlags: row(ONF, 42, 'number', 2, 'tcp_flags', { bits: 12 }),
  actsetOutput: row(ONF, 43, 'port', 4, 'actset_output'),
  pbbUca: row(BASIC, 41, 'number', 1, 'pbb_uca', { bits: 1 }),
  oxmTcpFlags: row(BASIC, 42, 'number', 2, 'tcp_flags', { bits: 12, same: 'tcpFlags' }),
  packetType: row(BASIC, 44, 'number', 4, 'packet_type'),
  xreg0: row(REGISTERS, 0, 'bigint', 8, 'xreg0'),
  xreg1: row(REGISTERS, 1, 'bigint', 8, 'xreg1'),
  xreg2: row(REGISTERS, 2, 'bigint', 8, 'xreg2'),
  xreg3: row(REGISTERS, 3, 'bigint', 8, 'xreg3'),
  xreg4: row(REGISTERS, 4, 'bigint', 8, 'xreg4'),
  xreg5: row(REGISTERS, 5, 'bigint', 8, 'xreg5'),
  xreg6: row(REGISTERS, 6, 'bigint', 8, 'xreg6'),
  xreg7: row(REGISTERS, 7, 'bigint', 8, 'xreg7'),

  // Nicira's fields.
  reg0: row(NXM_NX, 0, 'number', 4, 'reg0'),
  reg1: row(NXM_NX, 1, 'number', 4, 'reg1'),
  reg2: row(NXM_NX, 2, 'number', 4, 'reg2'),
  reg3: row(NXM_NX, 3, 'number', 4, 'reg3'),
  reg4: row(NXM_NX, 4, 'number', 4, 'reg4'),
  reg5: row(NXM_NX, 5, 'number', 4, 'reg5'),
  reg6: row(NXM_NX, 6, 'number', 4, 'reg6'),
  reg7: row(NXM_NX, 7, 'number', 4, 'reg7'),
  reg8: row(NXM_NX, 8, 'number', 4, 'reg8'),
  reg9: row(NXM_NX, 9, 'number', 4, 'reg9'),
  reg10: row(NXM_NX, 10, 'number', 4, 'reg10'),
  reg11: row(NXM_NX, 11, 'number', 4, 'reg11'),
  reg12: row(NXM_NX, 12, 'number', 4, 'reg12'),
  reg13: row(NXM_NX, 13, 'number', 4, 'reg13'),
  reg14: row(NXM_NX, 14, 'number', 4, 'reg14'),
  reg15: row(NXM_NX, 15, 'number', 4, 'reg15'),
  xxreg0: row(NXM_NX, 111, 'bigint', 16, 'xxreg0'),
  xxreg1: row(NXM_NX, 112, 'bigint', 16, 'xxreg1'),
  xxreg2: row(NXM_NX, 113, 'bigint', 16, 'xxreg2'),
  xxreg3: row(NXM_NX, 114, 'bigint', 16, 'xxreg3'),
  ipFrag: row(NXM_NX, 26, 'number', 1, 'nw_frag', { bits: 2 }),
  ipTtl: row(NXM_NX, 29, 'number', 1, 'nw_ttl'),
  mplsTtl: row(NXM_NX, 30, 'number', 1, 'mpls_ttl'),
  tunSrc: row(NXM_NX, 31, 'ipv4', 4, 'tun_src'),
  tunDst: row(NXM_NX, 32, 'ipv4', 4, 'tun_dst'),
  pktMark: row(NXM_NX, 33, 'number', 4, 'pkt_mark'),
  dpHash: row(NXM_NX, 35, 'number', 4, 'dp_hash'),
  recircId: row(NXM_NX, 36, 'number', 4, 'recirc_id'),
  conjId: row(NXM_NX, 37, 'number', 4, 'conj_id'),
  tunGbpId: row(NXM_NX, 38, 'number', 2, 'tun_gbp_id'),
  tunGbpFlags: row(NXM_NX, 39, 'number', 1, 'tun_gbp_flags'),
  tunFlags: row(NXM_NX, 104, 'number', 2, 'tun_flags', { bits: 1 }),
  ctState: row(NXM_NX, 105, 'number', 4, 'ct_state', { bits: 8 }),
  ctZone: row(NXM_NX, 106, 'number', 2, 'ct_zone'),
  ctMark: row(NXM_NX, 107, 'number', 4, 'ct_mark'),
  ctLabel: row(NXM_NX, 108, 'bigint', 16, 'ct_label'),
  tunIpv6Src: row(NXM_NX, 109, 'ipv6', 16, 'tun_ipv6_src'),
  tunIpv6Dst: row(NXM_NX, 110, 'ipv6', 16, 'tun_ipv6_dst'),
  ctNwProto: row(NXM_NX, 119, 'number', 1, 'ct_nw_proto'),
  ctNwSrc: row(NXM_NX, 120, 'ipv4', 4, 'ct_nw_src'),
  ctNwDst: row(NXM_NX, 121, 'ipv4', 4, 'ct_nw_dst'),
  ctIpv6Src: row(NXM_NX, 122, 'ipv6', 16, 'ct_ipv6_src'),
  ctIpv6Dst: row(NXM_NX, 123, 'ipv6', 16, 'ct_ipv6_dst'),
  ctTpSrc: row(NXM_NX, 124, 'number', 2, 'ct_tp_src'),
  ctTpDst: row(NXM_NX, 125, 'number', 2, 'ct_tp_dst'),
  nshFlags: row(NSH, 1, 'number', 1, 'nsh_flags'),
  nshMdtype: row(NSH, 2, 'number', 1, 'nsh_mdtype'),
  nshNp: row(NSH, 3, 'number', 1, 'nsh_np'),
  nshSpi: row(NSH, 4, 'number', 4, 'nsh_spi', { bits: 24 }),
  nshSi: row(NSH, 5, 'number', 1, 'nsh_si'),
  nshC1: row(NSH, 6, 'number', 4, 'nsh_c1'),
  nshC2: row(NSH, 7, 'number', 4, 'nsh_c2'),
  nshC3: row(NSH, 8, 'number', 4, 'nsh_c3'),
  nshC4: row(NSH, 9, 'number', 4, 'nsh_c4'),
  nshTtl: row(NSH, 10, 'number', 1, 'nsh_ttl', { bits: 6 }),

  // Nicira's spellings of the standard fields. The first three are laid out differently from their namesakes.
  nxmInPort: row(NXM_OF, 0, 'number', 2, 'in_port'),
  nxmVlanTci: row(NXM_OF, 4, 'number', 2, 'vlan_tci'),
  nxmIpTos: row(NXM_OF, 5, 'number', 1, 'nw_tos'),
  nxmEthDst: row(NXM_OF, 1, 'mac', 6, 'dl_dst', { same: 'ethDst' }),
  nxmEthSrc: row(NXM_OF, 2, 'mac', 6, 'dl_src', { same: 'ethSrc' }),
  nxmEthType: row(NXM_OF, 3, 'number', 2, 'dl_type', { same: 'ethType' }),
  nxmIpProto: row(NXM_OF, 6, 'number', 1, 'nw_proto', { same: 'ipProto' }),
  nxmIpv4Src: row(NXM_OF, 7, 'ipv4', 4, 'nw_src', { same: 'ipv4Src' }),
  nxmIpv4Dst: row(NXM_OF, 8, 'ipv4', 4, 'nw_dst', { same: 'ipv4Dst' }),
  nxmTcpSrc: row(NXM_OF, 9, 'number', 2, 'tcp_src', { same: 'tcpSrc' }),
  nxmTcpDst: row(NXM_OF, 10, 'number', 2, 'tcp_dst', { same: 'tcpDst' }),
  nxmUdpSrc: row(NXM_OF, 11, 'number', 2, 'udp_src', { same: 'udpSrc' }),
  nxmUdpDst: row(NXM_OF, 12, 'number', 2, 'udp_dst', { same: 'udpDst' }),
  nxmIcmpv4Type: row(NXM_OF, 13, 'number', 1, 'icmp_type', { same: 'icmpv4Type' }),
  nxmIcmpv4Code: row(NXM_OF, 14, 'number', 1, 'icmp_code', { same: 'icmpv4Code' }),
  nxmArpOp: row(NXM_OF, 15, 'number', 2, 'arp_op', { same: 'arpOp' }),
  nxmArpSpa: row(NXM_OF, 16, 'ipv4', 4, 'arp_spa', { same: 'arpSpa' }),
  nxmArpTpa: row(NXM_OF, 17, 'ipv4', 4, 'arp_tpa', { same: 'arpTpa' }),
  nxmTunnelId: row(NXM_NX, 16, 'bigint', 8, 'tun_id', { same: 'tunnelId' }),
  nxmArpSha: row(NXM_NX, 17, 'mac', 6, 'arp_sha', { same: 'arpSha' }),
  nxmArpTha: row(NXM_NX, 18, 'mac', 6, 'arp_tha', { same: 'arpTha' }),
  nxmIpv6Src: row(NXM_NX, 19, 'ipv6', 16, 'ipv6_src', { same: 'ipv6Src' }),
  nxmIpv6Dst: row(NXM_NX, 20, 'ipv6', 16, 'ipv6_dst', { same: 'ipv6Dst' }),
  nxmIcmpv6Type: row(NXM_NX, 21, 'number', 1, 'icmpv6_type', { same: 'icmpv6Type' }),
  nxmIcmpv6Code: row(NXM_NX, 22, 'number', 1, 'icmpv6_code', { same: 'icmpv6Code' }),
  nxmIpv6NdTarget: row(NXM_NX, 23, 'ipv6', 16, 'nd_target', { same: 'ipv6NdTarget' }),
  nxmIpv6NdSll: row(NXM_NX, 24, 'mac', 6, 'nd_sll', { same: 'ipv6NdSll' }),
  nxmIpv6NdTll: row(NXM_NX, 25, 'mac', 6, 'nd_tll', { same: 'ipv6NdTll' }),
  nxmIpv6Flabel: row(NXM_NX, 27, 'number', 4, 'ipv6_label', { bits: 20, same: 'ipv6Flabel' }),
  nxmIpEcn: row(NXM_NX, 28, 'number', 1, 'nw_ecn', { bits: 2, same: 'ipEcn' }),
  nxmTcpFlags: row(NXM_NX, 34, 'number', 2, 'tcp_flags', { bits: 12, same: 'tcpFlags' }),
};

export type FieldName = keyof typeof FIELDS;

/** A row with its name and its place in the table. */
export interface Field extends FieldRow {
  readonly name: FieldName;
  readonly rank: number;
}

const byName = new Map<string, Field>();
const bySpace = new Map<number, Field[]>();
for (const [name, row] of Object.entries(FIELDS)) {
  const field: Field = { ...row, name: name as FieldName, rank: byName.size };
  byName.set(name, field);
  bySpace.getOrInsert(row.space, [])[row.code] = field;
}

export function fieldNamed(name: string): Field {
  const field = byName.get(name);
  if (field === undefined) throw new EncodeError('field', `${name} is not a match field`);
  return field;
}

export function fieldAt(space: number, code: number): Field | undefined {
  return bySpace.get(space)?.[code];
}
