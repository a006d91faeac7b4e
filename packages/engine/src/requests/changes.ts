import { Writer } from '@weir/openflow';
import type { DeviceError } from '../errors.ts';
import type { ChangeFailure, FailureListener } from './types.ts';

/** Changes with consecutive sequence numbers that one barrier confirms, apart from those refused one by one. */
class Run {
  readonly first: number;
  count: number;
  /** By index, which counts from `first`. */
  readonly refusals = new Map<number, DeviceError>();
  /** Resolves to the barrier's error, if it had one. */
  readonly ended = Promise.withResolvers<DeviceError | undefined>();

  constructor(first: number, count: number) {
    this.first = first;
    this.count = count;
  }
}

/**
 * A run of changes that were asked for one by one, each with a promise of its own. Thousands may be open for a round
 * trip, so each is kept as its bytes and that promise: message objects that live so long make the collector the main cost.
 */
class Series extends Run {
  readonly #bytes = new Writer();
  readonly #offsets: number[] = [];
  readonly #outcomes: Promise<void>[] = [];
  readonly #listeners: (FailureListener | undefined)[] = [];
  #reported = 0;

  add(message: Uint8Array, onFailure: FailureListener | undefined): Promise<void> {
    const outcome = this.ended.promise.then(this.#reportNext);
    this.count++;
    this.#offsets.push(this.#bytes.length);
    this.#bytes.bytes(message);
    this.#outcomes.push(outcome);
    this.#listeners.push(onFailure);
    return outcome;
  }

  /** A promise calls its reactions in the order they were added, so the nth call is for the nth change. */
  readonly #reportNext = (barrierError: DeviceError | undefined): void => {
    const index = this.#reported++;
    // A refusal is a known outcome, whatever becomes of the barrier.
    const error = this.refusals.get(index) ?? barrierError;
    if (error === undefined) return;
    const message = this.#bytes.view().subarray(this.#offsets[index], this.#offsets[index + 1]);
    this.#listeners[index]?.(this.#outcomes[index], error, message);
    throw error;
  };
}

/** Changes that have been sent and await a barrier, oldest first. */
export class UnconfirmedChanges {
  /** A list counts as one, like a single change. */
  size = 0;
  readonly #runs: Run[] = [];

  /** The sequence number of the newest change, or 0. */
  get newest(): number {
    const run = this.#runs.at(-1);
    return run === undefined ? 0 : run.first + run.count - 1;
  }

  /** Resolves when all of them have an outcome. Undefined if there are none. */
  get ended(): Promise<unknown> | undefined {
    return this.#runs.at(-1)?.ended.promise;
  }

  /** Adds one change, given as the bytes that were sent. */
  add(sequence: number, message: Uint8Array, onFailure?: FailureListener): Promise<void> {
    if (!(this.#runs.at(-1) instanceof Series) || this.newest !== sequence - 1)
      this.#runs.push(new Series(sequence, 0));
    this.size++;
    return (this.#runs.at(-1) as Series).add(message, onFailure);
  }

  /** Adds a list of changes. Resolves to those that were refused; rejects if the outcome of any is unknown. */
  async addList(first: number, count: number): Promise<ChangeFailure[]> {
    const run = new Run(first, count);
    this.#runs.push(run);
    this.size++;
    const barrierError = await run.ended.promise;
    if (barrierError !== undefined && run.refusals.size < count) throw barrierError;
    return Array.from(run.refusals, ([index, error]) => ({ index, error }));
  }

  refuse(sequence: number, error: DeviceError): void {
    const run = this.#runs[this.#startedBy(sequence) - 1];
    if (run !== undefined && sequence < run.first + run.count) run.refusals.getOrInsert(sequence - run.first, error);
  }

  /** Settles everything sent before the barrier: as confirmed, or with `error` if the barrier failed. */
  settle(barrier: number, error?: DeviceError): void {
    for (const run of this.#runs.splice(0, this.#startedBy(barrier))) {
      this.size -= run instanceof Series ? run.count : 1;
      run.ended.resolve(error);
    }
  }

  /** How many runs start at or before this sequence number. */
  #startedBy(sequence: number): number {
    let low = 0;
    let high = this.#runs.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#runs[middle].first <= sequence) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
