/** Milliseconds on a monotonic clock that all threads share, and that runs on while the process is stopped. */
export function leaseClock(): number {
  const [seconds, nanoseconds] = process.hrtime();
  return seconds * 1e3 + nanoseconds / 1e6;
}

/**
 * Until when this member may write to the devices it owns. It lives in shared memory, so a worker can check it right
 * before each write, even when the thread that renews it has not run since a pause.
 */
export class Lease {
  readonly memory: SharedArrayBuffer;
  readonly #until: Float64Array;

  constructor(memory: SharedArrayBuffer = new SharedArrayBuffer(8)) {
    this.memory = memory;
    this.#until = new Float64Array(memory);
  }

  get held(): boolean {
    const until = this.#until[0];
    return until === Number.POSITIVE_INFINITY || leaseClock() < until;
  }

  /** After a lapse, call this only once every owner from before the lapse has yielded. */
  holdUntil(time: number): void {
    this.#until[0] = time;
  }
}
