import { isIPv4, isIPv6 } from 'node:net';
import { didYouMean } from '@weir/openflow/nearest';
import { localName, type Value } from './data.ts';

export const MAX_ID_LENGTH = 512;
export const MAX_TEXT_LENGTH = 4096;

export interface Leaf {
  readonly kind: 'leaf';
  /** What a valid value looks like, to follow "expected". */
  readonly expected: string;
  /** The canonical value, or undefined for an invalid one. */
  readonly parse: (given: unknown) => Value | undefined;
  /** More to say about an invalid value. */
  readonly hint: ((given: string) => string) | undefined;
  /** Set for the types that JSON's dialects or XML write in a way of their own. */
  readonly form: 'wide' | 'identity' | 'reference' | 'empty' | undefined;
}

function leaf(expected: string, parse: Leaf['parse'], { hint, form }: Partial<Leaf> = {}): Leaf {
  return { kind: 'leaf', expected, parse, hint, form };
}

/** A type whose values are text, which may be padded. */
function textual(expected: string, parse: (text: string) => Value | undefined, more?: Partial<Leaf>): Leaf {
  return leaf(expected, (given) => (typeof given === 'string' ? parse(given.trim()) : undefined), more);
}

const INTEGER = /^([+-]?)(?:([1-9]\d{0,24}|0)(?:\.0)?|0x([\da-f]{1,24})|(0[0-7]{0,24}))$/i;

/** YANG's three notations: decimal, `0x` hex, and octal with a leading zero. Spreadsheets add `.0`. */
function parseInteger(given: unknown): bigint | undefined {
  if (typeof given === 'number') return Number.isSafeInteger(given) ? BigInt(given) : undefined;
  const parts = typeof given === 'string' ? INTEGER.exec(given.trim()) : null;
  if (!parts) return undefined;
  const [, sign, decimal, hex, octal] = parts;
  const size = BigInt(decimal ?? (hex ? `0x${hex}` : `0o${octal}`));
  return sign === '-' ? -size : size;
}

function octalHint(given: string): string {
  return /^0\d*[89]/.test(given) ? '; a leading zero means octal' : '';
}

export function integer(min: number, max: number): Leaf {
  const parse = (given: unknown): number | undefined => {
    const value = typeof given === 'number' ? given : Number(parseInteger(given));
    return Number.isInteger(value) && value >= min && value <= max ? value : undefined;
  };
  return leaf(`an integer from ${min} to ${max}`, parse, { hint: octalHint });
}

export function wideInteger(min: bigint, max: bigint): Leaf {
  const parse = (given: unknown): string | undefined => {
    const value = Number.isSafeInteger(given) ? (given as number) : parseInteger(given);
    return value !== undefined && value >= min && value <= max ? `${value}` : undefined;
  };
  return leaf(`an integer from ${min} to ${max}`, parse, { form: 'wide', hint: octalHint });
}

export const u8 = integer(0, 0xff);
export const u16 = integer(0, 0xffff);
export const u32 = integer(0, 0xffffffff);
export const i32 = integer(-0x80000000, 0x7fffffff);
export const u64 = wideInteger(0n, 0xffffffffffffffffn);

export const boolean = leaf('true or false', (given) => {
  if (typeof given === 'boolean') return given;
  const word = typeof given === 'string' ? given.trim().toLowerCase() : '';
  return word === 'true' || word === 'false' ? word === 'true' : undefined;
});

export const empty = leaf(
  'no value ([null] in JSON)',
  (given) => (given === null || given === '' ? [null] : undefined),
  {
    form: 'empty',
  },
);

/** What YANG excludes from strings, since XML cannot carry it. */
export const NOT_TEXT = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

const ALLOWED_CHARACTERS = 'without ASCII control characters other than tab, line breaks and DEL';

function parseText(given: unknown, maxLength: number): string | undefined {
  if (typeof given === 'number' || typeof given === 'boolean') return String(given);
  return typeof given === 'string' && given.length <= maxLength && !NOT_TEXT.test(given) ? given : undefined;
}

export const text = leaf(`text of up to ${MAX_TEXT_LENGTH} characters, ${ALLOWED_CHARACTERS}`, (given) =>
  parseText(given, MAX_TEXT_LENGTH),
);

