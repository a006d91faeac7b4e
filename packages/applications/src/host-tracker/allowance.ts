/** Packets of one kind that are looked at each second on one port, whatever the other ports do. */
export const PORT_SHARE = 16;
/** How many seconds' worth of packets a pool saves up for a burst. */
export const POOL_SECONDS = 4;
/** How long a port that has found the pool empty keeps to its share, so that a lasting flood leaves the pool to others. */
export const BACKOFF_SECONDS = 10;

/** The packets of one kind that a worker may look at beyond each port's own share. */
export class Pool {
  /** Counts the seconds. */
  period = 0;
  left: number;
  /** How often a port has found the pool empty. */
  shortages = 0;
  readonly #perSecond: number;

  constructor(perSecond: number) {
    this.#perSecond = perSecond;
    this.left = POOL_SECONDS * perSecond;
  }

  nextPeriod(): void {
    this.period++;
    this.left = Math.min(POOL_SECONDS * this.#perSecond, this.left + this.#perSecond);
  }
}

/** Limits how many of one port's packets are looked at, so that a flood costs little and hides no other port's hosts. */
export class Allowance {
  readonly #pool: Pool;
  #period = -1;
  #left = 0;
  /** The first period in which the port may draw on the pool again. */
  #barredUntil = 0;

  constructor(pool: Pool) {
    this.#pool = pool;
  }

  take(): boolean {
    const pool = this.#pool;
    if (this.#period !== pool.period) {
      this.#period = pool.period;
      this.#left = PORT_SHARE;
    }
    if (this.#left > 0) this.#left--;
    else if (pool.period < this.#barredUntil) return false;
    else if (pool.left > 0) pool.left--;
    else {
      pool.shortages++;
      this.#barredUntil = pool.period + BACKOFF_SECONDS;
      return false;
    }
    return true;
  }

  /** Keeps the port to its own share for the rest of this period. */
  barFromPool(): void {
    this.#barredUntil = Math.max(this.#barredUntil, this.#pool.period + 1);
  }
}
