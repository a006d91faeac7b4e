export type Scalar = string | number | boolean;

/** Data in canonical form: RFC 7951 JSON, so 64-bit integers are decimal strings and an empty leaf is `[null]`. */
export type Value = Scalar | Data | LazyList | null | Value[];

export interface Data {
  [key: string]: Value | undefined;
}

/** A list that may be too large to hold: its entries are made one by one as they are written out, and only once. */
export class LazyList {
  readonly entries: Iterable<Data> | AsyncIterable<Data>;

  constructor(entries: Iterable<Data> | AsyncIterable<Data>) {
    this.entries = entries;
  }

  map(change: (entry: Data) => Data): LazyList {
    const { entries } = this;
    if (Symbol.iterator in entries) return new LazyList(Iterator.from(entries).map(change));
    return new LazyList(
      (async function* (): AsyncIterable<Data> {
        for await (const entry of entries) yield change(entry);
      })(),
    );
  }
}

/** A flow that is known to be valid, already as its stored document. Only what places it is at hand as members. */
export class PackedFlow {
  readonly id: string;
  readonly table_id: number | undefined;
  readonly document: string;

  constructor(id: string, table: number | undefined, document: string) {
    this.id = id;
    this.table_id = table;
    this.document = document;
  }
}

export function isData(value: unknown): value is Data {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A name without its module or XML prefix. */
export function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** The names whose bits are set, as the text of a `bits` leaf. */
export function bitsToText(bits: number, names: Record<string, number>): string {
  return Object.keys(names)
    .filter((name) => bits & names[name])
    .join(' ');
}

export function textToBits(text: string | undefined, names: Record<string, number>): number {
  let bits = 0;
  if (text) for (const name of text.split(' ')) bits |= names[name];
  return bits;
}

/** The predicate that picks a list entry in an instance identifier. */
export function predicate(keyLeaf: string, key: Scalar): string {
  return String(key).includes("'") ? `[${keyLeaf}="${key}"]` : `[${keyLeaf}='${key}']`;
}
