import { type Field, type FieldName, fieldNamed } from '../model/fields.ts';
import type { FieldValue } from '../model/match.ts';
import { readIpv4, readIpv6, readMac, writeAddress } from '../wire/addresses.ts';
import { Reader } from '../wire/reader.ts';
import { outOfRange, Writer } from '../wire/writer.ts';

const ONES: bigint[] = [];
/** The most bytes whose value a `number` holds exactly. */
const NUMBER_SIZE = 6;

/** The number whose lowest `bits` bits are set. */
export function ones(bits: number): bigint {
  ONES[bits] ??= (1n << BigInt(bits)) - 1n;
  return ONES[bits];
}

export function readBigInt(reader: Reader, size: number): bigint {
  if (size === 8) return reader.u64();
  return BigInt(`0x0${Buffer.from(reader.bytes(size)).toString('hex')}`);
}

export function checkBigInt(value: unknown, bits: number, field: string): bigint {
  if (typeof value !== 'bigint' || value < 0n || value > ones(bits)) {
    throw outOfRange(field, value, ones(bits));
  }
  return value;
}

export function writeBigInt(writer: Writer, given: unknown, size: number, field: string, bits = size * 8): void {
  const value = checkBigInt(given, bits, field);
  if (size === 8) writer.u64(value);
  else if (size > 0) writer.bytes(Buffer.from(value.toString(16).padStart(size * 2, '0'), 'hex'));
}

export function readValue(reader: Reader, field: Field): FieldValue {
  const { kind, size } = field;
  if (kind === 'bigint') return readBigInt(reader, size);
  const bytes = reader.source;
  const at = reader.skip(size);
  if (kind === 'ipv4') return readIpv4(bytes, at);
  if (kind === 'mac') return readMac(bytes, at);
  if (kind === 'ipv6') return readIpv6(bytes, at);
  let value = 0;
  for (let i = 0; i < size; i++) value = (value << 8) | bytes[at + i];
  return value >>> 0;
}

export function checkNumber(value: unknown, bits: number, field: string): number {
  if (typeof value !== 'number' || value >>> 0 !== value || (bits < 32 && value >>> bits !== 0)) {
    throw outOfRange(field, value, 2 ** bits - 1);
  }
  return value;
}

/** `bits` is the field's own width for a value; a mask may fill its bytes. */
export function writeValue(writer: Writer, field: Field, value: unknown, bits: number): void {
  const { kind, size, name } = field;
  if (kind === 'number' || kind === 'port') {
    let remaining = checkNumber(value, bits, name);
    const at = writer.reserve(size);
    for (let i = size - 1; i >= 0; i--, remaining >>>= 8) writer.buffer[at + i] = remaining;
  } else if (kind === 'bigint') {
    writeBigInt(writer, value, size, name);
  } else {
    writeAddress(writer, kind, value, name);
  }
}

const scratch = new Writer(16);

/** A field's value or mask as the integer that its bytes spell. */
export function fieldToBigInt(name: FieldName, value: FieldValue): bigint {
  const field = fieldNamed(name);
  if (field.kind === 'bigint') return checkBigInt(value, field.size * 8, name);
  if (field.kind === 'number' || field.kind === 'port') return BigInt(checkNumber(value, field.size * 8, name));
  scratch.reset();
  writeValue(scratch, field, value, field.size * 8);
  if (field.size <= NUMBER_SIZE) return BigInt(scratch.buffer.readUIntBE(0, field.size));
  return readBigInt(new Reader(scratch.buffer), field.size);
}

export function fieldFromBigInt(name: FieldName, value: bigint): FieldValue {
  const field = fieldNamed(name);
  if (field.kind === 'bigint') return checkBigInt(value, field.size * 8, name);
  if (field.kind === 'number' || field.kind === 'port') return Number(checkBigInt(value, field.size * 8, name));
  scratch.reset();
  if (field.size > NUMBER_SIZE) writeBigInt(scratch, value, field.size, name);
  else scratch.buffer.writeUIntBE(Number(checkBigInt(value, field.size * 8, name)), 0, field.size);
  return readValue(new Reader(scratch.buffer), field);
}
