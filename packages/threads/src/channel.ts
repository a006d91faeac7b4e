import type { MessagePort, Transferable } from 'node:worker_threads';

type Method = (...args: never[]) => unknown;
/** The shape of an interface that can be served over a port: nothing but methods. */
export type Methods<T> = { [K in keyof T]: Method };
type Args<T, K extends keyof T> = T[K] extends (...args: infer A) => unknown ? A : never;
type Result<T, K extends keyof T> = T[K] extends (...args: never[]) => infer R ? Awaited<R> : never;

type Envelope =
  | [kind: 'call', id: number, method: string, args: unknown[]]
  | [kind: 'notify', id: 0, method: string, args: unknown[]]
  | [kind: 'piece', list: number, items: unknown[]]
  | [kind: 'fill', list: number, standIn: unknown[]]
  | [kind: 'result', id: number, value: unknown]
  | [kind: 'error', id: number, error: Record<string, unknown>];

/** The items of a long list that travel in one message. */
const PIECE_ITEMS = 1000;

export interface ChannelOptions {
  /** Error classes that keep their type and fields when the other side throws them. */
  errors?: readonly { name: string; prototype: Error }[];
  /** The error for calls that the other side can no longer answer. */
  closedError?: () => Error;
  onClose?: () => void;
  /** Takes what a notification's handler throws, which is otherwise an uncaught exception. */
  onError?: (error: unknown, method: string) => void;
}

/**
 * Typed calls and one-way notifications over a MessagePort, in both directions and in order.
 * Notifications made in one turn of the event loop travel as one message.
 */
export class Channel<Remote extends Methods<Remote>> {
  readonly #port: MessagePort;
  readonly #local: Record<string, (...args: unknown[]) => unknown>;
  readonly #options: ChannelOptions;
  readonly #open = new Map<number, PromiseWithResolvers<unknown>>();
  #outbox: Envelope[] = [];
  #transfers: Transferable[] = [];
  /** For the lists that have been sent ahead of the next call or notification. */
  readonly #fills: Envelope[] = [];
  /** The lists that the other side has sent ahead. */
  readonly #lists = new Map<number, unknown[][]>();
  #lastId = 0;
  #closed = false;

  constructor(port: MessagePort, local: object, options: ChannelOptions = {}) {
    this.#port = port;
    this.#local = local as Record<string, (...args: unknown[]) => unknown>;
    this.#options = options;
    port.on('message', (batch: Envelope[]) => {
      for (const envelope of batch) this.#receive(envelope);
    });
    port.once('close', () => this.#abandon());
  }

  call<K extends keyof Remote & string>(method: K, ...args: Args<Remote, K>): Promise<Result<Remote, K>> {
    if (this.#closed) return Promise.reject(this.#closedError());
    const id = ++this.#lastId;
    const call = Promise.withResolvers<unknown>();
    this.#open.set(id, call);
    const fills = this.#fills.splice(0);
    try {
      this.#sendNow(...fills, ['call', id, method, args]);
    } catch (error) {
      this.#sendNow(...fills);
      this.#open.delete(id);
      call.reject(error);
    }
    return call.promise as Promise<Result<Remote, K>>;
  }

  notify<K extends keyof Remote & string>(method: K, ...args: Args<Remote, K>): void {
    if (this.#closed) return;
    if (this.#outbox.length === 0) setImmediate(() => this.flush());
    this.#outbox.push(...this.#fills.splice(0), ['notify', 0, method, args]);
  }

  /**
   * Sends a long list in pieces, and returns a stand-in to put among the arguments of the very next call or notification.
   * The other side gets the list there. It reads one piece while the next is written, and no buffer has to hold them all.
   */
  sendAhead<Item extends string | null>(list: Item[]): Item[] {
    if (list.length <= PIECE_ITEMS || this.#closed) return list;
    const id = ++this.#lastId;
    for (let start = 0; start < list.length; start += PIECE_ITEMS) {
      this.#port.postMessage([['piece', id, list.slice(start, start + PIECE_ITEMS)]]);
    }
    // An array that a message holds twice is still one array when it arrives.
    const standIn: Item[] = [];
    this.#fills.push(['fill', id, standIn]);
    return standIn;
  }

  /** Moves these objects, instead of copying them, with the next notification. */
  transfer(...objects: Transferable[]): this {
    if (!this.#closed) this.#transfers.push(...objects);
    return this;
  }

  flush(): void {
    if (this.#outbox.length === 0) return;
    const batch = this.#outbox;
    const transfers = this.#transfers;
    this.#outbox = [];
    this.#transfers = [];
    this.#port.postMessage(batch, transfers);
  }

  close(): void {
    this.flush();
    this.#port.close();
  }

  /** Sent by itself, so that a value that cannot be cloned fails only its own call. */
  #sendNow(...envelopes: Envelope[]): void {
    this.flush();
    this.#port.postMessage(envelopes);
  }

  #receive(envelope: Envelope): void {
    if (envelope[0] === 'notify') {
      this.#hear(envelope[2], envelope[3]);
    } else if (envelope[0] === 'call') {
      void this.#answer(envelope[1], envelope[2], envelope[3]);
    } else if (envelope[0] === 'piece') {
      this.#lists.getOrInsert(envelope[1], []).push(envelope[2]);
    } else if (envelope[0] === 'fill') {
      for (const items of this.#lists.get(envelope[1]) ?? []) envelope[2].push(...items);
      this.#lists.delete(envelope[1]);
    } else {
      const call = this.#open.get(envelope[1]);
      this.#open.delete(envelope[1]);
      if (envelope[0] === 'result') call?.resolve(envelope[2]);
      else call?.reject(this.#revive(envelope[2]));
    }
  }

  #hear(method: string, args: unknown[]): void {
    try {
      this.#local[method](...args);
    } catch (error) {
      if (this.#options.onError === undefined) throw error;
      this.#options.onError(error, method);
    }
  }

  async #answer(id: number, method: string, args: unknown[]): Promise<void> {
    try {
      this.#sendNow(['result', id, await this.#local[method](...args)]);
    } catch (thrown) {
      const error = thrown instanceof Error ? thrown : new Error(String(thrown));
      this.#sendNow(['error', id, { ...error, name: error.name, message: error.message, stack: error.stack }]);
    }
  }

  #revive(fields: Record<string, unknown>): Error {
    const type = this.#options.errors?.find((candidate) => candidate.name === fields.name);
    return Object.setPrototypeOf(Object.assign(new Error(), fields), (type ?? Error).prototype);
  }

  #closedError(): Error {
    return this.#options.closedError?.() ?? new Error('the other thread has stopped');
  }

  #abandon(): void {
    this.#closed = true;
    for (const call of this.#open.values()) call.reject(this.#closedError());
    this.#open.clear();
    this.#options.onClose?.();
  }
}
