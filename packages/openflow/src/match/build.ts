import { EncodeError } from '../errors.ts';
import { type Field, type FieldName, fieldNamed } from '../model/fields.ts';
import type { FieldValue, KnownField, Match, MatchSpec, ValueOf } from '../model/match.ts';
import { warnOnce } from '../warnings.ts';
import { type AddressKind, canonicalAddress, prefixMask } from '../wire/addresses.ts';
import { sortMatch } from './normalize.ts';
import { fieldFromBigInt, fieldToBigInt } from './values.ts';

const CANONICAL_MAC = /^[\da-f]{2}(?::[\da-f]{2}){5}$/;

function addressField(field: FieldName, kind: AddressKind, text: string): KnownField {
  // An address that was read from a packet is canonical already, and checking that is quicker than rewriting it.
  if (kind === 'mac' && CANONICAL_MAC.test(text)) return { field, value: text };
  const slash = text.indexOf('/');
  if (slash < 0) return { field, value: canonicalAddress(kind, text, field) };
  const value = canonicalAddress(kind, text.slice(0, slash), field);
  const suffix = text.slice(slash + 1);
  const isLength = /^\d+$/.test(suffix);
  const mask = isLength ? prefixMask(kind, Number(suffix), `${field} prefix`) : canonicalAddress(kind, suffix, field);
  return withoutHostBits({ field, value, mask });
}

function toField(
  { name: field, kind }: Field,
  given: FieldValue | { value: FieldValue; mask: FieldValue },
): KnownField {
  const isAddress = kind === 'mac' || kind === 'ipv4' || kind === 'ipv6';
  if (typeof given !== 'object') {
    if (!isAddress) return { field, value: given };
    if (typeof given !== 'string') throw new EncodeError(field, `must be an address, not ${given}`);
    return addressField(field, kind, given);
  }
  if (given?.value === undefined) throw new EncodeError(field, 'must be a value, or an object with value and mask');
  const { value, mask } = given;
  return isAddress ? addressField(field, kind, `${value}/${mask}`) : withoutHostBits({ field, value, mask });
}

/**
 * Builds a match, such as `match({ ethType: 0x0800, ipv4Dst: '10.0.0.0/24' })`, with its fields in a valid order.
 * It adds no prerequisites. It clears host bits, which a 1.3 switch would refuse. A field whose value is undefined is
 * left out with a warning, unless every value is: that would match all packets, and is refused.
 */
export function match(spec: MatchSpec): Match {
  const fields: Match = [];
  let leftOut: string[] | undefined;
  for (const name in spec) {
    const given = spec[name as FieldName];
    const field = fieldNamed(name);
    if (given !== undefined) fields.push(toField(field, given));
    else leftOut = [...(leftOut ?? []), name];
  }
  if (fields.length === 0) checkEmpty(spec, leftOut);
  else if (leftOut !== undefined) warnOnce(`match() left out ${leftOut.join(', ')}: the value is undefined`);
  return sortMatch(fields);
}

/** Only `{}` asks for every packet. A promise, a Map or a `Packet` has no keys either, but is a slip. */
function checkEmpty(spec: unknown, leftOut: string[] | undefined): void {
  if (leftOut !== undefined) {
    throw new EncodeError(leftOut.join(', '), 'is undefined, so this match would take every packet');
  }
  if (!isPlainObject(spec)) throw new EncodeError('match()', 'takes a plain object of fields and their values');
}

export function isPlainObject(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return [null, Object.prototype].includes(Object.getPrototypeOf(value));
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
