import { setTimeout } from 'node:timers/promises';
import type { EtcdConnection } from '@weir/etcd';
import type { Log } from '@weir/threads';
import { DamageError, DatastoreError } from '../errors.ts';
import { KEYS } from './layout.ts';
import type { Replica } from './replica.ts';

const RETRY_MS = 250;
const REWATCH_MS = 20;
const HEARTBEAT_MS = 1000;
/** A watch that has not brought a known record in this time is replaced. */
const STALLED_WATCH_MS = 3000;
const REPEAT_WARNING_MS = 30_000;

/** Keeps the replica following etcd through every kind of interruption, and knows when it is not. */
export class Tracker {
  /** Why etcd cannot be followed at present. */
  outage: Error | undefined;
  /** Resolves when the copy is damaged, or the local disk has no room for it. */
  readonly broken: PromiseWithResolvers<Error> = Promise.withResolvers();
  readonly #etcd: EtcdConnection;
  readonly #replica: Replica;
  readonly #log: Log;
  readonly #stop = new AbortController();
  readonly #waiters = new Set<{ revision: number; resolve: (reached: boolean) => void }>();
  #watch = new AbortController();
  #running: Promise<unknown> | undefined;
  #check: Promise<boolean> | undefined;
  #nextCheck: Promise<boolean> | undefined;
  /** etcd's revision when the whole log was last read. No record up to it is still to come. */
  #pulledAt = 0;
  /** Set from when the log is found trimmed past the copy until the next pull. Revisions tell nothing meanwhile. */
  #unproven = false;
  #warnedAt = Number.NEGATIVE_INFINITY;

  constructor(etcd: EtcdConnection, replica: Replica, log: Log) {
    this.#etcd = etcd;
    this.#replica = replica;
    this.#log = log;
  }

  /** Resolves once config is loaded. With `waits`, that includes waiting for an etcd that is out of reach. */
  async start(waits: boolean): Promise<void> {
    let revision: number | undefined;
    while (revision === undefined) {
      try {
        await this.#replica.establish();
        revision = await this.#pull();
      } catch (error) {
        if (!waits || (error as DatastoreError).code !== 'unavailable') throw error;
        this.lose(error as Error);
        await setTimeout(RETRY_MS);
      }
    }
    this.#running = Promise.all([this.#follow(revision), this.#heartbeat()]);
  }

  /** Waits for the records up to an etcd revision. False if etcd is lost first. */
  reach(revision: number): Promise<boolean> {
    if (this.#reached >= revision) return Promise.resolve(true);
    if (this.outage !== undefined) return Promise.resolve(false);
    return new Promise((resolve) => this.#waiters.add({ revision, resolve }));
  }

  /** Callers share a read of the head, but only one that begins after their call. */
  catchUp(): Promise<boolean> {
    if (this.outage !== undefined) return Promise.resolve(false);
    if (this.#check === undefined) {
      this.#check = this.#reachHead().finally(() => {
        this.#check = undefined;
        this.#nextCheck = undefined;
      });
      return this.#check;
    }
    this.#nextCheck ??= this.#check.then(() => this.catchUp());
    return this.#nextCheck;
  }

  lose(cause: Error): void {
    if (this.#stop.signal.aborted) return;
    const isNewCause = (cause as DatastoreError).code !== (this.outage as DatastoreError | undefined)?.code;
    if (this.outage === undefined || isNewCause || performance.now() - this.#warnedAt > REPEAT_WARNING_MS) {
      this.#warnedAt = performance.now();
      this.#log.warn({ reason: cause.message }, 'cannot follow config in etcd; writes are refused meanwhile');
    }
    this.#interrupt(cause);
  }

  async stop(): Promise<void> {
    this.#stop.abort();
    this.#interrupt(new DatastoreError('unavailable', 'the datastore is shutting down'));
    this.#etcd.close();
    await this.#running;
  }

  get #reached(): number {
    return this.#unproven ? -1 : Math.max(this.#replica.position.applied, this.#pulledAt);
  }

  #interrupt(cause: Error): void {
    this.outage = cause;
    this.#watch.abort();
    for (const waiter of this.#waiters) waiter.resolve(false);
    this.#waiters.clear();
  }

  async #reachHead(): Promise<boolean> {
    let head: number | undefined;
    try {
      head = await this.#replica.head();
    } catch (error) {
      this.lose(error as Error);
      return false;
    }
    if (head === undefined) {
      this.#unproven = true;
      this.#watch.abort();
    }
    const stalled = setInterval(() => this.#watch.abort(), STALLED_WATCH_MS);
    return this.reach(head ?? 0).finally(() => clearInterval(stalled));
  }

  async #follow(start: number): Promise<void> {
    let revision: number | undefined = start;
    while (!this.#stop.signal.aborted) {
      try {
        this.#watch = new AbortController();
        revision ??= await this.#pull();
        if (revision !== undefined) await this.#watchFrom(revision);
      } catch (error) {
        this.lose(error as Error);
        // Nothing here writes to etcd, so it is the local disk that is full or damaged.
        if ((error as DatastoreError).code === 'full' || error instanceof DamageError)
          this.broken.resolve(error as Error);
      }
      revision = undefined;
      await this.#pause(this.outage === undefined ? REWATCH_MS : RETRY_MS);
    }
  }

  async #pull(): Promise<number | undefined> {
    const revision = await this.#replica.pull();
    this.#pulledAt = revision ?? this.#pulledAt;
    this.#unproven &&= revision === undefined;
    if (this.#replica.divergence !== undefined) throw this.#replica.divergence;
    if (revision !== undefined && this.outage !== undefined && !this.#stop.signal.aborted) {
      this.outage = undefined;
      this.#log.info({}, 'following config in etcd');
    }
    this.#wake();
    return revision;
  }

  async #watchFrom(revision: number): Promise<void> {
    let proven = false;
    for await (const events of this.#etcd.watch(KEYS.log, revision, this.#watch.signal)) {
      // etcd may have been restored between the pull and the watch. It cannot be while the watch lasts.
      proven ||= (await this.#replica.head()) !== undefined;
      if (!proven) return;
      if (!(await this.#replica.apply(events.filter(({ removed }) => !removed)))) return;
      this.#wake();
    }
  }

  /** A connection that has gone silent shows itself only to a call. */
  async #heartbeat(): Promise<void> {
    while (!this.#stop.signal.aborted) {
      await this.#pause(HEARTBEAT_MS);
      await this.catchUp();
    }
  }

  #wake(): void {
    for (const waiter of this.#waiters) {
      if (waiter.revision > this.#reached) continue;
      this.#waiters.delete(waiter);
      waiter.resolve(true);
    }
  }

  async #pause(ms: number): Promise<void> {
    await setTimeout(ms, undefined, { signal: this.#stop.signal }).catch(() => {});
  }
}
