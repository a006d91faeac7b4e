import { sortMatch } from '../match/normalize.ts';
import { ETH_TYPE, IP_PROTO, VLAN } from '../model/constants.ts';
import { FIELDS, type FieldName, standardField } from '../model/fields.ts';
import type { Match, MatchField } from '../model/match.ts';
import { formatField } from './fields.ts';
import { hex } from './scalars.ts';

/** Words that stand for an Ethernet type, or for one with an IP protocol. */
export const SHORTHANDS: ReadonlyMap<string, [ethType: number, ipProto?: number]> = new Map([
  ['icmp', [ETH_TYPE.IPV4, IP_PROTO.ICMP]],
  ['tcp', [ETH_TYPE.IPV4, IP_PROTO.TCP]],
  ['udp', [ETH_TYPE.IPV4, IP_PROTO.UDP]],
  ['sctp', [ETH_TYPE.IPV4, IP_PROTO.SCTP]],
  ['icmp6', [ETH_TYPE.IPV6, IP_PROTO.ICMPV6]],
  ['tcp6', [ETH_TYPE.IPV6, IP_PROTO.TCP]],
  ['udp6', [ETH_TYPE.IPV6, IP_PROTO.UDP]],
  ['sctp6', [ETH_TYPE.IPV6, IP_PROTO.SCTP]],
  ['ip', [ETH_TYPE.IPV4]],
  ['ipv6', [ETH_TYPE.IPV6]],
  ['arp', [ETH_TYPE.ARP]],
  ['rarp', [ETH_TYPE.RARP]],
  ['mpls', [ETH_TYPE.MPLS]],
  ['mplsm', [ETH_TYPE.MPLS_MULTICAST]],
  // A match is printed with the first word that fits, so these three are only read.
  ['ipv4', [ETH_TYPE.IPV4]],
  ['ip4', [ETH_TYPE.IPV4]],
  ['ip6', [ETH_TYPE.IPV6]],
]);
const WORDS = Array.from(SHORTHANDS, ([word, [type, protocol]]) => ({ word, type, protocol }));

function formatCondition(entry: MatchField): string {
  if (entry.field !== 'unknown' && entry.mask === undefined && typeof entry.value === 'number') {
    const { field, value } = entry;
    if (field === 'vlanVid' && value >= VLAN.PRESENT) return `dl_vlan=${value - VLAN.PRESENT}`;
    if (field === 'ipDscp') return `nw_tos=${value << 2}`;
    if (/^(tcp|udp|sctp)_(src|dst)$/.test(FIELDS[field].text)) return `tp_${FIELDS[field].text.slice(-3)}=${value}`;
  }
  if (entry.field === 'vlanVid')
    return `vlan_tci=${hex(entry.value as number, 4)}/${hex((entry.mask as number) ?? 0x1fff, 4)}`;
  return formatField(entry).join('=');
}

/**
 * A match in ovs-ofctl's notation, such as `tcp,in_port=1,tp_dst=80`; empty for one that matches everything.
 * With `verbatim` each field has its own name and its exact mask, so that the text needs no context to be read back.
 */
export function formatMatch(match: Match, options?: { verbatim?: boolean }): string {
  if (options?.verbatim) return match.map((entry) => formatField(entry, true).join('=')).join(',');
  const exact = (name: FieldName): MatchField | undefined =>
    match.find((entry) => entry.field !== 'unknown' && standardField(entry.field) === name && entry.mask === undefined);
  const [ethType, ipProto] = [exact('ethType'), exact('ipProto')];
  const shorthand = WORDS.find(
    ({ type, protocol }) => type === ethType?.value && (protocol === undefined || protocol === ipProto?.value),
  );
  const parts = shorthand ? [shorthand.word] : [];
  for (const entry of sortMatch(match)) {
    const isSaid = entry === ethType ? shorthand : entry === ipProto && shorthand?.protocol !== undefined;
    if (!isSaid) parts.push(formatCondition(entry));
  }
  return parts.join(',');
}
