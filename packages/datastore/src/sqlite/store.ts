import { EventEmitter } from 'node:events';
import type { Log } from '@weir/threads';
import type { Transaction } from '../config/frames.ts';
import { type ChangeRun, type RetiredRun, sizeOf } from '../config/runs.ts';
import { isSecret, type Outcome, type Step } from '../config/steps.ts';
import { DatastoreError } from '../errors.ts';
import { explained, openForWriting } from './database.ts';
import { Draft } from './draft.ts';
import { Reader, Snapshot } from './reader.ts';
import { Statements } from './statements.ts';
import { Writer } from './writer.ts';

const CHECKPOINT_BYTES = 8 * 2 ** 20;
/** After a large commit the processors are needed to carry it to the switches, so up to this much can wait. */
const DEFERRED_BYTES = 128 * 2 ** 20;
const DEFERRAL_MS = 3000;
/** About what the smallest commit adds to the write-ahead log: a page in each of a few tables. */
const COMMIT_BYTES = 2 ** 16;
/** Writing this many entries of one section takes long enough for followers to get a head start. */
export const FORESEEN_ENTRIES = 5000;

export interface StoreOptions {
  path: string;
  durable: boolean;
  retiredPerNode: number;
}

/** Each is emitted once the transaction is committed, in the order of the transactions. */
interface StoreEvents {
  changes: [runs: ChangeRun[], revision: number];
  /** The exception: comes before a large transaction is written, which may yet fail. */
  foreseen: [runs: ChangeRun[]];
  value: [name: string, value: string | null];
  /** Anything may have changed, and the changes are not known one by one. */
  reset: [revision: number];
}

/**
 * The config tree in one SQLite file. The outcome of a transaction depends on nothing but the transactions before it,
 * so cluster members that apply the same ones end up the same, revisions included.
 */
export class Store extends EventEmitter<StoreEvents> {
  /** Sees the latest revision. Anything that takes more than one turn of the event loop needs a `snapshot`. */
  readonly reader: Reader;
  readonly #options: StoreOptions;
  readonly #log: Log;
  readonly #sql: Statements;
  readonly #writer: Writer;
  #revision: number;
  #afterCommit: (() => void)[] = [];
  #loggedBytes = 0;
  #checkpoint: NodeJS.Timeout | undefined;

