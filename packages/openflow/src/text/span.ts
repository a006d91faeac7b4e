import { NotationError } from '../errors.ts';
import { nearestName } from './nearest.ts';

const MAX_QUOTED_LENGTH = 60;
const WHITE = /\s/;

/** One element of a list: `key`, `key=value`, `key:value` or `key(value)`. */
export interface Item {
  key: Span;
  /** Empty, and placed at the end of the key, if there is none. */
  value: Span;
  /** Set for `key(value)`. */
  parenthesized?: true;
  /** What follows the arrow in `key(value)->target`. */
  target?: Span;
}

/** The characters that can neither end a key or a value, nor open or close a part of one. */
const ORDINARY = Uint8Array.from({ length: 128 }, (_, code) => +/[^\s,:=()"]/.test(String.fromCharCode(code)));

function isSeparator(character: string): boolean {
  return character === ',' || character === ' ' || WHITE.test(character);
}

/** A piece of one line of notation, which knows where it stands so that an error can say so. */
export class Span {
  readonly text: string;
  readonly line: number;
  readonly column: number;

  constructor(text: string, line = 1, column = 1) {
    this.text = text;
    this.line = line;
    this.column = column;
  }

  /** The text as a message shows it. */
  get quoted(): string {
    const { text } = this;
    if (text === '') return 'nothing';
    return JSON.stringify(text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}...` : text);
  }

  slice(start: number, end = this.text.length): Span {
    return new Span(this.text.slice(start, end), this.line, this.column + start);
  }

  trim(): Span {
    const start = this.text.length - this.text.trimStart().length;
    return this.slice(start, start + this.text.trim().length);
  }

  /** What precedes the first `separator`, and what follows it if there is one. */
  cut(separator: string): [Span, Span | undefined] {
    const at = this.text.indexOf(separator);
    return at < 0 ? [this, undefined] : [this.slice(0, at), this.slice(at + separator.length)];
  }

  /** The arguments between commas, of which some may be empty. */
  positional(): Span[] {
    let start = 0;
    return this.text.split(',').map((part) => {
      start += part.length + 1;
      return this.slice(start - part.length - 1, start - 1).trim();
    });
  }

  /** The items between commas or white space. */
  items(): Item[] {
    const { text } = this;
    const items: Item[] = [];
    for (let at = 0; at < text.length; ) {
      if (!ORDINARY[text.charCodeAt(at)] && isSeparator(text[at])) {
        at++;
        continue;
      }
      const keyEnd = this.#scan(at, true);
      const item: Item = { key: this.slice(at, keyEnd), value: this.slice(keyEnd, keyEnd) };
      at = keyEnd;
      if (text[keyEnd] === '(') {
        const close = this.#closing(keyEnd);
        item.value = this.slice(keyEnd + 1, close).trim();
        item.parenthesized = true;
        at = close + 1;
        if (text.startsWith('->', at)) {
          at = this.#scan(close + 3, false);
          item.target = this.slice(close + 3, at);
        }
      } else if (text[keyEnd] === ':' || text[keyEnd] === '=') {
        at = this.#scan(keyEnd + 1, false);
        item.value = this.slice(keyEnd + 1, at);
      }
      if (item.key.text === '') item.key.fail(`a name is missing before "${text[keyEnd]}"; put no space before it`);
      items.push(item);
    }
    return items;
  }

  /** With `words`, the error names the one that this text most resembles. */
  fail(problem: string, words?: Iterable<string>): never {
    throw new NotationError(this.line, this.column, problem, words && nearestName(this.text, words));
  }

  /** Where a key or a value ends. */
  #scan(start: number, isKey: boolean): number {
    const { text } = this;
    let at = start;
    for (; at < text.length; at++) {
      if (ORDINARY[text.charCodeAt(at)]) continue;
      const character = text[at];
      if ((isKey && (character === ':' || character === '=' || character === '(')) || isSeparator(character)) break;
      if (character === '(' || character === '"') at = this.#closing(at);
      else if (character === ')') this.slice(at).fail('this ")" closes nothing');
    }
    return at;
  }

  /** The index of the partner of the parenthesis or quote at `start`. */
  #closing(start: number): number {
    const { text } = this;
    let depth = 0;
    let quoted = false;
    for (let at = start; at < text.length; at++) {
      const character = text[at];
      if (character === '"') quoted = !quoted;
      else if (quoted) at += character === '\\' ? 1 : 0;
      else if (character === '(') depth++;
      else if (character === ')') depth--;
      if (depth === 0 && !quoted) return at;
    }
    return this.slice(start).fail(`this ${text[start] === '(' ? '"("' : 'quote'} is never closed`);
  }
}

/** Hands each item's value to the reader of its key. `owner` names the list in errors. */
export function readOptions(list: Span, owner: string, readers: Record<string, (value: Span) => unknown>): void {
  for (const { key, value, target } of list.items()) {
    if (!Object.hasOwn(readers, key.text)) key.fail(`${key.quoted} is not an option of ${owner}`, Object.keys(readers));
    target?.fail(`${key.text} takes no "->"`);
    readers[key.text](value);
  }
}

/** Checks that a word which stands alone has been given no value. */
export function noValue(value: Span, word: string): true {
  return value.text === '' || value.fail(`${word} takes no value, but has ${value.quoted}`);
}

/** What a word that stands alone means. */
export function flag(value: Span, word: string, meaning: number): number {
  return noValue(value, word) && meaning;
}
