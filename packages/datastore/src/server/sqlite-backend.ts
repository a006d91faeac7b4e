import type { Log } from '@weir/threads';
import type { Backend } from '../backend.ts';
import type { Transaction } from '../config/frames.ts';
import type { Outcome } from '../config/steps.ts';
import { DatastoreError } from '../errors.ts';
import type { Limits } from '../limits.ts';
import { checkFormat, databasePath, makeDirectory, tryLock } from '../sqlite/database.ts';
import { Store } from '../sqlite/store.ts';

/** Config in a data folder that this process alone writes to. */
export class SqliteBackend implements Backend {
  readonly store: Store;
  /** Here the store is what is durable. */
  readonly broken: Promise<Error> = new Promise(() => {});
  readonly #lock: Disposable;

  constructor(directory: string, { retiredPerNode }: Limits, log: Log) {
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
  }

  async write(transactions: Transaction[]): Promise<Outcome[]> {
    return this.store.apply(transactions);
  }

  async catchUp(): Promise<boolean> {
    return true;
  }

  async close(): Promise<void> {
    this.store.close();
    this.#lock[Symbol.dispose]();
  }
}
