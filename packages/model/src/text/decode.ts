import { isUtf8 } from 'node:buffer';

/** Bytes that are not text in the encoding they claim, or that claim none and are not UTF-8. */
export class TextEncodingError extends Error {
  override readonly name = 'TextEncodingError';
}

const XML_DECLARATION = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([\w.:-]+)["']/;
const UNICODE_LABEL = /^(utf|ucs|unicode)/i;

/**
 * Decodes a body or file. A byte-order mark decides first, then the zero bytes of UTF-16 or UTF-32, then the declared
 * charset, then an XML declaration. Without any of them the text must be UTF-8: a code page is never guessed.
 */
export function decodeText(bytes: Uint8Array, declaredCharset?: string): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const text = decodeAs(markedEncoding(buffer) ?? declaredEncoding(buffer, declaredCharset), buffer);
  return text.charCodeAt(0) === 0xfeff ? text.replace(/^\ufeff+/, '') : text;
}

/** As `decodeText`, for a reader of bytes. Text that is in UTF-8 already is not copied. */
export function toUtf8(bytes: Uint8Array, declaredCharset?: string): Buffer {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const isPlain = !markedEncoding(buffer) && declaredEncoding(buffer, declaredCharset) === 'utf-8' && isUtf8(buffer);
  return isPlain ? buffer : Buffer.from(decodeText(buffer, declaredCharset));
}

function markedEncoding([a, b, c, d]: Buffer): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if (a === 0 && b === 0 && d) return 'utf-32be';
  const littleEndian = (a === 0xff && b === 0xfe) || (a !== 0 && b === 0);
  if (littleEndian) return c === 0 && d === 0 ? 'utf-32le' : 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b)) return 'utf-16be';
  return undefined;
}

/** Unicode labels are passed over: UTF-8 is the default, and text that is really UTF-16 shows it in its first bytes. */
function declaredEncoding(bytes: Buffer, charset: string | undefined): string {
  const labels = [charset?.trim(), XML_DECLARATION.exec(bytes.toString('latin1', 0, 200))?.[1]];
  if (labels[0] && UNICODE_LABEL.test(labels[0]) && isUtf8(bytes)) return 'utf-8';
  return labels.find((label) => label && !UNICODE_LABEL.test(label)) ?? 'utf-8';
}

function decodeAs(encoding: string, bytes: Buffer): string {
  if (encoding === 'utf-8') return decodeUtf8(bytes);
  try {
    if (encoding.startsWith('utf-32')) return decodeUtf32(bytes, encoding === 'utf-32le');
    return new TextDecoder(encoding.replace(/^latin-1$/i, 'latin1'), { fatal: true }).decode(bytes);
  } catch (error) {
    const unknown = (error as { code?: string }).code === 'ERR_ENCODING_NOT_SUPPORTED';
    throw new TextEncodingError(
      unknown ? `the character encoding "${encoding}" is unknown; use UTF-8` : `the text is not valid ${encoding}`,
    );
  }
}

function decodeUtf8(bytes: Buffer): string {
  const text = bytes.toString('utf8');
  if (isUtf8(bytes)) return text;
  const damage = text.indexOf('\ufffd');
  let line = 1;
  for (let at = text.indexOf('\n'); at !== -1 && at < damage; at = text.indexOf('\n', at + 1)) line++;
  throw new TextEncodingError(
    `line ${line} is not valid UTF-8; save the text as UTF-8, or declare its encoding (such as charset=windows-1252)`,
  );
}

function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  const units = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at += 4) {
    const code = littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    if (code <= 0xffff) length = units.writeUInt16LE(code, length);
    else length += units.write(String.fromCodePoint(code), length, 'utf16le');
  }
  return units.toString('utf16le', 0, length);
}
