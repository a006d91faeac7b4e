import type { MessagePort } from 'node:worker_threads';
import { Framer, Writer } from '@weir/openflow';
import { Channel } from '@weir/threads';
import { type Counters, NOT_PUBLISHED } from '../counters/counters.ts';
import { typeAt } from '../counters/message-types.ts';
import type { Connection, Receiver } from './connection.ts';

/** Bytes that may wait for the primary's worker. Further messages are dropped and counted. */
export const RELAY_BYTES = 1024 * 1024;

interface RelayTarget {
  frames(bytes: Uint8Array): void;
}

interface RelaySource {
  refuse(reason: string): void;
}

/** An auxiliary connection. It passes its messages, in order, to the worker that has the primary connection. */
export class AuxiliaryRelay implements Receiver {
  readonly #channel: Channel<RelayTarget>;
  readonly #counters: Counters;
  readonly #onClosed: (reason: string) => void;
  readonly #waiting = new Writer();
  /** Settles when nothing waits any more; undefined if nothing does. */
  #sending: Promise<void> | undefined;

  constructor(connection: Connection, port: MessagePort, counters: Counters, onClosed: (reason: string) => void) {
    const source: RelaySource = { refuse: (reason) => connection.close(reason) };
    const onClose = (): void => connection.close('its primary connection is gone');
    this.#channel = new Channel(port, source, { onClose });
    this.#counters = counters;
    this.#onClosed = onClosed;
  }

  receive(type: number, bytes: Buffer, offset: number, length: number): void {
    if (this.#waiting.length + length > RELAY_BYTES) {
      this.#drop(type);
      return;
    }
    this.#waiting.copy(bytes, offset, offset + length);
    this.#sending ??= Promise.resolve().then(() => this.#drain());
  }

  tick(): void {}

  closed(reason: string): void {
    void Promise.resolve(this.#sending).then(() => this.#channel.close());
    this.#onClosed(reason);
  }

  async #drain(): Promise<void> {
    while (this.#waiting.length > 0) {
      const bytes = this.#waiting.toBytes();
      this.#waiting.reset();
      await this.#channel.call('frames', bytes).catch(() => forEachFrame(bytes, (type) => this.#drop(type)));
    }
    this.#sending = undefined;
  }

  #drop(type: number): void {
    this.#counters.cells[NOT_PUBLISHED + type]++;
    this.#counters.drop('auxiliary');
  }
}

function forEachFrame(bytes: Uint8Array, receive: Receiver['receive']): void {
  const chunk = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  new Framer().push(chunk, (buffer, offset, length) => receive(typeAt(buffer, offset), buffer, offset, length));
}

/** The primary's end of a relay. */
export class RelayOutlet {
  readonly #channel: Channel<RelaySource>;

  constructor(port: MessagePort, receive: Receiver['receive'], onClose?: () => void) {
    const target: RelayTarget = { frames: (bytes) => forEachFrame(bytes, receive) };
    this.#channel = new Channel(port, target, { onClose });
  }

  /** Closes the auxiliary connection. */
  refuse(reason: string): void {
    this.#channel.notify('refuse', reason);
    this.#channel.close();
  }
}
