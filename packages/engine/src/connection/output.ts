import type { Socket } from 'node:net';
import type { Lease } from '@weir/cluster';
import { encodeInto, type MessageBody, type MessageType, type Version, Writer } from '@weir/openflow';
import { checkListable } from '@weir/sync';
import { type Counters, ENQUEUED, NOT_ENQUEUED, NOT_SUBMITTED, SUBMITTED } from '../counters/counters.ts';
import { TYPE_NAMES, typeAt, typeIndex } from '../counters/message-types.ts';

/** Unsent bytes at which bulk changes wait for the switch to read. */
export const BULK_PAUSE_BYTES = 256 * 1024;
/** Unsent bytes at which applications' messages are refused. */
export const APPLICATION_LIMIT_BYTES = 4 * 1024 * 1024;
/** Unsent bytes at which every message is refused. */
export const OUTPUT_LIMIT_BYTES = 8 * 1024 * 1024;

const SPARE_BATCHES = 16;
const SPARE_BATCH_BYTES = 256 * 1024;

const HARMLESS: MessageType[] = ['hello', 'error', 'echoRequest', 'echoReply', 'featuresRequest', 'barrierRequest'];
// The role service checks the lease itself, since a standby has to be able to ask for the slave role without one.
const NEEDS_NO_LEASE = new Set([...HARMLESS, 'multipartRequest' as const, 'roleRequest' as const].map(typeIndex));

/** The messages of one write. Connections borrow batches, so an idle one holds no buffer. */
class Batch {
  readonly writer = new Writer(1024);
  readonly counts = new Int32Array(TYPE_NAMES.length);
}

const spare: Batch[] = [];

/** Collects a connection's outgoing messages, and writes them once per read or turn of the event loop. */
export class Output {
  /** Runs before each write, and may add to it. */
  beforeFlush: (() => void) | undefined;
  /** Told that a write was withheld because this member's lease has run out. */
  onLeaseLapsed: (() => void) | undefined;
  readonly #socket: Socket;
  readonly #cells: Float64Array;
  readonly #lease: Lease;
  #batch: Batch | undefined;
  #state: 'idle' | 'due' | 'closed' = 'idle';
  #submittedBytes = 0;
  #drain: PromiseWithResolvers<void> | undefined;
  /** What the socket held when the batch began; asking it for every message would cost too much. */
  #socketBytes = 0;
  #latestOffset = 0;

  constructor(socket: Socket, counters: Counters, lease: Lease) {
    this.#socket = socket;
    this.#cells = counters.cells;
    this.#lease = lease;
    socket.on('drain', () => this.#wake());
  }

  get unsentBytes(): number {
    return this.#socket.writableLength + (this.#batch?.writer.length ?? 0);
  }

  get sentBytes(): number {
    return this.#submittedBytes - this.#socket.writableLength;
  }

  /**
   * The writer to append one whole message of this type to, followed by a call to `added`.
   * Undefined, and counted as a failure, when the connection is closed or `limit` bytes are waiting.
   */
  writerFor(type: number, limit: number): Writer | undefined {
    const batch = this.#batch ?? this.#begin();
    if (batch !== undefined && this.#socketBytes + batch.writer.length < limit) return batch.writer;
    this.refused(type);
    return undefined;
  }

  added(type: number): void {
    (this.#batch as Batch).counts[type]++;
  }

  refused(type: number): void {
    this.#cells[NOT_ENQUEUED + type]++;
  }

  /** Adds a message, given as a body or as bytes. Returns false if there is no room; throws if it cannot be encoded. */
  send(message: MessageBody | Uint8Array, version: Version, xid: number, limit = OUTPUT_LIMIT_BYTES): boolean {
    const type = message instanceof Uint8Array ? typeAt(message, 0) : typeIndex(message.type);
    const writer = this.writerFor(type, limit);
    if (writer === undefined) return false;
    const start = writer.length;
    try {
      if (message instanceof Uint8Array) {
        writer.bytes(message);
        writer.setU32(start + 4, xid);
      } else {
        encodeInto(writer, message, version, xid);
        checkListable(message, writer.length - start, version);
      }
    } catch (error) {
      writer.length = start;
      this.refused(type);
      throw error;
    }
    this.#latestOffset = start;
    this.added(type);
    return true;
  }

  /** The bytes of the message that `send` has just added. They are valid until the next call to this object. */
  get latestMessage(): Uint8Array {
    const { buffer, length } = (this.#batch as Batch).writer;
    return new Uint8Array(buffer.buffer, buffer.byteOffset + this.#latestOffset, length - this.#latestOffset);
  }

  /** Promises a call to `flush` soon, which saves scheduling one. */
  hold(): void {
    if (this.#state === 'idle') this.#state = 'due';
  }

  readonly flush = (): void => {
    if (this.#state === 'closed') return;
    this.beforeFlush?.();
    this.#state = 'idle';
    const batch = this.#batch;
    if (batch === undefined) return;
    const fenced = !this.#lease.held && batch.counts.some((count, type) => count > 0 && !NEEDS_NO_LEASE.has(type));
    const writable = !fenced && this.#socket.writable;
    if (writable && batch.writer.length > 0) this.#write(batch.writer);
    this.#finish(batch, writable ? SUBMITTED : NOT_SUBMITTED);
    if (fenced) this.onLeaseLapsed?.();
  };

  /** Resolves when the socket has taken what it was given, or has closed. */
  drained(): Promise<void> {
    if (this.#state === 'closed' || !this.#socket.writableNeedDrain) return Promise.resolve();
    this.#drain ??= Promise.withResolvers();
    return this.#drain.promise;
  }

  close(): void {
    this.#state = 'closed';
    if (this.#batch !== undefined) this.#finish(this.#batch, NOT_SUBMITTED);
    this.#wake();
  }

  #begin(): Batch | undefined {
    if (this.#state === 'closed') return undefined;
    if (this.#state === 'idle') setImmediate(this.flush);
    this.#state = 'due';
    this.#socketBytes = this.#socket.writableLength;
    this.#batch = spare.pop() ?? new Batch();
    return this.#batch;
  }

  #write(writer: Writer): void {
    this.#submittedBytes += writer.length;
    // Behind a backlog it gets a copy, or each small write would pin a whole buffer that other switches have used.
    const mustWait = this.#socket.writableLength > 0;
    this.#socket.write(mustWait ? writer.toBytes() : writer.view());
    // Usually the kernel takes it all at once, and the buffer is used again. Otherwise the socket keeps that part.
    if (!mustWait && this.#socket.writableLength > 0) writer.take();
  }

  #finish(batch: Batch, outcome: number): void {
    const { counts, writer } = batch;
    for (let type = 0; type < counts.length; type++) {
      if (counts[type] === 0) continue;
      this.#cells[ENQUEUED + type] += counts[type];
      this.#cells[outcome + type] += counts[type];
      counts[type] = 0;
    }
    writer.reset();
    this.#batch = undefined;
    if (spare.length < SPARE_BATCHES && writer.buffer.length <= SPARE_BATCH_BYTES) spare.push(batch);
  }

  #wake(): void {
    this.#drain?.resolve();
    this.#drain = undefined;
  }
}
