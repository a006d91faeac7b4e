import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { decodeText } from '@weir/model/text';

/** A setting as it was given: text from a flag or variable, and possibly lists and mappings from a file. */
export type Given = string | Given[] | { [key: string]: Given };

/** Turns what was given into a value, or throws what was expected. Paths are relative to `folder`. */
export type Reader<T> = (given: Given, folder: string) => T;

export interface Address {
  host: string;
  port: number;
}

export function expected(what: string, given?: Given): never {
  throw new Error(`expected ${what}${given === undefined ? '' : `, got ${JSON.stringify(given).slice(0, 80)}`}`);
}

export function text(given: Given): string {
  const value = typeof given === 'string' ? given.trim() : expected('a single value', given);
  return value === '' ? expected('a value, got nothing') : value;
}

/** Kept exactly as given, and never repeated in a message. */
export function secret(given: Given): string {
  return typeof given === 'string' && given !== '' ? given : expected('a single value');
}

export function unsigned(given: Given, bits: number): bigint {
  const value = /^(\+?\d+|0x[\da-f]+)$/i.test(text(given)) ? BigInt(text(given)) : undefined;
  return value !== undefined && value >> BigInt(bits) === 0n
    ? value
    : expected(`a number of up to ${bits} bits`, given);
}

export function integer(least: number, most: number): Reader<number> {
  return (given) => {
    const value = /^(\+?\d+(\.0+)?|0x[\da-f]+)$/i.test(text(given)) ? Number(text(given)) : Number.NaN;
    return value >= least && value <= most ? value : expected(`a whole number from ${least} to ${most}`, given);
  };
}

export function boolean(given: Given): boolean {
  const word = text(given).toLowerCase();
  if (['true', 'yes', 'on', '1'].includes(word)) return true;
  return ['false', 'no', 'off', '0'].includes(word) ? false : expected('true or false', given);
}

export function oneOf<const Word extends string>(...words: Word[]): Reader<Word> {
  return (given) =>
    words.find((word) => word === text(given).toLowerCase()) ?? expected(`one of ${words.join(', ')}`, given);
}

/** A list, or text with commas. A repeated flag gives a list of such texts. */
export function list<T>(item: Reader<T>): Reader<T[]> {
  return (given, folder) =>
    [given]
      .flat()
      .flatMap((part): Given[] => (typeof part === 'string' ? part.split(',').filter((piece) => piece.trim()) : [part]))
      .map((part) => item(part, folder));
}

export function address(given: Given): Address {
  const [, bracketed, plain, port] = /^(?:\[([^\]]+)\]|([\w.-]+)):(\d{1,5})$/.exec(text(given)) ?? [];
  const isValid = port !== undefined && Number(port) <= 0xffff && (bracketed === undefined || isIP(bracketed) === 6);
  if (!isValid) expected('HOST:PORT with a port up to 65535, such as 127.0.0.1:6653 or [::1]:6653', given);
  return { host: bracketed ?? plain, port: Number(port) };
}

export function url(given: Given): string {
  const parsed = URL.parse(text(given).includes('://') ? text(given) : `http://${text(given)}`);
  if (text(given).includes('@')) expected('a URL without a user name or password in it');
  const isValid = parsed !== null && ['http:', 'https:'].includes(parsed.protocol) && parsed.pathname === '/';
  return isValid ? parsed.origin : expected('an http or https URL without a path', given);
}

/** As a browser sends it in `Origin`. */
export function origin(given: Given): string {
  const parsed = URL.parse(text(given));
  const isValid = parsed?.host && !parsed.host.includes('*') && ['', '/'].includes(parsed.pathname);
  return isValid
    ? `${parsed.protocol}//${parsed.host}`.toLowerCase()
    : expected('one origin, such as http://localhost:9000', given);
}

/** No shell has expanded a `~` that comes from a file, a variable or `--flag=~/x`. */
export function path(given: Given, folder: string): string {
  return resolve(folder, text(given).replace(/^~(?=\/|$)/, homedir));
}

/** A file in a legacy encoding says so in a comment on its first line, such as `# coding: windows-1252`. */
export function readTextFile(file: string): string {
  try {
    const bytes = readFileSync(file);
    return decodeText(bytes, /^#.*?(?:coding|charset)\s*[:=]\s*([\w-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1]);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const causes: Record<string, string> = {
      ENOENT: 'no such file',
      EISDIR: 'it is a folder',
      EACCES: 'permission denied',
    };
    throw new Error(`cannot read ${file}: ${causes[code ?? ''] ?? message}`);
  }
}

/** The text of a PEM file. */
export function pem(given: Given, folder: string): string {
  const file = path(given, folder);
  const content = readTextFile(file);
  return content.includes('-----BEGIN ') ? content : expected(`a PEM file, and ${file} is none`);
}

/** A mapping with these keys, or their values in order with `separator` between them. The last may contain it. */
export function record<const Key extends string>(
  given: Given,
  keys: Key[],
  separator: string,
): Partial<Record<Key, Given>> {
  if (given === null) expected('a value, got nothing');
  if (typeof given === 'string') {
    const parts = given.split(separator);
    if (parts.length < keys.length) expected(keys.map((key) => key.toUpperCase()).join(separator));
    const values = [...parts.slice(0, keys.length - 1), parts.slice(keys.length - 1).join(separator)];
    return Object.fromEntries(keys.map((key, index) => [key, values[index]])) as Record<Key, Given>;
  }
  const entries = Object.entries(given).map(([key, value]) => [kebabCase(key), value] as const);
  const stranger = entries.find(([key]) => !keys.includes(key as Key));
  if (stranger !== undefined) expected(`only the keys ${keys.join(', ')}`, stranger[0]);
  return Object.fromEntries(entries) as Record<Key, Given>;
}

/** Lets `statsInterval` and `STATS_INTERVAL` stand for `stats-interval`. */
export function kebabCase(name: string): string {
  return name
    .trim()
    .replace(/([a-z\d])([A-Z])/g, '$1-$2')
    .replaceAll('_', '-')
    .toLowerCase();
}
