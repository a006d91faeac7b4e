import { crc32 } from 'node:zlib';
import type { EtcdConnection, KeyValue, Reply, Request } from '@weir/etcd';
import { v4 as uuid } from 'uuid';
import { Frames, type Transaction } from '../config/frames.ts';
import type { Outcome } from '../config/steps.ts';
import { DatastoreError } from '../errors.ts';
import { newerFormat } from '../sqlite/database.ts';
import { FORMAT } from '../sqlite/schema.ts';
import type { Store } from '../sqlite/store.ts';
import { readBlob } from './blobs.ts';
import {
  type Format,
  inBatches,
  KEYS,
  type Position,
  parse,
  type RecordHeader,
  type SnapshotHeader,
} from './layout.ts';

/** What fetching and applying a record costs besides its text, in characters. */
const RECORD_COST = 2 ** 14;
/** Records are applied in one commit up to about this many characters. */
const APPLY_SIZE = 2 ** 22;

/** A transaction of this member's on its way through the log. It need not be fetched and decoded again. */
export interface Proposal {
  transaction: Transaction;
  outcome?: Outcome;
}

/**
 * The end of the log as the copy knows it. Revisions repeat after a restore, but the random ids of records and snapshots
 * do not, so finding either id at that revision proves that etcd's log continues the one that the copy was made from.
 */
interface Anchor extends Position {
  record?: string;
  snapshot?: string;
}

interface LogState {
  /** etcd's revision of the reading, and of the newest record. */
  revision: number;
  head: number;
  format: Format | undefined;
  snapshot: SnapshotHeader | undefined;
  /** False if the log has been trimmed past the anchor, so that only loading the snapshot can bring the copy in line. */
  continues: boolean;
  replies: Reply[];
}

/** Brings the local store to the state that etcd's log describes. `pull` and `apply` must not overlap. */
export class Replica {
  readonly proposals = new Map<string, Proposal>();
  /** Why etcd can never be followed again. It stays, since later writes could make a restored etcd look familiar. */
  divergence: DatastoreError | undefined;
  readonly #etcd: EtcdConnection;
  readonly #store: Store;
  readonly #onDamage: ((what: string) => void) | undefined;
  #anchor: Anchor = { applied: 0, cost: 0 };
  #configId: string | undefined;

  /** With `onDamage`, damaged records are reported and passed over, so the copy is good only for salvage. */
  constructor(etcd: EtcdConnection, store: Store, onDamage?: (what: string) => void) {
    this.#etcd = etcd;
    this.#store = store;
    this.#onDamage = onDamage;
  }

