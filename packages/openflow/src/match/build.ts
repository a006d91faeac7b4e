import { EncodeError } from '../errors.ts';
import { type FieldName, fieldNamed } from '../model/fields.ts';
import type { FieldValue, KnownField, Match, MatchSpec, ValueOf } from '../model/match.ts';
import { type AddressKind, canonicalAddress, prefixMask } from '../wire/addresses.ts';
import { sortMatch } from './normalize.ts';
import { fieldFromBigInt, fieldToBigInt } from './values.ts';

function addressField(field: FieldName, kind: AddressKind, text: string): KnownField {
  const slash = text.indexOf('/');
  if (slash < 0) return { field, value: canonicalAddress(kind, text, field) };
  const value = canonicalAddress(kind, text.slice(0, slash), field);
  const suffix = text.slice(slash + 1);
  const isLength = /^\d+$/.test(suffix);
  const mask = isLength ? prefixMask(kind, Number(suffix), `${field} prefix`) : canonicalAddress(kind, suffix, field);
  return { field, value, mask };
}

function toField(field: FieldName, given: FieldValue | { value: FieldValue; mask: FieldValue }): KnownField {
  const { kind } = fieldNamed(field);
  if (kind === 'number' || kind === 'port' || kind === 'bigint') {
    return typeof given === 'object' ? { field, value: given.value, mask: given.mask } : { field, value: given };
  }
  if (typeof given === 'object') return addressField(field, kind, `${given.value}/${given.mask}`);
  if (typeof given !== 'string') throw new EncodeError(field, `must be an address, not ${given}`);
  return addressField(field, kind, given);
}

/**
 * Builds a match, such as `match({ ethType: 0x0800, ipv4Dst: '10.0.0.0/24' })`, with its fields in a valid order.
 * It adds no prerequisites. It clears host bits, which a 1.3 switch would refuse.
 */
export function match(spec: MatchSpec): Match {
  const fields: Match = [];
  for (const [name, given] of Object.entries(spec)) {
    if (given !== undefined) fields.push(withoutHostBits(toField(name as FieldName, given)));
  }
  return sortMatch(fields);
}

function withoutHostBits(entry: KnownField): KnownField {
  const { field, value, mask } = entry;
  if (mask === undefined) return entry;
  return { field, value: fieldFromBigInt(field, fieldToBigInt(field, value) & fieldToBigInt(field, mask)), mask };
}

/** The value of one field, without its mask. */
export function matchValue<Name extends FieldName>(fields: Match, name: Name): ValueOf<Name> | undefined {
  for (const entry of fields) if (entry.field === name) return entry.value as ValueOf<Name>;
  return undefined;
}
