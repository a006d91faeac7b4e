import { ones } from '../match/values.ts';
import { PORT, TABLE } from '../model/constants.ts';
import { widenPort } from '../wire/layout.ts';
import type { Span } from './span.ts';

/** The numbers of a switch's ports, by name. */
export type PortNames = ReadonlyMap<string, number>;

const RESERVED_PORTS = Object.entries(PORT).filter(([name]) => name !== 'MAX');
/** What `actset_output` holds while the action set has no output. */
const UNSET_PORT = 0xfffffff7;
const PORT_NAMES = new Map<number, string>(RESERVED_PORTS.map(([name, port]) => [port, name])).set(UNSET_PORT, 'UNSET');
const PORTS_BY_NAME = new Map<string, number>([...RESERVED_PORTS, ['NONE', PORT.ANY], ['UNSET', UNSET_PORT]]);

/** No field has more digits, and converting many more would be slow. */
const INTEGER = /^(?:0x[\da-f]{1,300}|[1-9]\d{0,299}|0[0-7]{0,300})$/i;

export function formatPort(port: number): string {
  return PORT_NAMES.get(port) ?? String(port);
}

export function hex(value: number | bigint, digits = 0): string {
  return digits === 0 && Number(value) === 0 ? '0' : `0x${value.toString(16).padStart(digits, '0')}`;
}

/** The names of the bits that are set, for a list of names in bit order. */
export function bitNames(bits: number, names: readonly string[]): string[] {
  return names.filter((_, bit) => bits & (1 << bit));
}

/** Joins the parts that are present. */
export function commas(...parts: (string | false | undefined | string[])[]): string {
  return parts.flat().filter(Boolean).join(',');
}

export function isInteger({ text }: Span): boolean {
  return INTEGER.test(text);
}

/** Decimal, hex after `0x`, or octal after a leading zero, as ovs-ofctl reads numbers. */
function integerIn({ text }: Span): bigint | undefined {
  if (!INTEGER.test(text)) return undefined;
  return BigInt(text[0] === '0' && text[1] <= '7' ? `0o${text}` : text);
}

export function parseBigInt(span: Span, bits: number, what: string): bigint {
  const value = integerIn(span);
  if (value !== undefined && value <= ones(bits)) return value;
  const range = bits > 32 ? `of up to ${bits} bits` : `from 0 to ${2 ** bits - 1}`;
  const hint = /^0\d*[89]/.test(span.text) ? '; a leading zero means octal' : '';
  return span.fail(`${what} takes a number ${range}, not ${span.quoted}${hint}`);
}

export function parseNumber(span: Span, bits: number, what: string): number {
  return Number(parseBigInt(span, bits, what));
}

export function parseBetween(span: Span, min: number, max: number, what: string): number {
  const value = Number(integerIn(span) ?? -1);
  return value >= min && value <= max ? value : span.fail(`${what} is from ${min} to ${max}, not ${span.quoted}`);
}

export function parseTable(span: Span): number {
  // A table's number is decimal even with a leading zero.
  return parseBetween(span.slice(/^0*(?=\d)/.exec(span.text)?.[0].length ?? 0), 0, TABLE.MAX, 'a table');
}

/** The index of a word in a list of names. */
export function parseChoice(span: Span, names: readonly string[], what: string): number {
  const index = names.indexOf(span.text.toLowerCase());
  return index >= 0 ? index : span.fail(`${what} is one of ${names.join(', ')}, not ${span.quoted}`, names);
}

/** Pairs of hex digits, which may be separated by dots or spaces. */
export function parseBytes(span: Span, what: string): Uint8Array {
  const digits = span.text.replace(/^0x|[.\s]/gi, '');
  if (digits.length % 2 === 1 || /[^\da-f]/i.test(digits)) {
    span.fail(`${what} takes pairs of hex digits, not ${span.quoted}`);
  }
  return new Uint8Array(Buffer.from(digits, 'hex'));
}

export function formatBytes(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('.');
}

/** A port by its number, its reserved name or its own name, which may be in quotes. */
export function findPort({ text }: Span, ports: PortNames | undefined): number | undefined {
  if (/^(?:\d{1,10}|0x[\da-f]{1,8})$/i.test(text)) {
    const port = Number(text);
    // The 16-bit numbers of the reserved ports stand for them on every version.
    if (port >= 0xfff7 && port <= 0xffff) return widenPort(port);
    return port <= PORT.ANY ? port : undefined;
  }
  if (/^".*"$/.test(text)) return ports?.get(text.slice(1, -1).replace(/\\(.)/g, '$1'));
  return PORTS_BY_NAME.get(text.toUpperCase()) ?? ports?.get(text);
}

export function portWords(ports: PortNames | undefined): string[] {
  return [...(ports?.keys() ?? []), ...PORTS_BY_NAME.keys()];
}

export function parsePort(span: Span, ports: PortNames | undefined): number {
  const port = findPort(span, ports);
  if (port !== undefined) return port;
  const name = /^".*"$/.test(span.text) ? span.slice(1, -1) : span;
  if (name.text === '') name.fail('a port is missing here');
  const known = ports === undefined ? " (the switch's port names are not known here)" : '';
  return name.fail(`${name.quoted} is not a port${known}`, portWords(ports));
}

/** For the actions that have 16 bits for a port. */
export function parseShortPort(span: Span, ports: PortNames | undefined): number {
  const port = parsePort(span, ports);
  return port < 0xff00 || port >= PORT.MAX ? port : span.fail(`the port ${port} does not fit into 16 bits here`);
}
