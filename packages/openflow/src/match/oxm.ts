import { DecodeError, EncodeError } from '../errors.ts';
import { type Field, fieldAt, fieldNamed } from '../model/fields.ts';
import type { KnownField, Match, MatchField, UnknownField } from '../model/match.ts';
import type { FieldId } from '../model/multipart.ts';
import { checkList, type Layout } from '../wire/layout.ts';
import { paddingOf, type Reader } from '../wire/reader.ts';
import type { Writer } from '../wire/writer.ts';
import { checkBigInt, checkNumber, readBigInt, readValue, writeBigInt, writeValue } from './values.ts';

const EXPERIMENTER_CLASS = 0xffff;
const MATCH_TYPE_OXM = 1;

/** The length in a field's header, which counts an experimenter id. */
function payloadLength(field: Field, masked: boolean): number {
  return (masked ? field.size * 2 : field.size) + (field.experimenter ? 4 : 0);
}

/** The size that a value of variable size is given: tunnel options come in multiples of four bytes. */
function usualSize({ value, mask = 0n }: KnownField): number {
  return Math.ceil(((value as bigint) | (mask as bigint)).toString(16).length / 8) * 4;
}

function readVariable(reader: Reader, field: Field, size: number, masked: boolean): KnownField {
  const entry: KnownField = { field: field.name, value: readBigInt(reader, size) };
  if (masked) entry.mask = readBigInt(reader, size);
  if (size !== usualSize(entry)) entry.length = size;
  return entry;
}

function writeVariable(writer: Writer, field: Field, entry: KnownField): void {
  const parts = entry.mask === undefined ? [entry.value] : [entry.value, entry.mask];
  for (const part of parts) checkBigInt(part, field.bits, field.name);
  const size = entry.length ?? usualSize(entry);
  writeHeader(writer, field, entry.mask !== undefined, size * parts.length);
  for (const part of parts) writeBigInt(writer, part, size, field.name);
}

function writeHeader(writer: Writer, field: Field, masked: boolean, length = payloadLength(field, masked)): void {
  writer.u16(field.experimenter ? EXPERIMENTER_CLASS : field.space);
  writer.u8((field.code << 1) | (masked ? 1 : 0));
  writer.u8(length, 'length');
  if (field.experimenter) writer.u32(field.space);
}

type UnknownId = Pick<UnknownField, 'oxmClass' | 'code' | 'experimenter'>;

function writeUnknownHeader(writer: Writer, id: UnknownId, masked: boolean, length: number): void {
  if ((id.oxmClass === EXPERIMENTER_CLASS) !== (id.experimenter !== undefined)) {
    throw new EncodeError('experimenter', 'belongs to fields of class 0xffff, and to all of them');
  }
  writer.u16(id.oxmClass, 'oxmClass');
  writer.u8((checkNumber(id.code, 7, 'code') << 1) | (masked ? 1 : 0));
  writer.u8(length, 'field length');
  if (id.experimenter !== undefined) writer.u32(id.experimenter, 'experimenter');
}

export function readField(reader: Reader): MatchField {
  const header = reader.u32();
  const oxmClass = header >>> 16;
  const code = (header >>> 9) & 0x7f;
  const masked = (header & 0x100) !== 0;
  const experimenter = oxmClass === EXPERIMENTER_CLASS ? reader.u32() : undefined;
  const field = fieldAt(oxmClass, code, experimenter);
  if (field?.variable) {
    const size = (header & 0xff) / (masked ? 2 : 1);
    if (Number.isInteger(size) && size <= field.size) return readVariable(reader, field, size, masked);
  } else if (field !== undefined && payloadLength(field, masked) === (header & 0xff)) {
    const value = readValue(reader, field);
    // A value too wide for its field would be refused on the way back, so it stays bytes.
    if (typeof value !== 'number' || field.bits === 32 || value >>> field.bits === 0) {
      return masked ? { field: field.name, value, mask: readValue(reader, field) } : { field: field.name, value };
    }
    reader.offset -= field.size;
  }
  const length = (header & 0xff) - (experimenter === undefined ? 0 : 4);
  if (length < 0 || (masked && length % 2 === 1)) {
    throw new DecodeError(`match field ${oxmClass}:${code} has the impossible length ${header & 0xff}`);
  }
  const unknown: UnknownField = { field: 'unknown', oxmClass, code, value: reader.bytes(masked ? length / 2 : length) };
  if (masked) unknown.mask = reader.bytes(length / 2);
  if (experimenter !== undefined) unknown.experimenter = experimenter;
  return unknown;
}

export function writeField(writer: Writer, entry: MatchField): void {
  if (entry.field === 'unknown') {
    const { value, mask } = entry;
    if (mask !== undefined && mask.length !== value.length)
      throw new EncodeError('mask', 'must be as long as its value');
    const length = value.length + (mask?.length ?? 0) + (entry.experimenter === undefined ? 0 : 4);
    writeUnknownHeader(writer, entry, mask !== undefined, length);
    writer.bytes(value, 'value');
    if (mask !== undefined) writer.bytes(mask, 'mask');
    return;
  }
  const field = fieldNamed(entry.field);
  if (field.variable) {
    writeVariable(writer, field, entry);
    return;
  }
  writeHeader(writer, field, entry.mask !== undefined);
  writeValue(writer, field, entry.value, field.bits);
  if (entry.mask !== undefined) writeValue(writer, field, entry.mask, field.size * 8);
}

export const oxmField: Layout<MatchField> = { read: readField, write: writeField };

/** A field's header alone, as table features and Nicira's actions name a field. */
export const fieldId: Layout<FieldId> = {
  read(reader) {
    const header = reader.u32();
    const oxmClass = header >>> 16;
    const code = (header >>> 9) & 0x7f;
    const masked = (header & 0x100) !== 0;
    const length = header & 0xff;
    const experimenter = oxmClass === EXPERIMENTER_CLASS ? reader.u32() : undefined;
    const field = fieldAt(oxmClass, code, experimenter);
    if (field === undefined) {
      return { field: 'unknown', masked, length, oxmClass, code, ...(experimenter !== undefined && { experimenter }) };
    }
    return { field: field.name, masked, ...(length !== payloadLength(field, masked) && { length }) };
  },
  write(writer, id) {
    if (id.field === 'unknown') writeUnknownHeader(writer, id, id.masked, id.length);
    else writeHeader(writer, fieldNamed(id.field), id.masked, id.length);
  },
};

export function readOxmMatch(reader: Reader): Match {
  const type = reader.u16();
  if (type !== MATCH_TYPE_OXM) throw new DecodeError(`match type ${type} is not OXM`);
  const length = reader.u16();
  const outer = reader.enter('match', length, 4);
  const match: Match = [];
  while (reader.offset < reader.end) match.push(readField(reader));
  reader.leave('match', outer);
  reader.skip(paddingOf(length));
  return match;
}

export function writeOxmMatch(writer: Writer, match: Match): void {
  checkList(match, 'match');
  const start = writer.length;
  writer.u32(MATCH_TYPE_OXM << 16);
  for (const entry of match) writeField(writer, entry);
  writer.setU16(start + 2, writer.length - start, 'match length');
  writer.align(start);
}

export const oxmMatch: Layout<Match> = { read: readOxmMatch, write: writeOxmMatch };
