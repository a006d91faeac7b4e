import type { RecordableHistogram } from 'node:perf_hooks';
import type { Driver, LoadSwitch } from './load-switch.ts';
import { SequenceChecker } from './sequence.ts';
import type { PacketRing } from './traffic.ts';

const ECHO_PAUSE_MS = 5;

function recordSince(histogram: RecordableHistogram, start: number): void {
  histogram.record(Math.ceil((performance.now() - start) * 1e6) || 1);
}

/** Keeps up to `window` packet-ins unanswered, and holds each response against the request it should answer. */
export class Pump implements Driver {
  answered = 0;
  /** Requests that the controller passed over. */
  skipped = 0;
  /** Responses to no open request, or that do not forward to the destination. */
  wrong = 0;
  open = 0;
  running = true;
  readonly #device: LoadSwitch;
  readonly #ring: PacketRing;
  readonly #window: number;
  readonly #times: RecordableHistogram | undefined;
  #oldest = 0;
  #sentAt = 0;

  /** `times` gets round trips in nanoseconds, which makes sense with a window of one. */
  constructor(device: LoadSwitch, ring: PacketRing, window: number, times?: RecordableHistogram) {
    this.#device = device;
    this.#ring = ring;
    this.#window = window;
    this.#times = times;
  }

  response(bufferId: number, forwarded: boolean): void {
    const { count } = this.#ring;
    const ahead = bufferId >= this.#oldest ? bufferId - this.#oldest : bufferId + count - this.#oldest;
    if (ahead >= this.open) {
      this.wrong++;
      return;
    }
    if (forwarded) this.answered++;
    else this.wrong++;
    this.skipped += ahead;
    this.open -= ahead + 1;
    this.#oldest = bufferId + 1 === count ? 0 : bufferId + 1;
    if (this.#times) recordSince(this.#times, this.#sentAt);
  }

  drained(): void {
    // Waiting for a quarter of the window keeps the writes large.
    while (this.running && this.open <= this.#window * 0.75) {
      const first = (this.#oldest + this.open) % this.#ring.count;
      const count = Math.min(this.#window - this.open, this.#ring.count - first);
      this.open += count;
      if (this.#times) this.#sentAt = performance.now();
      this.#device.socket.write(this.#ring.slice(first, count));
    }
  }
}

/** Sends the ring once, at most `window` ahead of the responses. */
export class NumberedStream implements Driver {
  readonly checker: SequenceChecker;
  sent = 0;
  readonly #device: LoadSwitch;
  readonly #ring: PacketRing;
  readonly #window: number;
  #writtenOff = 0;

  constructor(device: LoadSwitch, ring: PacketRing, window: number) {
    this.checker = new SequenceChecker(ring.count);
    this.#device = device;
    this.#ring = ring;
    this.#window = window;
  }

  get #settled(): number {
    return Math.max(this.checker.highest + 1, this.#writtenOff);
  }

  get finished(): boolean {
    return this.#settled >= this.#ring.count;
  }

  response(bufferId: number): void {
    this.checker.see(bufferId);
  }

  drained(): void {
    const open = this.sent - this.#settled;
    const count = Math.min(this.#window - open, this.#ring.count - this.sent);
    if (count <= 0 || open > this.#window / 2) return;
    this.#device.socket.write(this.#ring.slice(this.sent, count));
    this.sent += count;
  }

  /** Stops waiting for what has been sent so far. */
  writeOff(): void {
    this.#writtenOff = this.sent;
    this.drained();
  }
}

/** Times one echo after another. */
export class Pinger implements Driver {
  running = true;
  open = 0;
  readonly #device: LoadSwitch;
  readonly #times: RecordableHistogram;
  #sentAt = 0;

  constructor(device: LoadSwitch, times: RecordableHistogram) {
    this.#device = device;
    this.#times = times;
    this.#ping();
  }

  response(): void {}

  drained(): void {}

  echoed(): void {
    this.open = 0;
    recordSince(this.#times, this.#sentAt);
    setTimeout(() => this.#ping(), ECHO_PAUSE_MS);
  }

  #ping(): void {
    if (!this.running) return;
    this.open = 1;
    this.#sentAt = performance.now();
    this.#device.send({ type: 'echoRequest', data: new Uint8Array() });
  }
}
