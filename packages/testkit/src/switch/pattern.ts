// The switch compares matches by rules of its own, so that it can catch mistakes in the controller's normalisation.
import { FIELDS, type FieldName, fieldToBigInt, type Match, type MatchField } from '@weir/openflow';
import { Refusal } from './refusal.ts';

export interface Bits {
  value: bigint;
  mask: bigint;
}

/** The bits that a match demands, by field. */
export type Pattern = Map<string, Bits>;

export function fullMask(field: FieldName): bigint {
  return (1n << BigInt(FIELDS[field].bits)) - 1n;
}

function fromBytes(bytes: Uint8Array): bigint {
  return bytes.reduce((number, byte) => (number << 8n) | BigInt(byte), 0n);
}

function bitsOf(item: MatchField): [string, Bits] {
  if (item.field === 'unknown') {
    const mask = item.mask ? fromBytes(item.mask) : (1n << BigInt(8 * item.value.length)) - 1n;
    return [`${item.oxmClass}.${item.experimenter}.${item.code}`, { value: fromBytes(item.value) & mask, mask }];
  }
  const { field } = item;
  const mask = item.mask === undefined ? fullMask(field) : fieldToBigInt(field, item.mask) & fullMask(field);
  return [FIELDS[field].same ?? field, { value: fieldToBigInt(field, item.value) & mask, mask }];
}

export function toPattern(match: Match): Pattern {
  const pattern: Pattern = new Map();
  for (const item of match) {
    const [name, bits] = bitsOf(item);
    if (pattern.has(name)) throw new Refusal('BAD_MATCH', 'DUP_FIELD');
    if (bits.mask !== 0n) pattern.set(name, bits);
  }
  return pattern;
}

export function patternKey(pattern: Pattern): string {
  return Array.from(pattern, ([name, { value, mask }]) => `${name}=${value.toString(32)}/${mask.toString(32)}`)
    .sort()
    .join();
}

/** Whether every packet that fits `narrow` also fits `wide`. */
export function covers(wide: Pattern, narrow: Pattern): boolean {
  return wide.entries().every(([name, { value, mask }]) => {
    const other = narrow.get(name);
    return other !== undefined && (other.mask & mask) === mask && (other.value & mask) === value;
  });
}

/** Whether some packet fits both. */
export function overlaps(one: Pattern, another: Pattern): boolean {
  return one.entries().every(([name, { value, mask }]) => {
    const other = another.get(name);
    return other === undefined || ((other.value ^ value) & mask & other.mask) === 0n;
  });
}

const PREREQUISITES: [fields: RegExp, needs: FieldName, values: bigint[]][] = [
  [/^ip(Dscp|Ecn|Proto)$/, 'ethType', [0x0800n, 0x86ddn]],
  [/^ipv4/, 'ethType', [0x0800n]],
  [/^ipv6/, 'ethType', [0x86ddn]],
  [/^arp/, 'ethType', [0x0806n, 0x8035n]],
  [/^mpls/, 'ethType', [0x8847n, 0x8848n]],
  [/^tcp/, 'ipProto', [6n]],
  [/^udp/, 'ipProto', [17n]],
  [/^sctp/, 'ipProto', [132n]],
  [/^icmpv4/, 'ipProto', [1n]],
  [/^icmpv6/, 'ipProto', [58n]],
];

export function checkPrerequisites(pattern: Pattern): void {
  for (const name of pattern.keys()) {
    const rule = PREREQUISITES.find(([fields]) => fields.test(name));
    if (rule && !rule[2].includes(pattern.get(rule[1])?.value ?? -1n)) throw new Refusal('BAD_MATCH', 'BAD_PREREQ');
  }
}
