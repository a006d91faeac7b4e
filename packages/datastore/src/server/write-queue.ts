import { setImmediate } from 'node:timers/promises';
import type { Backend } from '../backend.ts';
import { measure, type TransactionStep } from '../config/steps.ts';
import type { Author, Commit, Origin } from '../config/types.ts';
import { DatastoreError } from '../errors.ts';
import type { Limits } from '../limits.ts';
import type { Fault } from '../status.ts';

/** etcd allows 128 operations in a transaction by default, and a few are needed for bookkeeping. */
const GROUP_COMMITS = 100;
/** A small write is not made to share the wait, or the fate, of a large one. */
const GROUP_SIZE = 2 ** 18;

interface Waiting extends PromiseWithResolvers<Commit> {
  steps: TransactionStep[];
  origin: Origin;
  size: number;
}

/** Group commit: whatever arrives during one write to the backend goes together into the next. */
export class WriteQueue {
  /** Why the backend failed the last write, until it takes one again. */
  fault: Fault | undefined;
  readonly #backend: Backend;
  readonly #limits: Limits;
  readonly #waiting: Waiting[] = [];
  #size = 0;
  #draining: Promise<void> | undefined;
  #closed = false;

  constructor(backend: Backend, limits: Limits) {
    this.#backend = backend;
    this.#limits = limits;
  }

  async submit(steps: TransactionStep[], { user, address }: Author = {}): Promise<Commit> {
    if (this.#closed) throw new DatastoreError('unavailable', 'the datastore is shutting down');
    const size = measure(steps, this.#limits.commitSize);
    const count = this.#waiting.length;
    if (count >= this.#limits.waitingCommits || (count > 0 && this.#size + size > this.#limits.waitingSize)) {
      throw new DatastoreError('unavailable', `${count} writes of ${this.#size} characters are waiting already`);
    }
    const waiting = { ...Promise.withResolvers<Commit>(), steps, size, origin: { time: Date.now(), user, address } };
    this.#waiting.push(waiting);
    this.#size += size;
    this.#draining ??= this.#drain();
    return waiting.promise;
  }

  /** Finishes the writes that were accepted. */
  async close(): Promise<void> {
    this.#closed = true;
    await this.#draining;
  }

  async #drain(): Promise<void> {
    while (this.#waiting.length > 0) {
      await setImmediate();
      await this.#write(this.#takeGroup());
    }
    this.#draining = undefined;
  }

  #takeGroup(): Waiting[] {
    let count = 1;
    let size = this.#waiting[0].size;
    while (count < Math.min(this.#waiting.length, GROUP_COMMITS) && size + this.#waiting[count].size <= GROUP_SIZE) {
      size += this.#waiting[count++].size;
    }
    this.#size -= size;
    return this.#waiting.splice(0, count);
  }

  async #write(group: Waiting[]): Promise<void> {
    try {
      const outcomes = await this.#backend.write(group.map(({ steps, origin }) => ({ steps, origin })));
      this.fault = undefined;
      outcomes.forEach((outcome, i) => {
        if (outcome instanceof Error) group[i].reject(outcome);
        else group[i].resolve(outcome);
      });
    } catch (error) {
      const { code, message } = error as DatastoreError;
      // A fault that the backend knows of ends when the backend says so, without waiting for the next write.
      const isNew = this.#backend.fault() === undefined && code !== 'too-big';
      if (isNew) this.fault = { kind: code === 'full' ? 'storage-full' : 'storage-failing', node: '', message };
      for (const waiting of group) waiting.reject(error);
    }
  }
}
