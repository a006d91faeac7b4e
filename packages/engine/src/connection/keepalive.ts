export type KeepaliveAction = 'wait' | 'probe' | 'disconnect';

/** Decides when a silent switch is probed and when it is given up. It does no I/O and is handed the time. */
export class Keepalive {
  readonly #idleMs: number;
  readonly #echoMs: number;
  #heardAt: number;
  #probedAt: number | undefined;

  constructor(now: number, idleMs: number, echoMs: number) {
    this.#heardAt = now;
    this.#idleMs = idleMs;
    this.#echoMs = echoMs;
  }

  heard(now: number): void {
    this.#heardAt = now;
    this.#probedAt = undefined;
  }

  next(now: number): KeepaliveAction {
    if (this.#probedAt !== undefined) return now - this.#probedAt > this.#echoMs ? 'disconnect' : 'wait';
    if (now - this.#heardAt < this.#idleMs) return 'wait';
    this.#probedAt = now;
    return 'probe';
  }
}
