import { EventEmitter } from 'node:events';
import type { Log } from '@weir/threads';
import type { Transaction } from '../config/frames.ts';
import { type ChangeRun, sizeOf } from '../config/runs.ts';
import { isSecret, type Outcome, type TransactionStep } from '../config/steps.ts';
import type { Origin } from '../config/types.ts';
import { DamageError, DatastoreError, inDoubt, isRefusal } from '../errors.ts';
import { countChanges, selectChanges } from '../history/pages.ts';
import type { ChangePage, ChangeQuery, HistoryRecord } from '../history/types.ts';
import { Checkpoints } from './checkpoints.ts';
import { ALL_NODES, type Damage, DamageList } from './damage.ts';
import { openForWriting } from './database.ts';
import { Draft } from './draft.ts';
import { History, Recording } from './history.ts';
import { Reader, Snapshot } from './reader.ts';
import { Statements } from './statements.ts';
import { Writer } from './writer.ts';

export interface StoreOptions {
  path: string;
  /** False for a member's copy of what etcd holds. A copy tolerates no damage, since it has to equal the others'. */
  durable: boolean;
  retiredPerNode: number;
}

/** Each is emitted once the transaction is committed, in the order of the transactions, unless it says otherwise. */
interface StoreEvents {
  changes: [runs: ChangeRun[], revision: number];
  recorded: [record: HistoryRecord];
  value: [name: string, value: string | null];
  /** Anything may have changed, and the changes are not known one by one. */
  reset: [revision: number];
  /** The node, or with `ALL_NODES` a shared value, is no longer damaged. */
  repaired: [node: string];
  /** Comes as soon as a copy is found to be damaged. */
  broken: [error: Error];
}

/**
 * The config tree in one SQLite file. The outcome of a transaction depends on nothing but the transactions before it,
 * so cluster members that apply the same ones end up the same, revisions and history included.
 */
export class Store extends EventEmitter<StoreEvents> {
  readonly path: string;
  /** Sees the latest revision. Anything that takes more than one turn of the event loop needs a `snapshot`. */
  readonly reader: Reader;
  readonly history: History;
  readonly damage: DamageList = new DamageList();
  readonly #options: StoreOptions;
  readonly #log: Log;
  readonly #sql: Statements;
  readonly #writer: Writer;
  readonly #checkpoints: Checkpoints;
  #revision: number;
  #afterCommit: (() => void)[] = [];
  #changedBytes = 0;
  /** How often damaged nodes have been read again, and for each that count at its last turn. */
  #rechecks = 0;
  readonly #lastRecheck = new Map<string, number>();

