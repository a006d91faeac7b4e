const MIN_CELLS = 8;
/** Shared by all maps that hold nothing. It has no room, so it is replaced before the first write. */
const NO_CELLS = new Int32Array(2);
/** Unknown to whoever chooses the keys, who could otherwise make them all collide. */
const SEED = crypto.getRandomValues(new Int32Array(1))[0];

function hashOf(key: string): number {
  let hash = SEED;
  for (let i = 0; i < key.length; i++) {
    hash = Math.imul(hash ^ key.charCodeAt(i), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/** Entries in the order of their insertion. A deleted one leaves a gap. */
interface Rows<Value> {
  keys: (string | undefined)[];
  values: (Value | undefined)[];
  /** The same rows once the gaps have been closed, for iterators that are still under way. */
  successor: Rows<Value> | undefined;
}

/**
 * A `Map` for up to millions of flow keys or ids. The built-in one enters each string in V8's table of names and
 * reads every key that shares a bucket; this one keeps the hashes side by side, and reads a key only to confirm it.
 * With `Map` in its place, a write of 100,000 varied flows takes about a tenth longer.
 */
export class StringMap<Value> {
  #rows: Rows<Value> = { keys: [], values: [], successor: undefined };
  /** Pairs of a hash and its row plus one, placed by linear probing. At most half of them are in use. */
  #cells = NO_CELLS;
  #size = 0;

  get size(): number {
    return this.#size;
  }

  get(key: string): Value | undefined {
    const row = this.#cells[this.#cellOf(key, hashOf(key)) + 1] - 1;
    return row < 0 ? undefined : this.#rows.values[row];
  }

  set(key: string, value: Value): void {
    const row = this.#rowFor(key, value);
    this.#rows.values[row] = value;
  }

  getOrInsert(key: string, value: Value): Value {
    const row = this.#rowFor(key, value);
    return this.#rows.values[row] as Value;
  }

  /** `make` must not change the map. */
  getOrInsertComputed(key: string, make: () => Value): Value {
    const size = this.#size;
    const row = this.#rowFor(key, undefined);
    if (this.#size > size) this.#rows.values[row] = make();
    return this.#rows.values[row] as Value;
  }

  delete(key: string): boolean {
    const at = this.#cellOf(key, hashOf(key));
    const row = this.#cells[at + 1] - 1;
    if (row < 0) return false;
    this.#vacate(at);
    const { keys, values } = this.#rows;
    keys[row] = undefined;
    values[row] = undefined;
    if (--this.#size * 4 < keys.length && keys.length > MIN_CELLS) this.#rebuild();
    return true;
  }

  /** As with a `Map`, entries may be added and deleted meanwhile. */
  *values(): Generator<Value> {
    let rows = this.#rows;
    for (let row = 0; ; row++) {
      for (; rows.successor; rows = rows.successor) row = rows.keys.slice(0, row).filter(isKept).length;
      if (row >= rows.keys.length) return;
      if (isKept(rows.keys[row])) yield rows.values[row] as Value;
    }
  }

  /** The key's cell, or the free one where it belongs. */
  #cellOf(key: string, hash: number): number {
    const cells = this.#cells;
    const mask = cells.length - 1;
    let at = (hash << 1) & mask;
    while (cells[at + 1] !== 0 && (cells[at] !== hash || this.#rows.keys[cells[at + 1] - 1] !== key))
      at = (at + 2) & mask;
    return at;
  }

  #rowFor(key: string, valueIfNew: Value | undefined): number {
    if ((this.#rows.keys.length + 1) * 4 > this.#cells.length) this.#rebuild();
    const hash = hashOf(key);
    const at = this.#cellOf(key, hash);
    if (this.#cells[at + 1] === 0) {
      this.#rows.values.push(valueIfNew);
      this.#cells[at] = hash;
      this.#cells[at + 1] = this.#rows.keys.push(key);
      this.#size++;
    }
    return this.#cells[at + 1] - 1;
  }

  /** Frees a cell, and moves up those behind it that a search would no longer reach. */
  #vacate(cell: number): void {
    const cells = this.#cells;
    const mask = cells.length - 1;
    let free = cell;
    for (let at = (free + 2) & mask; cells[at + 1] !== 0; at = (at + 2) & mask) {
      if (((at - (cells[at] << 1)) & mask) < ((at - free) & mask)) continue;
      cells.copyWithin(free, at, at + 2);
      free = at;
    }
    cells[free + 1] = 0;
  }

  /** Closes the gaps, and leaves room for the map to grow by half at least. */
  #rebuild(): void {
    const moved = this.#size < this.#rows.keys.length ? this.#closeGaps() : undefined;
    let count = MIN_CELLS;
    while (count < this.#size * 3) count *= 2;
    const former = this.#cells;
    const cells = new Int32Array(count * 2);
    const mask = cells.length - 1;
    for (let from = 0; from < former.length; from += 2) {
      const row = moved ? moved[former[from + 1]] : former[from + 1];
      if (row === 0) continue;
      let at = (former[from] << 1) & mask;
      while (cells[at + 1] !== 0) at = (at + 2) & mask;
      cells[at] = former[from];
      cells[at + 1] = row;
    }
    this.#cells = cells;
  }

  /** Tells where each row has gone. As in the cells, rows count from 1, and 0 is none. */
  #closeGaps(): Int32Array {
    const { keys, values } = this.#rows;
    const moved = new Int32Array(keys.length + 1);
    const rows: Rows<Value> = { keys: [], values: [], successor: undefined };
    for (let row = 0; row < keys.length; row++) {
      if (!isKept(keys[row])) continue;
      moved[row + 1] = rows.keys.push(keys[row]);
      rows.values.push(values[row]);
    }
    this.#rows.successor = rows;
    this.#rows = rows;
    return moved;
  }
}

function isKept(key: string | undefined): key is string {
  return key !== undefined;
}
