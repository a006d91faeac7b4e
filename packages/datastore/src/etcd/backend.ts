import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { EtcdConnection, EtcdError, type EtcdOptions } from '@weir/etcd';
import type { Log } from '@weir/threads';
import type { Backend, Purpose } from '../backend.ts';
import type { Transaction } from '../config/frames.ts';
import { isFormat1, type Outcome, type TransactionStep } from '../config/steps.ts';
import { DatastoreError, inDoubt } from '../errors.ts';
import type { Limits } from '../limits.ts';
import { databasePath, makeDirectory, removeDatabase, tryLock } from '../sqlite/database.ts';
import { noHistoryYet } from '../sqlite/history.ts';
import { Store } from '../sqlite/store.ts';
import type { Fault } from '../status.ts';
import { Appender, type Guard } from './appender.ts';
import { stagingLapsed } from './blobs.ts';
import { Housekeeper } from './housekeeper.ts';
import { KEYS } from './layout.ts';
import { type Proposal, Replica } from './replica.ts';
import { Tracker } from './tracker.ts';
import { FormatUpgrade } from './upgrade.ts';

const UPGRADE_CHECK_MS = 1000;
/** How often a conditional write in format 1 is tried while other members' writes keep overtaking it. */
const FORMAT_1_ATTEMPTS = 100;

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
  readonly #upgrade: FormatUpgrade;
  readonly #limits: Limits;
  readonly #timers: NodeJS.Timeout[] = [];
  #upgrading: Promise<void> | undefined;
  #round: Promise<void> | undefined;

  constructor(directory: string, options: EtcdOptions, limits: Limits, log: Log, onDamage?: (what: string) => void) {
    const etcd = new EtcdConnection(options);
    [this.#path, this.#lock] = reserveCopy(directory);
    removeDatabase(this.#path);
    const store = new Store({ path: this.#path, durable: false, retiredPerNode: limits.retiredPerNode }, log);
    const replica = new Replica(etcd, store, onDamage);
    this.store = store;
    this.#limits = limits;
    this.#replica = replica;
    this.#tracker = new Tracker(etcd, replica, log);
    this.broken = this.#tracker.broken.promise;
    store.on('broken', this.#tracker.broken.resolve);
    const verify = (): Promise<void> => this.#requireCurrent();
    this.#appender = new Appender(etcd, verify);
    this.#upgrade = new FormatUpgrade(etcd, verify, log);
    this.#housekeeper = new Housekeeper({ etcd, replica, store, limits, compact: options.compact ?? true, log });
  }

  async start(purpose: Purpose): Promise<void> {
    try {
      await this.#tracker.start(purpose === 'serve');
    } catch (error) {
      await this.close();
      throw asDatastoreError(error);
    }
    if (purpose !== 'serve') return;
    await this.#tryUpgrade();
    this.#timers.push(setInterval(() => this.#runHousekeeping(), this.#limits.etcdHousekeepingMs));
    if (this.#isFormat1) this.#timers.push(setInterval(() => this.#tryUpgrade(), UPGRADE_CHECK_MS));
  }

  async write(transactions: Transaction[]): Promise<Outcome[]> {
    const isReplayable = (transaction: Transaction): boolean =>
      'parts' in transaction || transaction.steps.every(isFormat1);
    if (this.#isFormat1 && !transactions.every(isReplayable)) {
      const outcomes: Outcome[] = [];
      for (const transaction of transactions) {
        outcomes.push(await this.#writeInFormat1(transaction).catch((error: DatastoreError) => error));
      }
      return outcomes;
    }
    return this.#appendOrFail(transactions);
  }

  fault(): Fault | undefined {
    const { divergence } = this.#replica;
    if (divergence !== undefined) return { kind: 'etcd-diverged', node: '', message: divergence.message };
    const { outage } = this.#tracker;
    return outage && { kind: 'etcd-unreachable', node: '', message: `config cannot be written: ${outage.message}` };
  }

  catchUp(): Promise<boolean> {
    return this.#tracker.catchUp();
  }

  async close(): Promise<void> {
    for (const timer of this.#timers) clearInterval(timer);
    await this.#tracker.stop();
    await Promise.all([this.#round, this.#upgrading]);
    this.store.close();
    removeDatabase(this.#path);
    this.#lock[Symbol.dispose]();
  }

  get #isFormat1(): boolean {
    return this.store.history.oldest === undefined;
  }

  async #appendOrFail(transactions: Transaction[]): Promise<Outcome[]> {
    const outcomes = await this.#append(transactions);
    if (outcomes === undefined) throw stagingLapsed();
    return outcomes;
  }

  /** Undefined if nothing was written, because the guard did not hold or a large transaction took too long to send. */
  async #append(transactions: Transaction[], guard?: Guard): Promise<Outcome[] | undefined> {
    this.#refuseDuringOutage();
    const ids = Appender.ids(transactions.length);
    const proposals = transactions.map((transaction): Proposal => ({ transaction }));
    for (const [i, id] of ids.entries()) this.#replica.proposals.set(id, proposals[i]);
    try {
      const revision = await this.#appender.append(ids, transactions, guard);
      if (revision === undefined) return undefined;
      await this.#tracker.reach(revision);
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

  /**
   * Members that know only format 1 cannot judge a `require`. So it is judged here, and the rest of the transaction is
   * appended on condition that no record has come in between.
   */
  async #writeInFormat1(transaction: Transaction): Promise<Outcome> {
    if ('parts' in transaction || transaction.steps.every(isFormat1))
      return (await this.#appendOrFail([transaction]))[0];
    const requirements = transaction.steps.filter(({ op }) => op === 'require');
    const steps = transaction.steps.map(
      (step): TransactionStep => (step.op === 'require' ? { op: 'put', runs: [] } : step),
    );
    for (let attempt = 0; attempt < FORMAT_1_ATTEMPTS; attempt++) {
      await this.#requireCurrent();
      if (!this.#isFormat1) return (await this.#appendOrFail([transaction]))[0];
      if (!steps.every(isFormat1)) return noHistoryYet();
      this.store.check(requirements);
      const when = [{ key: KEYS.head, revision: this.#replica.position.applied }];
      const outcomes = await this.#append([{ ...transaction, steps }], { when });
      if (outcomes !== undefined) return outcomes[0];
    }
    return new DatastoreError('unavailable', 'other writes kept overtaking this conditional one; nothing was changed');
  }

  async #tryUpgrade(): Promise<void> {
    if (!this.#isFormat1 || this.#tracker.outage !== undefined) return;
    // An attempt fails only when etcd is out of reach or full, which is reported elsewhere.
    this.#upgrading ??= this.#upgrade
      .attempt()
      .then(async (revision) => {
        if (revision !== undefined) await this.#tracker.reach(revision);
      })
      .catch(() => {})
      .finally(() => {
        this.#upgrading = undefined;
      });
    await this.#upgrading;
  }

  async #requireCurrent(): Promise<void> {
    await this.catchUp();
    this.#refuseDuringOutage();
  }

  #refuseDuringOutage(): void {
    const outage = this.#replica.divergence ?? this.#tracker.outage;
    if (outage !== undefined) throw new DatastoreError('unavailable', `nothing was changed: ${outage.message}`);
  }

  #runHousekeeping(): void {
    // Large reads and snapshots open the copy by its name.
    if (!existsSync(this.#path)) this.#tracker.broken.resolve(new Error(`${this.#path} was deleted while in use`));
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
