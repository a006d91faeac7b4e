import { sortMatch } from '../match/normalize.ts';
import { ETH_TYPE, IP_PROTO, PORT, VLAN } from '../model/constants.ts';
import { FIELDS, type FieldName } from '../model/fields.ts';
import type { FieldValue, KnownField, Match, MatchField } from '../model/match.ts';
import { prefixLength } from '../wire/addresses.ts';
import { widenPort } from '../wire/layout.ts';
import { toHex } from './plain.ts';

const PORT_NAMES = new Map<number, string>(Object.entries(PORT).map(([name, port]) => [port, name]));

export function formatPort(port: number): string {
  return (port !== PORT.MAX && PORT_NAMES.get(port)) || String(port);
}

export function hex(value: number | bigint, digits = 0): string {
  return digits === 0 && Number(value) === 0 ? '0' : `0x${value.toString(16).padStart(digits, '0')}`;
}

/** The names of the bits that are set, for a list of names in bit order. */
export function bitNames(bits: number, names: readonly string[]): string[] {
  return names.filter((_, bit) => bits & (1 << bit));
}

const TWO_BYTE_HEX = new Set(['dl_type', 'vlan_tci']);
const HEX = /^(reg|nsh_c|nsh_spi|pkt_mark|ct_mark|ct_state|tcp_flags|ipv6_label|dp_hash)/;
const FRAGMENT_NAMES = new Map([
  ['0/1', 'no'],
  ['0/3', 'no'],
  ['1/1', 'yes'],
  ['1/3', 'first'],
  ['3/3', 'later'],
  ['2/2', 'later'],
  ['0/2', 'not_later'],
]);

function formatValue(name: FieldName, value: FieldValue, masked: boolean): string {
  const { kind, text } = FIELDS[name];
  if (typeof value === 'string') return value;
  if (typeof value === 'bigint') return hex(value);
  if (TWO_BYTE_HEX.has(text)) return hex(value, 4);
  if (masked || HEX.test(text)) return hex(value);
  if (name === 'packetType') return `(${value >>> 16},${hex(value & 0xffff)})`;
  return kind === 'port' || name === 'nxmInPort'
    ? formatPort(kind === 'port' ? value : widenPort(value))
    : String(value);
}

/** A field's name and its value with any mask. */
export function formatField(entry: MatchField): [name: string, value: string] {
  if (entry.field === 'unknown') {
    const name = `field_${hex(entry.experimenter ?? entry.oxmClass, 4)}_${entry.code}`;
    return [name, `0x${toHex(entry.value)}${entry.mask === undefined ? '' : `/0x${toHex(entry.mask)}`}`];
  }
  const { field, value, mask } = entry;
  const { kind, text } = FIELDS[field];
  const fragment = field === 'ipFrag' ? FRAGMENT_NAMES.get(`${value}/${Number(mask ?? 3) & 3}`) : undefined;
  if (fragment !== undefined) return [text, fragment];
  if (mask === undefined) return [text, formatValue(field, value, false)];
  const length = kind === 'ipv4' || kind === 'ipv6' ? prefixLength(kind, mask as string) : undefined;
  return [text, `${formatValue(field, value, true)}/${length ?? formatValue(field, mask, true)}`];
}

/** Shorthands by Ethernet type: one for the type alone, and some for an IP protocol within it. */
const SHORTHANDS = new Map<FieldValue | undefined, [string, Record<number, string>?]>([
  [
    ETH_TYPE.IPV4,
    ['ip', { [IP_PROTO.ICMP]: 'icmp', [IP_PROTO.TCP]: 'tcp', [IP_PROTO.UDP]: 'udp', [IP_PROTO.SCTP]: 'sctp' }],
  ],
  [
    ETH_TYPE.IPV6,
    ['ipv6', { [IP_PROTO.ICMPV6]: 'icmp6', [IP_PROTO.TCP]: 'tcp6', [IP_PROTO.UDP]: 'udp6', [IP_PROTO.SCTP]: 'sctp6' }],
  ],
  [ETH_TYPE.ARP, ['arp']],
  [ETH_TYPE.MPLS, ['mpls']],
]);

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

/** A match in ovs-ofctl's notation, such as `tcp,in_port=1,tp_dst=80`; empty for one that matches everything. */
export function formatMatch(match: Match): string {
  const exact = (text: string): KnownField | undefined =>
    match.find(
      (entry): entry is KnownField =>
        entry.field !== 'unknown' && FIELDS[entry.field].text === text && entry.mask === undefined,
    );
  const [ethType, ipProto] = [exact('dl_type'), exact('nw_proto')];
  const [network, transports] = SHORTHANDS.get(ethType?.value) ?? [];
  const transport = transports?.[ipProto?.value as number];
  const rest = sortMatch(match).filter((entry) => !(network && entry === ethType) && !(transport && entry === ipProto));
  return [transport ?? network ?? [], rest.map(formatCondition)].flat().join(',');
}