  constructor(options: StoreOptions, log: Log) {
    super();
    this.path = options.path;
    this.#options = options;
    this.#log = log;
    this.#sql = new Statements(openForWriting(options.path, options.durable, log), options.path);
    this.reader = new Reader(this.#sql, (damage) => this.reportDamage(damage));
    this.history = new History(this.#sql);
    this.#writer = new Writer(this.#sql);
    this.#checkpoints = new Checkpoints(this.#sql, log);
    this.#revision = this.reader.revision();
    if (!options.durable) this.#writer.clear();
  }

  get revision(): number {
    return this.#revision;
  }

  snapshot(): Snapshot {
    const openedAt = this.#rechecks;
    return new Snapshot(this.path, (damage) => {
      // A snapshot still shows the damage that has been repaired since it was opened.
      if ((this.#lastRecheck.get(damage.node) ?? 0) <= openedAt) this.reportDamage(damage);
    });
  }

  /** Applies the transactions with one commit. If it throws, none was applied. */
  apply(transactions: Transaction[]): Outcome[] {
    return this.#commit(() =>
      transactions.map((transaction) =>
        'steps' in transaction
          ? this.#applySteps(transaction.steps, transaction.origin)
          : this.#import(transaction.parts, transaction.origin),
      ),
    );
  }

  /** Replaces everything with what the parts build from nothing. */
  restore(revision: number, parts: Iterable<TransactionStep[]>): void {
    this.#commit(() => {
      this.#writer.clear();
      this.#revision = revision;
      this.#applyParts(parts);
    });
  }

  /** Throws what the steps would be refused with now. */
  check(steps: TransactionStep[]): void {
    this.#draft(steps);
  }

  planRollback(revision: number, query: ChangeQuery): ChangePage {
    const runs = this.#draft([{ op: 'rollback', revision, node: query.node }]).draft.changes();
    return { nodes: [...countChanges(runs).values()], changes: selectChanges(runs, query) };
  }

  reportDamage(damage: Damage): void {
    this.damage.add(damage);
    if (this.#options.durable) return;
    const error = new DamageError(`${damage.what} is damaged in ${this.path}, which is made anew at the next start`);
    this.emit('broken', error);
    throw error;
  }

  close(): void {
    this.#checkpoints.cancel();
    this.#sql.database.close();
  }

  #commit<T>(work: () => T): T {
    let result: T;
    try {
      result = this.#transact(work);
    } catch (error) {
      // Emptying the write-ahead log may give back the room that is needed.
      if (!(error instanceof DatastoreError && error.code === 'full' && this.#checkpoints.run())) throw error;
      result = this.#transact(work);
    }
    for (const announce of this.#afterCommit.splice(0)) announce();
    this.#checkpoints.afterCommit(this.#changedBytes);
    return result;
  }

  #transact<T>(work: () => T): T {
    const revision = this.#revision;
    let committing = false;
    this.#changedBytes = 0;
    try {
      this.#sql.run('BEGIN IMMEDIATE');
      const result = work();
      if (this.#revision !== revision) this.#writer.setRevision(this.#revision);
      committing = true;
      this.#sql.run('COMMIT');
      return result;
    } catch (error) {
      this.#revision = revision;
      this.#afterCommit = [];
      // SQLite rolls back by itself after some errors, a full disk among them.
      if (this.#sql.database.isTransaction) this.#sql.run('ROLLBACK');
      // When the sync fails the commit is in the write-ahead log already, where a restart may find it.
      const { code, message } = error as DatastoreError;
      throw committing && code === 'unavailable' ? inDoubt(message) : error;
    }
  }

  #draft(steps: TransactionStep[]): { draft: Draft; existed: boolean[] } {
    const draft = new Draft(this.reader, (revision, node) => this.#changesSince(revision, node));
    return { draft, existed: steps.map((step) => draft.apply(step)) };
  }

  /** Undoing changes does not bring back a damaged entry, so the result would not be the revision that was asked for. */
  *#changesSince(revision: number, node: string | undefined): Generator<ChangeRun> {
    yield* this.history.since(revision, node, this.#revision);
    const damage = this.damage.list().find((each) => each.node === (node ?? each.node));
    if (damage === undefined) return;
    throw new DatastoreError('gone', `config is damaged (${damage.what}); repair it, or roll back other devices alone`);
  }

  #applySteps(steps: TransactionStep[], origin: Origin | undefined): Outcome {
    let draft: Draft;
    let existed: boolean[];
    try {
      ({ draft, existed } = this.#draft(steps));
    } catch (error) {
      if (isRefusal(error)) return error;
      throw error;
    }
    const runs = draft.changes();
    const repaired = [...new Set(draft.repairs().map(({ node }) => node))];
    const isChange = runs.length + repaired.length > 0;
    const revision = isChange ? ++this.#revision : this.#revision;
    const recording = new Recording();
    this.#write(draft, runs, recording);
    for (const step of steps) this.#applyBookkeeping(step, recording);
    if (!isChange) return { revision, existed };

    this.#afterCommit.push(() => this.emit('changes', runs, revision));
    const target = steps.find((step) => step.op === 'rollback')?.revision;
    const action = target === undefined ? 'write' : 'rollback';
    this.#record(origin, { action, target, ...(repaired.length > 0 && { repaired }) }, recording);
    return { revision, existed };
  }

  #import(parts: Iterable<TransactionStep[]>, origin: Origin | undefined): Outcome {
    const recording = new Recording();
    this.#revision++;
    this.#applyParts(parts, recording);
    this.#record(origin, { action: 'import' }, recording);
    return { revision: this.#revision, existed: [] };
  }

  #applyParts(parts: Iterable<TransactionStep[]>, recording?: Recording): void {
    for (const steps of parts) {
      const { draft } = this.#draft(steps);
      this.#write(draft, draft.changes(), recording);
      for (const step of steps) this.#applyBookkeeping(step, recording);
    }
    const revision = this.#revision;
    this.#afterCommit.push(() => this.emit('reset', revision));
  }

  /** A member of an earlier version gives no origin. The time of the transaction before is the same on every member. */
  #record(
    origin: Origin | undefined,
    what: Pick<HistoryRecord, 'action' | 'target' | 'repaired'>,
    recording: Recording,
  ): void {
    const { time, user, address } = origin ?? { time: this.history.lastTime() };
    const record = { revision: this.#revision, time, user, address, ...what, nodes: [...recording.counts.values()] };
    this.history.record(record, recording);
    this.#afterCommit.push(() => this.emit('recorded', record));
  }

  #write(draft: Draft, runs: ChangeRun[], recording: Recording | undefined): void {
    for (const repair of draft.repairs()) {
      this.#writer.dropDamaged(repair);
      this.#recheck(repair.node);
    }
    for (const run of runs) this.#writer.change(run, this.#revision);
    recording?.add(runs);
    this.#changedBytes += sizeOf(runs);
    for (const node of new Set(runs.map((run) => run.node))) this.#trimRetired(node);
  }

  /** The steps that a `Draft` passes over. */
  #applyBookkeeping(step: TransactionStep, recording: Recording | undefined): void {
    if (step.op === 'value') {
      this.#setValue(step.name, step.value, step.ifAbsent ?? false);
    } else if (step.op === 'forget') {
      this.#writer.forget(step.node, step.revision, step.except);
      this.#recheck(step.node);
    } else if (step.op === 'retire') {
      for (const run of step.runs) {
        this.#writer.retire(run, run.revision || this.#revision);
        this.#trimRetired(run.node);
      }
    } else if (step.op === 'retain') {
      this.#retain(new Set(step.nodes), new Set(step.values), recording);
    } else if (step.op === 'know') {
      for (const node of step.nodes) this.#writer.know(node);
    } else if (step.op === 'history') {
      this.history.begin(step.from ?? this.#revision);
      this.history.load(step.rows ?? []);
    } else if (step.op === 'prune') {
      this.history.prune(step.revision);
    }
  }

  #setValue(name: string, value: string | null, ifAbsent: boolean): void {
    if (this.#writer.setValue(name, value, ifAbsent)) this.#afterCommit.push(() => this.emit('value', name, value));
    this.#recheck(ALL_NODES);
  }

  #retain(nodes: Set<string>, values: Set<string>, recording: Recording | undefined): void {
    for (const { node } of this.reader.sections({ kind: 'node' })) {
      if (nodes.has(node)) continue;
      const { draft } = this.#draft([{ op: 'remove', scope: { node } }]);
      this.#write(draft, draft.changes(), recording);
    }
    this.#writer.dropDamagedValues();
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

  /** Reads a damaged node again after a write that may have repaired it. Reading reports what damage is left. */
  #recheck(node: string): void {
    if (!this.damage.has(node)) return;
    this.#afterCommit.push(() => {
      this.#lastRecheck.set(node, ++this.#rechecks);
      this.damage.delete(node);
      try {
        if (node === ALL_NODES) this.reader.values();
        else this.reader.runs({ node }).forEach(() => {});
        this.reader.retired(node);
      } catch (error) {
        this.damage.add({ node, what: (error as Error).message });
      }
      if (!this.damage.has(node)) this.emit('repaired', node);
    });
  }
}
