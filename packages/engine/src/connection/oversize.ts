// A switch that never splits a flow dump sends one message whose 16-bit length has wrapped around. The message is then
// a multiple of 65,536 bytes longer than its header says, and the lengths of its entries show where it really ends.
import { DecodeError, HEADER_LENGTH, MAX_MESSAGE_LENGTH, TRAITS, type Version, Writer } from '@weir/openflow';

const WRAP = 0x10000;
const KIND_AT = 8;
const FLAGS_AT = 10;
const FLOW_KIND = 1;
const SHORTEST_ENTRY = 48;

function entriesStart(version: Version): number {
  return TRAITS[version].pipeline ? 16 : 12;
}

/** Whether this multipart reply is the last part of a flow dump. */
export function endsFlowDump(bytes: Buffer, offset: number, length: number): boolean {
  return (
    length >= 12 && bytes.readUInt16BE(offset + KIND_AT) === FLOW_KIND && bytes.readUInt16BE(offset + FLAGS_AT) === 0
  );
}

/** Whether a message may start here, to judge by the bytes that have arrived. */
export function mayStartMessage(bytes: Buffer, offset: number, version: Version): boolean {
  if (offset >= bytes.length) return true;
  const isHello = bytes[offset] > 0 && bytes[offset] < 0x10 && bytes[offset + 1] === 0;
  if (bytes[offset] !== version && !isHello) return false;
  return offset + 4 > bytes.length || bytes.readUInt16BE(offset + 2) >= HEADER_LENGTH;
}

/** Collects a flow dump with a wrapped length, and cuts it into parts of a legal size. */
export class OversizeDump {
  readonly #version: Version;
  readonly #maxBytes: number;
  readonly #bytes = new Writer(2 * WRAP);
  /** The next length that the message may have. */
  #end: number;
  /** Where the first entry starts that is not known to end before `#end`. */
  #entry: number;

  constructor(frame: Uint8Array, version: Version, maxBytes: number) {
    this.#version = version;
    this.#maxBytes = maxBytes;
    this.#bytes.bytes(frame);
    this.#end = frame.length + WRAP;
    this.#entry = entriesStart(version);
  }

  /** Takes more of the stream. Once the dump is whole, returns its parts followed by the rest of the stream. */
  add(chunk: Buffer): Buffer | undefined {
    this.#bytes.bytes(chunk);
    const bytes = this.#bytes.buffer.subarray(0, this.#bytes.length);
    for (; this.#end <= bytes.length; this.#end += WRAP) {
      while (this.#entry + 2 <= this.#end) {
        const length = bytes.readUInt16BE(this.#entry);
        if (length < SHORTEST_ENTRY) throw new DecodeError('what follows a flow dump is neither a flow nor a message');
        if (this.#entry + length > this.#end) break;
        this.#entry += length;
      }
      if (this.#entry === this.#end && mayStartMessage(bytes, this.#end, this.#version)) {
        return Buffer.concat([...this.#parts(bytes), bytes.subarray(this.#end)]);
      }
    }
    if (this.#end > this.#maxBytes)
      throw new DecodeError(`a flow dump with a wrapped length passed ${this.#maxBytes} bytes`);
    return undefined;
  }

  *#parts(bytes: Buffer): Generator<Buffer> {
    const headerLength = entriesStart(this.#version);
    for (let start = headerLength; start < this.#end; ) {
      let end = start + bytes.readUInt16BE(start);
      while (end < this.#end && headerLength + end + bytes.readUInt16BE(end) - start <= MAX_MESSAGE_LENGTH) {
        end += bytes.readUInt16BE(end);
      }
      if (headerLength + end - start > MAX_MESSAGE_LENGTH) throw new DecodeError('a flow in a dump fits no message');
      const header = Buffer.from(bytes.subarray(0, headerLength));
      header.writeUInt16BE(headerLength + end - start, 2);
      header.writeUInt16BE(end < this.#end ? 1 : 0, FLAGS_AT);
      yield* [header, bytes.subarray(start, end)];
      start = end;
    }
  }
}
