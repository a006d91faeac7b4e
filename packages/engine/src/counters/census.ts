const OPEN = 0;
const IN_HANDSHAKE = 1;
const BEATS = 2;

/** How often, within `worker-timeout`, a worker shows that its event loop turns. */
export const BEATS_PER_TIMEOUT = 10;

/** A worker's heartbeat and sockets, in shared memory. The acceptor counts sockets in and the worker counts them out. */
export class Census {
  readonly memory: SharedArrayBuffer;
  readonly #counts: Int32Array;

  constructor(memory: SharedArrayBuffer = new SharedArrayBuffer(12)) {
    this.memory = memory;
    this.#counts = new Int32Array(memory);
  }

  get connections(): number {
    return Atomics.load(this.#counts, OPEN);
  }

  get handshakes(): number {
    return Atomics.load(this.#counts, IN_HANDSHAKE);
  }

  get beats(): number {
    return Atomics.load(this.#counts, BEATS);
  }

  beat(): void {
    Atomics.add(this.#counts, BEATS, 1);
  }

  accepted(): void {
    Atomics.add(this.#counts, OPEN, 1);
    Atomics.add(this.#counts, IN_HANDSHAKE, 1);
  }

  handshakeEnded(): void {
    Atomics.sub(this.#counts, IN_HANDSHAKE, 1);
  }

  closed(): void {
    Atomics.sub(this.#counts, OPEN, 1);
  }
}
