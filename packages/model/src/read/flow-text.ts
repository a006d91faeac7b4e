import type { Value } from '../schema/data.ts';
import { RestconfError } from '../schema/errors.ts';
import type { Member } from '../schema/schema.ts';
import { viewOf } from './sink.ts';

export const MAX_DOCUMENT_BYTES = 1024 * 1024;

export function documentTooBig(kind: string): RestconfError {
  return new RestconfError('too-big', `one ${kind} may take up to ${MAX_DOCUMENT_BYTES} bytes as JSON`);
}

const QUOTE = 0x22;
const COMMA = 0x2c;
const BACKSLASH = 0x5c;

/**
 * The compact JSON of one flow, written while the flow is read. Building objects first and serializing them would take
 * most of the time of a large write. Every value is followed by a comma, which the closing bracket overwrites.
 */
export class FlowText {
  length = 0;
  #bytes = Buffer.allocUnsafe(1024);
  #view = viewOf(this.#bytes);

  label({ key, label }: Member): void {
    this.#reserve(label.length * 4);
    for (let word = 0; word < label.length; word++) this.#view.setInt32(this.length + word * 4, label[word], true);
    this.length += key.length + 3;
  }

  sign(code: number): void {
    this.#reserve(1)[this.length++] = code;
  }

  close(bracket: number): void {
    if (this.#bytes[this.length - 1] === COMMA) this.length--;
    this.sign(bracket);
    this.sign(COMMA);
  }

  /** Takes back the closing bracket of the list that was written last, so that another entry can follow. */
  reopenList(hasEntries: boolean): void {
    this.length -= 2;
    if (hasEntries) this.sign(COMMA);
  }

  value(value: Value): void {
    const isQuoted = typeof value === 'string';
    const text = isQuoted ? value : typeof value === 'object' ? JSON.stringify(value) : `${value}`;
    const target = this.#reserve(text.length + 3);
    let at = this.length;
    if (isQuoted) target[at++] = QUOTE;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code < 0x20 || code > 0x7e || code === QUOTE || code === BACKSLASH) {
        const json = `${JSON.stringify(value)},`;
        this.length += this.#reserve(json.length * 3).write(json, this.length);
        return;
      }
      target[at++] = code;
    }
    if (isQuoted) target[at++] = QUOTE;
    target[at++] = COMMA;
    this.length = at;
  }

  moveToEnd(start: number, end: number): void {
    const moved = Buffer.from(this.#bytes.subarray(start, end));
    this.#bytes.copyWithin(start, end, this.length);
    this.#bytes.set(moved, this.length - moved.length);
  }

  /** Returns the finished flow, and begins anew. */
  take(): string {
    const length = this.length - 1;
    if (length > MAX_DOCUMENT_BYTES) throw documentTooBig('flow');
    this.length = 0;
    return this.#bytes.toString('utf8', 0, length);
  }

  #reserve(count: number): Buffer {
    if (this.length + count > this.#bytes.length) {
      if (this.length > MAX_DOCUMENT_BYTES) throw documentTooBig('flow');
      this.#bytes = Buffer.concat([this.#bytes], 2 * (this.length + count));
      this.#view = viewOf(this.#bytes);
    }
    return this.#bytes;
  }
}