  get position(): Position {
    return { applied: this.#anchor.applied, cost: this.#anchor.cost };
  }

  /** Marks an empty etcd as holding this format. */
  async establish(): Promise<void> {
    const format: Format = { format: FORMAT, id: uuid() };
    const { replies } = await this.#etcd.txn({ run: [{ get: KEYS.format }] });
    if (replies[0].keys.length > 0) return;
    await this.#etcd.txn({
      when: [{ key: KEYS.format, revision: 0 }],
      run: [{ put: KEYS.format, value: JSON.stringify(format) }],
    });
  }

  /** Reads what was missed. Gives the revision to watch from, or undefined if that was collected meanwhile. */
  async pull(): Promise<number | undefined> {
    const { revision, format, snapshot, continues, replies } = await this.#read({ list: KEYS.log, keysOnly: true });
    const isNew = this.#anchor.applied === 0;
    if (snapshot !== undefined && (isNew || !continues)) {
      if (snapshot.revision < this.#store.revision) throw this.#restored();
      if (!(await this.#load(snapshot))) return undefined;
    } else if (isNew && format?.format === FORMAT && !format.upgraded) {
      this.#store.apply([{ steps: [{ op: 'history' }] }]);
    }
    // The records of one revision were written in the order of their keys, which is how they are listed.
    const missed = replies[0].keys.filter((record) => record.revision > this.#anchor.applied);
    let records: KeyValue[] = [];
    for (const batch of inBatches(missed.sort((a, b) => a.revision - b.revision))) {
      const fetched = await this.#etcd.txn({ run: batch.map(({ key }) => ({ get: key })) });
      if (fetched.replies.some(({ keys }) => keys.length === 0)) return undefined;
      records.push(...fetched.replies.map(({ keys }) => keys[0]));
      // The rest of the last revision may be in the next batch.
      const open = batch[batch.length - 1].revision;
      if (!(await this.apply(records.filter((record) => record.revision < open)))) return undefined;
      records = records.filter((record) => record.revision === open);
    }
    return (await this.apply(records)) ? revision : undefined;
  }

  /** The revision of the newest record, or undefined if the copy needs a `pull` first. It may run at any time. */
  async head(): Promise<number | undefined> {
    const { head, continues } = await this.#read();
    return continues ? head : undefined;
  }

  /** Applies whole revisions of records. False if a blob was collected before it could be read. */
  async apply(records: KeyValue[]): Promise<boolean> {
    let group: { id: string; transaction: Transaction }[] = [];
    let size = 0;
    for (const [i, record] of records.entries()) {
      const id = record.key.slice(KEYS.log.length);
      const decoded = await this.#decode(id, record);
      if (decoded === undefined) return false;
      group.push({ id, transaction: decoded.transaction });
      size += decoded.size;

      const next = records.at(i + 1);
      if (next !== undefined && (next.revision === record.revision || size < APPLY_SIZE)) continue;
      const outcomes = this.#replay(() => this.#store.apply(group.map((member) => member.transaction)));
      const cost = this.#anchor.cost + size + group.length * RECORD_COST;
      this.#anchor = { applied: record.revision, cost, record: id };
      group.forEach((member, index) => {
        const proposal = this.proposals.get(member.id);
        if (proposal !== undefined) proposal.outcome = outcomes[index];
      });
      group = [];
      size = 0;
    }
    return true;
  }

  /** Throws unless etcd holds, or may hold, the config that this copy was made from. */
  async #read(...more: Request[]): Promise<LogState> {
    if (this.divergence !== undefined) throw this.divergence;
    const anchor = this.#anchor;
    const keys = [KEYS.format, KEYS.head, KEYS.snapshot, KEYS.trimmed].map((get) => ({ get }));
    const run = [...keys, { get: KEYS.log + anchor.record, keysOnly: true }, ...more];
    const { replies, revision } = await this.#etcd.txn({ run });
    const [storedFormat, storedHead, storedSnapshot, trimmed, record] = replies.map((reply) => reply.keys.at(0));
    const format = this.#parse<Format>(storedFormat);
    const snapshot = this.#parse<SnapshotHeader>(storedSnapshot);
    const head = storedHead?.revision ?? 0;

    if (format !== undefined && format.format > FORMAT) {
      throw this.#diverge(newerFormat('the config in etcd', format.format, FORMAT).message);
    }
    this.#configId ??= format?.id;
    if (format?.id !== this.#configId || head < anchor.applied) throw this.#restored();
    const isAtSnapshot = snapshot?.applied === anchor.applied;
    const continues =
      anchor.applied === 0 ||
      record?.revision === anchor.applied ||
      (isAtSnapshot && snapshot.blob === anchor.snapshot);
    // A record leaves the log only by trimming.
    if (!continues && (this.#parse<number>(trimmed) ?? 0) < anchor.applied) throw this.#restored();
    if (continues && isAtSnapshot) anchor.snapshot = snapshot.blob;
    return { revision, head, format, snapshot, continues, replies: replies.slice(keys.length + 1) };
  }

  async #decode(id: string, { key, value }: KeyValue): Promise<{ transaction: Transaction; size: number } | undefined> {
    const newline = value.indexOf('\n');
    try {
      const { size, bulk, parts, checksum, origin }: RecordHeader = JSON.parse(value.toString('utf8', 0, newline));
      const proposal = this.proposals.get(id);
      if (proposal !== undefined) return { transaction: proposal.transaction, size };
      const bytes = parts === 0 ? value.subarray(newline + 1) : await this.#readBlob(id, parts, key);
      if (bytes === undefined) return undefined;
      const frames = checked(bytes, size, checksum);
      return { transaction: bulk ? { parts: frames, origin } : { steps: [...frames].flat(), origin }, size };
    } catch (error) {
      if ((error as Error).name === 'EtcdError') throw error;
      if (this.#onDamage === undefined) throw this.#damaged(key, error as Error);
      this.#onDamage(`the transaction in ${key}`);
      return { transaction: { steps: [] }, size: 0 };
    }
  }

  /** False if the snapshot was replaced before it could be read. */
  async #load({ blob, parts, size, revision, applied, cost, checksum }: SnapshotHeader): Promise<boolean> {
    let frames: Frames;
    try {
      const bytes = await this.#readBlob(blob, parts, KEYS.blobs + blob);
      if (bytes === undefined) return false;
      frames = checked(bytes, size, checksum);
    } catch (error) {
      throw (error as Error).name === 'EtcdError' ? error : this.#damaged(`${KEYS.parts}${blob}/`, error as Error);
    }
    this.#replay(() => this.#store.restore(revision, frames));
    this.#anchor = { applied, cost, snapshot: blob };
    return true;
  }

  /** Undefined if it has been collected, which happens only once `owner`, the key that refers to it, is gone. */
  async #readBlob(id: string, parts: number, owner: string): Promise<Buffer | undefined> {
    const bytes = await readBlob(this.#etcd, id, parts);
    if (bytes !== undefined) return bytes;
    const { replies } = await this.#etcd.txn({ run: [{ get: owner, keysOnly: true }] });
    if (replies[0].keys.length > 0) throw new Error('a part of it is missing');
    return undefined;
  }

  /** The store names its own failures. Any other error means that this version cannot carry out what the log says. */
  #replay<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof DatastoreError ? error : this.#diverge((error as Error).message);
    }
  }

  #parse<T>(stored: KeyValue | undefined): T | undefined {
    try {
      return parse<T>(stored);
    } catch (error) {
      throw this.#damaged(stored?.key ?? '', error as Error);
    }
  }

  #restored(): DatastoreError {
    const cause = 'etcd no longer holds the config that this member has been following; it was emptied or restored';
    return this.#diverge(`${cause}. Restart the member to follow what etcd holds now`);
  }

  #damaged(key: string, { message }: Error): DatastoreError {
    const remedy = 'Import a backup, or what "weir export --skip-damaged" saves, under a new --etcd-prefix';
    return this.#diverge(`config in etcd is damaged at ${key} (${message}). ${remedy}`);
  }

  #diverge(message: string): DatastoreError {
    this.divergence ??= new DatastoreError('unusable', message);
    return this.divergence;
  }
}

function checked(bytes: Buffer, size: number, checksum: number | undefined): Frames {
  if (checksum !== undefined && crc32(bytes) !== checksum) throw new Error('its checksum does not match');
  return new Frames(bytes, size);
}
