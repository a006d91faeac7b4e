import type { Socket } from 'node:net';

/** A read this large suggests that more is waiting. */
const BURST_BYTES = 16 * 1024;
/** How long one switch may keep its worker before the others get their turn. */
const TURN_MS = 2;
/** Unsent bytes at which reading pauses, so that a switch gets answers no faster than it takes them. */
export const READ_PAUSE_BYTES = 1024 * 1024;
/** Reading goes on after this long even so: the switch may itself be waiting to write before it reads. */
const READ_PAUSE_MS = 1000;

/** Pauses reading from a switch that has had its turn, or that is slow to take its answers. */
export class Pacing {
  readonly #socket: Socket;
  #turnBegan: number | undefined;
  #output: { state: 'flowing' } | { state: 'paused'; since: number } | { state: 'overrun' } = { state: 'flowing' };

  constructor(socket: Socket) {
    this.#socket = socket;
    socket.on('drain', () => {
      this.#output = { state: 'flowing' };
      socket.resume();
    });
  }

  afterRead(bytes: number, now: number): void {
    if (this.#output.state === 'flowing' && this.#socket.writableLength >= READ_PAUSE_BYTES) {
      this.#output = { state: 'paused', since: now };
      this.#socket.pause();
    }
    if (bytes < BURST_BYTES) return;
    if (this.#turnBegan === undefined) {
      this.#turnBegan = performance.now();
      setImmediate(this.#endTurn);
    } else if (performance.now() - this.#turnBegan > TURN_MS) {
      this.#socket.pause();
    }
  }

  tick(now: number): void {
    if (this.#output.state !== 'paused' || now - this.#output.since < READ_PAUSE_MS) return;
    this.#output = { state: 'overrun' };
    this.#socket.resume();
  }

  readonly #endTurn = (): void => {
    this.#turnBegan = undefined;
    if (this.#output.state !== 'paused') this.#socket.resume();
  };
}
