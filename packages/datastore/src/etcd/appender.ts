import { crc32 } from 'node:zlib';
import type { Condition, EtcdConnection, Request, TxnReply } from '@weir/etcd';
import { v4 as uuid } from 'uuid';
import { type Frames, FrameWriter, type Transaction } from '../config/frames.ts';
import { type DatastoreError, inDoubt } from '../errors.ts';
import { PART_BYTES, stageBlob } from './blobs.ts';
import { KEYS, type RecordHeader } from './layout.ts';

/** Numbers that etcd can compare as text. */
const padded = (number: number, digits: number): string => String(number).padStart(digits, '0');

/** What has to hold for a batch to go in, and what else is written with it. */
export interface Guard {
  when: Condition[];
  run?: Request[];
}

/**
 * Adds records to the log, a batch at a time. Each batch has a number, and goes in only if the writer's key holds a
 * lower one. So sending it again is harmless, and a batch that was given up on cannot arrive after a later one.
 */
export class Appender {
  readonly #etcd: EtcdConnection;
  readonly #verify: () => Promise<void>;
  #writer: string | undefined;
  #batch = 0;

  constructor(etcd: EtcdConnection, verify: () => Promise<void>) {
    this.#verify = verify;
    this.#etcd = etcd;
  }

  /** Ids for a batch's records. They sort in the order in which the records are to be applied. */
  static ids(count: number): string[] {
    const batch = uuid();
    return Array.from({ length: count }, (_, i) => `${batch}-${padded(i, 3)}`);
  }

  /** Gives etcd's revision of the records, or undefined if nothing was written because a condition did not hold. */
  async append(ids: string[], transactions: Transaction[], guard?: Guard): Promise<number | undefined> {
    const when: Condition[] = [...(guard?.when ?? [])];
    const run: Request[] = [{ put: KEYS.head, value: '' }, ...(guard?.run ?? [])];
    let room = PART_BYTES;
    for (const [i, transaction] of transactions.entries()) {
      const { bytes, size } = framesOf(transaction);
      const blob = bytes.length > room ? await stageBlob(this.#etcd, ids[i], bytes) : undefined;
      const header: RecordHeader = {
        size,
        bulk: 'parts' in transaction,
        parts: blob?.parts ?? 0,
        checksum: crc32(bytes),
        origin: transaction.origin,
      };
      const line = Buffer.from(`${JSON.stringify(header)}\n`);
      run.push({ put: KEYS.log + ids[i], value: blob ? line : Buffer.concat([line, bytes]) });
      if (blob === undefined) {
        room -= bytes.length;
      } else {
        when.push(blob.intact);
        run.push(blob.adopt);
      }
    }
    return this.#send(when, run);
  }

  async #send(when: Condition[], run: Request[]): Promise<number | undefined> {
    this.#writer ??= await this.#register();
    const key = this.#writer;
    const batch = padded(++this.#batch, 16);
    let reply: TxnReply;
    try {
      reply = await this.#etcd.txn({
        when: [{ key, below: batch }, ...when],
        run: [{ put: key, value: batch }, ...run],
        otherwise: [{ get: key }],
      });
    } catch (error) {
      return this.#revisionDespite(error as DatastoreError, key, batch);
    }
    const { succeeded, revision, replies, repeated } = reply;
    if (succeeded) return revision;

    const writer = replies[0].keys.at(0);
    if (writer?.value.toString() === batch) return writer.revision;
    if (writer !== undefined) return undefined;
    // The key of an idle writer is collected, and with it the means to tell whether an earlier try went in.
    this.#writer = undefined;
    if (repeated) throw inDoubt('the connection to etcd was interrupted');
    return this.#send(when, run);
  }

  /** etcd also reports a full quota for the write that filled it, which it has made. The writer's key tells. */
  async #revisionDespite(error: DatastoreError, key: string, batch: string): Promise<number> {
    if (error.code !== 'full') throw error.code === 'unavailable' ? inDoubt(error.message) : error;
    const { replies } = await this.#etcd.txn({ run: [{ get: key }] }).catch(() => {
      throw inDoubt('etcd has used up its quota');
    });
    const writer = replies[0].keys.at(0);
    if (writer?.value.toString() === batch) return writer.revision;
    throw error;
  }

  async #register(): Promise<string> {
    const key = KEYS.writers + uuid();
    // An emptied etcd has lost the writer's key too, so this is the place to notice before anything is written to it.
    await this.#verify();
    await this.#etcd.txn({ when: [{ key, revision: 0 }], run: [{ put: key, value: '0' }] });
    return key;
  }
}

function framesOf(transaction: Transaction): Frames {
  if ('parts' in transaction) return transaction.parts;
  const writer = new FrameWriter();
  writer.add(transaction.steps);
  return writer.finish();
}
