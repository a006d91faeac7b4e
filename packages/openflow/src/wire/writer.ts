import { EncodeError } from '../errors.ts';

const scratch = new DataView(new ArrayBuffer(8));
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
  readonly #capacity: number;

  constructor(capacity = 256) {
    this.#capacity = capacity;
    this.buffer = Buffer.allocUnsafeSlow(capacity);
  }

  /** Appends `length` bytes of arbitrary content and returns their offset. It may replace `buffer`. */
  reserve(length: number): number {
    const start = this.length;
    if (start + length > this.buffer.length) this.#grow(start + length);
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
    if (value === 0n) {
      this.zeros(8);
      return;
    }
    if (typeof value !== 'bigint' || BigInt.asUintN(64, value) !== value) {
      throw outOfRange(field, value, 0xffffffffffffffffn);
    }
    scratch.setBigUint64(0, value);
    this.u32(scratch.getUint32(0));
    this.u32(scratch.getUint32(4));
  }

  setU16(offset: number, value: number, field = 'value'): void {
    if (typeof value !== 'number' || (value & 0xffff) !== value) throw outOfRange(field, value, 0xffff);
    this.buffer[offset] = value >>> 8;
    this.buffer[offset + 1] = value;
  }

  setU32(offset: number, value: number, field = 'value'): void {
    if (typeof value !== 'number' || value >>> 0 !== value) throw outOfRange(field, value, 0xffffffff);
    const buffer = this.buffer;
    buffer[offset] = value >>> 24;
    buffer[offset + 1] = value >>> 16;
    buffer[offset + 2] = value >>> 8;
    buffer[offset + 3] = value;
  }

  zeros(length: number): void {
    const start = this.reserve(length);
    const buffer = this.buffer;
    for (let i = 0; i < length; i++) buffer[start + i] = 0;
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
    this.buffer = this.buffer.subarray(this.length);
    this.length = 0;
    return written;
  }

  reset(): void {
    this.length = 0;
  }

  #grow(needed: number): void {
    const grown = Buffer.allocUnsafeSlow(Math.max(needed * 2, this.#capacity));
    this.buffer.copy(grown, 0, 0, this.length);
    this.buffer = grown;
  }
}
