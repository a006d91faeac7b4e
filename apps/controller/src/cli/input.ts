import { createReadStream } from 'node:fs';
import { decodeText, TextEncodingError } from '@weir/model/text';
import { EXIT, Failure, unreadable } from './failure.ts';

export const MAX_INPUT_BYTES = 256 * 1024 * 1024;

export function inputName(file: string): string {
  return file === '-' ? 'standard input' : file;
}

/** The text of a file, or for `-` of standard input, in whichever encoding it marks or declares. */
export async function readText(file: string, maxBytes = MAX_INPUT_BYTES): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of file === '-' ? process.stdin : createReadStream(file)) {
      size += chunk.length;
      if (size > maxBytes) throw new Failure(EXIT.badInput, `it is larger than ${maxBytes} bytes`);
      chunks.push(chunk);
    }
    return decodeText(Buffer.concat(chunks));
  } catch (error) {
    // A file has no charset parameter to declare.
    if (error instanceof TextEncodingError) error.message = error.message.replace(/, or declare .*/, '');
    throw unreadable(inputName(file), error);
  }
}
