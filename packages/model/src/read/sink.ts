import { isData, type Scalar } from '../schema/data.ts';
import { RestconfError } from '../schema/errors.ts';
import type { Branch, Member } from '../schema/schema.ts';

/** The deepest valid body, a YANG Patch that carries `nodes`, has about 25 levels. */
export const MAX_NESTING = 64;
/** No valid object has half as many. */
export const MAX_MEMBERS = 64;
/** One name, value, XML tag or XML comment. Nothing longer fits a stored entry. */
export const MAX_TOKEN_LENGTH = 1024 * 1024;

export function malformed(problem: string): RestconfError {
  return new RestconfError('malformed-message', problem);
}

export const tooDeep = (): RestconfError => malformed(`the body nests deeper than ${MAX_NESTING} levels`);
export const tooWide = (): RestconfError => malformed(`an object has over ${MAX_MEMBERS} members`);
export const tooLong = (): RestconfError => malformed(`a name or value is longer than ${MAX_TOKEN_LENGTH} characters`);

/** The text of a member whose schema is not known yet. Only its syntax has been checked. */
export interface Unread {
  readonly format: 'json' | 'xml';
  /** UTF-8. */
  readonly bytes: Buffer;
}

/** Takes a document piece by piece, whatever its encoding, and throws at the first piece that does not belong. */
export interface Sink {
  /** The members that the open object may have, if the sink knows them. */
  readonly branch?: Branch;
  /**
   * Begins a member of the open object, which may be one found in `branch`. With `mayRepeat` an earlier member of that
   * name goes on, which is how XML writes a list. Returns true to get the member's value as one `Unread`.
   */
  member(name: string | Member, mayRepeat: boolean): boolean;
  value(given: Scalar | null | Unread): void;
  openObject(): void;
  closeObject(): void;
  openArray(): void;
  closeArray(): void;
}

/** Takes the pieces of a value that stays unread. */
export const DISCARD: Sink = {
  member: () => false,
  value() {},
  openObject() {},
  closeObject() {},
  openArray() {},
  closeArray() {},
};

/** Hands the text of one encoding to a sink. */
export interface Source {
  /** Reads on for about this many characters. Returns whether the document has ended. */
  read(characters: number): boolean;
  /** The line that reading has come to. */
  readonly line: number;
}

/** Hands a value that is already in memory to a sink. */
export function feed(sink: Sink, given: unknown): void {
  if (Array.isArray(given)) {
    sink.openArray();
    for (const item of given) feed(sink, item);
    sink.closeArray();
  } else if (isData(given)) {
    sink.openObject();
    for (const key in given) {
      if (given[key] === undefined) continue;
      sink.member(key, false);
      feed(sink, given[key]);
    }
    sink.closeObject();
  } else sink.value((given ?? null) as Scalar | null);
}
