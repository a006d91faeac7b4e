import { EncodeError } from '../errors.ts';

/** Up to this many bytes, a loop beats making a view and calling into the runtime. */
const SHORT_COPY = 48;

export function outOfRange(field: string, value: unknown, max: number | bigint): EncodeError {
  const kind = typeof max === 'bigint' ? 'a bigint' : 'an integer';
  return new EncodeError(field, `must be ${kind} from 0 to ${max}, not ${String(value)}`);
}

/** A growable big-endian buffer. Each write checks its range and names `field` in the error. */
export class Writer {
  buffer: Buffer;
  length = 0;
  /** Of `buffer`. It stores a whole integer at once. */
  #view: DataView;
  /** The length of `buffer`, which takes V8 several steps to read from a typed array. */
  #room: number;
  readonly #capacity: number;

  constructor(capacity = 256) {
    this.#capacity = capacity;
    this.buffer = Buffer.allocUnsafeSlow(capacity);
    this.#view = viewOf(this.buffer);
    this.#room = capacity;
  }

  /** Appends `length` bytes of arbitrary content and returns their offset. It may replace `buffer`. */
  reserve(length: number): number {
    const start = this.length;
    if (start + length > this.#room) this.#grow(start + length);
    this.length = start + length;
    return start;
  }

  u8(value: number, field = 'value'): void {
    if (typeof value !== 'number' || (value & 0xff) !== value) throw outOfRange(field, value, 0xff);
    const offset = this.reserve(1);
    this.buffer[offset] = value;
  }

  u16(value: number, field = 'value'): void {
    this.setU16(this.reserve(2), value, field);
  }

  u32(value: number, field = 'value'): void {
    this.setU32(this.reserve(4), value, field);
  }

  u64(value: bigint, field = 'value'): void {
    if (typeof value !== 'bigint' || BigInt.asUintN(64, value) !== value) {
      throw outOfRange(field, value, 0xffffffffffffffffn);
    }
    const offset = this.reserve(8);
    this.#view.setBigUint64(offset, value);
  }

  setU16(offset: number, value: number, field = 'value'): void {
    if (typeof value !== 'number' || (value & 0xffff) !== value) throw outOfRange(field, value, 0xffff);
    this.#view.setUint16(offset, value);
  }

  setU32(offset: number, value: number, field = 'value'): void {
    if (typeof value !== 'number' || value >>> 0 !== value) throw outOfRange(field, value, 0xffffffff);
    this.#view.setUint32(offset, value);
  }

  zeros(length: number): void {
    let at = this.reserve(length);
    const end = at + length;
    const view = this.#view;
    for (; at + 4 <= end; at += 4) view.setUint32(at, 0);
    for (; at < end; at++) view.setUint8(at, 0);
  }

  /** Pads what was written since `start` to a multiple of 8 bytes. */
  align(start: number): void {
    this.zeros((start - this.length) & 7);
  }

  bytes(source: Uint8Array, field = 'data'): void {
    if (!(source instanceof Uint8Array)) throw new EncodeError(field, 'must be a Uint8Array');
    const offset = this.reserve(source.length);
    this.buffer.set(source, offset);
  }

  copy(source: Uint8Array, start: number, end: number): void {
    let offset = this.reserve(end - start);
    const buffer = this.buffer;
    if (end - start > SHORT_COPY)
      buffer.set(new Uint8Array(source.buffer, source.byteOffset + start, end - start), offset);
    else for (let i = start; i < end; i++) buffer[offset++] = source[i];
  }

  /** What was written, without a copy: valid until the next write. */
  view(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  toBytes(): Uint8Array {
    return new Uint8Array(this.view());
  }

  /** Hands over what was written, for good, and goes on in the rest of the buffer. */
  take(): Buffer {
    const written = this.view();
    this.#use(this.buffer.subarray(this.length));
    this.length = 0;
    return written;
  }

  reset(): void {
    this.length = 0;
  }

  #grow(needed: number): void {
    const grown = Buffer.allocUnsafeSlow(Math.max(needed * 2, this.#capacity));
    this.buffer.copy(grown, 0, 0, this.length);
    this.#use(grown);
  }

  #use(buffer: Buffer): void {
    this.buffer = buffer;
    this.#view = viewOf(buffer);
    this.#room = buffer.length;
  }
}

function viewOf(buffer: Buffer): DataView {
  return new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
}
