export const MAX_INPUT_LENGTH = 0xffff;

/** Values at which length and range checks go wrong. */
const EDGES = [0, 1, 2, 3, 4, 7, 8, 9, 12, 16, 0x7f, 0x80, 0xff, 0x100, 0x7fff, 0x8000, 0xff00, 0xfff8, 0xfffe, 0xffff];

/** Makes the same sequence of damaged inputs for the same seed. */
export class Mutator {
  readonly #seeds: Uint8Array[];
  readonly #tokens: Uint8Array[];
  #state: number;

  constructor(seeds: Uint8Array[], tokens: string[], seed: number) {
    this.#seeds = seeds;
    this.#tokens = tokens.map((token) => Buffer.from(token));
    // Xorshift never leaves 0.
    this.#state = Math.imul(seed, 0x9e3779b1) || 1;
  }

  next(): Uint8Array {
    let input: Buffer = Buffer.from(this.#pick(this.#seeds));
    for (let steps = 1 + this.#below(1 + this.#below(6)); steps > 0; steps--) input = this.#mutate(input);
    return input.subarray(0, MAX_INPUT_LENGTH);
  }

  #below(limit: number): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return Math.floor(((this.#state >>> 0) / 2 ** 32) * limit);
  }

  #pick<T>(items: T[]): T {
    return items[this.#below(items.length)];
  }

  #fragment(): Uint8Array {
    if (this.#tokens.length > 0 && this.#below(2) === 0) return this.#pick(this.#tokens);
    const donor = this.#pick(this.#seeds);
    const start = this.#below(donor.length);
    return donor.subarray(start, start + 1 + this.#below(64));
  }

  #mutate(input: Buffer): Buffer {
    const at = this.#below(input.length);
    const splice = (removed: number, ...inserted: Uint8Array[]): Buffer =>
      Buffer.concat([input.subarray(0, at), ...inserted, input.subarray(at + removed)]);
    switch (this.#below(12)) {
      case 0:
        return input.subarray(0, at);
      case 1:
        return splice(1 + this.#below(16));
      case 2:
        return splice(0, this.#fragment());
      case 3: {
        const fragment = this.#fragment();
        return splice(fragment.length, fragment);
      }
      case 4: {
        // Now and then a great many times, for deep nesting and long lists.
        const repeated = this.#below(2) === 0 ? this.#fragment() : input.subarray(at, at + 8 * (1 + this.#below(4)));
        return splice(0, ...Array<Uint8Array>(1 + this.#below(this.#below(50) === 0 ? 2000 : 4)).fill(repeated));
      }
      case 5:
      case 6:
        if (input.length >= 2) input.writeUInt16BE(this.#pick(EDGES), Math.min(at & ~1, input.length - 2));
        return input;
      case 7:
        input[at] += this.#below(17) - 8;
        return input;
      case 8:
      case 9:
        input[at] = this.#below(256);
        return input;
      default:
        input[at] ^= 1 << this.#below(8);
        return input;
    }
  }
}
