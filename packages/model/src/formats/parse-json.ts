import { randomUUID } from 'node:crypto';
import { localName, type PackedFlow } from '../schema/data.ts';
import { quote, RestconfError } from '../schema/errors.ts';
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
import { Pace } from './pace.ts';
import { packFlows } from './pack-json.ts';

/** The deepest valid body, a YANG Patch that carries `nodes`, has about 25 levels. */
export const MAX_NESTING = 64;
/** No valid object has half as many. */
export const MAX_MEMBERS = 64;

/** From this length on, a body's flow lists are worth packing. */
export const PACKING_LENGTH = 32 * 1024;

export function tooDeep(): RestconfError {
  return new RestconfError('malformed-message', `the body nests deeper than ${MAX_NESTING} levels`);
}

/** A stretch of the text that `JSON.parse` is not to see as it is: a number to quote, or a list already packed. */
interface Stretch {
  start: number;
  end: number;
  flows?: PackedFlow[];
}

/**
 * Parses JSON, with integers too long for a double, and bare hex and octal, delivered as strings. Refuses what
 * `JSON.parse` would pass in silence or choke on: a repeated member, and unbounded nesting. With `packing`, a valid
 * list under the name `flow` comes as `PackedFlow`s.
 */
export async function parseJson(text: string, packing = false): Promise<unknown> {
  const packed = new Map<unknown, PackedFlow[]>();
  let copied = 0;
  const pieces = (await scan(text, packing)).map(({ start, end, flows }) => {
    // Being random, a list's stand-in cannot be mistaken for text in the body.
    const standIn = flows ? randomUUID() : text.slice(start, end);
    if (flows) packed.set(standIn, flows);
    const piece = `${text.slice(copied, start)}"${standIn}"`;
    copied = end;
    return piece;
  });
  const rest = pieces.join('') + text.slice(copied);
  try {
    return packed.size === 0 ? JSON.parse(rest) : JSON.parse(rest, (_key, value) => packed.get(value) ?? value);
  } catch (error) {
    // The message has to give a position in the text as it was sent.
    if (packed.size > 0) return parseJson(text);
    throw new RestconfError('malformed-message', `the body is not valid JSON: ${(error as Error).message}`);
  }
}

/** Syntax errors are left for `JSON.parse` to name. */
async function scan(text: string, packing: boolean): Promise<Stretch[]> {
  const pace = new Pace();
  const stretches: Stretch[] = [];
  let colon = 0;
  // The start and end of the member names of every open object, and where each level's names begin.
  const names: number[] = [];
  const levels: number[] = [];
  let nameCount = 0;
  let start = 0;
  let end = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      start = at + 1;
      at = end = endOfString(text, start);
    } else if (code === COLON) {
      const first = levels[levels.length - 1] ?? 0;
      for (let other = first; other < nameCount; other += 2) {
        if (names[other + 1] - names[other] === end - start && names[other] !== start) {
          refuseRepeat(text, names[other], start, end);
        }
      }
      if (nameCount - first === 2 * MAX_MEMBERS) throw malformed(text, at, `an object has over ${MAX_MEMBERS} members`);
      names[nameCount++] = start;
      names[nameCount++] = end;
      colon = at;
    } else if (code === OPEN_OBJECT || code === OPEN_ARRAY) {
      const named = packing && code === OPEN_ARRAY && colon > end && localName(text.slice(start, end)) === 'flow';
      const list = named ? await packFlows(text, at, pace) : undefined;
      colon = 0;
      if (list) {
        stretches.push({ start: at, ...list });
        at = list.end - 1;
      } else if (levels.push(nameCount) > MAX_NESTING) throw tooDeep();
    } else if (code === CLOSE_OBJECT || code === CLOSE_ARRAY) {
      nameCount = levels.pop() ?? 0;
      const pause = pace.pauseAt(at);
      if (pause) await pause;
    } else if ((code >= ZERO && code <= NINE) || code === MINUS) {
      const after = endOfNumber(text, at);
      const otherBase = code === ZERO && after - at > 1 && /^0[\dx]/i.test(text.slice(at, at + 2));
      if (otherBase || after - at > EXACT_DIGITS) stretches.push({ start: at, end: after });
      at = after - 1;
    }
  }
  return stretches;
}

function endOfString(text: string, from: number): number {
  for (let at = text.indexOf('"', from); at !== -1; at = text.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(at - backslashes - 1) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return text.length;
}

function endOfNumber(text: string, from: number): number {
  for (let at = from + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const closes = code === CLOSE_OBJECT || code === CLOSE_ARRAY || code === OPEN_OBJECT || code === OPEN_ARRAY;
    if (code === COMMA || code <= SPACE || closes || code === QUOTE || code === COLON || code === BACKSLASH) return at;
  }
  return text.length;
}

function refuseRepeat(text: string, earlier: number, start: number, end: number): void {
  if (text.charCodeAt(earlier) !== text.charCodeAt(start) || !text.startsWith(text.slice(start, end), earlier)) return;
  throw malformed(text, start, `${quote(text.slice(start, end))} is given twice in one object`);
}

function malformed(text: string, position: number, problem: string): RestconfError {
  let line = 1;
  for (let at = text.indexOf('\n'); at !== -1 && at < position; at = text.indexOf('\n', at + 1)) line++;
  return new RestconfError('malformed-message', `line ${line}: ${problem}`);
}
