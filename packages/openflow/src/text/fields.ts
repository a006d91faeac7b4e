import { EncodeError } from '../errors.ts';
import { fieldToBigInt, ones } from '../match/values.ts';
import type { Subfield } from '../model/actions.ts';
import { FIELDS, type Field, type FieldName, fieldNamed, niciraField } from '../model/fields.ts';
import type { FieldValue, MatchField, UnknownField } from '../model/match.ts';
import { type AddressKind, prefixLength } from '../wire/addresses.ts';
import { widenPort } from '../wire/layout.ts';
import { toHex } from './plain.ts';
import {
  bitNames,
  formatPort,
  hex,
  isInteger,
  type PortNames,
  parseBetween,
  parseBigInt,
  parseBytes,
  parseChoice,
  parsePort,
  parseShortPort,
} from './scalars.ts';
import type { Span } from './span.ts';

/** A value as an integer. Without a mask all of its bits count. */
export interface Bits {
  value: bigint;
  mask?: bigint;
}

const BY_WORD = new Map<string, Field>();
for (const name of Object.keys(FIELDS)) {
  const field = fieldNamed(name);
  // A later row takes a shared word, which makes `in_port` the 16-bit field, as it is to ovs-ofctl.
  if (field.same === undefined)
    for (const word of [field.text, field.setText, ...field.aliases]) BY_WORD.set(word, field);
  BY_WORD.set(field.header, fieldNamed(field.same ?? name));
}

export const FIELD_WORDS: readonly string[] = [...BY_WORD.keys()];

export function findField(word: string): Field | undefined {
  return BY_WORD.get(word);
}

export function parseFieldName(span: Span): Field {
  return findField(span.text) ?? span.fail(`${span.quoted} is not a field`, FIELD_WORDS);
}

const FRAGMENTS: Record<string, [value: number, mask: number]> = {
  no: [0, 3],
  yes: [1, 1],
  first: [1, 3],
  later: [3, 3],
  not_later: [0, 2],
};
/** Other masks that select the same packets, and that ovs-ofctl prints by the same words. */
const FRAGMENT_SYNONYMS: typeof FRAGMENTS = { no: [0, 1], later: [2, 2] };

function fragmentName(value: number, mask: number, names: typeof FRAGMENTS): string | undefined {
  return Object.keys(names).find((name) => names[name][0] === value && names[name][1] === (mask & 3));
}

function formatFlags(names: readonly string[], value: number, mask: number | undefined): string {
  if (mask === undefined) return bitNames(value, names).join('|') || '0';
  const signed = names.map((name, bit) => `${value & (1 << bit) ? '+' : '-'}${name}`);
  return bitNames(mask, signed).join('') || '0/0';
}

/** With `verbatim`, a value that has no word of its own is written as a number, which only Weir reads. */
export function formatValue(name: FieldName, value: FieldValue, mask?: FieldValue, verbatim = false): string {
  const { kind, style } = FIELDS[name];
  if (typeof value === 'string') {
    if (mask === undefined) return value;
    return `${value}/${(kind === 'mac' ? undefined : prefixLength(kind as AddressKind, mask as string)) ?? mask}`;
  }
  const [number, bits] = [Number(value), mask as number | undefined];
  if (typeof style !== 'string') return formatFlags(style, number, bits);
  if (style === 'fragment') {
    const synonym = verbatim ? undefined : fragmentName(number, bits ?? 3, FRAGMENT_SYNONYMS);
    const word = fragmentName(number, bits ?? 3, FRAGMENTS) ?? synonym;
    if (word !== undefined) return word;
  }
  const digits = style === 'hex4' ? 4 : 0;
  if (mask !== undefined) return `${hex(value, digits)}/${hex(mask as number | bigint, digits)}`;
  if (style === 'port') return formatPort(kind === 'port' ? number : widenPort(number));
  if (style === 'packetType') return `(${number >>> 16},${hex(number & 0xffff)})`;
  return style === 'hex' || style === 'hex4' ? hex(value, digits) : String(value);
}

/** A field's name and its value with any mask. */
export function formatField(entry: MatchField, verbatim = false): [name: string, value: string] {
  if (entry.field !== 'unknown') {
    return [FIELDS[entry.field].text, formatValue(entry.field, entry.value, entry.mask, verbatim)];
  }
  const space = entry.experimenter === undefined ? hex(entry.oxmClass, 4) : hex(entry.experimenter, 8);
  const mask = entry.mask === undefined ? '' : `/0x${toHex(entry.mask)}`;
  return [`field_${space}_${entry.code}`, `0x${toHex(entry.value)}${mask}`];
}

const MAX_PAYLOAD = 255;

/** Reads what `formatField` prints for a field that has no name, or gives undefined for any other name. */
export function parseUnknownField(name: Span, text: Span): UnknownField | undefined {
  const [, space, code] = /^field_(0x(?:[\da-f]{4}){1,2})_(\d{1,3})$/.exec(name.text) ?? [];
  if (space === undefined || Number(code) > 127 || space === '0xffff') return undefined;
  const [value, mask] = text.cut('/').map((part) => part && parseBytes(part, name.text)) as [Uint8Array, Uint8Array?];
  const id = space.length > 6 ? { oxmClass: 0xffff, experimenter: Number(space) } : { oxmClass: Number(space) };
  if (mask !== undefined && mask.length !== value.length) text.fail('a mask must be as long as its value');
  const room = MAX_PAYLOAD - ('experimenter' in id ? 4 : 0);
  if (value.length + (mask?.length ?? 0) > room) text.fail(`a field holds at most ${room} bytes`);
  return { field: 'unknown', ...id, code: Number(code), value, ...(mask && { mask }) };
}