  constructor(options: StoreOptions, log: Log) {
    super();
    this.#options = options;
    this.#log = log;
    this.#sql = new Statements(openForWriting(options.path, options.durable));
    this.reader = new Reader(this.#sql);
    this.#writer = new Writer(this.#sql);
    this.#revision = explained(options.path, () => this.reader.revision());
  }

  get revision(): number {
    return this.#revision;
  }

  snapshot(): Snapshot {
    return new Snapshot(this.#options.path);
  }

  /** Applies the transactions with one commit. If it throws, none was applied. */
  apply(transactions: Transaction[]): Outcome[] {
    return this.#commit(() =>
      transactions.map((transaction) =>
        'steps' in transaction ? this.#applySteps(transaction.steps) : this.#applyBulk(transaction.parts),
      ),
    );
  }

  /** Replaces everything with what the parts build from nothing. */
  restore(revision: number, parts: Iterable<Step[]>): void {
    this.#commit(() => {
      this.#writer.clear();
      this.#revision = revision - 1;
      this.#applyBulk(parts);
    });
  }

  close(): void {
    clearTimeout(this.#checkpoint);
    this.#sql.database.close();
  }

  #commit<T>(work: () => T): T {
    const loggedBefore = this.#loggedBytes;
    let result: T;
    try {
      result = this.#transact(work);
    } catch (error) {
      // Emptying the write-ahead log may give back the room that is needed.
      if (!(error instanceof DatastoreError && error.code === 'full' && this.#emptyLog())) throw error;
      result = this.#transact(work);
    }
    for (const announce of this.#afterCommit.splice(0)) announce();
    this.#loggedBytes += COMMIT_BYTES;
    this.#planCheckpoint(this.#loggedBytes - loggedBefore);
    return result;
  }

  #planCheckpoint(addedBytes: number): void {
    if (this.#loggedBytes >= DEFERRED_BYTES) {
      this.#emptyLog();
    } else if (this.#loggedBytes >= CHECKPOINT_BYTES) {
      this.#checkpoint ??= setTimeout(() => this.#emptyLog(), addedBytes >= CHECKPOINT_BYTES ? DEFERRAL_MS : 0);
    }
  }

  #transact<T>(work: () => T): T {
    const revision = this.#revision;
    return explained(this.#options.path, () => {
      try {
        this.#sql.run('BEGIN IMMEDIATE');
        const result = work();
        if (this.#revision !== revision) this.#writer.setRevision(this.#revision);
        this.#sql.run('COMMIT');
        return result;
      } catch (error) {
        this.#revision = revision;
        this.#afterCommit = [];
        // SQLite rolls back by itself after some errors, a full disk among them.
        if (this.#sql.database.isTransaction) this.#sql.run('ROLLBACK');
        throw error;
      }
    });
  }

  /** Copies the write-ahead log into the database, as far as open snapshots allow. */
  #emptyLog(): boolean {
    clearTimeout(this.#checkpoint);
    this.#checkpoint = undefined;
    this.#loggedBytes = 0;
    try {
      this.#sql.all('PRAGMA wal_checkpoint(PASSIVE)');
      return true;
    } catch (error) {
      this.#log.warn(
        { path: this.#options.path, reason: (error as Error).message },
        'cannot empty the write-ahead log',
      );
      return false;
    }
  }

  #applySteps(steps: Step[]): Outcome {
    const draft = new Draft(this.reader);
    let existed: boolean[];
    try {
      existed = this.#decide(steps, draft);
    } catch (error) {
      if (error instanceof DatastoreError) return error;
      throw error;
    }
    const runs = draft.changes();
    const revision = runs.length > 0 ? ++this.#revision : this.#revision;
    if (runs.some(({ ids }) => ids.length >= FORESEEN_ENTRIES)) this.emit('foreseen', runs);
    this.#write(steps, runs, revision);
    if (runs.length > 0) this.#afterCommit.push(() => this.emit('changes', runs, revision));
    return { revision, existed };
  }

  #applyBulk(parts: Iterable<Step[]>): Outcome {
    const revision = ++this.#revision;
    for (const steps of parts) {
      const draft = new Draft(this.reader);
      this.#decide(steps, draft);
      this.#write(steps, draft.changes(), revision);
    }
    this.#afterCommit.push(() => this.emit('reset', revision));
    return { revision, existed: [] };
  }

  #decide(steps: Step[], draft: Draft): boolean[] {
    return steps.map((step) => {
      if (step.op === 'forget' || step.op === 'value' || step.op === 'retire' || step.op === 'retain') return false;
      return draft.apply(step);
    });
  }

  #write(steps: Step[], runs: ChangeRun[], revision: number): void {
    for (const run of runs) this.#writer.change(run, revision);
    this.#loggedBytes += sizeOf(runs);
    for (const node of new Set(runs.map((run) => run.node))) this.#trimRetired(node);
    for (const step of steps) {
      if (step.op === 'forget') this.#writer.forget(step.node, step.revision, step.except);
      else if (step.op === 'value') this.#setValue(step.name, step.value, step.ifAbsent ?? false);
      else if (step.op === 'retire') this.#retire(step.runs, revision);
      else if (step.op === 'retain') this.#retain(new Set(step.nodes), new Set(step.values), revision);
    }
  }

  #setValue(name: string, value: string | null, ifAbsent: boolean): void {
    if (this.#writer.setValue(name, value, ifAbsent)) this.#afterCommit.push(() => this.emit('value', name, value));
  }

  #retire(runs: RetiredRun[], revision: number): void {
    for (const run of runs) {
      this.#writer.retire(run, run.revision || revision);
      this.#trimRetired(run.node);
    }
  }

  #retain(nodes: Set<string>, values: Set<string>, revision: number): void {
    for (const { node } of this.reader.sections({ kind: 'node' })) {
      if (nodes.has(node)) continue;
      const draft = new Draft(this.reader);
      draft.apply({ op: 'remove', scope: { node } });
      this.#write([], draft.changes(), revision);
    }
    for (const name of this.reader.values().keys()) {
      if (!values.has(name) && !isSecret(name)) this.#setValue(name, null, false);
    }
  }

  #trimRetired(node: string): void {
    const forgotten = this.#writer.trimRetired(node, this.#options.retiredPerNode);
    if (forgotten === 0) return;
    const message = 'too many deletions wait for this switch; the oldest are forgotten and may stay on it';
    this.#afterCommit.push(() => this.#log.warn({ node, forgotten }, message));
  }
}
