import { FramingError } from '../errors.ts';
import { HEADER_LENGTH } from '../model/constants.ts';

export type FrameHandler = (buffer: Buffer, offset: number, length: number) => void;

/** A header's length field ends here. */
const LENGTH_END = 4;

function checked(length: number): number {
  if (length < HEADER_LENGTH)
    throw new FramingError(`message length ${length} is under the ${HEADER_LENGTH} of a header`);
  return length;
}

/**
 * Cuts a byte stream into messages. A frame lies in the caller's chunk or, if it spanned chunks, in memory of its own;
 * the framer never writes to either again. After an exception the stream has lost its place and must be closed.
 */
export class Framer {
  /** The unfinished frame's first bytes as a big-endian number, until they tell its length. */
  #head = 0;
  #frame: Buffer | undefined;
  #filled = 0;

  /** Bytes held of a message that is not yet complete. */
  get pending(): number {
    return this.#filled;
  }

  push(chunk: Buffer, onFrame: FrameHandler): void {
    const end = chunk.length;
    let offset = this.#filled > 0 ? this.#collect(chunk, 0, onFrame) : 0;
    while (end - offset >= LENGTH_END) {
      const length = checked((chunk[offset + 2] << 8) | chunk[offset + 3]);
      if (length > end - offset) break;
      onFrame(chunk, offset, length);
      offset += length;
    }
    if (offset < end) this.#collect(chunk, offset, onFrame);
  }

  /** Adds to the unfinished frame, delivers it once whole, and returns how far it has read. */
  #collect(chunk: Buffer, start: number, onFrame: FrameHandler): number {
    let offset = start;
    if (this.#frame === undefined) {
      for (; this.#filled < LENGTH_END && offset < chunk.length; this.#filled++)
        this.#head = (this.#head << 8) | chunk[offset++];
      if (this.#filled < LENGTH_END) return offset;
      this.#frame = Buffer.allocUnsafe(checked(this.#head & 0xffff));
      this.#frame.writeInt32BE(this.#head);
    }
    const frame = this.#frame;
    const copied = chunk.copy(frame, this.#filled, offset);
    this.#filled += copied;
    if (this.#filled === frame.length) {
      this.#frame = undefined;
      this.#filled = 0;
      onFrame(frame, 0, frame.length);
    }
    return offset + copied;
  }
}
