import { constants, zstdCompressSync, zstdDecompressSync } from 'node:zlib';
import type { TransactionStep } from './steps.ts';
import type { Origin } from './types.ts';

/** Smaller frames stay plain JSON, which can be read with etcdctl. */
const COMPRESS_ABOVE = 2048;
const JSON_ARRAY = 0x5b;
const COMPRESSION = { params: { [constants.ZSTD_c_compressionLevel]: 1, [constants.ZSTD_c_checksumFlag]: 1 } };

/** The text has to begin with `[`, by which `expand` tells it from compressed bytes. */
export function compress(text: string | Buffer): Buffer {
  return text.length > COMPRESS_ABOVE ? zstdCompressSync(text, COMPRESSION) : Buffer.from(text);
}

export function expand(bytes: Buffer): string {
  return (bytes[0] === JSON_ARRAY ? bytes : zstdDecompressSync(bytes)).toString();
}

/** Lists of steps as bytes: each is a 32-bit length and then JSON, plain or compressed with Zstandard. */
export class FrameWriter {
  /** Characters of JSON before compression. */
  size = 0;
  readonly #chunks: Buffer[] = [];

  add(steps: TransactionStep[]): void {
    const json = JSON.stringify(steps);
    const frame = compress(json);
    const length = Buffer.alloc(4);
    length.writeUInt32BE(frame.length);
    this.#chunks.push(length, frame);
    this.size += json.length;
  }

  finish(): Frames {
    return new Frames(Buffer.concat(this.#chunks), this.size);
  }
}

/** Decodes a frame at a time, so that a whole config need never be in memory. */
export class Frames implements Iterable<TransactionStep[]> {
  readonly bytes: Buffer;
  readonly size: number;

  constructor(bytes: Buffer, size: number) {
    this.bytes = bytes;
    this.size = size;
  }

  *[Symbol.iterator](): Generator<TransactionStep[]> {
    for (let offset = 0; offset < this.bytes.length; ) {
      const end = offset + 4 + this.bytes.readUInt32BE(offset);
      yield JSON.parse(expand(this.bytes.subarray(offset + 4, end)));
      offset = end;
    }
  }
}

/**
 * A bulk transaction comes in parts, so that only one part is in memory at a time. None of its steps can be refused,
 * and followers get a new snapshot instead of its changes.
 */
export type Transaction = ({ steps: TransactionStep[] } | { parts: Frames }) & { origin?: Origin };
