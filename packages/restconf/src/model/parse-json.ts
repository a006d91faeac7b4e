import { quote, RestconfError } from './errors.ts';

/** The deepest valid body, a YANG Patch that carries `nodes`, has about 25 levels. */
export const MAX_NESTING = 64;
/** No valid object has half as many. */
export const MAX_MEMBERS = 64;

/** Integers of up to 15 digits survive as doubles. */
const EXACT_DIGITS = 15;
const [QUOTE, COMMA, ZERO, NINE, COLON, BACKSLASH] = [...'",09:\\'].map((sign) => sign.charCodeAt(0));
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [...'[]{}'].map((sign) => sign.charCodeAt(0));
const [MINUS, SPACE] = [...'- '].map((sign) => sign.charCodeAt(0));

export function tooDeep(): RestconfError {
  return new RestconfError('malformed-message', `the body nests deeper than ${MAX_NESTING} levels`);
}

/**
 * Parses JSON, with integers too long for a double, and bare hex and octal, delivered as strings. Refuses what
 * `JSON.parse` would pass in silence or choke on: a repeated member, and unbounded nesting.
 */
export function parseJson(text: string): unknown {
  const exact = quoteNumbers(text, scan(text));
  try {
    return JSON.parse(exact);
  } catch (error) {
    throw new RestconfError('malformed-message', `the body is not valid JSON: ${(error as Error).message}`);
  }
}

/** Returns the start and end of each number that needs quotes. Syntax errors are left for `JSON.parse` to name. */
function scan(text: string): number[] {
  const numbers: number[] = [];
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
    } else if (code === OPEN_OBJECT || code === OPEN_ARRAY) {
      if (levels.push(nameCount) > MAX_NESTING) throw tooDeep();
    } else if (code === CLOSE_OBJECT || code === CLOSE_ARRAY) {
      nameCount = levels.pop() ?? 0;
    } else if ((code >= ZERO && code <= NINE) || code === MINUS) {
      const after = endOfNumber(text, at);
      const otherBase = code === ZERO && after - at > 1 && /^0[\dx]/i.test(text.slice(at, at + 2));
      if (otherBase || after - at > EXACT_DIGITS) numbers.push(at, after);
      at = after - 1;
    }
  }
  return numbers;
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

function quoteNumbers(text: string, bounds: number[]): string {
  if (bounds.length === 0) return text;
  return [0, ...bounds].map((from, index) => text.slice(from, bounds[index])).join('"');
}
