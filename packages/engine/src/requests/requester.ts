import { setImmediate as nextTurn } from 'node:timers/promises';
import { decode, decodeMultipart, type Message, type MessageBody, type MultipartRequest } from '@weir/openflow';
import { DeviceError } from '../errors.ts';
import type { RequestQueue } from './queue.ts';
import type { ChangeFailure, FailureListener, Outgoing, Requests } from './types.ts';

/** A long list of changes gets a barrier this often, so that a slow switch shows progress within the timeout. */
export const SLICE_MESSAGES = 256;
/** Slices of one list that may be unconfirmed at a time. */
export const SLICE_WINDOW = 64;

/** Requests to a device, for as long as a connection or a term of ownership lasts. */
export class Requester implements Requests {
  readonly #queue: RequestQueue;
  #ended: DeviceError | undefined;

  constructor(queue: RequestQueue) {
    this.#queue = queue;
  }

  /** Makes every later call fail with this error. */
  end(error: DeviceError): void {
    this.#ended ??= error;
  }

  async request(message: MessageBody): Promise<Message> {
    const bytes = await this.#live().ask(message);
    try {
      return message.type === 'multipartRequest' ? decodeMultipart(bytes) : decode(bytes);
    } catch (error) {
      throw new DeviceError('bad-reply', `the switch's reply is malformed: ${(error as Error).message}`);
    }
  }

  async dump(request: MultipartRequest): Promise<Uint8Array> {
    return await this.#live().ask(request);
  }

  change(message: Outgoing, onFailure?: FailureListener): Promise<void> {
    try {
      return this.#live().change(message, onFailure);
    } catch (error) {
      const outcome = Promise.reject(error);
      onFailure?.(outcome, error as DeviceError, message);
      return outcome;
    }
  }

  async changeAll(messages: Iterable<Outgoing>): Promise<ChangeFailure[]> {
    const iterator = messages[Symbol.iterator]();
    const failures: ChangeFailure[] = [];
    const window: Promise<void>[] = [];
    let unknown: DeviceError | undefined;
    for (let sent = 0; unknown === undefined; ) {
      const { taken, done, outcome } = this.#live().changeList(iterator, SLICE_MESSAGES);
      const base = sent;
      sent += taken;
      const recorded = outcome.then(
        (refused) => void failures.push(...refused.map(({ index, error }) => ({ index: base + index, error }))),
        (error: DeviceError) => {
          unknown ??= error;
        },
      );
      window.push(recorded);
      if (done) break;
      this.#queue.confirm();
      this.#queue.output.flush();
      await (window.length >= SLICE_WINDOW ? window.shift() : nextTurn());
      await this.#queue.output.drained();
    }
    await Promise.all(window);
    if (unknown !== undefined) throw unknown;
    return failures.sort((a, b) => a.index - b.index);
  }

  #live(): RequestQueue {
    if (this.#ended !== undefined) throw this.#ended;
    return this.#queue;
  }
}