const ADDRESS_TITLES = { mac: 'a MAC address', ipv4: 'an IPv4 address', ipv6: 'an IPv6 address' };

function parseAddress(field: Field, span: Span): bigint {
  // ovs-ofctl lets the bytes of a MAC address have one digit.
  const text = field.kind === 'mac' && span.text.length < 17 ? span.text.replace(/\b\w\b/g, '0$&') : span.text;
  try {
    return fieldToBigInt(field.name, text);
  } catch (error) {
    if (!(error instanceof EncodeError)) throw error;
    return span.fail(`${field.text} takes ${ADDRESS_TITLES[field.kind as AddressKind]}, not ${span.quoted}`);
  }
}

function parseAddressMask(field: Field, span: Span): bigint {
  if (field.kind === 'mac' || !/^\d+$/.test(span.text)) return parseAddress(field, span);
  const length = Number(span.text);
  if (length > field.bits) span.fail(`a prefix length is from 0 to ${field.bits}, not ${span.quoted}`);
  return ones(field.bits) ^ ones(field.bits - length);
}

/** Reads `+syn-ack`, which leaves the other flags open, or `syn|ack`, which requires them to be clear. */
function parseFlags(field: Field, names: readonly string[], span: Span): Bits {
  const signed = /^[+-]/.test(span.text);
  let [value, mask] = [0n, 0n];
  for (const found of span.text.matchAll(signed ? /([+-])([^+-]*)/g : /(^|\|)([^|]*)/g)) {
    const word = span.slice(found.index + found[1].length, found.index + found[0].length);
    const bit = 1n << BigInt(parseChoice(word, names, `a flag of ${field.text}`));
    if (signed && mask & bit) word.fail(`the flag ${word.text} is given twice`);
    mask |= bit;
    if (found[1] !== '-') value |= bit;
  }
  return signed ? { value, mask } : { value };
}

function parsePacketType(span: Span): bigint {
  const parts = /^\(.*\)$/.test(span.text) ? span.slice(1, -1).positional() : [];
  if (parts.length !== 2) span.fail(`packet_type takes (namespace,type), such as (1,0x800), not ${span.quoted}`);
  return (parseBigInt(parts[0], 16, 'a namespace') << 16n) | parseBigInt(parts[1], 16, 'a type');
}

/** Reads a field's value with any mask, in the field's own style. Bits outside the mask are cleared. */
export function parseValue(field: Field, span: Span, ports: PortNames | undefined): Bits {
  const { kind, style, text, size } = field;
  const [given, givenMask] = span.cut('/');
  if (style === 'port' && !(givenMask && isInteger(given))) {
    return { value: BigInt(kind === 'port' ? parsePort(span, ports) : parseShortPort(span, ports) & 0xffff) };
  }
  const isAddress = kind in ADDRESS_TITLES;
  if (!isAddress && !/^\d/.test(span.text)) {
    if (typeof style !== 'string') return parseFlags(field, style, span);
    if (style === 'packetType') return { value: parsePacketType(span) };
    if (style === 'fragment') {
      const [value, mask] = Object.values(FRAGMENTS)[parseChoice(span, Object.keys(FRAGMENTS), text)];
      return { value: BigInt(value), mask: BigInt(mask) };
    }
  }
  const value = isAddress ? parseAddress(field, given) : parseBigInt(given, field.bits, text);
  if (givenMask === undefined) return { value };
  const mask = isAddress ? parseAddressMask(field, givenMask) : parseBigInt(givenMask, size * 8, `the mask of ${text}`);
  return mask === ones(size * 8) ? { value } : { value: value & mask, mask };
}

export function formatSubfield({ field, offset, bits }: Subfield): string {
  const { text, setText, width } = FIELDS[field];
  const name = field === 'inPort' ? setText : text;
  if (offset === 0 && bits === width) return `${name}[]`;
  return bits === 1 ? `${name}[${offset}]` : `${name}[${offset}..${offset + bits - 1}]`;
}

/** Whether the text names a field, with or without a range of bits. */
export function isSubfield(span: Span): boolean {
  return findField(span.cut('[')[0].text) !== undefined;
}

/** Reads `name`, `name[]`, `name[bit]` or `name[first..last]`. */
export function parseSubfield(span: Span, maxBits = Number.POSITIVE_INFINITY): Subfield {
  const [name, rest] = span.cut('[');
  const { name: field, width, text } = parseFieldName(name);
  let [offset, end] = [0, width - 1];
  if (rest !== undefined && rest.text !== ']') {
    if (!rest.text.endsWith(']')) span.fail(`write bits as ${text}[3] or ${text}[0..3], not ${span.quoted}`);
    const [first, last = first] = rest.slice(0, -1).cut('..');
    offset = parseBetween(first, 0, width - 1, `a bit of ${text}`);
    end = parseBetween(last, offset, width - 1, `the last bit of this part of ${text}`);
  }
  const bits = end - offset + 1;
  if (bits > maxBits) span.fail(`${span.text} has ${bits} bits, but at most ${maxBits} can be used here`);
  return { field: niciraField(field), offset, bits };
}

/** A subfield that an action writes. */
export function parseDestination(span: Span, maxBits?: number): Subfield {
  const subfield = parseSubfield(span, maxBits);
  const { writable, text } = FIELDS[subfield.field];
  return writable ? subfield : span.fail(`${text} is read-only`);
}
