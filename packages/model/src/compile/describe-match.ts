import {
  FIELDS,
  type FieldName,
  type FieldValue,
  formatMatch,
  type KnownField,
  type Match,
  prefixLength,
  standardField,
  TRAITS,
  type Version,
  VLAN,
} from '@weir/openflow';
import { match as matchShape } from '../definitions/match.ts';
import { EXTENSION_LIST, extensionKey, NICIRA_MATCH, NICIRA_MATCHES } from '../definitions/nicira-vocabulary.ts';
import { UNMODELLED } from '../definitions/vocabulary.ts';
import type { Data, Scalar } from '../schema/data.ts';
import { maskedField } from './masks.ts';
import { MATCH_ROWS, type MatchRow } from './match-rows.ts';
import { registerIdentity } from './nicira-fields.ts';
import { portId, portName } from './ports.ts';

const ROWS = Map.groupBy(MATCH_ROWS, ({ field }) => field);
const EXTENSIONS = new Map(Object.entries(NICIRA_MATCHES).map(([name, [field]]) => [field, name]));
const IP_ADDRESSES = new Set<string>(['ipv4Src', 'ipv4Dst', 'ipv6Src', 'ipv6Dst']);

/** A match as the operational tree shows it. On 1.0 the ingress port is shown with the id of its `node`. */
export function describeMatch(match: Match, version: Version, node?: string): Data {
  const data: Data = {};
  // The model has both addresses as prefixes or both with free masks.
  const freeMasks = match.some((entry) => IP_ADDRESSES.has(entry.field) && lengthOf(entry as KnownField) === undefined);
  const unmodelled = match.filter((entry) => {
    if (entry.field === 'unknown') return true;
    const field = standardField(entry.field);
    const { value, mask } = entry;
    // A mask on the wire may have bits that the field lacks, and the model has no room for them.
    const isNarrow = mask !== undefined && FIELDS[field].bits < FIELDS[field].size * 8;
    const known = (isNarrow && maskedField(field, value, mask)) || { field, value, mask };
    if (known.field === 'vlanVid') return !describeVlan(data, known);
    return !describeStandard(data, known, freeMasks) && !describeExtension(data, known);
  });
  const inPort = match.find(({ field }) => field === 'inPort');
  if (inPort && node && !TRAITS[version].oxm) data['in-port'] = portId(node, inPort.value as number);
  if (unmodelled.length > 0) data[UNMODELLED] = formatMatch(unmodelled, { verbatim: true });
  return data;
}

function lengthOf({ field, mask }: KnownField): number | undefined {
  const { kind, bits } = FIELDS[field];
  return mask === undefined ? bits : prefixLength(kind as 'ipv4' | 'ipv6', mask as string);
}

function scalar(field: FieldName, value: FieldValue): Scalar {
  if (FIELDS[field].kind === 'port') return portName(value as number);
  return typeof value === 'bigint' ? value.toString() : value;
}

function holderAt(data: Data, within: string[]): Data {
  let holder = data;
  for (const name of within) {
    holder[name] ??= {};
    holder = holder[name] as Data;
  }
  return holder;
}

/** Whether the data already has a member of another case of the same choice, such as IPv4 beside IPv6 addresses. */
function isExcluded({ within, leaf }: MatchRow, data: Data): boolean {
  const own = matchShape.members.get(within[0] ?? leaf)?.case;
  if (own === undefined) return false;
  for (const key in data) {
    const other = matchShape.members.get(key)?.case;
    if (other !== own && other?.choice === own.choice) return true;
  }
  return false;
}

function describeStandard(data: Data, entry: KnownField, freeMasks: boolean): boolean {
  const { field, value, mask } = entry;
  const row = ROWS.get(field)?.find((candidate) => {
    if (!candidate.prefix) return mask === undefined || candidate.mask !== undefined;
    return !(freeMasks && IP_ADDRESSES.has(field)) && lengthOf(entry) !== undefined;
  });
  if (!row || isExcluded(row, data)) return false;
  const holder = holderAt(data, row.within);
  holder[row.leaf] = row.prefix ? `${value}/${lengthOf(entry)}` : scalar(field, value);
  if (row.mask && mask !== undefined) holder[row.mask] = scalar(field, mask);
  return true;
}

function describeVlan(data: Data, { value, mask }: KnownField): boolean {
  const vid = value as number;
  // In the model a present id of 0 means any tag, which leaves no way to say "the tag with id 0".
  if (vid === VLAN.PRESENT ? mask !== VLAN.PRESENT : mask !== undefined) return false;
  holderAt(data, ['vlan-match'])['vlan-id'] = { 'vlan-id': vid & 0xfff, 'vlan-id-present': (vid & VLAN.PRESENT) !== 0 };
  return true;
}

function describeExtension(data: Data, { field, value, mask }: KnownField): boolean {
  const reg = registerIdentity(field);
  const name = reg ? 'nxm-nx-reg' : EXTENSIONS.get(field);
  if (!name) return false;
  const [, leaf, masked] = NICIRA_MATCHES[name] ?? [field, 'value', true];
  if (mask !== undefined && !masked) return false;
  const content: Data = reg ? { reg } : {};
  content[leaf] = scalar(field, value);
  if (mask !== undefined) content.mask = scalar(field, mask);
  data[EXTENSION_LIST] ??= [];
  (data[EXTENSION_LIST] as Data[]).push({
    'extension-key': `${NICIRA_MATCH}:${extensionKey(reg ? `nxm-nx-${field}` : name)}`,
    extension: { [`${NICIRA_MATCH}:${name}`]: content },
  });
  return true;
}
