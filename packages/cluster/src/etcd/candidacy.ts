import type { Log } from '@weir/threads';
import type { Candidate } from '../cluster.ts';

/** Tells one candidate of gains and losses, so that the calls alternate and never overlap. */
export class Candidacy {
  /** The candidate may still be acting as the owner while `yielding`. */
  state: 'new' | 'owning' | 'yielding' | 'waiting' = 'new';
  yielded: Promise<void> = Promise.resolve();
  readonly #device: string;
  readonly #candidate: Candidate;
  readonly #log: Log;
  readonly #onYielded: () => void;
  /** The revision of the claim that the candidate was told of. */
  #claim = 0;

  constructor(device: string, candidate: Candidate, log: Log, onYielded: () => void) {
    this.#device = device;
    this.#candidate = candidate;
    this.#log = log;
    this.#onYielded = onYielded;
  }

  own(claim: number, term: number): void {
    if (this.state === 'owning' && claim !== this.#claim) this.yield();
    if (this.state === 'owning' || this.state === 'yielding') return;
    this.state = 'owning';
    this.#claim = claim;
    this.#candidate.gain(BigInt(term));
  }

  yield(): void {
    if (this.state === 'yielding' || this.state === 'waiting') return;
    this.state = 'yielding';
    this.yielded = Promise.try(() => this.#candidate.yield())
      .catch((error: Error) =>
        this.#log.warn({ node: this.#device, reason: error.message }, 'giving up a device failed'),
      )
      .then(() => {
        this.state = 'waiting';
        this.#onYielded();
      });
  }
}
