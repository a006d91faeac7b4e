import { type Version, VLAN } from '../model/constants.ts';
import { type Field, type FieldName, fieldNamed } from '../model/fields.ts';
import type { KnownField, Match, MatchField, UnknownField } from '../model/match.ts';
import { widenPort } from '../wire/layout.ts';
import { Reader } from '../wire/reader.ts';
import { Writer } from '../wire/writer.ts';
import { checkNumber, readValue, writeValue } from './values.ts';

/** Holds the largest value with its mask, so that its buffer is never replaced. */
const scratch = new Writer(256);

const SHORT_MATCH = 32;
/** Of the fields that `sortMatch` has placed so far. */
const ranks = new Float64Array(SHORT_MATCH);

/** Clears the bits outside the mask, drops a full mask, and drops the field when the mask is empty. */
function applyMask(field: Field, { value, mask }: KnownField): KnownField | undefined {
  const { name, size } = field;
  if (field.kind === 'number' || field.kind === 'port') {
    const number = checkNumber(value, field.bits, name);
    const full = 0xffffffff >>> (32 - field.bits);
    const bits = mask === undefined ? full : (checkNumber(mask, size * 8, name) & full) >>> 0;
    if (bits === 0) return undefined;
    return bits === full ? { field: name, value: number } : { field: name, value: (number & bits) >>> 0, mask: bits };
  }
  scratch.reset();
  writeValue(scratch, field, value, field.bits);
  const reader = new Reader(scratch.buffer);
  if (mask === undefined) return { field: name, value: readValue(reader, field) };
  writeValue(scratch, field, mask, field.bits);
  const bytes = scratch.buffer;
  let some = 0;
  let all = 0xff;
  for (let i = 0; i < size; i++) {
    bytes[i] &= bytes[size + i];
    some |= bytes[size + i];
    all &= bytes[size + i];
  }
  // A tunnel option with an empty mask still has to be present.
  if (some === 0 && !field.variable) return undefined;
  const masked = readValue(reader, field);
  return all === 0xff ? { field: name, value: masked } : { field: name, value: masked, mask: readValue(reader, field) };
}

function applyUnknownMask(entry: UnknownField): UnknownField | undefined {
  const { mask, ...exact } = entry;
  if (mask === undefined || mask.every((byte) => byte === 0xff)) return exact;
  if (mask.every((byte) => byte === 0)) return undefined;
  return { ...entry, value: entry.value.map((byte, i) => byte & mask[i]) };
}

/** The 32-bit registers that a wider one overlays, most significant first. */
export function overlaidRegisters({ name, kind, size }: Field): FieldName[] | undefined {
  if (kind !== 'bigint' || !/^xx?reg/.test(name)) return undefined;
  const count = size / 4;
  return Array.from({ length: count }, (_, i) => `reg${Number(name.at(-1)) * count + i}` as FieldName);
}

/** The same condition in standard fields, for a field that is laid out differently. */
function respell(field: Field, entry: KnownField): KnownField[] | undefined {
  if (field.kind === 'bigint') {
    return overlaidRegisters(field)?.map((register, i, all) => {
      const shift = BigInt((all.length - 1 - i) * 32);
      const word = (whole: bigint): number => Number((whole >> shift) & 0xffffffffn);
      return { field: register, value: word(entry.value as bigint), mask: word((entry.mask as bigint) ?? -1n) };
    });
  }
  const value = entry.value as number;
  const mask = (entry.mask as number | undefined) ?? 0xffff;
  switch (field.name) {
    case 'nxmInPort':
      return entry.mask === undefined ? [{ field: 'inPort', value: widenPort(value) }] : undefined;
    case 'nxmIpTos':
      return [{ field: 'ipDscp', value: value >> 2, mask: (mask & 0xff) >> 2 }];
    case 'nxmVlanTci':
      return [
        { field: 'vlanVid', value: value & 0x1fff, mask: mask & 0x1fff },
        { field: 'vlanPcp', value: value >> 13, mask: value === 0 && mask & VLAN.PRESENT ? 0 : mask >> 13 },
      ];
    default:
      return undefined;
  }
}

function collect(fields: Match, entry: MatchField, keepsText: boolean): void {
  if (entry.field === 'unknown') {
    const unknown = applyUnknownMask(entry);
    if (unknown !== undefined) fields.push(unknown);
    return;
  }
  const spelled = fieldNamed(entry.field);
  const field = spelled.same === undefined ? spelled : fieldNamed(spelled.same);
  const isKept = keepsText && field === spelled && entry.mask === undefined && typeof entry.value === 'string';
  const masked = isKept ? entry : applyMask(field, entry);
  if (masked === undefined) return;
  const parts = respell(field, masked);
  if (parts === undefined) fields.push(masked);
  else for (const part of parts) collect(fields, part, keepsText);
}

function rankOf(entry: MatchField): number {
  if (entry.field === 'unknown') return (entry.experimenter ?? entry.oxmClass + 8) * 128 + entry.code + 1024;
  return fieldNamed(entry.field).rank;
}

/** A copy in which every field follows its prerequisites, as 1.3 requires. */
export function sortMatch(match: Match): Match {
  // A match is short and mostly in order. Insertion then takes a fraction of the time of the built-in sort.
  if (match.length > SHORT_MATCH) return match.toSorted((a, b) => rankOf(a) - rankOf(b));
  const sorted = match.slice();
  for (let next = 0; next < match.length; next++) {
    const rank = rankOf(match[next]);
    let at = next;
    for (; at > 0 && ranks[at - 1] > rank; at--) {
      sorted[at] = sorted[at - 1];
      ranks[at] = ranks[at - 1];
    }
    sorted[at] = match[next];
    ranks[at] = rank;
  }
  return sorted;
}

/** Leaves out what another field implies. */
function isImplied(entry: MatchField, fields: Match, version: Version): boolean {
  // Packet type 0 is Ethernet, the only type there is unless a switch is set up for others. Open vSwitch leaves it out
  // beside an Ethernet field, and reports it in place of one that has an empty mask.
  if (entry.field === 'packetType') return entry.value === 0;
  // 1.0 has no way to say "any tag" but through the priority, which only tagged frames have.
  const anyTag = entry.field === 'vlanVid' && entry.value === VLAN.PRESENT && entry.mask === VLAN.PRESENT;
  return version === 1 && anyTag && fields.some(({ field }) => field === 'vlanPcp');
}

function normalize(match: Match, version: Version, keepsText: boolean): Match {
  const fields: Match = [];
  for (const entry of match) collect(fields, entry, keepsText);
  return sortMatch(fields).filter((entry) => !isImplied(entry, fields, version));
}

/** One spelling for all the ways to write a match. */
export function normalizeMatch(match: Match, version: Version): Match {
  return normalize(match, version, false);
}

/** The same for a caller that goes on to encode it: an exact address keeps its text, which has yet to be checked. */
export function normalizeForEncoding(match: Match, version: Version): Match {
  return normalize(match, version, true);
}
