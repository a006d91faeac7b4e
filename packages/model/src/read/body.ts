import { setImmediate as nextTurn } from 'node:timers/promises';
import { essence, formatOf } from '../formats/media-types.ts';
import type { Data } from '../schema/data.ts';
import { quote, RestconfError } from '../schema/errors.ts';
import type { Branch } from '../schema/schema.ts';
import { TextEncodingError, toUtf8 } from '../text/index.ts';
import { Checker } from './checker.ts';
import { JsonSource } from './json.ts';
import { PlainBuilder } from './plain.ts';
import { malformed, type Sink, type Source, type Unread } from './sink.ts';

/** Other requests get their turn after this much of a body. */
export const CHARACTERS_PER_TURN = 256 * 1024;
/** A body without a model is built whole before anything checks it. */
export const MAX_PLAIN_BYTES = 256 * 1024;

/** What clients send when they were told nothing, such as `curl -d`. */
const UNSPECIFIC_TYPES = ['', 'application/x-www-form-urlencoded', 'text/plain', 'application/octet-stream'];

/** Reads a JSON or XML body whose top-level members are those of `top`. Undefined if the body is blank. */
export async function readDocument(
  body: Uint8Array | undefined,
  contentType: string | undefined,
  top: Branch,
  listsWithText?: Branch[],
): Promise<Data | undefined> {
  const document = decode(body, contentType);
  return document && ((await pour(document, new Checker(top, { packs: true, listsWithText }))).result as Data);
}

/** Reads the value of a member whose shape is `unread`, now that its schema is known. */
export async function readLater(value: Unread, top: Branch): Promise<Data> {
  return (await pour(value, new Checker(top, { packs: true }), true)).result as Data;
}

/** A small JSON or XML body as plain, unchecked values. Undefined if it is blank. */
export async function parseBody(body: Uint8Array | undefined, contentType?: string): Promise<unknown> {
  if (body && body.length > MAX_PLAIN_BYTES) {
    throw new RestconfError('too-big', `the body of this request may have up to ${MAX_PLAIN_BYTES} bytes`);
  }
  const document = decode(body, contentType);
  return document && (await pour(document, new PlainBuilder())).result;
}

async function pour<Into extends Sink>({ format, bytes }: Unread, sink: Into, isPart = false): Promise<Into> {
  // The XML parser is loaded on first use, to keep it out of the start-up time.
  const source: Source =
    format === 'json'
      ? new JsonSource(bytes, sink)
      : new (await import('./xml.ts')).XmlSource(bytes.toString(), sink, isPart);
  try {
    while (!source.read(CHARACTERS_PER_TURN)) await nextTurn();
    return sink;
  } catch (error) {
    if (!(error instanceof RestconfError) || isPart) throw error;
    const { line } = source;
    if (error.path === undefined) error.message = `line ${line}: ${error.message}`;
    else if (line > 1) error.message += ` (line ${line})`;
    throw error;
  }
}

/** The first character tells JSON from XML. */
function decode(body: Uint8Array | undefined, contentType: string | undefined): Unread | undefined {
  let bytes: Buffer;
  try {
    bytes = toUtf8(body ?? new Uint8Array(), /;\s*charset\s*=\s*"?([\w.:-]+)/i.exec(contentType ?? '')?.[1]);
  } catch (error) {
    throw error instanceof TextEncodingError ? malformed(error.message) : error;
  }
  let blank = 0;
  while (blank < bytes.length && (bytes[blank] === 0x20 || (bytes[blank] >= 0x09 && bytes[blank] <= 0x0d))) blank++;
  if (blank === bytes.length) return undefined;
  const start = bytes.toString('utf8', blank, blank + 256);
  const mediaType = essence(contentType);
  if (!formatOf(mediaType) && !UNSPECIFIC_TYPES.includes(mediaType)) {
    const problem = `the content type ${quote(mediaType)} is not supported; use application/json or application/xml`;
    throw new RestconfError('invalid-value', problem, { status: 415 });
  }
  if (start[0] === '<') return { format: 'xml', bytes };
  if (start[0] === '[') throw malformed('the body must be one JSON object or XML element, not a list');
  if (/^([{#]|\/[/*])/.test(start)) return { format: 'json', bytes };
  const hint = /^[\w./@-]+\.(json|xml)$/.test(start) ? '; with curl, send a file as --data-binary @FILE' : '';
  throw malformed(`the body is neither JSON nor XML: it is ${quote(start)}${hint}`);
}
