import type { DeviceError } from '../errors.ts';
import type { ChangeFailure } from './types.ts';

/** Changes with consecutive sequence numbers that succeed or fail together, apart from those refused one by one. */
export interface Run {
  first: number;
  count: number;
  /** Indexes count from `first`. */
  failures: ChangeFailure[];
  outcome: PromiseWithResolvers<ChangeFailure[]>;
}

/** Changes that have been sent and await a barrier, oldest first. */
export class UnconfirmedChanges {
  readonly #runs: Run[] = [];

  get size(): number {
    return this.#runs.length;
  }

  /** The sequence number of the newest change, or 0. */
  get newest(): number {
    const run = this.#runs.at(-1);
    return run === undefined ? 0 : run.first + run.count - 1;
  }

  add(first: number, count: number): Promise<ChangeFailure[]> {
    const outcome = Promise.withResolvers<ChangeFailure[]>();
    this.#runs.push({ first, count, failures: [], outcome });
    return outcome.promise;
  }

  refuse(sequence: number, error: DeviceError): void {
    const run = this.#runs[this.#startedBy(sequence) - 1];
    if (run === undefined || sequence >= run.first + run.count) return;
    const index = sequence - run.first;
    if (!run.failures.some((failure) => failure.index === index)) run.failures.push({ index, error });
  }

  /** Settles everything sent before the barrier: as confirmed, or with `error` if the barrier failed. */
  settle(barrier: number, error?: DeviceError): void {
    for (const { count, failures, outcome } of this.#runs.splice(0, this.#startedBy(barrier))) {
      // A refusal is a known outcome, whatever becomes of the barrier.
      if (error === undefined || failures.length === count) outcome.resolve(failures);
      else outcome.reject(error);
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
