const OPEN = 0;
const IN_HANDSHAKE = 1;

/** How many sockets a worker has. The acceptor counts them in and the worker counts them out, in shared memory. */
export class Census {
  readonly memory: SharedArrayBuffer;
  readonly #counts: Int32Array;

  constructor(memory: SharedArrayBuffer = new SharedArrayBuffer(8)) {
    this.memory = memory;
    this.#counts = new Int32Array(memory);
  }

  get connections(): number {
    return Atomics.load(this.#counts, OPEN);
  }

  get handshakes(): number {
    return Atomics.load(this.#counts, IN_HANDSHAKE);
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
