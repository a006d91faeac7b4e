import { flowList } from '../definitions/tree.ts';
import { PackedFlow, type Value } from '../schema/data.ts';
import type { Leaf } from '../schema/leaves.ts';
import { type Branch, findMember, type Member } from '../schema/schema.ts';
import { excludes } from '../tree/validate.ts';
import { type Blank, FlowPattern, keepsSpelling } from './flow-pattern.ts';
import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  EXACT_DIGITS,
  MINUS,
  NINE,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
  SPACE,
  ZERO,
} from './json-signs.ts';
import type { Pace } from './pace.ts';

/** Making a pattern pays only in a long list, and each one is tried on every flow that fits none. */
export const FLOWS_PER_PATTERN = 64;
export const MAX_PATTERNS = 8;
const MAX_PATTERN_LENGTH = 8192;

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

const beginsNumber = (code: number): boolean => code >= MINUS && code <= NINE;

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
  readonly #patterns: FlowPattern[] = [];
  /** How many flows have fitted no pattern. */
  #parsed = 0;
  /** Where the flow begins, and its blanks if it is to become a pattern. */
  #start = 0;
  #blanks: Blank[] | undefined;

  constructor(text: string, start: number) {
    this.#text = text;
    this.#at = start;
  }

  async readFlows(pace: Pace): Promise<PackedList> {
    const flows: PackedFlow[] = [];
    this.#expect(OPEN_ARRAY);
    do {
      this.#peek();
      flows.push(this.#byPattern() ?? this.#parseFlow());
      const pause = pace.pauseAt(this.#at);
      if (pause) await pause;
    } while (this.#take(COMMA));
    this.#expect(CLOSE_ARRAY);
    return { flows, end: this.#at };
  }

  #byPattern(): PackedFlow | undefined {
    for (const pattern of this.#patterns) {
      const flow = pattern.read(this.#text, this.#at);
      if (flow === undefined) continue;
      this.#at = pattern.end;
      return flow;
    }
    return undefined;
  }

  #parseFlow(): PackedFlow {
    const start = this.#at;
    this.#output = '';
    this.#start = start;
    this.#copied = start;
    this.#blanks = ++this.#parsed % FLOWS_PER_PATTERN === 0 && this.#patterns.length < MAX_PATTERNS ? [] : undefined;
    const end = this.#object(flowList, 0);
    const document = this.#output + this.#text.slice(this.#copied, this.#at);
    if (this.#blanks && this.#at - start <= MAX_PATTERN_LENGTH) {
      this.#patterns.push(new FlowPattern(this.#text.slice(start, this.#at), document, this.#blanks));
    }
    return new PackedFlow(this.#find('id', 0, end) as string, this.#find('table_id', 0, end) as number, document);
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
        this.#values[end] = this.#value(branch, member, end + 1);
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
    const name = this.#string();
    const member = findMember(branch, name);
    if (!member) throw GIVE_UP;
    if (name !== member.key || this.#escaped) this.#replace(start, `"${member.key}"`);
    this.#expect(COLON);
    return member;
  }

  #value(parent: Branch, { key, shape }: Member, first: number): Value | undefined {
    if (shape.kind === 'leaf') return this.#blanks ? this.#blank(this.#blanks, parent, key, shape) : this.#leaf(shape);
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

  /** Reads a leaf and notes where it stands. The keys of inner lists stay part of a pattern, and so stay distinct. */
  #blank(blanks: Blank[], parent: Branch, key: string, leaf: Leaf): Value {
    const code = this.#peek();
    const place = (): number[] => [this.#at - this.#start, this.#output.length + this.#at - this.#copied];
    const before = place();
    const value = this.#leaf(leaf);
    const after = place();
    const topKey = parent === flowList ? key : undefined;
    if ((code === QUOTE || beginsNumber(code)) && (topKey || key !== parent.keyLeaf)) {
      blanks.push({ leaf, topKey, text: [before[0], after[0]], document: [before[1], after[1]] });
    }
    return value;
  }

  #leaf(leaf: Leaf): Value {
    const code = this.#peek();
    const start = this.#at;
    this.#escaped = false;
    const given = code === QUOTE ? this.#string() : beginsNumber(code) ? this.#integer() : this.#word();
    const value = leaf.parse(given);
    if (value === undefined) throw GIVE_UP;
    if (this.#escaped || !keepsSpelling(given, code === QUOTE, value)) this.#replace(start, JSON.stringify(value));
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
