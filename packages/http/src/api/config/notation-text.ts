// What is done to notation before it is parsed.

/** Weir's one addition to the notation: `id=NAME` at the start of a flow, with the name in JSON's quotes if need be. */
const ID_PREFIX = /^[ \t]*id=("(?:[^"\\\r\n]|\\.){0,4096}"|[^\s,"]+),?/gm;

/** About this many characters are parsed between turns of the event loop, and at most this many past the first error. */
const PART_LENGTH = 32 * 1024;

/** `dump-meters` prints each band of a meter on a line of its own. */
const BAND_FOLLOWS = /(?:[ \t]*(?:#.*)?[\r\n]){0,16}[ \t]*type=/y;

function lineBreaks(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}

export function idPrefix(id: string): string {
  return `id=${/^[\w.:@*$/+-]+$/.test(id) ? id : JSON.stringify(id)}, `;
}

/** Takes the ids out, by line, and leaves blanks in their place so that the parser's columns stay true. */
export function withoutIds(text: string): { rest: string; ids: Map<number, string> } {
  const ids = new Map<number, string>();
  let line = 1;
  let counted = 0;
  const rest = text.replace(ID_PREFIX, (whole, id: string, at: number) => {
    line += lineBreaks(text.slice(counted, at));
    counted = at;
    ids.set(line, id);
    return ' '.repeat(whole.length);
  });
  return { rest, ids };
}

/** Cuts a file into parts, between entries. A meter too long for any switch is cut too, and its rest refused. */
export function* partsOf(text: string): Generator<{ text: string; linesBefore: number }> {
  const lineEnd = /\r\n?|\n|$/g;
  for (let start = 0, linesBefore = 0; start < text.length; ) {
    lineEnd.lastIndex = Math.min(start + PART_LENGTH, text.length);
    let end: number;
    do {
      lineEnd.exec(text);
      end = lineEnd.lastIndex;
      BAND_FOLLOWS.lastIndex = end;
    } while (end < start + 16 * PART_LENGTH && BAND_FOLLOWS.test(text));
    const part = text.slice(start, end);
    yield { text: part, linesBefore };
    linesBefore += lineBreaks(part);
    start = end;
  }
}
