import type { EtcdConnection, KeyValue } from '@weir/etcd';
import { v4 as uuid } from 'uuid';
import { Frames, type Transaction } from '../config/frames.ts';
import type { Outcome } from '../config/steps.ts';
import { DatastoreError } from '../errors.ts';
import { FORMAT, newerFormat } from '../sqlite/database.ts';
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

/** Brings the local store to the state that etcd's log describes. Its methods must not overlap. */
export class Replica {
  readonly proposals = new Map<string, Proposal>();
  position: Position = { applied: 0, cost: 0 };
  readonly #etcd: EtcdConnection;
  readonly #store: Store;
  #configId: string | undefined;
  /** Once set it stays, since later writes can make a restored etcd look like the one that was followed. */
  #estranged = false;

  constructor(etcd: EtcdConnection, store: Store) {
    this.#etcd = etcd;
    this.#store = store;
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
    const { replies, revision } = await this.#etcd.txn({
      run: [
        { get: KEYS.format },
        { get: KEYS.head },
        { get: KEYS.snapshot },
        { get: KEYS.trimmed },
        { list: KEYS.log, keysOnly: true },
      ],
    });
    const [format, head, snapshot, trimmed] = replies.map(({ keys }) => keys.at(0));
    const { applied } = this.position;
    const trimmedUpTo = parse<number>(trimmed) ?? 0;
    // The last record that was applied leaves the log only by trimming.
    this.#estranged ||= applied > trimmedUpTo && !replies[4].keys.some((record) => record.revision === applied);
    this.#verify(format, head, applied);

    const header = parse<SnapshotHeader>(snapshot);
    if (header !== undefined && (applied === 0 || applied < trimmedUpTo)) {
      if (!(await this.#restore(header))) return undefined;
    }
    // The records of one revision were written in the order of their keys, which is how they are listed.
    const missed = replies[4].keys.filter((record) => record.revision > this.position.applied);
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

  /** The revision of the newest record. Unlike the other methods, this one may run at any time. */
  async head(): Promise<number> {
    const { applied } = this.position;
    const { replies } = await this.#etcd.txn({ run: [{ get: KEYS.format }, { get: KEYS.head }] });
    const [format, head] = replies.map(({ keys }) => keys.at(0));
    this.#verify(format, head, applied);
    return head?.revision ?? 0;
  }

  /** Throws unless etcd holds the config that this copy was made from. */
  #verify(stored: KeyValue | undefined, head: KeyValue | undefined, applied: number): void {
    const format = parse<Format>(stored);
    if (format !== undefined && format.format !== FORMAT) throw newerFormat('the config in etcd', format.format);
    this.#configId ??= format?.id;
    this.#estranged ||= format?.id !== this.#configId || (head?.revision ?? 0) < applied;
    if (!this.#estranged) return;
    const cause = 'etcd no longer holds the config that this member has been following; it was emptied or restored';
    throw new DatastoreError('unusable', `${cause}. Restart the member to follow what etcd holds now`);
  }

  /** Applies whole revisions of records. False if a blob was collected before it could be read. */
  async apply(records: KeyValue[]): Promise<boolean> {
    let group: { id: string; transaction: Transaction }[] = [];
    let size = 0;
    for (const [i, { key, value, revision }] of records.entries()) {
      const id = key.slice(KEYS.log.length);
      const newline = value.indexOf('\n');
      const header: RecordHeader = JSON.parse(value.toString('utf8', 0, newline));
      const transaction =
        this.proposals.get(id)?.transaction ?? (await this.#decode(id, header, value.subarray(newline + 1)));
      if (transaction === undefined) return false;
      group.push({ id, transaction });
      size += header.size;

      const next = records.at(i + 1);
      if (next !== undefined && (next.revision === revision || size < APPLY_SIZE)) continue;
      const outcomes = this.#store.apply(group.map((member) => member.transaction));
      this.position = { applied: revision, cost: this.position.cost + size + group.length * RECORD_COST };
      group.forEach((member, index) => {
        const proposal = this.proposals.get(member.id);
        if (proposal !== undefined) proposal.outcome = outcomes[index];
      });
      group = [];
      size = 0;
    }
    return true;
  }

  async #decode(id: string, { size, bulk, parts }: RecordHeader, inline: Buffer): Promise<Transaction | undefined> {
    const bytes = parts === 0 ? inline : await readBlob(this.#etcd, id, parts);
    if (bytes === undefined) return undefined;
    const frames = new Frames(bytes, size);
    return bulk ? { parts: frames } : { steps: [...frames].flat() };
  }

  async #restore({ blob, parts, size, revision, applied, cost }: SnapshotHeader): Promise<boolean> {
    const bytes = await readBlob(this.#etcd, blob, parts);
    if (bytes === undefined) return false;
    this.#store.restore(revision, new Frames(bytes, size));
    this.position = { applied, cost };
    return true;
  }
}
