import type { Scalar } from '../schema/data.ts';
import { quote, type RestconfError } from '../schema/errors.ts';
import { type Member, memberWithLabel } from '../schema/schema.ts';
import {
  DISCARD,
  MAX_NESTING,
  MAX_TOKEN_LENGTH,
  malformed,
  type Sink,
  type Source,
  tooDeep,
  tooLong,
  Unread,
  viewOf,
} from './sink.ts';

const END = -1;
const SPACE = 0x20;
const QUOTE = 0x22;
const HASH = 0x23;
const APOSTROPHE = 0x27;
const COMMA = 0x2c;
const SLASH = 0x2f;
const ZERO = 0x30;
const NINE = 0x39;
const COLON = 0x3a;
const OPEN_ARRAY = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_ARRAY = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

/** Integers of up to 15 digits survive as doubles. */
const EXACT_DIGITS = 15;

const COMMENT = /(?:#|\/\/)[^\r\n]*|\/\*.*?\*\//sy;
const WORD = /[\w.+-]+/y;
const DECIMAL = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const HEX_OR_OCTAL = /^0(?:x[\da-f]+|\d+)$/i;
const KEYWORDS = new Map(Object.entries({ true: true, false: false, null: null }));

/**
 * Reads JSON, and what OpenDaylight's lenient parser lets scripts add to it: comments, single quotes, names without
 * quotes, and `True`. Integers too long for a double, and bare hex and octal, are delivered as text.
 */
export class JsonSource implements Source {
  readonly #bytes: Buffer;
  readonly #view: DataView;
  /** A character for each byte. Cutting an ASCII value from it is far quicker than decoding the value. */
  readonly #text: string;
  readonly #target: Sink;
  /** The target, or `DISCARD` within a value that stays unread. */
  #sink: Sink;
  #at = 0;
  /** The sign that ends the innermost open object or array, and those of the ones around it. */
  #closer = END;
  readonly #outerClosers: number[] = [];
  #unreadStart = 0;
  #unreadDepth = -1;

  constructor(bytes: Buffer, sink: Sink) {
    this.#bytes = bytes;
    this.#view = viewOf(bytes);
    this.#text = bytes.toString('latin1');
    this.#target = sink;
    this.#sink = sink;
  }

  get line(): number {
    const text = this.#text;
    let line = 1;
    for (let at = text.indexOf('\n'); at !== -1 && at < this.#at; at = text.indexOf('\n', at + 1)) line++;
    return line;
  }

  read(characters: number): boolean {
    for (const limit = this.#at + characters; this.#at < limit; ) {
      if (this.#closer === CLOSE_OBJECT && this.#sink.member(this.#name(), false)) this.#leaveUnread();
      const code = this.#peek();
      if (code === OPEN_OBJECT || code === OPEN_ARRAY) {
        this.#open(code);
        if (this.#peek() !== this.#closer) continue;
      } else this.#sink.value(code === QUOTE || code === APOSTROPHE ? this.#string(code) : this.#bareValue());
      if (this.#endValue()) return true;
    }
    return false;
  }

  #name(): string | Member {
    const code = this.#peek();
    const { branch } = this.#sink;
    const known = branch && memberWithLabel(branch, this.#view, this.#at, this.#bytes.length);
    if (known) {
      this.#at += known.key.length + 3;
      return known;
    }
    const name = code === QUOTE || code === APOSTROPHE ? this.#string(code) : this.#word("a member's name");
    if (this.#peek() !== COLON) throw this.#unexpected('":"');
    this.#at++;
    return name;
  }

  #leaveUnread(): void {
    this.#sink = DISCARD;
    this.#unreadStart = this.#at;
    this.#unreadDepth = this.#outerClosers.length;
  }

  #open(code: number): void {
    if (this.#outerClosers.push(this.#closer) > MAX_NESTING) throw tooDeep();
    this.#closer = code === OPEN_OBJECT ? CLOSE_OBJECT : CLOSE_ARRAY;
    this.#at++;
    if (code === OPEN_OBJECT) this.#sink.openObject();
    else this.#sink.openArray();
  }

  /** Reads what follows a value, up to the next one. Returns whether the document has ended instead. */
  #endValue(): boolean {
    for (;;) {
      if (this.#outerClosers.length === this.#unreadDepth) {
        this.#unreadDepth = -1;
        this.#sink = this.#target;
        this.#sink.value(new Unread('json', this.#bytes.subarray(this.#unreadStart, this.#at)));
      }
      const code = this.#peek();
      const closer = this.#closer;
      if (closer === END && code !== END) throw this.#unexpected('the end of the body');
      if (closer === END) return true;
      if (code !== COMMA && code !== closer) throw this.#unexpected(`"," or "${String.fromCharCode(closer)}"`);
      this.#at++;
      if (code === COMMA) return false;
      this.#closer = this.#outerClosers.pop() as number;
      if (code === CLOSE_OBJECT) this.#sink.closeObject();
      else this.#sink.closeArray();
    }
  }

  #string(delimiter: number): string {
    const bytes = this.#bytes;
    const start = this.#at + 1;
    const limit = Math.min(bytes.length, start + MAX_TOKEN_LENGTH + 1);
    let escaped = false;
    let allBits = 0;
    for (let at = start; at < limit; at++) {
      const code = bytes[at];
      allBits |= code;
      if (code === delimiter) {
        this.#at = at + 1;
        const content = allBits < 0x80 ? this.#text.slice(start, at) : bytes.toString('utf8', start, at);
        return escaped ? withoutEscapes(content) : content;
      }
      if (code < SPACE) throw invalid('a string holds a line break or control character; is a quote missing?');
      if (code === BACKSLASH) {
        escaped = true;
        at++;
      }
    }
    throw limit < bytes.length ? tooLong() : invalid('it ends within a string');
  }

  #bareValue(): Scalar | null {
    const bytes = this.#bytes;
    const start = this.#at;
    let at = start;
    let size = 0;
    let code = END;
    for (; at < bytes.length && at - start <= EXACT_DIGITS; at++) {
      code = bytes[at];
      if (code < ZERO || code > NINE) break;
      size = size * 10 + (code - ZERO);
    }
    const hasEnded = code === COMMA || code === CLOSE_OBJECT || code === CLOSE_ARRAY || code <= SPACE;
    if (hasEnded && at > start && (at === start + 1 || bytes[start] !== ZERO)) {
      this.#at = at;
      return size;
    }

    const word = this.#word('a value');
    if (DECIMAL.test(word)) return word.length > EXACT_DIGITS ? word : Number(word);
    const value = HEX_OR_OCTAL.test(word) ? word : KEYWORDS.get(word.toLowerCase());
    if (value === undefined) throw invalid(`${quote(word)} is not a number, so it needs quotes`);
    return value;
  }

  #word(expected: string): string {
    WORD.lastIndex = this.#at;
    const word = WORD.exec(this.#text)?.[0];
    if (word === undefined) throw this.#unexpected(expected);
    if (word.length > MAX_TOKEN_LENGTH) throw tooLong();
    this.#at += word.length;
    return word;
  }

  /** Moves past white space and comments, and returns the character there. */
  #peek(): number {
    const bytes = this.#bytes;
    while (this.#at < bytes.length) {
      const code = bytes[this.#at];
      if (code === SPACE || code === 0x0a || code === 0x0d || code === 0x09) this.#at++;
      else if ((code !== HASH && code !== SLASH) || !this.#skipComment()) return code;
    }
    return END;
  }

  #skipComment(): boolean {
    COMMENT.lastIndex = this.#at;
    const found = COMMENT.test(this.#text);
    if (found) this.#at = COMMENT.lastIndex;
    else if (this.#text.startsWith('/*', this.#at)) throw invalid('a comment is never closed');
    return found;
  }

  #unexpected(expected: string): RestconfError {
    const [found] = this.#bytes.toString('utf8', this.#at, this.#at + 4);
    if (found === undefined) return invalid(`expected ${expected}, but the body ends`);
    const code = (found.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0');
    const before = this.#bytes.toString('utf8', Math.max(0, this.#at - 24), this.#at).trim();
    const shown = /[ -~]/.test(found) ? quote(found) : `the character U+${code}`;
    return invalid(`expected ${expected}, but got ${shown}${before && ` after ${quote(before)}`}`);
  }
}

function invalid(problem: string): RestconfError {
  return malformed(`the body is not valid JSON: ${problem}`);
}

/** Between single quotes, `"` stands bare and `'` is escaped. `JSON.parse` needs them the other way round. */
function withoutEscapes(content: string): string {
  const respelt = (found: string): string => (found === '"' ? '\\"' : found === "\\'" ? "'" : found);
  try {
    return JSON.parse(`"${content.replace(/\\['"\\]|"/g, respelt)}"`);
  } catch {
    throw invalid(`${quote(content)} holds an unknown escape; write a backslash as \\\\`);
  }
}
