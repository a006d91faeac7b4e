import { PackedFlow, type Value } from '../schema/data.ts';
import type { Leaf } from '../schema/leaves.ts';
import { EXACT_DIGITS } from './json-signs.ts';

/** Values that JSON spells in one way only. A flow with any other kind does not fit a pattern. */
const PLAIN_STRING = String.raw`("[^"\\\0-\x1f]*")`;
const PLAIN_INTEGER = String.raw`(0|-?[1-9]\d*)`;

/** Where a value stands in a flow's text, and in its document. */
export interface Blank {
  leaf: Leaf;
  /** The name of the leaf, if it lies directly in the flow. */
  topKey: string | undefined;
  text: [start: number, end: number];
  document: [start: number, end: number];
}

/** What a blank held in the latest flow. Most values repeat, and are then not checked again. */
interface Filling {
  leaf: Leaf;
  text: string;
  value: Value | undefined;
  canonical: string;
}

/**
 * A valid flow with blanks for its values. Text that differs from it only there has the same members in the same
 * places, so only the values need checking, and one regular expression reads it several times faster than a parser.
 */
export class FlowPattern {
  readonly #expression: RegExp;
  readonly #fillings: Filling[];
  readonly #id: Filling | undefined;
  readonly #table: Filling | undefined;
  /** The document in pieces, of which every other one is a value. */
  readonly #pieces: string[];
  /** Whether the text between the blanks is that of the document. */
  readonly #isCanonical: boolean;

  constructor(text: string, document: string, blanks: Blank[]) {
    const given = cut(text, blanks, 'text');
    const source = given.map((piece, index) => {
      if (index % 2 === 0) return RegExp.escape(piece);
      return piece.startsWith('"') ? PLAIN_STRING : PLAIN_INTEGER;
    });
    this.#expression = new RegExp(source.join(''), 'y');
    this.#pieces = cut(document, blanks, 'document');
    this.#isCanonical = given.every((piece, index) => index % 2 === 1 || piece === this.#pieces[index]);
    this.#fillings = blanks.map(({ leaf }) => ({ leaf, text: '', value: undefined, canonical: '' }));
    this.#id = this.#fillings[blanks.findIndex(({ topKey }) => topKey === 'id')];
    this.#table = this.#fillings[blanks.findIndex(({ topKey }) => topKey === 'table_id')];
  }

  /** Where the flow that was read last ends. */
  get end(): number {
    return this.#expression.lastIndex;
  }

  /** The flow at `start`, if it fits and is valid. */
  read(text: string, start: number): PackedFlow | undefined {
    this.#expression.lastIndex = start;
    const found = this.#expression.exec(text);
    if (found === null || this.#id === undefined) return undefined;
    let isCanonical = this.#isCanonical;
    for (let index = 0; index < this.#fillings.length; index++) {
      const filling = this.#fillings[index];
      if (filling.text !== found[index + 1]) fill(filling, found[index + 1]);
      if (filling.value === undefined) return undefined;
      isCanonical &&= filling.canonical === filling.text;
      this.#pieces[2 * index + 1] = filling.canonical;
    }
    const document = isCanonical ? found[0] : this.#pieces.join('');
    return new PackedFlow(this.#id.value as string, this.#table?.value as number | undefined, document);
  }
}

/** Whether a leaf's text can stand in the document as it is. A long integer is `given` as a string, but lacks quotes. */
export function keepsSpelling(given: Value, isQuoted: boolean, value: Value | undefined): boolean {
  return value === given && isQuoted === (typeof value === 'string');
}

function fill(filling: Filling, text: string): void {
  const isQuoted = text.startsWith('"');
  const given = isQuoted ? text.slice(1, -1) : text.length > EXACT_DIGITS ? text : Number(text);
  const value = filling.leaf.parse(given);
  filling.text = text;
  filling.value = value;
  filling.canonical = keepsSpelling(given, isQuoted, value) ? text : JSON.stringify(value);
}

/** The text before the first blank, the blank, the text up to the next, and so on to the end. */
function cut(whole: string, blanks: Blank[], side: 'text' | 'document'): string[] {
  const edges = [0, ...blanks.flatMap((blank) => blank[side])];
  return edges.map((edge, index) => whole.slice(edge, edges[index + 1]));
}
