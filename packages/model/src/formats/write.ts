import { type Data, isData, LazyList, type Value } from '../schema/data.ts';
import type { Branch, Member } from '../schema/schema.ts';
import type { Syntax } from './syntax.ts';

const CHUNK_LENGTH = 64 * 1024;

/** A whole document whose one top member is `top`. The value must hold no lazy list. */
export function writeDocument(syntax: Syntax, top: Member, value: Value): string {
  return syntax.document[0] + writeMember(syntax, top, value) + syntax.document[1];
}

export function writeMember(syntax: Syntax, member: Member, value: Value): string {
  const { shape } = member;
  const label = syntax.label(member);
  if (syntax.canonical) return label + JSON.stringify(value);
  if (shape.kind === 'leaf') return label + syntax.leaf(member, shape, value);
  if (shape.kind === 'container') return label + writeObject(syntax, member, value as Data);
  const items = (value as Value[]).map((item) =>
    shape.kind === 'leaf-list' ? syntax.leaf(member, shape.leaf, item) : writeObject(syntax, member, item as Data),
  );
  return label + syntax.list[0] + items.join(syntax.separator) + syntax.list[1];
}

function writeObject(syntax: Syntax, member: Member, data: Data): string {
  if (syntax.canonical) return JSON.stringify(data);
  const parts = membersOf(member, data).map(([child, value]) => writeMember(syntax, child, value));
  return syntax.open(member) + parts.join(syntax.separator) + syntax.close(member);
}

/** A list entry's key comes first, as XML requires. */
function membersOf(parent: Member, data: Data): [Member, Value][] {
  const { members, keyLeaf } = parent.shape as Branch;
  const present: [Member, Value][] = [];
  for (const key in data) {
    const value = data[key];
    if (value === undefined) continue;
    const member = members.get(key);
    if (!member) throw new Error(`"${key}" in "${parent.name}" is not in the model`);
    if (key === keyLeaf) present.unshift([member, value]);
    else present.push([member, value]);
  }
  return present;
}

/** A lazy list stands directly in an entry, or in a container that does. */
function holdsLazyList(entry: Data, levels = 2): boolean {
  for (const key in entry) {
    const value = entry[key];
    if (value instanceof LazyList || (levels > 1 && isData(value) && holdsLazyList(value, levels - 1))) return true;
  }
  return false;
}

/** Writes a document in chunks, making the entries of its lazy lists only as the chunks are taken. */
export class DocumentStream {
  readonly #syntax: Syntax;
  #pending = '';

  constructor(syntax: Syntax) {
    this.#syntax = syntax;
  }

  async *chunks(top: Member, value: Value): AsyncGenerator<string, void> {
    this.#pending = this.#syntax.document[0];
    yield* this.#member(top, value, '');
    yield this.#pending + this.#syntax.document[1];
  }

  /** Returns whether it wrote anything: an empty lazy list is left out. */
  async *#member(member: Member, value: Value, before: string): AsyncGenerator<string, boolean> {
    if (value instanceof LazyList) return yield* this.#list(member, value, before);
    if (member.shape.kind === 'container') {
      this.#pending += before + this.#syntax.label(member);
      yield* this.#object(member, value as Data);
    } else {
      this.#pending += before + writeMember(this.#syntax, member, value);
    }
    return true;
  }

  async *#object(member: Member, data: Data): AsyncGenerator<string, void> {
    const syntax = this.#syntax;
    this.#pending += syntax.open(member);
    let before = '';
    for (const [child, value] of membersOf(member, data)) {
      if (!isData(value)) this.#pending += before + writeMember(syntax, child, value);
      else if (!(yield* this.#member(child, value, before))) continue;
      before = syntax.separator;
    }
    this.#pending += syntax.close(member);
  }

  async *#list(member: Member, list: LazyList, before: string): AsyncGenerator<string, boolean> {
    const syntax = this.#syntax;
    let count = 0;
    for await (const entry of list.entries) {
      this.#pending += count++ === 0 ? before + syntax.label(member) + syntax.list[0] : syntax.separator;
      if (holdsLazyList(entry)) yield* this.#object(member, entry);
      else this.#pending += writeObject(syntax, member, entry);
      if (this.#pending.length >= CHUNK_LENGTH) {
        yield this.#pending;
        this.#pending = '';
      }
    }
    if (count > 0) this.#pending += syntax.list[1];
    return count > 0;
  }
}
