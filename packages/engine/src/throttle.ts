const QUIET_MS = 10_000;

/** Lets a recurring fault be logged once every ten seconds, so that a flood of faults is no flood of lines. */
export class Throttle {
  #quietUntil = 0;
  #count = 0;

  /** How many occurrences this one stands for, or 0 if it should stay out of the log. */
  admit(): number {
    this.#count++;
    const now = performance.now();
    if (now < this.#quietUntil) return 0;
    this.#quietUntil = now + QUIET_MS;
    const count = this.#count;
    this.#count = 0;
    return count;
  }
}
