import type { Scalar } from '../schema/data.ts';
import { quote, type RestconfError } from '../schema/errors.ts';
import { type Member, memberWithLabel } from '../schema/schema.ts';
import { DISCARD, MAX_NESTING, MAX_TOKEN_LENGTH, malformed, type Sink, type Source, tooDeep, tooLong } from './sink.ts';

const END = -1;
const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;
const HASH = 0x23;
const APOSTROPHE = 0x27;
const STAR = 0x2a;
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

/** Small enough for V8's young heap, where the same memory serves again and again. */
const WINDOW_BYTES = 32 * 1024;

const IN_WORD = Uint8Array.from({ length: 256 }, (_, code) => +/[\w.+-]/.test(String.fromCharCode(code)));
const DECIMAL = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const HEX_OR_OCTAL = /^0(?:x[\da-f]+|\d+)$/i;
const KEYWORDS = new Map(Object.entries({ true: true, false: false, null: null }));

/**
 * Reads JSON, and what OpenDaylight's lenient parser lets scripts add to it: comments, single quotes, names without
 * quotes, and `True`. Integers too long for a double, and bare hex and octal, are delivered as text.
 */
export class JsonSource implements Source {
  readonly #bytes: Buffer;
  /** A character for each byte from `#windowStart` on. Cutting a value from it is far quicker than decoding the value. */
  #window = '';
  #windowStart = 0;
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
    this.#target = sink;
    this.#sink = sink;
  }

  get line(): number {
    let line = 1;
    for (let at = 0; at < this.#at; at++) if (this.#bytes[at] === LINE_FEED) line++;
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
    const known = branch && memberWithLabel(branch, this.#bytes, this.#at);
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
        this.#sink.value({ format: 'json', bytes: this.#bytes.subarray(this.#unreadStart, this.#at) });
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
        const content = allBits < 0x80 ? this.#ascii(start, at) : bytes.toString('utf8', start, at);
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
    const start = this.#at;
    let end = start;
    while (end < this.#bytes.length && IN_WORD[this.#bytes[end]]) end++;
    if (end === start) throw this.#unexpected(expected);
    if (end - start > MAX_TOKEN_LENGTH) throw tooLong();
    this.#at = end;
    return this.#ascii(start, end);
  }

  #ascii(start: number, end: number): string {
    if (end > this.#windowStart + this.#window.length) {
      this.#window = this.#bytes.toString('latin1', start, Math.max(end, start + WINDOW_BYTES));
      this.#windowStart = start;
    }
    return this.#window.slice(start - this.#windowStart, end - this.#windowStart);
  }

  /** Moves past white space and comments, and returns the character there. */
  #peek(): number {
    const bytes = this.#bytes;
    while (this.#at < bytes.length) {
      const code = bytes[this.#at];
      if (code === SPACE || code === LINE_FEED || code === CARRIAGE_RETURN || code === 0x09) this.#at++;
      else if ((code !== HASH && code !== SLASH) || !this.#skipComment()) return code;
    }
    return END;
  }

  #skipComment(): boolean {
    const bytes = this.#bytes;
    let at = this.#at;
    if (bytes[at] === HASH || bytes[at + 1] === SLASH) {
      while (at < bytes.length && bytes[at] !== LINE_FEED && bytes[at] !== CARRIAGE_RETURN) at++;
    } else if (bytes[at + 1] === STAR) {
      at = bytes.indexOf('*/', at + 2) + 2;
      if (at < 2) throw invalid('a comment is never closed');
    } else return false;
    this.#at = at;
    return true;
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
