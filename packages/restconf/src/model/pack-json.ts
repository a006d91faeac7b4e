import { PackedFlow, type Value } from './data.ts';
import { flowList } from './definitions/tree.ts';
import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  MINUS,
  NINE,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
  SPACE,
  ZERO,
} from './json-signs.ts';
import type { Leaf } from './leaves.ts';
import type { Pace } from './pace.ts';
import { type Branch, findMember, type Member, type Shape } from './schema.ts';
import { excludes } from './validate.ts';

/** Integers of up to 15 digits survive as doubles. */
export const EXACT_DIGITS = 15;

const WORD = /true|false|\[[ \t\r\n]*null[ \t\r\n]*\]/y;
const WORDS: Record<string, Value> = { t: true, f: false, '[': [null] };

/** Thrown, without the cost of a stack trace, wherever the text is invalid or unusual. */
const GIVE_UP = Symbol('give up');

interface PackedList {
  flows: PackedFlow[];
  /** Where the list ends in the text. */
  end: number;
}

/**
 * Checks a JSON list of flows against the model and makes their stored documents straight from the text. The objects
 * that `JSON.parse` would build for a large list take most of the time and memory of a write. It has no messages of
 * its own: on any doubt it returns undefined, and the list goes the ordinary way.
 */
export async function packFlows(text: string, start: number, pace: Pace): Promise<PackedList | undefined> {
  try {
    return await new Packer(text, start).readFlows(pace);
  } catch (error) {
    if (error === GIVE_UP || error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** A member's name as it stood in the text, with its quotes. */
interface Name {
  branch: Branch;
  text: string;
  member: Member;
  canonical: boolean;
}

class Packer {
  readonly #text: string;
  #at: number;
  /** The document so far is `#output`, then the text from `#copied` on. Text that is canonical is never copied. */
  #output = '';
  #copied = 0;
  #escaped = false;
  /** The members read so far of every open object, and their values if they are leaves. */
  readonly #members: Member[] = [];
  readonly #values: (Value | undefined)[] = [];
  /** The names of the flow before, in order. Flows are much alike, and comparing a name is cheaper than looking it up. */
  readonly #names: Name[] = [];
  #nameCount = 0;

  constructor(text: string, start: number) {
    this.#text = text;
    this.#at = start;
  }

  async readFlows(pace: Pace): Promise<PackedList> {
    const flows: PackedFlow[] = [];
    this.#expect(OPEN_ARRAY);
    do {
      this.#peek();
      this.#output = '';
      this.#nameCount = 0;
      this.#copied = this.#at;
      const end = this.#object(flowList, 0);
      const document = this.#output + this.#text.slice(this.#copied, this.#at);
      flows.push(
        new PackedFlow(this.#find('id', 0, end) as string, this.#find('table_id', 0, end) as number, document),
      );
      const pause = pace.pauseAt(this.#at);
      if (pause) await pause;
    } while (this.#take(COMMA));
    this.#expect(CLOSE_ARRAY);
    return { flows, end: this.#at };
  }

  /** Records the object's members from `first` on, and returns where they end. */
  #object(branch: Branch, first: number): number {
    let end = first;
    this.#expect(OPEN_OBJECT);
    if (this.#peek() !== CLOSE_OBJECT) {
      do {
        const member = this.#member(branch);
        for (let index = first; index < end; index++) {
          const earlier = this.#members[index];
          if (earlier === member || (member.case && excludes(member, earlier))) throw GIVE_UP;
        }
        this.#members[end] = member;
        this.#values[end] = this.#value(member.shape, end + 1);
        end++;
      } while (this.#take(COMMA));
    }
    this.#expect(CLOSE_OBJECT);
    for (const key of branch.mandatory) if (this.#find(key, first, end) === undefined) throw GIVE_UP;
    return end;
  }

  #find(key: string, first: number, end: number): Value | undefined {
    for (let index = first; index < end; index++) if (this.#members[index].key === key) return this.#values[index];
    return undefined;
  }

  #member(branch: Branch): Member {
    if (this.#peek() !== QUOTE) throw GIVE_UP;
    const start = this.#at;
    let name = this.#names[this.#nameCount];
    if (name?.branch === branch && this.#text.startsWith(name.text, start)) {
      this.#at += name.text.length;
    } else {
      const member = findMember(branch, this.#string());
      if (!member) throw GIVE_UP;
      const text = this.#text.slice(start, this.#at);
      name = { branch, text, member, canonical: text === `"${member.key}"` };
      this.#names[this.#nameCount] = name;
    }
    this.#nameCount++;
    if (!name.canonical) this.#replace(start, `"${name.member.key}"`);
    this.#expect(COLON);
    return name.member;
  }

  #value(shape: Shape, first: number): Value | undefined {
    if (shape.kind === 'leaf') return this.#leaf(shape);
    if (shape.kind === 'leaf-list') throw GIVE_UP;
    if (shape.kind === 'container') this.#object(shape, first);
    else this.#list(shape, first);
    return undefined;
  }

  #list(list: Branch, first: number): void {
    this.#expect(OPEN_ARRAY);
    if (this.#take(CLOSE_ARRAY)) return;
    let keys: Set<unknown> | undefined;
    for (;;) {
      const end = this.#object(list, first);
      const key = list.keyLeaf && this.#find(list.keyLeaf, first, end);
      if (keys?.has(key)) throw GIVE_UP;
      if (!this.#take(COMMA)) break;
      if (list.keyLeaf) keys = (keys ?? new Set()).add(key);
    }
    this.#expect(CLOSE_ARRAY);
  }

  #leaf(leaf: Leaf): Value {
    const code = this.#peek();
    const start = this.#at;
    this.#escaped = false;
    const given = code === QUOTE ? this.#string() : code >= MINUS && code <= NINE ? this.#integer() : this.#word();
    const value = leaf.parse(given);
    if (value === undefined) throw GIVE_UP;
    const needsQuotes = typeof value === 'string' && code !== QUOTE;
    if (value !== given || needsQuotes || this.#escaped) this.#replace(start, JSON.stringify(value));
    return value;
  }

  #string(): string {
    const text = this.#text;
    const start = this.#at;
    let at = start + 1;
    let escaped = false;
    for (let code = text.charCodeAt(at); code !== QUOTE; code = text.charCodeAt(++at)) {
      // Past the end the code is NaN, which fails this test too.
      if (!(code >= SPACE)) throw GIVE_UP;
      if (code !== BACKSLASH) continue;
      escaped = true;
      at++;
    }
    this.#at = at + 1;
    this.#escaped = escaped;
    return escaped ? JSON.parse(text.slice(start, at + 1)) : text.slice(start + 1, at);
  }

  #integer(): number | string {
    const text = this.#text;
    const start = this.#at;
    const digits = text.charCodeAt(start) === MINUS ? start + 1 : start;
    let at = digits;
    let size = 0;
    for (let code = text.charCodeAt(at); code >= ZERO && code <= NINE; code = text.charCodeAt(++at)) {
      size = size * 10 + code - ZERO;
    }
    if (at === digits || (text.charCodeAt(digits) === ZERO && at - start > 1)) throw GIVE_UP;
    this.#at = at;
    if (at - start > EXACT_DIGITS) return text.slice(start, at);
    return digits === start ? size : -size;
  }

  #word(): Value {
    WORD.lastIndex = this.#at;
    const word = WORD.exec(this.#text)?.[0];
    if (!word) throw GIVE_UP;
    this.#at += word.length;
    return WORDS[word[0]];
  }

  /** Puts `canonical` in place of the text from `start` up to here. */
  #replace(start: number, canonical: string): void {
    this.#output += this.#text.slice(this.#copied, start) + canonical;
    this.#copied = this.#at;
  }

  /** The next character, after white space, which is left out of the document. */
  #peek(): number {
    const start = this.#at;
    let code = this.#text.charCodeAt(start);
    if (code > SPACE) return code;
    while (code === SPACE || code === 0x0a || code === 0x0d || code === 0x09) code = this.#text.charCodeAt(++this.#at);
    this.#replace(start, '');
    return code;
  }

  #take(sign: number): boolean {
    if (this.#peek() !== sign) return false;
    this.#at++;
    return true;
  }

  #expect(sign: number): void {
    if (!this.#take(sign)) throw GIVE_UP;
  }
}
