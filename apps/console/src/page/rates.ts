const MAX_POINTS = 150;

export interface Point {
  /** Milliseconds since 1970. */
  time: number;
  value: number;
}

/** Turns readings of a growing counter into its recent rates per second. */
export class Rate {
  readonly points: Point[] = [];
  #last: { time: number; total: bigint } | undefined;

  /** A reading no newer than the last is ignored. One that is lower means that the counter started over. */
  record(time: number, total: bigint): void {
    const last = this.#last;
    if (last && time <= last.time) return;
    this.#last = { time, total };
    if (!last || total < last.total) return;
    this.points.push({ time, value: (Number(total - last.total) * 1000) / (time - last.time) });
    if (this.points.length > MAX_POINTS) this.points.shift();
  }

  get latest(): number | undefined {
    return this.points.at(-1)?.value;
  }
}

export class Rates {
  readonly #rates = new Map<string, Rate>();

  of(name: string): Rate {
    const rate = this.#rates.get(name) ?? new Rate();
    this.#rates.set(name, rate);
    return rate;
  }
}
