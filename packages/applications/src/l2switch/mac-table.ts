/** The slots of a full-grown table, 16 bytes each. It holds half as many addresses before it starts to evict. */
export const MAX_SLOTS = 1 << 18;
/** An address that has been silent this long is forgotten. */
export const AGE_SECONDS = 300;
export const UNKNOWN_PORT = -1;

const FIRST_SLOTS = 16;
/** How many slots an address may lie in. It bounds the cost of a lookup whatever addresses a host makes up. */
const REACH = 32;
/** Addresses are handed out in runs. Those that differ only in this many low bits get neighbouring slots. */
const RUN_BITS = 5;
/** From one of an address's slots to its next: past a whole run, and odd so that it meets every slot. */
const STRIDE = (1 << RUN_BITS) + 1;

// A slot is four integers. HIGH carries a bit above the address, so that 0 means empty.
const LOW = 0;
const HIGH = 1;
const PORT = 2;
const SEEN = 3;
const SLOT = 4;
const USED = 0x10000;
const LONG_AGO = -(1 << 30);

/**
 * Which port each MAC address was last seen on. An open-addressed table in one typed array: addresses are read
 * straight from the frame, and nothing is allocated. When it is full, the address silent longest nearby gives way.
 */
export class MacTable {
  readonly #maxSlots: number;
  #cells = new Int32Array(FIRST_SLOTS * SLOT);
  #used = 0;

  constructor(maxSlots = MAX_SLOTS) {
    this.#maxSlots = maxSlots;
  }

  /** Slots in use, including those whose address has aged. */
  get size(): number {
    return this.#used;
  }

  /** The port of the address at `bytes[at]`, or `UNKNOWN_PORT`. `now` is in whole seconds. */
  lookup(bytes: Uint8Array, at: number, now: number): number {
    const cells = this.#cells;
    const low = lowPart(bytes, at);
    const high = highPart(bytes, at);
    const slot = this.#find(low, high);
    const known = cells[slot + HIGH] === high && cells[slot + LOW] === low && now - cells[slot + SEEN] < AGE_SECONDS;
    return known ? cells[slot + PORT] >>> 0 : UNKNOWN_PORT;
  }

  /** Records the address at `bytes[at]`, and returns the port it was on before, or `UNKNOWN_PORT`. */
  learn(bytes: Uint8Array, at: number, port: number, now: number): number {
    const cells = this.#cells;
    const low = lowPart(bytes, at);
    const high = highPart(bytes, at);
    const slot = this.#find(low, high);
    if (cells[slot + HIGH] !== high || cells[slot + LOW] !== low) {
      this.#insert(low, high, port, now);
      return UNKNOWN_PORT;
    }
    const before = cells[slot + SEEN] === LONG_AGO ? UNKNOWN_PORT : cells[slot + PORT] >>> 0;
    cells[slot + PORT] = port;
    cells[slot + SEEN] = now;
    return before;
  }

  forgetPort(port: number): void {
    const cells = this.#cells;
    for (let slot = 0; slot < cells.length; slot += SLOT) {
      if (cells[slot + PORT] >>> 0 === port) cells[slot + SEEN] = LONG_AGO;
    }
  }

  clear(): void {
    this.#cells = new Int32Array(FIRST_SLOTS * SLOT);
    this.#used = 0;
  }

  /** The address's slot if it has one, else an empty slot, else the one within reach that has been silent longest. */
  #find(low: number, high: number): number {
    const cells = this.#cells;
    const mask = cells.length - 1;
    let slot = (hash(low, high) * SLOT) & mask;
    let oldest = slot;
    for (let step = 0; step < REACH; step++) {
      const stored = cells[slot + HIGH];
      if (stored === 0 || (stored === high && cells[slot + LOW] === low)) return slot;
      if (cells[slot + SEEN] < cells[oldest + SEEN]) oldest = slot;
      slot = (slot + STRIDE * SLOT) & mask;
    }
    return oldest;
  }

  #insert(low: number, high: number, port: number, seen: number): void {
    const slot = this.#find(low, high);
    const cells = this.#cells;
    const slots = cells.length / SLOT;
    const isFree = cells[slot + HIGH] === 0;
    if (slots < this.#maxSlots && (!isFree || 2 * this.#used >= slots)) {
      this.#grow();
      this.#insert(low, high, port, seen);
      return;
    }
    if (isFree) this.#used++;
    cells[slot + LOW] = low;
    cells[slot + HIGH] = high;
    cells[slot + PORT] = port;
    cells[slot + SEEN] = seen;
  }

  #grow(): void {
    const old = this.#cells;
    this.#cells = new Int32Array(2 * old.length);
    this.#used = 0;
    for (let slot = 0; slot < old.length; slot += SLOT) {
      if (old[slot + HIGH] !== 0) this.#insert(old[slot + LOW], old[slot + HIGH], old[slot + PORT], old[slot + SEEN]);
    }
  }
}

function highPart(bytes: Uint8Array, at: number): number {
  return USED | (bytes[at] << 8) | bytes[at + 1];
}

function lowPart(bytes: Uint8Array, at: number): number {
  return (bytes[at + 2] << 24) | (bytes[at + 3] << 16) | (bytes[at + 4] << 8) | bytes[at + 5];
}

function hash(low: number, high: number): number {
  const mixed = Math.imul((low >>> RUN_BITS) ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 12) + (low & ((1 << RUN_BITS) - 1));
}
