import { getHeapStatistics } from 'node:v8';
import { type Data, PackedFlow, predicate, type Scalar, type Value } from '../schema/data.ts';
import { type ErrorTag, quote, RestconfError } from '../schema/errors.ts';
import type { Leaf } from '../schema/leaves.ts';
import {
  type Branch,
  container,
  excludes,
  findMember,
  type Member,
  member,
  type Shape,
  unknownMember,
} from '../schema/schema.ts';
import { feed, MAX_MEMBERS, type Sink, tooWide, type Unread } from './sink.ts';

/** What a list entry may take of the heap on its way to the datastore, however short its text. */
const BYTES_PER_ENTRY = 1024;
/** For one body. What lies inside a flow does not count, since it is kept as text. */
export const MAX_ENTRIES = Math.floor(getHeapStatistics().heap_size_limit / BYTES_PER_ENTRY);

export const MAX_DOCUMENT_BYTES = 1024 * 1024;
const NEEDS_ESCAPE = /[^ !#-[\]-~]/;

export function documentTooBig(kind: string): RestconfError {
  return new RestconfError('too-big', `one ${kind} may take up to ${MAX_DOCUMENT_BYTES} bytes as JSON`);
}

/** The `{}` that some clients write for an empty leaf. */
const EMPTY_LEAF = container();
const NO_MEMBER = member('', EMPTY_LEAF);

/** One member of an open object. */
class Slot {
  member = NO_MEMBER;
  /** Within a flow, only leaves keep their value. */
  value: Value | undefined = undefined;
  /** How many values or entries are complete. */
  count = 0;
  inArray = false;
  /** Within a flow, the compact JSON of those values. Building objects to serialize them is a quarter slower. */
  text = '';
  /** The keys of a list's entries. */
  readonly keys = new Set<Scalar>();
}

/** An open object. Frames and their slots are used again and again, so that a flow allocates none. */
class Frame {
  branch = EMPTY_LEAF;
  readonly slots: Slot[] = [];
  size = 0;
  /** The member that is being read. */
  slot = new Slot();
  readonly outer: Frame;
  inner: Frame | undefined = undefined;

  constructor(outer?: Frame) {
    this.outer = outer ?? this;
  }

  find(key: string | undefined): Value | undefined {
    for (let index = 0; index < this.size; index++) {
      if (this.slots[index].member.key === key) return this.slots[index].value;
    }
    return undefined;
  }
}

export interface CheckOptions {
  /** Where the document stands, for errors. */
  path?: string;
  /** Whether the flows of a table come as `PackedFlow`s. */
  packs?: boolean;
  /** Lists whose entries may also be text, which is left for the caller to interpret. */
  listsWithText?: readonly Shape[];
}

/**
 * Checks a document against the model while it is read, and makes its canonical form. It throws at the first fault, so
 * refusing a body costs no more than accepting its valid beginning would.
 */
export class Checker implements Sink {
  readonly #options: CheckOptions;
  readonly #top = new Frame();
  #frame = this.#top;
  /** The flow that is being written as text instead of being built. */
  #flow: Frame | undefined = undefined;
  #entries = 0;

  constructor(shape: Shape, options: CheckOptions) {
    this.#options = options;
    this.#begin(this.#top.slot, member('', shape));
  }

  get result(): Value {
    return this.#top.slot.value as Value;
  }

  get branch(): Branch {
    return this.#frame.branch;
  }

  member(name: string | Member, mayRepeat: boolean): boolean {
    const frame = this.#frame;
    const { slots, size } = frame;
    const found = typeof name === 'string' ? this.#find(name) : name;
    for (let index = 0; index < size; index++) {
      const earlier = slots[index].member;
      if (earlier.key === found.key) {
        if (!mayRepeat || !found.isMany) {
          throw this.#objectFault('bad-element', `"${found.key}" is given twice`, found.key);
        }
        frame.slot = slots[index];
        return false;
      }
      if (found.case && excludes(found, earlier)) {
        throw this.#objectFault('bad-element', `"${found.name}" cannot stand beside "${earlier.name}"`, found.key);
      }
    }
    if (size === MAX_MEMBERS) throw tooWide();
    if (size === slots.length) slots.push(new Slot());
    frame.slot = slots[frame.size++];
    this.#begin(frame.slot, found);
    return found.isUnread;
  }

  value(given: Scalar | null | Unread): void {
    const { slot } = this.#frame;
    const { shape } = slot.member;
    if (shape.kind === 'leaf' || shape.kind === 'leaf-list') {
      const leaf: Leaf = shape.kind === 'leaf' ? shape : shape.leaf;
      if (shape === leaf && slot.count > 0) throw this.#mismatch('several values');
      const value = leaf.parse(given);
      if (value === undefined) {
        throw this.#mismatch(quote(given), typeof given === 'string' && leaf.hint?.(given.trim()));
      }
      this.#add(slot, value, this.#flow && leafText(value));
    } else if (given === '') {
      // An XML element without children arrives as empty text.
      feed(this, {});
    } else if (typeof given === 'string' && this.#options.listsWithText?.includes(shape)) {
      this.#add(slot, given);
    } else throw this.#mismatch(quote(given));
  }

  /** OpenDaylight takes any leaf in an array of one, as an empty leaf is written. */
  openArray(): void {
    const { slot } = this.#frame;
    if (slot.inArray || slot.member.shape.kind === 'container') throw this.#mismatch('a list');
    slot.inArray = true;
  }

  closeArray(): void {
    const { slot } = this.#frame;
    if (slot.count === 0 && !slot.member.isMany) throw this.#mismatch('a list');
  }

  openObject(): void {
    const outer = this.#frame;
    const { shape } = outer.slot.member;
    const isBranch = shape.kind === 'container' || shape.kind === 'list';
    if (!isBranch && (shape as Leaf).form !== 'empty') throw this.#mismatch('an object');
    outer.inner ??= new Frame(outer);
    const frame = outer.inner;
    frame.branch = isBranch ? shape : EMPTY_LEAF;
    frame.size = 0;
    this.#frame = frame;
    if (frame.branch.isPacked && this.#options.packs) this.#flow = frame;
  }

  closeObject(): void {
    const frame = this.#frame;
    const { branch, outer } = frame;
    for (const key of branch.mandatory) {
      if (frame.find(key) === undefined) throw this.#objectFault('missing-element', `"${key}" is required`, key);
    }
    const key = branch.keyLeaf && (frame.find(branch.keyLeaf) as Scalar);
    if (key !== undefined && !branch.keysRepeat) {
      if (outer.slot.keys.has(key))
        throw this.#objectFault('bad-element', `an earlier entry has the same "${branch.keyLeaf}"`);
      outer.slot.keys.add(key);
    }
    this.#frame = outer;
    if (branch === EMPTY_LEAF) this.value(null);
    else if (this.#flow === undefined) this.#add(outer.slot, toData(frame));
    else if (this.#flow !== frame) this.#add(outer.slot, true, toText(frame));
    else {
      this.#flow = undefined;
      const flow = new PackedFlow(key as string, frame.find('table_id') as number | undefined, toText(frame));
      // Counting the bytes also joins the pieces of the text, which would take many times its size.
      if (Buffer.byteLength(flow.document) > MAX_DOCUMENT_BYTES) throw documentTooBig('flow');
      this.#add(outer.slot, flow as unknown as Data);
    }
  }

  #find(name: string): Member {
    const { branch } = this.#frame;
    const found = findMember(branch, name) ?? branch.otherMember?.(name);
    if (found) return found;
    throw this.#objectFault('unknown-element', unknownMember(branch, name), name.slice(0, 100));
  }

  #begin(slot: Slot, found: Member): void {
    slot.member = found;
    slot.value = found.isMany && !this.#flow ? [] : undefined;
    slot.count = 0;
    slot.inArray = false;
    slot.text = '';
    if (found.isMany) slot.keys.clear();
  }

  /** Records a complete value or list entry, which within a flow comes with its `text`. */
  #add(slot: Slot, value: Value, text?: string): void {
    if (text !== undefined) slot.text = slot.count > 0 ? `${slot.text},${text}` : text;
    if (slot.text.length > MAX_DOCUMENT_BYTES) throw documentTooBig('flow');
    slot.count++;
    if (!slot.member.isMany) slot.value = value;
    else if (this.#flow) return;
    else if (++this.#entries <= MAX_ENTRIES) (slot.value as Value[]).push(value);
    else {
      const problem = `the body has over ${MAX_ENTRIES} list entries, which is all that the controller's heap can take`;
      throw new RestconfError('too-big', `${problem}; send them in parts`);
    }
  }

  #mismatch(found: string, hint?: string | false): RestconfError {
    const { shape } = this.#frame.slot.member;
    const leaf = shape.kind === 'leaf-list' ? shape.leaf : shape;
    const expected = leaf.kind === 'leaf' ? leaf.expected : 'one object';
    return fault('invalid-value', this.#pathOfSlot(this.#frame), `expected ${expected}, but got ${found}${hint || ''}`);
  }

  /** A fault of the open object, or of its member `key`. */
  #objectFault(tag: ErrorTag, problem: string, key?: string): RestconfError {
    const path = this.#pathOfSlot(this.#frame.outer, this.#frame);
    return fault(tag, key === undefined ? path : `${path}/${key}`, problem);
  }

  /** An `entry` of a list is named by its key or, if reading has not come to that yet, by its position. */
  #pathOfSlot(frame: Frame, entry?: Frame): string {
    const { member: current, count } = frame.slot;
    const { path: top = '' } = this.#options;
    const path = frame === this.#top ? top : (current.path ?? `${this.#pathOfSlot(frame.outer, frame)}/${current.key}`);
    if (current.shape.kind !== 'list') return path;
    const { keyLeaf } = current.shape;
    const key = entry?.find(keyLeaf);
    return path + (key === undefined ? `[${count + 1}]` : predicate(keyLeaf as string, key as Scalar));
  }
}

function fault(tag: ErrorTag, path: string, problem: string): RestconfError {
  return new RestconfError(tag, `${path || '/'}: ${problem}`, { path: path || '/' });
}

function toData({ slots, size }: Frame): Data {
  const data: Data = {};
  for (let index = 0; index < size; index++) data[slots[index].member.key] = slots[index].value;
  return data;
}

function toText({ slots, size }: Frame): string {
  let json = '';
  for (let index = 0; index < size; index++) {
    const { member: found, text } = slots[index];
    json += (index === 0 ? found.firstLabel : found.label) + (found.isMany ? `[${text}]` : text);
  }
  return size === 0 ? '{}' : `${json}}`;
}

function leafText(value: Value): string {
  if (typeof value !== 'string') return typeof value === 'object' ? JSON.stringify(value) : `${value}`;
  return NEEDS_ESCAPE.test(value) ? JSON.stringify(value) : `"${value}"`;
}

/** Checks a value that is already in memory, and returns a copy in canonical form. `path` is for the error. */
export function validate(shape: Shape, given: unknown, path: string): Value {
  const checker = new Checker(shape, { path });
  feed(checker, given);
  return checker.result;
}
