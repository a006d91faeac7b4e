import type { FieldName } from '@weir/openflow';

/** Where one match field stands in OpenDaylight's `match`. */
export interface MatchRow {
  field: FieldName;
  /** The containers that lead to the leaf. */
  within: string[];
  leaf: string;
  /** The sibling leaf that holds the mask. */
  mask: string | undefined;
  /** Whether the leaf holds `address/length`. */
  prefix: boolean;
}

const PREFIX = '/';

export function row(field: FieldName, path: string, mask?: string): MatchRow {
  const within = path.split('/');
  const leaf = within.pop() as string;
  return { field, within, leaf, mask: mask === PREFIX ? undefined : mask, prefix: mask === PREFIX };
}

/** The VLAN id is missing, since its two leaves are no value and mask. A field is shown by its first row that fits. */
export const MATCH_ROWS: MatchRow[] = [
  row('packetType', 'packet-type-match/packet-type'),
  row('inPort', 'in-port'),
  row('inPhyPort', 'in-phy-port'),
  row('metadata', 'metadata/metadata', 'metadata-mask'),
  row('tunnelId', 'tunnel/tunnel-id', 'tunnel-mask'),
  row('ethSrc', 'ethernet-match/ethernet-source/address', 'mask'),
  row('ethDst', 'ethernet-match/ethernet-destination/address', 'mask'),
  row('ethType', 'ethernet-match/ethernet-type/type'),
  row('vlanPcp', 'vlan-match/vlan-pcp'),
  row('ipProto', 'ip-match/ip-protocol'),
  row('ipDscp', 'ip-match/ip-dscp'),
  row('ipEcn', 'ip-match/ip-ecn'),
  row('ipv4Src', 'ipv4-source', PREFIX),
  row('ipv4Dst', 'ipv4-destination', PREFIX),
  row('ipv4Src', 'ipv4-source-address-no-mask', 'ipv4-source-arbitrary-bitmask'),
  row('ipv4Dst', 'ipv4-destination-address-no-mask', 'ipv4-destination-arbitrary-bitmask'),
  // Despite their names, OpenDaylight sends these two as the ordinary addresses.
  row('ipv4Src', 'tunnel-ipv4-source', PREFIX),
  row('ipv4Dst', 'tunnel-ipv4-destination', PREFIX),
  row('ipv6Src', 'ipv6-source', PREFIX),
  row('ipv6Dst', 'ipv6-destination', PREFIX),
  row('ipv6Src', 'ipv6-source-address-no-mask', 'ipv6-source-arbitrary-bitmask'),
  row('ipv6Dst', 'ipv6-destination-address-no-mask', 'ipv6-destination-arbitrary-bitmask'),
  row('ipv6NdTarget', 'ipv6-nd-target'),
  row('ipv6NdSll', 'ipv6-nd-sll'),
  row('ipv6NdTll', 'ipv6-nd-tll'),
  row('ipv6Flabel', 'ipv6-label/ipv6-flabel', 'flabel-mask'),
  row('ipv6Exthdr', 'ipv6-ext-header/ipv6-exthdr', 'ipv6-exthdr-mask'),
  row('arpOp', 'arp-op'),
  row('arpSpa', 'arp-source-transport-address', PREFIX),
  row('arpTpa', 'arp-target-transport-address', PREFIX),
  row('arpSha', 'arp-source-hardware-address/address', 'mask'),
  row('arpTha', 'arp-target-hardware-address/address', 'mask'),
  row('tcpSrc', 'tcp-source-port', 'tcp-source-port-mask'),
  row('tcpDst', 'tcp-destination-port', 'tcp-destination-port-mask'),
  row('udpSrc', 'udp-source-port', 'udp-source-port-mask'),
  row('udpDst', 'udp-destination-port', 'udp-destination-port-mask'),
  row('sctpSrc', 'sctp-source-port'),
  row('sctpDst', 'sctp-destination-port'),
  row('icmpv4Type', 'icmpv4-match/icmpv4-type'),
  row('icmpv4Code', 'icmpv4-match/icmpv4-code'),
  row('icmpv6Type', 'icmpv6-match/icmpv6-type'),
  row('icmpv6Code', 'icmpv6-match/icmpv6-code'),
  row('mplsLabel', 'protocol-match-fields/mpls-label'),
  row('mplsTc', 'protocol-match-fields/mpls-tc'),
  row('mplsBos', 'protocol-match-fields/mpls-bos'),
  row('pbbIsid', 'protocol-match-fields/pbb/pbb-isid', 'pbb-mask'),
  row('tcpFlags', 'tcp-flags-match/tcp-flags', 'tcp-flags-mask'),
];
