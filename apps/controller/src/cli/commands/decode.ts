import {
  type Action,
  DecodeError,
  decode as decodeMessage,
  describeError,
  formatActions,
  formatInstructions,
  formatMatch,
  formatPort,
  HEADER_LENGTH,
  type Instruction,
  type Match,
  type Message,
  toPlain,
  VERSION_NAMES,
} from '@weir/openflow';
import { EXIT, Failure } from '../failure.ts';
import { readText } from '../input.ts';
import { printJson, printLine } from '../output/print.ts';

const MAX_HEX_BYTES = 16 * 1024 * 1024;
const PORT_FIELDS = new Set(['port', 'portNo', 'inPort', 'outPort', 'watchPort']);
const HEX_FIELDS = /^(cookie|cookieMask|datapathId|bufferId|experimenter|flags|capabilities|config|state|mask)$/;

/** Takes hex as tools print it: with spaces, colons, commas, `0x` or `\x`. */
function parseHex(text: string): Buffer {
  const digits = text.replace(/\b0x|\\x|[\s:,-]/gi, '');
  const stray = /[^0-9a-f]/iu.exec(digits);
  if (stray) throw new Failure(EXIT.badInput, `"${stray[0]}" is not a hex digit`);
  if (digits === '') throw new Failure(EXIT.badInput, 'expected an OpenFlow message in hex, such as 0400000800000001');
  if (digits.length % 2 === 1) throw new Failure(EXIT.badInput, `${digits.length} hex digits are not whole bytes`);
  return Buffer.from(digits, 'hex');
}

function* messagesIn(bytes: Buffer): Generator<Message> {
  for (let offset = 0; offset < bytes.length; ) {
    const left = bytes.length - offset;
    const length = left < HEADER_LENGTH ? HEADER_LENGTH : bytes.readUInt16BE(offset + 2);
    try {
      if (length > left) throw new DecodeError(`it needs ${length} bytes, but only ${left} are there`);
      yield decodeMessage(bytes.subarray(offset, offset + Math.max(length, HEADER_LENGTH)));
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      throw new Failure(EXIT.badInput, `the message at byte ${offset} is malformed: ${error.message}`);
    }
    offset += length;
  }
}

/** A value that fits on one line, in ovs-ofctl's notation where it has one. */
function inline(name: string, value: unknown): string | undefined {
  if (value instanceof Uint8Array) return Buffer.from(value).toString('hex') || 'none';
  if (Array.isArray(value)) {
    if (name === 'match') return formatMatch(value as Match) || 'any';
    // Features have lists of the same names, which hold only codes.
    const typed = value.every((item) => typeof item?.type === 'string');
    if (typed && name === 'instructions') return formatInstructions(value as Instruction[]);
    if (typed && name === 'actions') return formatActions(value as Action[]);
    return value.every((item) => typeof item !== 'object') ? value.join(', ') || 'none' : undefined;
  }
  if (typeof value === 'number' && PORT_FIELDS.has(name)) return formatPort(value);
  if ((typeof value === 'number' || typeof value === 'bigint') && HEX_FIELDS.test(name))
    return `0x${value.toString(16)}`;
  return typeof value === 'object' ? undefined : String(value);
}

function printFields(fields: object, indent: string): void {
  for (const [name, value] of Object.entries(fields)) {
    if (value === undefined) continue;
    const text = inline(name, value);
    printLine(`${indent}${name}:${text === undefined ? '' : ` ${text}`}`);
    if (text === undefined) printFields(value, `${indent}  `);
  }
}

function printMessage(message: Message): void {
  const { type, version, xid, ...fields } = message;
  const versionName = (VERSION_NAMES as Record<number, string>)[version] ?? `version ${version}`;
  printLine(`${type} (OpenFlow ${versionName}, xid 0x${xid.toString(16)})`, 'bold');
  if (message.type === 'error') {
    const named = describeError(message);
    printLine(`  error: ${named.type}, ${named.code}`);
  }
  printFields(fields, '  ');
}

export async function decode(words: string[], options: { json?: boolean }): Promise<void> {
  const fromInput = words.join() === '-' || (words.length === 0 && !process.stdin.isTTY);
  const messages = messagesIn(parseHex(fromInput ? await readText('-', MAX_HEX_BYTES) : words.join(' ')));
  if (options.json) printJson(Array.from(messages, (message) => toPlain(message)));
  else for (const message of messages) printMessage(message);
}
