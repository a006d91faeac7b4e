import { DecodeError, EncodeError } from '../errors.ts';
import { fieldId } from '../match/oxm.ts';
import type { Subfield } from '../model/actions.ts';
import { fieldNamed } from '../model/fields.ts';
import { parseDestination } from '../text/fields.ts';
import type { Span } from '../text/span.ts';
import type { Layout } from '../wire/layout.ts';
import type { Reader } from '../wire/reader.ts';
import type { Writer } from '../wire/writer.ts';

// How Nicira's actions name a field, and some bits of it.

type Header = Pick<Subfield, 'field' | 'length'>;

export function readHeader(reader: Reader): Header {
  const { field, length } = fieldId.read(reader, 4);
  if (field === 'unknown') throw new DecodeError('an action names an unknown field');
  return length !== undefined && fieldNamed(field).variable ? { field, length } : { field };
}

export function writeHeader(writer: Writer, { field, length }: Header): void {
  fieldId.write(writer, { field, masked: false, length }, 4, 'field');
}

export function hasLongHeader({ field }: Header): boolean {
  return fieldNamed(field).experimenter;
}

/** For the places that have exactly 32 bits for a header. */
export function writeShortHeader(writer: Writer, subfield: Subfield, name: string): void {
  if (hasLongHeader(subfield)) throw new EncodeError(name, `cannot be the experimenter field ${subfield.field}`);
  writeHeader(writer, subfield);
}

export function checked(subfield: Subfield, name: string): Subfield {
  const { field, offset, bits } = subfield ?? {};
  const width = fieldNamed(field).size * 8;
  if (!Number.isInteger(offset) || !Number.isInteger(bits) || offset < 0 || bits < 1 || offset + bits > width) {
    throw new EncodeError(
      name,
      `must lie within the ${width} bits of ${field}, not be ${bits} bits from bit ${offset}`,
    );
  }
  return subfield;
}

export function checkSameWidth(source: Subfield, destination: Subfield): void {
  if (source.bits !== destination.bits) throw new EncodeError('destination', 'must be as wide as the source');
}

/** The most bits that a packed range can hold. */
export const MAX_RANGE = 64;

/** Offset and width share 16 bits. */
export function packRange(subfield: Subfield, name: string): number {
  const { offset, bits } = checked(subfield, name);
  if (bits > MAX_RANGE) throw new EncodeError(name, `must be at most ${MAX_RANGE} bits wide, not ${bits}`);
  return (offset << 6) | (bits - 1);
}

export function unpackRange(range: number, header: Header): Subfield {
  return { ...header, offset: range >> 6, bits: (range & 63) + 1 };
}

/** A packed range, then a 32-bit header. */
export const packedSubfield: Layout<Subfield> = {
  read: (r) => unpackRange(r.u16(), readHeader(r)),
  write(w, value, _, name) {
    w.u16(packRange(value, name));
    writeShortHeader(w, value, name);
  },
};

/** Refuses a field whose header does not fit into 32 bits. */
export function withShortHeader(subfield: Subfield, span: Span): Subfield {
  return hasLongHeader(subfield) ? span.fail(`${span.text} cannot be used here; use a register`) : subfield;
}

/** Reads a destination that `packedSubfield` can hold. */
export function parsePackedDestination(span: Span): Subfield {
  return withShortHeader(parseDestination(span, MAX_RANGE), span);
}

export function parseResultBit(span: Span): Subfield {
  return parseDestination(span, 1);
}
