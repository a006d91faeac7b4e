import type { MessagePort } from 'node:worker_threads';
import { DatastoreError } from '@weir/datastore';
import { Writer } from '@weir/openflow';
import { DeviceError, type DeviceErrorCode, type Refusal } from '../errors.ts';

/** A parcel leaves at once when it is this large, and otherwise at the end of the turn. */
const PARCEL_BYTES = 128 * 1024;
/** What an item counts for, beside its bytes. */
const ITEM_BYTES = 64;

interface Item {
  type: string;
  device?: number;
}

type Failure = { name: string; message: string; code?: string; refusal?: Refusal };
type Answer = { type: 'answer'; device?: undefined; value?: unknown; failure?: Failure };
/** `length` is the item's share of the parcel's bytes. `call` numbers an item that wants an answer, and the answer. */
type Packed<Content> = Content & { length: number; call?: number };
type Parcel<Content> = { items: Packed<Content | Answer>[]; bytes: Uint8Array } | { taken: number };

export interface PipeEnd<In> {
  /** `bytes` are valid only during the call. For an item that was sent with `call`, the result is the answer. */
  receive(item: In, bytes: Buffer): unknown;
  closed(): void;
  /** Asked before each parcel leaves. If it is false, the pipe closes instead. */
  mayWrite?(): boolean;
}

/**
 * One end of the ordered stream between a worker and a network-scope application: items, each with some bytes, in
 * parcels. The other end acknowledges each parcel once it has worked through it, so a sender can bound its `backlog`.
 */
export class Pipe<Out extends Item, In extends Item> {
  /** Append an item's bytes here, then `send`, `extend` or `call`. */
  readonly writer: Writer = new Writer(1024);
  readonly #port: MessagePort;
  readonly #end: PipeEnd<In>;
  readonly #calls = new Map<number, PromiseWithResolvers<unknown>>();
  #items: Packed<Out | Answer>[] = [];
  /** How much of the writer belongs to the items so far. */
  #assigned = 0;
  #unacknowledged = 0;
  #progress: PromiseWithResolvers<void> | undefined;
  #lastCall = 0;
  #isOpen = true;

  constructor(port: MessagePort, end: PipeEnd<In>) {
    this.#port = port;
    this.#end = end;
    port.on('message', (parcel: Parcel<In>) => this.#unpack(parcel));
    port.once('close', () => this.close());
  }

  /** The bytes that the other end has yet to work through. */
  get backlog(): number {
    return this.#unacknowledged + weightOf(this.#items, this.#assigned);
  }

  /** Resolves when the backlog has shrunk, or the pipe has closed. */
  progress(): Promise<void> {
    if (!this.#isOpen) return Promise.resolve();
    this.#progress ??= Promise.withResolvers();
    return this.#progress.promise;
  }

  send(item: Out): void {
    this.#add(item, undefined);
  }

  /** Like `send`, but the bytes join the item before if that is of the same type and device. */
  extend(type: Out['type'], device: number): void {
    const last = this.#items.at(-1);
    if (last?.type !== type || last.device !== device) {
      this.#add({ type, device } as Out, undefined);
      return;
    }
    last.length += this.writer.length - this.#assigned;
    this.#assigned = this.writer.length;
    if (this.#assigned >= PARCEL_BYTES) this.flush();
  }

  call(item: Out): Promise<unknown> {
    if (!this.#isOpen) return Promise.reject(closedError());
    const call = Promise.withResolvers<unknown>();
    this.#calls.set(++this.#lastCall, call);
    this.#add(item, this.#lastCall);
    return call.promise;
  }

  readonly flush = (): void => {
    const items = this.#items;
    if (items.length === 0) return;
    const bytes = this.writer.toBytes();
    this.#items = [];
    this.#assigned = 0;
    if (this.writer.length > 2 * PARCEL_BYTES) this.writer.take();
    this.writer.reset();
    if (this.#end.mayWrite?.() === false) this.close();
    if (!this.#isOpen) return;
    this.#unacknowledged += weightOf(items, bytes.length);
    this.#port.postMessage({ items, bytes }, [bytes.buffer as ArrayBuffer]);
  };

  close(): void {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    this.#port.close();
    const error = closedError();
    for (const call of this.#calls.values()) call.reject(error);
    this.#calls.clear();
    this.#progress?.resolve();
    this.#end.closed();
  }

  #add(item: Out | Answer, call: number | undefined): void {
    const packed = item as Packed<Out | Answer>;
    packed.length = this.writer.length - this.#assigned;
    if (call !== undefined) packed.call = call;
    this.#assigned = this.writer.length;
    if (this.#items.push(packed) === 1) setImmediate(this.flush);
    if (weightOf(this.#items, this.#assigned) >= PARCEL_BYTES) this.flush();
  }

  #unpack(parcel: Parcel<In>): void {
    if ('taken' in parcel) {
      this.#unacknowledged -= parcel.taken;
      this.#progress?.resolve();
      this.#progress = undefined;
      return;
    }
    const bytes = Buffer.from(parcel.bytes.buffer, parcel.bytes.byteOffset, parcel.bytes.length);
    let at = 0;
    for (const item of parcel.items) {
      if (!this.#isOpen) return;
      const own = bytes.subarray(at, at + item.length);
      at += item.length;
      if (item.type === 'answer') this.#settle(item as Packed<Answer>);
      else if (item.call === undefined) this.#end.receive(item as In, own);
      else
        this.#answer(
          item.call,
          Promise.try(() => this.#end.receive(item as In, own)),
        );
    }
    this.#port.postMessage({ taken: weightOf(parcel.items, bytes.length) });
  }

  #answer(call: number, result: Promise<unknown>): void {
    result.then(
      (value) => this.#add({ type: 'answer', value }, call),
      ({ name, message, code, refusal }) =>
        this.#add({ type: 'answer', failure: { name, message, code, refusal } }, call),
    );
  }

  #settle({ call, value, failure }: Packed<Answer>): void {
    const waiting = this.#calls.get(call as number);
    this.#calls.delete(call as number);
    if (failure === undefined) waiting?.resolve(value);
    else waiting?.reject(revive(failure));
  }
}

function weightOf(items: unknown[], bytes: number): number {
  return bytes + ITEM_BYTES * items.length;
}

function closedError(): DeviceError {
  return new DeviceError('disconnected', "the application has lost touch with the switch's worker");
}

function revive({ name, message, code, refusal }: Failure): Error {
  if (name === 'DeviceError') return new DeviceError(code as DeviceErrorCode, message, refusal);
  return name === 'DatastoreError' ? new DatastoreError(code as never, message) : new Error(message);
}

/** Calls `visit` with the place of each OpenFlow message in `bytes`. */
export function forEachMessage(bytes: Buffer, visit: (offset: number, length: number) => void): void {
  for (let offset = 0, length = 0; offset < bytes.length; offset += length) {
    length = (bytes[offset + 2] << 8) | bytes[offset + 3];
    visit(offset, length);
  }
}
