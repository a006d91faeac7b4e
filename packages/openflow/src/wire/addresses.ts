import { EncodeError } from '../errors.ts';
import { u16At, u32At } from './reader.ts';
import type { Writer } from './writer.ts';

export type AddressKind = 'mac' | 'ipv4' | 'ipv6';

const COLON = 0x3a;
const DOT = 0x2e;
const ZERO = 0x30;
const HEX_CODES = Uint8Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0));
const DECIMAL = Array.from({ length: 256 }, (_, byte) => String(byte));
const DECIMAL_DOT = DECIMAL.map((byte) => `${byte}.`);

const high = (byte: number): number => HEX_CODES[byte >> 4];
const low = (byte: number): number => HEX_CODES[byte & 15];

export function readMac(bytes: Uint8Array, at: number): string {
  // One call makes one flat string, where concatenation would make a tree of them.
  // biome-ignore format: a row for each byte
  return String.fromCharCode(
    high(bytes[at]), low(bytes[at]), COLON,
    high(bytes[at + 1]), low(bytes[at + 1]), COLON,
    high(bytes[at + 2]), low(bytes[at + 2]), COLON,
    high(bytes[at + 3]), low(bytes[at + 3]), COLON,
    high(bytes[at + 4]), low(bytes[at + 4]), COLON,
    high(bytes[at + 5]), low(bytes[at + 5]),
  );
}

export function formatIpv4(address: number): string {
  const network = DECIMAL_DOT[address >>> 24] + DECIMAL_DOT[(address >>> 16) & 255];
  return network + DECIMAL_DOT[(address >>> 8) & 255] + DECIMAL[address & 255];
}

export function readIpv4(bytes: Uint8Array, at: number): string {
  return formatIpv4(u32At(bytes, at));
}

/** RFC 5952: lower case, with the first longest run of two or more zero groups left out. */
export function readIpv6(bytes: Uint8Array, at: number): string {
  let gap = -1;
  let gapLength = 1;
  for (let group = 0, run = 0; group < 8; group++) {
    run = u16At(bytes, at + group * 2) === 0 ? run + 1 : 0;
    if (run > gapLength) {
      gapLength = run;
      gap = group - run + 1;
    }
  }
  let text = '';
  for (let group = 0; group < 8; group++) {
    if (group === gap) {
      text += group === 0 ? '::' : ':';
      group += gapLength - 1;
    } else {
      text += u16At(bytes, at + group * 2).toString(16) + (group < 7 ? ':' : '');
    }
  }
  return text;
}

const HEX_DIGITS = Int8Array.from({ length: 128 }, (_, code) => {
  const digit = Number.parseInt(String.fromCharCode(code), 16);
  return Number.isNaN(digit) ? -1 : digit;
});

/** -1 for any other character, and for the NaN that lies past the end of a string. */
function hexDigit(code: number): number {
  return code < 128 ? HEX_DIGITS[code] : -1;
}

function putMac(text: string, bytes: Uint8Array, at: number): boolean {
  if (text.length !== 17) return false;
  for (let i = 0; i < 6; i++) {
    const byte = (hexDigit(text.charCodeAt(i * 3)) << 4) | hexDigit(text.charCodeAt(i * 3 + 1));
    if (byte < 0 || (i < 5 && text.charCodeAt(i * 3 + 2) !== COLON)) return false;
    bytes[at + i] = byte;
  }
  return true;
}

function putIpv4(text: string, bytes: Uint8Array, at: number, from = 0): boolean {
  let octet = 0;
  let value = 0;
  let digits = 0;
  for (let index = from; index <= text.length; index++) {
    const code = index < text.length ? text.charCodeAt(index) : DOT;
    if (code !== DOT) {
      if (code < ZERO || code > ZERO + 9 || ++digits > 3) return false;
      value = value * 10 + code - ZERO;
    } else {
      if (digits === 0 || value > 255 || octet === 4) return false;
      bytes[at + octet++] = value;
      value = 0;
      digits = 0;
    }
  }
  return octet === 4;
}

function putIpv6(text: string, bytes: Uint8Array, at: number): boolean {
  let gap = text.startsWith('::') ? 0 : -1;
  let index = gap === 0 ? 2 : 0;
  let filled = 0;
  while (index < text.length) {
    const start = index;
    let value = 0;
    for (; hexDigit(text.charCodeAt(index)) >= 0; index++) value = (value << 4) | hexDigit(text.charCodeAt(index));
    if (text.charCodeAt(index) === DOT) {
      if (filled > 12 || !putIpv4(text, bytes, at + filled, start)) return false;
      filled += 4;
      break;
    }
    if (index === start || index - start > 4 || filled === 16) return false;
    bytes[at + filled++] = value >> 8;
    bytes[at + filled++] = value;
    if (index === text.length) break;
    if (text.charCodeAt(index++) !== COLON || index === text.length) return false;
    if (text.charCodeAt(index) === COLON) {
      if (gap >= 0) return false;
      gap = filled;
      index++;
    }
  }
  if (gap < 0 || filled === 16) return gap < 0 && filled === 16;
  const tail = at + 16 - (filled - gap);
  bytes.copyWithin(tail, at + gap, at + filled);
  bytes.fill(0, at + gap, tail);
  return true;
}

const MAC = { size: 6, title: 'a MAC address', put: putMac, read: readMac };
const IPV4 = { size: 4, title: 'an IPv4 address', put: putIpv4, read: readIpv4 };
const IPV6 = { size: 16, title: 'an IPv6 address', put: putIpv6, read: readIpv6 };

/** Comparing is several times quicker than a lookup by a name that varies. */
function codecOf(kind: AddressKind): typeof MAC {
  return kind === 'mac' ? MAC : kind === 'ipv4' ? IPV4 : IPV6;
}

/** Stores an address in bytes that exist already. */
export function putAddress(bytes: Uint8Array, at: number, kind: AddressKind, text: unknown, field: string): void {
  const { put, title } = codecOf(kind);
  if (typeof text !== 'string' || !put(text, bytes, at))
    throw new EncodeError(field, `must be ${title}, not ${String(text)}`);
}

export function writeAddress(writer: Writer, kind: AddressKind, text: unknown, field: string): void {
  const at = writer.reserve(codecOf(kind).size);
  putAddress(writer.buffer, at, kind, text, field);
}

const scratch = Buffer.alloc(16);

export function canonicalAddress(kind: AddressKind, text: string, field = 'address'): string {
  putAddress(scratch, 0, kind, text, field);
  return codecOf(kind).read(scratch, 0);
}

export function prefixMask(kind: AddressKind, length: number, field = 'prefix length'): string {
  const { size, read } = codecOf(kind);
  if (!Number.isInteger(length) || length < 0 || length > size * 8) {
    throw new EncodeError(field, `must be from 0 to ${size * 8}, not ${length}`);
  }
  for (let i = 0; i < size; i++) scratch[i] = 0xff00 >> Math.min(8, Math.max(0, length - i * 8));
  return read(scratch, 0);
}

/** The length of a mask that is a prefix. */
export function prefixLength(kind: AddressKind, mask: string, field = 'mask'): number | undefined {
  putAddress(scratch, 0, kind, mask, field);
  let length = 0;
  for (let i = 0; i < codecOf(kind).size; i++) {
    const ones = Math.clz32(~(scratch[i] << 24));
    if (scratch[i] !== ((0xff00 >> ones) & 0xff) || (ones > 0 && length < i * 8)) return undefined;
    length += ones;
  }
  return length;
}
