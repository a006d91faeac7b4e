/** Packets of one port that are looked at each second whatever the other ports do: so many of ARP, and as many of IP. */
export const PORT_SHARE = 16;
/** Further packets that a worker looks at each second, over all its ports. What it does not use adds up to `POOL_SIZE`. */
export const POOL_REFILL = 500;
export const POOL_SIZE = 4096;

/** The packets that a worker may look at beyond each port's own share. */
export class Pool {
  /** Counts the seconds. */
  period = 0;
  left: number = POOL_SIZE;

  nextPeriod(): void {
    this.period++;
    this.left = Math.min(POOL_SIZE, this.left + POOL_REFILL);
  }
}

/** Limits how many of one port's packets are looked at, so that a flood costs little and hides no other port's hosts. */
export class Allowance {
  readonly #pool: Pool;
  #period = -1;
  #left = 0;
  #closed = false;

  constructor(pool: Pool) {
    this.#pool = pool;
  }

  take(): boolean {
    const pool = this.#pool;
    if (this.#period !== pool.period) {
      this.#period = pool.period;
      this.#left = PORT_SHARE;
      this.#closed = false;
    }
    if (this.#left > 0) this.#left--;
    else if (pool.left > 0 && !this.#closed) pool.left--;
    else return false;
    return true;
  }

  /** Allows nothing more in this period. */
  close(): void {
    this.#period = this.#pool.period;
    this.#left = 0;
    this.#closed = true;
  }
}
