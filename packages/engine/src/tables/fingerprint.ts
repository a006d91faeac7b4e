import { randomInt } from 'node:crypto';
import { FLOW_STATS_LAYOUT, HEADER_LENGTH, type Version } from '@weir/openflow';

const DURATION_LENGTH = 8;
const COUNTERS_LENGTH = 16;

// Two 32-bit lanes, seeded anew in each worker, give 53 bits: a double, which a typed array holds without an object.
const SEEDS = [randomInt(2 ** 31), randomInt(2 ** 31)];
const lanes = new Int32Array(2);

function absorb(bytes: Uint8Array, start: number, end: number): void {
  let a = lanes[0];
  let b = lanes[1];
  for (let offset = start; offset < end; ) {
    let word = bytes[offset++];
    if (offset + 3 <= end) word |= (bytes[offset++] << 8) | (bytes[offset++] << 16) | (bytes[offset++] << 24);
    a = Math.imul(a ^ word, 0x9e3779b1);
    a ^= a >>> 15;
    b = Math.imul((b + word) ^ a, 0x85ebca77);
    b ^= b >>> 13;
  }
  lanes[0] = a;
  lanes[1] = b;
}

function begin(): void {
  lanes[0] = SEEDS[0];
  lanes[1] = SEEDS[1];
}

function digest(): number {
  return (lanes[0] >>> 11) * 2 ** 32 + (lanes[1] >>> 0);
}

export function lengthAt(bytes: Uint8Array, offset: number): number {
  return (bytes[offset] << 8) | bytes[offset + 1];
}

/** Stands for a flow entry of a dump, apart from its age and counters. */
export function flowFingerprint(version: Version, bytes: Uint8Array, offset: number, length: number): number {
  const { duration, counters } = FLOW_STATS_LAYOUT[version];
  begin();
  absorb(bytes, offset, offset + duration);
  absorb(bytes, offset + duration + DURATION_LENGTH, offset + counters);
  absorb(bytes, offset + counters + COUNTERS_LENGTH, offset + length);
  return digest();
}

/** Stands for a whole dump, apart from the headers of its parts, where the xid is. */
export function dumpFingerprint(bytes: Uint8Array): number {
  begin();
  for (let part = 0; part < bytes.length; part += lengthAt(bytes, part + 2)) {
    absorb(bytes, part + HEADER_LENGTH, part + lengthAt(bytes, part + 2));
  }
  return digest();
}

/** Finds positions in an array of fingerprints, by open addressing. */
export class FingerprintIndex {
  readonly #fingerprints: Float64Array;
  /** Positions plus one, so that 0 is a free cell. */
  readonly #cells: Int32Array;

  constructor(fingerprints: Float64Array) {
    this.#fingerprints = fingerprints;
    this.#cells = new Int32Array(2 ** Math.ceil(Math.log2(2 * fingerprints.length + 1)));
    for (let position = 0; position < fingerprints.length; position++) {
      this.#cells[this.#cellOf(fingerprints[position])] = position + 1;
    }
  }

  /** -1 if it is not there. */
  positionOf(fingerprint: number): number {
    return this.#cells[this.#cellOf(fingerprint)] - 1;
  }

  #cellOf(fingerprint: number): number {
    const cells = this.#cells;
    const mask = cells.length - 1;
    let cell = fingerprint & mask;
    while (cells[cell] !== 0 && this.#fingerprints[cells[cell] - 1] !== fingerprint) cell = (cell + 1) & mask;
    return cell;
  }
}
