import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { EtcdConnection, EtcdError, type EtcdOptions } from '@weir/etcd';
import type { Log } from '@weir/threads';
import type { Backend, Purpose } from '../backend.ts';
import type { Transaction } from '../config/frames.ts';
import type { Outcome } from '../config/steps.ts';
import { DatastoreError } from '../errors.ts';
import type { Limits } from '../limits.ts';
import { databasePath, makeDirectory, tryLock } from '../sqlite/database.ts';
import { Store } from '../sqlite/store.ts';
import { Appender, inDoubt } from './appender.ts';
import { Housekeeper } from './housekeeper.ts';
import { type Proposal, Replica } from './replica.ts';
import { Tracker } from './tracker.ts';

/** Config in etcd, with a local copy that serves the reads and decides each transaction's outcome. */
export class EtcdBackend implements Backend {
  readonly store: Store;
  readonly broken: Promise<Error>;
  readonly #path: string;
  readonly #lock: Disposable;
  readonly #replica: Replica;
  readonly #tracker: Tracker;
  readonly #appender: Appender;
  readonly #housekeeper: Housekeeper;
  readonly #limits: Limits;
  #timer: NodeJS.Timeout | undefined;
  #round: Promise<void> | undefined;

  constructor(directory: string, options: EtcdOptions, limits: Limits, log: Log) {
    const etcd = new EtcdConnection(options);
    [this.#path, this.#lock] = reserveCopy(directory);
    removeCopy(this.#path);
    const store = new Store({ path: this.#path, durable: false, retiredPerNode: limits.retiredPerNode }, log);
    const replica = new Replica(etcd, store);
    this.store = store;
    this.#limits = limits;
    this.#replica = replica;
    this.#tracker = new Tracker(etcd, replica, log);
    this.broken = this.#tracker.broken.promise;
    this.#appender = new Appender(etcd, async () => {
      await this.catchUp();
      this.#refuseDuringOutage();
    });
    this.#housekeeper = new Housekeeper({ etcd, replica, store, limits, compact: options.compact ?? true, log });
  }

  async start(purpose: Purpose): Promise<void> {
    try {
      await this.#tracker.start(purpose === 'serve');
    } catch (error) {
      await this.close();
      throw asDatastoreError(error);
    }
    if (purpose === 'serve') this.#timer = setInterval(() => this.#keepHouse(), this.#limits.etcdHousekeepingMs);
  }

  async write(transactions: Transaction[]): Promise<Outcome[]> {
    this.#refuseDuringOutage();
    const ids = Appender.ids(transactions.length);
    const proposals = transactions.map((transaction): Proposal => ({ transaction }));
    for (const [i, id] of ids.entries()) this.#replica.proposals.set(id, proposals[i]);
    try {
      await this.#tracker.reach(await this.#appender.append(ids, transactions));
    } catch (error) {
      // The writes queued behind this one should not each wait as long.
      const lost = (error as DatastoreError).code === 'unavailable' && this.#tracker.outage === undefined;
      if (lost) this.#tracker.lose(error as Error);
      if (proposals[0].outcome === undefined) throw asDatastoreError(error);
    } finally {
      for (const id of ids) this.#replica.proposals.delete(id);
    }
    return proposals.map(
      ({ outcome }) => outcome ?? inDoubt(this.#tracker.outage?.message ?? 'this member fell behind'),
    );
  }

  catchUp(): Promise<boolean> {
    return this.#tracker.catchUp();
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    await this.#tracker.stop();
    await this.#round;
    this.store.close();
    removeCopy(this.#path);
    this.#lock[Symbol.dispose]();
  }

  #refuseDuringOutage(): void {
    const { outage } = this.#tracker;
    if (outage !== undefined) throw new DatastoreError('unavailable', `nothing was changed: ${outage.message}`);
  }

  #keepHouse(): void {
    if (this.#tracker.outage !== undefined) return;
    // A round fails only when etcd is out of reach, which the tracker reports.
    this.#round ??= this.#housekeeper
      .round()
      .catch(() => {})
      .finally(() => {
        this.#round = undefined;
      });
  }
}

/** Clients of the datastore know one class of error, whichever backend it has. */
function asDatastoreError(error: unknown): unknown {
  return error instanceof EtcdError ? new DatastoreError(error.code, error.message) : error;
}

/** The copy is made anew at each start, so members on one machine may share a data folder. */
function reserveCopy(directory: string): [path: string, lock: Disposable] {
  for (let number = 1; ; number++) {
    const folder = join(directory, `etcd-copy-${number}`);
    makeDirectory(folder);
    const lock = tryLock(folder);
    if (lock !== undefined) return [databasePath(folder), lock];
  }
}

function removeCopy(path: string): void {
  for (const suffix of ['', '-wal', '-shm']) rmSync(path + suffix, { force: true });
}
