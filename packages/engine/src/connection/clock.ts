const TICK_MS = 100;

export interface Ticking {
  tick(now: number): void;
}

/**
 * The one timer behind all of a worker's connection timeouts. Its time stands nearly still while the worker is
 * stalled, and it ticks only after pending input has been read, so Weir's own delay is never blamed on a switch.
 */
export class Clock {
  now = 0;
  readonly #members = new Set<Ticking>();
  #timer: NodeJS.Timeout | undefined;
  #lastTick = 0;

  add(member: Ticking): void {
    this.#members.add(member);
    if (this.#timer !== undefined) return;
    this.#lastTick = performance.now();
    this.#timer = setInterval(() => setImmediate(this.#tick), TICK_MS);
  }

  remove(member: Ticking): void {
    this.#members.delete(member);
    if (this.#members.size > 0) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  readonly #tick = (): void => {
    const real = performance.now();
    this.now += Math.round(Math.min(real - this.#lastTick, 2 * TICK_MS));
    this.#lastTick = real;
    for (const member of this.#members) member.tick(this.now);
  };
}