export const id = leaf(
  `a name of 1 to ${MAX_ID_LENGTH} characters, ${ALLOWED_CHARACTERS}`,
  (given) => parseText(given, MAX_ID_LENGTH)?.trim() || undefined,
);

export const binary = textual('base64 text', (given) => {
  const packed = given.replace(/\s+/g, '');
  return /^[\w+/-]*={0,2}$/.test(packed) && packed.replace(/=/g, '').length % 4 !== 1 ? packed : undefined;
});

export const reference = textual(
  "a path such as /opendaylight-inventory:nodes/node[id='openflow:1']",
  (given) => (given.startsWith('/') ? parseText(given, MAX_TEXT_LENGTH) : undefined),
  { form: 'reference' },
);

function pattern(expected: string, valid: (text: string) => boolean, hint?: Leaf['hint']): Leaf {
  return textual(expected, (given) => (valid(given) ? given : undefined), { hint });
}

const MAC = /^[\da-f]{2}(?::[\da-f]{2}){5}$/i;
const OCTET = '(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)';
const IPV4_PREFIX = new RegExp(`^(?:${OCTET}\\.){3}${OCTET}/(?:3[0-2]|[12]?\\d)$`);
const IPV6_PREFIX = /^([^/]+)\/(?:12[0-8]|1[01]\d|\d?\d)$/;

function isPlainIpv6(given: string): boolean {
  return isIPv6(given) && !given.includes('%');
}

export const mac = pattern('a MAC address such as 00:1b:21:3c:9d:f8', (given) => MAC.test(given));
export const ipv4 = pattern('an IPv4 address such as 10.0.0.1', isIPv4);
export const ipv6 = pattern('an IPv6 address such as 2001:db8::1', isPlainIpv6);
export const ipAddress = pattern('an IPv4 or IPv6 address', (given) => isIPv4(given) || isPlainIpv6(given));

export const ipv4Prefix = pattern(
  'an IPv4 prefix with its length, such as 10.0.0.0/24',
  (given) => IPV4_PREFIX.test(given),
  (given) => (isIPv4(given) ? `; for one host write ${given}/32` : ''),
);

export const ipv6Prefix = pattern(
  'an IPv6 prefix with its length, such as 2001:db8::/32',
  (given) => isPlainIpv6(IPV6_PREFIX.exec(given)?.[1] ?? ''),
  (given) => (isPlainIpv6(given) ? `; for one host write ${given}/128` : ''),
);

export function either(first: Leaf, second: Leaf): Leaf {
  return leaf(`${first.expected}, or ${second.expected}`, (given) => first.parse(given) ?? second.parse(given));
}

type Names = string[] | Record<string, unknown>;

function namesOf(names: Names): string[] {
  return Array.isArray(names) ? names : Object.keys(names);
}

export function enumeration(values: Names): Leaf {
  const names = namesOf(values);
  return pattern(
    `one of ${names.join(', ')}`,
    (given) => names.includes(given),
    (given) => didYouMean(given, names),
  );
}

export function bits(values: Names): Leaf {
  const names = namesOf(values);
  const words = (given: string): string[] => given.split(/\s+/).filter(Boolean);
  const unknown = (given: string): string | undefined => words(given).find((word) => !names.includes(word));
  return textual(
    `any of ${names.join(' ')}, separated by spaces`,
    (given) => (unknown(given) === undefined ? [...new Set(words(given))].join(' ') : undefined),
    { hint: (given) => didYouMean(unknown(given) ?? '', names) },
  );
}

/** An identity of one module. Any prefix, or none, is accepted, since the names alone are unambiguous. */
export function identity(module: string, values: Names): Leaf {
  const names = namesOf(values);
  return textual(
    `an identity such as ${module}:${names[0]}`,
    (given) => (names.includes(localName(given)) ? `${module}:${localName(given)}` : undefined),
    { form: 'identity', hint: (given) => didYouMean(localName(given), names) },
  );
}

/** Content whose schema depends on other leaves. A body delivers it as an `Unread`, for `readLater`. */
export const unread = leaf('data', (given) => given as Value);
