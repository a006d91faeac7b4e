import { FIELDS, type FieldName, type Subfield, standardField } from '@weir/openflow';
import { NICIRA_FIELD_LEAVES } from '../definitions/nicira-vocabulary.ts';
import type { Data } from '../schema/data.ts';
import { CompileError } from './error.ts';

// How Nicira actions name fields: by a leaf, by a register's identity, or by a 32-bit NXM header.

const REGISTER_PREFIX = 'nicira-match:nxm-nx-';

const LEAVES = new Map(Object.entries(NICIRA_FIELD_LEAVES).map(([leaf, field]) => [standardField(field), leaf]));
LEAVES.set('inPort', 'of-in-port');

/** Undefined for a field of the experimenter class, whose header is longer. */
export function headerOf(field: FieldName): number | undefined {
  const { space, experimenter, code, size } = FIELDS[field];
  return experimenter ? undefined : space * 0x10000 + (code << 9) + size;
}

const FIELDS_BY_HEADER = new Map((Object.keys(FIELDS) as FieldName[]).map((field) => [headerOf(field), field]));

export function fieldOfHeader(header: number): FieldName {
  const field = FIELDS_BY_HEADER.get(header);
  if (!field) throw new CompileError(`${header} (0x${header.toString(16)}) is not the NXM header of a known field`);
  return field;
}

export function registerField(identity: string): FieldName {
  return identity.slice(REGISTER_PREFIX.length) as FieldName;
}

export function registerIdentity(field: FieldName): string | undefined {
  return field.startsWith('reg') ? REGISTER_PREFIX + field : undefined;
}

export function namedField(data: Data, owner: string): FieldName {
  if (data['nx-reg']) return registerField(data['nx-reg'] as string);
  const leaf = Object.keys(data).find((key) => key in NICIRA_FIELD_LEAVES);
  if (!leaf) throw new CompileError(`${owner} names no field`);
  return NICIRA_FIELD_LEAVES[leaf];
}

export function nameField(field: FieldName): Data | undefined {
  const register = registerIdentity(field);
  if (register) return { 'nx-reg': register };
  const leaf = LEAVES.get(standardField(field));
  return leaf === undefined ? undefined : { [leaf]: [null] };
}

export function subfield(field: FieldName, offset: number, bits: number, owner: string): Subfield {
  const { text, size } = FIELDS[field];
  if (bits < 1 || offset + bits > size * 8) {
    throw new CompileError(`${owner}: ${text} has no bits ${offset} to ${offset + bits - 1}`);
  }
  return { field, offset, bits };
}

/** Reads Nicira's `ofs_nbits`: the offset, then six bits that hold the width less one. */
export function unpackSubfield(field: FieldName, packed: number, owner: string): Subfield {
  return subfield(field, packed >> 6, (packed & 0x3f) + 1, owner);
}

export function packSubfield({ offset, bits }: Subfield): number {
  return (offset << 6) | (bits - 1);
}
