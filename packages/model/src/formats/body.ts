import { quote, RestconfError } from '../schema/errors.ts';
import { decodeText, TextEncodingError } from '../text/index.ts';
import { PACKING_LENGTH, parseJson } from './parse-json.ts';

export type Format = 'json' | 'xml';

export interface ReplyFormat {
  format: Format;
  mediaType: string;
}

const MEDIA_TYPE = /^(?:application|text)\/(?:[\w.-]+\+)?(json|xml)$/;
/** What clients send when they were told nothing, such as `curl -d`. */
const UNSPECIFIC_TYPES = ['', 'application/x-www-form-urlencoded', 'text/plain', 'application/octet-stream'];

function essence(header: string | undefined): string {
  return (header ?? '').split(';', 1)[0].trim().toLowerCase();
}

function formatOf(mediaType: string): Format | undefined {
  return MEDIA_TYPE.exec(mediaType)?.[1] as Format | undefined;
}

/** A request body as an unchecked tree, or undefined if it is blank. Its first character tells JSON from XML. */
export async function parseBody(body: Uint8Array | undefined, contentType?: string): Promise<unknown> {
  const text = body ? decode(body, contentType) : '';
  const first = /\S/.exec(text)?.[0];
  if (first === undefined) return undefined;
  const mediaType = essence(contentType);
  if (!formatOf(mediaType) && !UNSPECIFIC_TYPES.includes(mediaType)) {
    const problem = `the content type ${quote(mediaType)} is not supported; use application/json or application/xml`;
    throw new RestconfError('invalid-value', problem, { status: 415 });
  }
  const packing = text.length >= PACKING_LENGTH;
  if (first === '<') return (await import('./parse-xml.ts')).parseXml(text, packing);
  if (first === '{' || first === '[') return parseJson(text, packing);
  const hint = /^[\w./@-]+\.(json|xml)$/.test(text) ? '; with curl, send a file as --data-binary @FILE' : '';
  throw new RestconfError('malformed-message', `the body is neither JSON nor XML: it is ${quote(text)}${hint}`);
}

function decode(body: Uint8Array, contentType: string | undefined): string {
  try {
    return decodeText(body, /;\s*charset\s*=\s*"?([\w.:-]+)/i.exec(contentType ?? '')?.[1]);
  } catch (error) {
    throw error instanceof TextEncodingError ? new RestconfError('malformed-message', error.message) : error;
  }
}

/** The format that `Accept` prefers. If it takes anything, that of the request, else JSON. Undefined if it takes neither. */
export function negotiate(accept: string | undefined, contentType?: string): ReplyFormat | undefined {
  const ranges = (accept?.trim() || '*/*').split(',').map((range) => {
    const mediaType = essence(range);
    const quality = Number(/;\s*q\s*=\s*([\d.]+)/i.exec(range)?.[1] ?? 1);
    // At equal quality, a named type goes before a wildcard.
    return { mediaType, quality, rank: quality - (mediaType.includes('*') ? 1e-6 : 0) };
  });
  for (const { mediaType, quality } of ranges.sort((a, b) => b.rank - a.rank)) {
    if (quality === 0 || mediaType === 'application/xhtml+xml') continue;
    const named = formatOf(mediaType);
    if (named) return withMediaType(named, mediaType.includes('yang'));
    if (mediaType === '*/*' || mediaType === 'application/*') return likeRequest(contentType);
  }
  return undefined;
}

/** As `negotiate`, for a reply that has to go out whatever the client accepts. */
export function replyFormat(accept?: string, contentType?: string): ReplyFormat {
  return negotiate(accept, contentType) ?? likeRequest(contentType);
}

function likeRequest(contentType: string | undefined): ReplyFormat {
  const mediaType = essence(contentType);
  const format = formatOf(mediaType);
  return withMediaType(format ?? 'json', !format || mediaType.includes('yang'));
}

function withMediaType(format: Format, yang: boolean): ReplyFormat {
  return { format, mediaType: yang ? `application/yang-data+${format}` : `application/${format}` };
}
