import { statSync } from 'node:fs';
import type { Log } from '@weir/threads';
import type { Backend, Purpose } from '../backend.ts';
import type { Transaction } from '../config/frames.ts';
import type { Outcome } from '../config/steps.ts';
import { DatastoreError } from '../errors.ts';
import type { Limits } from '../limits.ts';
import { checkFormat, databasePath, makeDirectory, tryLock } from '../sqlite/database.ts';
import { Store } from '../sqlite/store.ts';
import type { Fault } from '../status.ts';
import { scrub } from './scrubber.ts';

/** Config in a data folder that this process alone writes to. */
export class SqliteBackend implements Backend {
  readonly store: Store;
  /** Here the store is what is durable. */
  readonly broken: Promise<Error> = new Promise(() => {});
  readonly #lock: Disposable;
  readonly #closed = new AbortController();
  readonly #scrubbing: Promise<void> | undefined;
  /** Which files the store has open. */
  readonly #files: string;

  constructor(directory: string, { retiredPerNode }: Limits, purpose: Purpose, log: Log) {
    const path = databasePath(directory);
    // Before the lock file is made, so that a folder from a newer version stays exactly as it is.
    checkFormat(path);
    makeDirectory(directory);
    const lock = tryLock(directory);
    if (lock === undefined) {
      throw new DatastoreError('unusable', `the data folder ${directory} is in use by another Weir process`);
    }
    this.#lock = lock;
    try {
      this.store = new Store({ path, durable: true, retiredPerNode }, log);
    } catch (error) {
      lock[Symbol.dispose]();
      throw error;
    }
    this.#files = identify(path);
    this.#scrubbing = purpose === 'serve' ? scrub(this.store, this.#closed.signal) : undefined;
  }

  async write(transactions: Transaction[]): Promise<Outcome[]> {
    this.#requireFiles('nothing was changed');
    const outcomes = this.store.apply(transactions);
    this.#requireFiles('the write will not outlast a restart');
    return outcomes;
  }

  /** Writing to a file that has been deleted succeeds, so only its name tells that a restart would not find it. */
  fault(): Fault | undefined {
    if (identify(this.store.path) === this.#files) return undefined;
    const remedy = 'Config can still be read through HTTP: save it, restart Weir, and write it again';
    const message = `${this.store.path} or its write-ahead log was deleted or replaced while in use. ${remedy}`;
    return { kind: 'storage-lost', node: '', message };
  }

  async catchUp(): Promise<boolean> {
    return true;
  }

  async close(): Promise<void> {
    this.#closed.abort();
    await this.#scrubbing;
    this.store.close();
    this.#lock[Symbol.dispose]();
  }

  #requireFiles(outcome: string): void {
    const fault = this.fault();
    if (fault !== undefined) throw new DatastoreError('unavailable', `${outcome}: ${fault.message}`);
  }
}

function identify(path: string): string {
  try {
    const files = [path, `${path}-wal`].map((file) => statSync(file, { bigint: true }));
    return files.map(({ dev, ino, size }, i) => `${dev}:${ino}:${i === 0 && size === 0n}`).join();
  } catch (error) {
    return (error as Error).message;
  }
}
