import { BadExportError } from './format.ts';

export const MAX_LINE_LENGTH = 2 ** 26;

/** An export starts with `{`, so UTF-16 shows in its first two bytes with or without a byte-order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

async function* decode(input: AsyncIterable<Uint8Array>, source: string): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let start = Buffer.alloc(0);
  try {
    for await (const chunk of input) {
      if (decoder !== undefined) {
        yield decoder.decode(chunk, { stream: true });
        continue;
      }
      start = Buffer.concat([start, chunk]);
      if (start.length < 2) continue;
      decoder = new TextDecoder(encodingOf(start), { fatal: true });
      yield decoder.decode(start, { stream: true });
    }
    yield decoder?.decode() ?? start.toString();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_ENCODING_INVALID_ENCODED_DATA') throw error;
    throw new BadExportError(`${source} is not valid ${decoder?.encoding.toUpperCase()} text`);
  }
}

/** The lines of a text, some at a time. */
export async function* readLines(input: AsyncIterable<Uint8Array>, source: string): AsyncGenerator<string[]> {
  let open = '';
  for await (const text of decode(input, source)) {
    const lines = text.split('\n');
    lines[0] = open + lines[0];
    if (lines[0].length > MAX_LINE_LENGTH) {
      throw new BadExportError(`${source} has a line of more than ${MAX_LINE_LENGTH} characters`);
    }
    open = lines.pop() ?? '';
    yield lines;
  }
  yield [open];
}
