export interface SequenceCounts {
  /** Distinct numbers seen. */
  delivered: number;
  /** Seen after a higher number. */
  reordered: number;
  duplicated: number;
  /** Numbers that were never sent. */
  foreign: number;
}

/** Checks that the numbers from 0 up to `total` come once each and in order. */
export class SequenceChecker implements SequenceCounts {
  delivered = 0;
  reordered = 0;
  duplicated = 0;
  foreign = 0;
  highest = -1;
  readonly #seen: Uint8Array;

  constructor(total: number) {
    this.#seen = new Uint8Array(total);
  }

  see(number: number): void {
    if (number >= this.#seen.length) this.foreign++;
    else if (this.#seen[number]) this.duplicated++;
    else {
      this.#seen[number] = 1;
      this.delivered++;
      if (number < this.highest) this.reordered++;
      else this.highest = number;
    }
  }
}

/** Every message sent must have been delivered, or be among the drops that the controller admits to. */
export function orderingVerdict(sent: number, dropped: number, counts: SequenceCounts): Record<string, number> {
  const unaccounted = Math.abs(sent - counts.delivered - dropped) + counts.foreign;
  return { reordered: counts.reordered, duplicated: counts.duplicated, 'unaccounted for': unaccounted };
}
