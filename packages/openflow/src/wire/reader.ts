import { DecodeError } from '../errors.ts';

const scratch = new DataView(new ArrayBuffer(8));

export function u16At(bytes: Uint8Array, offset: number): number {
  return (bytes[offset] << 8) | bytes[offset + 1];
}

export function u32At(bytes: Uint8Array, offset: number): number {
  return ((bytes[offset] << 24) | (bytes[offset + 1] << 16) | (bytes[offset + 2] << 8) | bytes[offset + 3]) >>> 0;
}

/** The bytes that bring `length` to a multiple of 8. */
export function paddingOf(length: number): number {
  return -length & 7;
}

/** A big-endian cursor that cannot pass `end`. */
export class Reader {
  readonly source: Uint8Array;
  offset: number;
  end: number;

  constructor(source: Uint8Array, offset = 0, end: number = source.length) {
    this.source = source;
    this.offset = offset;
    this.end = end;
  }

  get remaining(): number {
    return this.end - this.offset;
  }

  /** Passes over `length` bytes and returns where they start. */
  skip(length: number): number {
    const start = this.offset;
    if (length > this.end - start) throw new DecodeError(`cut short: needs ${length} bytes, has ${this.remaining}`);
    this.offset = start + length;
    return start;
  }

  u8(): number {
    return this.source[this.skip(1)];
  }

  u16(): number {
    return u16At(this.source, this.skip(2));
  }

  u32(): number {
    return u32At(this.source, this.skip(4));
  }

  u64(): bigint {
    const high = this.u32();
    const low = this.u32();
    if (high === 0 && low === 0) return 0n;
    scratch.setUint32(0, high);
    scratch.setUint32(4, low);
    return scratch.getBigUint64(0);
  }

  /** A copy, so that a decoded message neither pins a read buffer nor drags it to another thread. */
  bytes(length: number): Uint8Array {
    const start = this.skip(length);
    const copy = new Uint8Array(length);
    if (length > 0) copy.set(this.source.subarray(start, start + length));
    return copy;
  }

  rest(): Uint8Array {
    return this.bytes(this.remaining);
  }

  /** Confines the reader to a structure of `length` bytes, `consumed` of them read already. `leave` takes the result. */
  enter(what: string, length: number, consumed: number): number {
    const outer = this.end;
    if (length < consumed || length - consumed > this.remaining) {
      throw new DecodeError(`${what} has length ${length}, outside ${consumed} to ${this.remaining + consumed}`);
    }
    this.end = this.offset + length - consumed;
    return outer;
  }

  leave(what: string, outer: number): void {
    if (this.offset !== this.end) throw new DecodeError(`${what} has ${this.remaining} bytes too many`);
    this.end = outer;
  }
}
