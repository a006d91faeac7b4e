import type { EtcdConnection, KeyValue, Request } from '@weir/etcd';
import type { Log } from '@weir/threads';
import type { Limits } from '../limits.ts';
import type { Store } from '../sqlite/store.ts';
import { inBatches, KEYS, parse, type SnapshotHeader } from './layout.ts';
import type { Replica } from './replica.ts';
import { writeSnapshot } from './snapshots.ts';

/** For how many rounds etcd's old revisions are kept, for the sake of watchers that are behind. */
const KEPT_ROUNDS = 6;
const REPEAT_WARNING_MS = 300_000;

export interface HousekeeperOptions {
  etcd: EtcdConnection;
  replica: Replica;
  store: Store;
  limits: Limits;
  compact: boolean;
  log: Log;
}

/** Keeps what etcd holds in proportion to config. Every member does this, and any step is safe to do twice. */
export class Housekeeper {
  readonly #options: HousekeeperOptions;
  /** etcd's revision at each of the last rounds, oldest first. */
  readonly #revisions: number[] = [];
  readonly #warnedAt = new Map<string, number>();
  #compacted = 0;
  #earlierSnapshot: SnapshotHeader | undefined;

  constructor(options: HousekeeperOptions) {
    this.#options = options;
  }

  async round(): Promise<void> {
    const { etcd, replica, store, limits } = this.#options;
    const { replies, revision } = await etcd.txn({
      run: [{ get: KEYS.snapshot }, { get: KEYS.trimmed }, { list: KEYS.blobs }, { list: KEYS.writers }],
    });
    const stored = replies[0].keys.at(0);
    const snapshot = parse<SnapshotHeader>(stored);
    const old = this.#revisions.push(revision) > KEPT_ROUNDS ? this.#revisions.shift() : undefined;
    const earlier = this.#earlierSnapshot;
    this.#earlierSnapshot = snapshot;

    // Records outlive their snapshot by a round, so that a member that is a little behind can still replay them.
    if (earlier !== undefined)
      await this.#try('trim the log', () => this.#trim(earlier.applied, replies[1].keys.at(0)));
    await this.#try('collect unused keys', () => this.#collect(stored, replies[2].keys, replies[3].keys, old ?? 0));
    if (old !== undefined) await this.#try('compact old revisions', () => this.#compact(old));
    await this.#try('read the size of the database', () => this.#checkSize());
    // Waiting until replaying costs more than loading keeps the cost of snapshots in proportion to the writes.
    if (replica.position.cost - (snapshot?.cost ?? 0) > Math.max(limits.etcdLogSize, snapshot?.size ?? 0)) {
      await this.#try('write a snapshot', () => writeSnapshot(etcd, replica, store, stored?.revision ?? 0));
    }
  }

  async #trim(upTo: number, trimmed: KeyValue | undefined): Promise<void> {
    const { etcd } = this.#options;
    if (upTo <= (parse<number>(trimmed) ?? 0)) return;
    const { succeeded, replies } = await etcd.txn({
      when: [{ key: KEYS.trimmed, revision: trimmed?.revision ?? 0 }],
      run: [
        { put: KEYS.trimmed, value: String(upTo) },
        { list: KEYS.log, keysOnly: true },
      ],
    });
    if (!succeeded) return;
    const records = replies[1].keys.filter(({ revision }) => revision <= upTo);
    for (const batch of inBatches(records)) await etcd.txn({ run: batch.map(({ key }) => ({ remove: key })) });
  }

  /** Removes blobs that nothing refers to or is still sending, and the keys of writers idle since `idleSince`. */
  async #collect(
    snapshot: KeyValue | undefined,
    blobs: KeyValue[],
    writers: KeyValue[],
    idleSince: number,
  ): Promise<void> {
    const inUse = parse<SnapshotHeader>(snapshot)?.blob;
    const removals: Request[] = [];
    for (const { key } of blobs) {
      const id = key.slice(KEYS.blobs.length);
      if (id === inUse) continue;
      removals.push({
        when: [
          { key: KEYS.staging + id, revision: 0 },
          { key: KEYS.log + id, revision: 0 },
          { key: KEYS.snapshot, revision: snapshot?.revision ?? 0 },
        ],
        run: [{ removeAll: `${KEYS.parts}${id}/` }, { remove: key }],
      });
    }
    for (const { key, revision } of writers) {
      if (revision <= idleSince) removals.push({ when: [{ key, revision }], run: [{ remove: key }] });
    }
    for (const run of inBatches(removals)) await this.#options.etcd.txn({ run });
  }

  async #compact(revision: number): Promise<void> {
    if (!this.#options.compact || revision <= this.#compacted) return;
    await this.#options.etcd.compact(revision);
    this.#compacted = revision;
  }

  async #checkSize(): Promise<void> {
    const bytes = await this.#options.etcd.databaseBytes();
    if (bytes <= this.#options.limits.etcdWarningBytes) return;
    this.#warn({ bytes }, "etcd's database is nearing the default quota of 2 GiB; compact and defragment it");
  }

  async #try(task: string, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === 'unavailable') throw error;
      this.#warn({ reason: message }, `cannot ${task} in etcd`);
    }
  }

  #warn(fields: object, message: string): void {
    if (performance.now() - (this.#warnedAt.get(message) ?? Number.NEGATIVE_INFINITY) < REPEAT_WARNING_MS) return;
    this.#warnedAt.set(message, performance.now());
    this.#options.log.warn(fields, message);
  }
}
