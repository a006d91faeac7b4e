import { isAsyncFunction } from 'node:util/types';
import type { ListenOptions } from './api.ts';
import type { Subscriber } from './subscriber.ts';

/** The topic of every message but a packet-in, untranslated. It serves applications that run on another thread. */
export const RAW_MESSAGES = 'raw-message';

export interface Listener {
  readonly subscriber: Subscriber;
  readonly handle: (event: never) => unknown;
  /** -1 for every packet. */
  readonly ethType: number;
  /** Whether later listeners have to wait for this one. */
  readonly intercepts: boolean;
}

/** The listeners for each type of notification. */
export class Topics {
  readonly #listeners = new Map<string, Listener[]>();

  /** The list is live: it gains the listeners that are added later. */
  listeners(type: string): Listener[] {
    return this.#listeners.getOrInsertComputed(type, () => []);
  }

  get all(): ReadonlyMap<string, readonly Listener[]> {
    return this.#listeners;
  }

  listen(type: string, subscriber: Subscriber, handler: Listener['handle'], options: ListenOptions = {}): void {
    if (typeof handler !== 'function') throw new TypeError(`the handler for ${type} is not a function`);
    const isPacket = type === 'packet-received';
    const listeners = this.listeners(type);
    listeners.splice(listeners.findLastIndex((other) => other.subscriber.index <= subscriber.index) + 1, 0, {
      subscriber,
      handle: isAsyncFunction(handler) ? (event) => subscriber.run(() => handler(event)) : handler,
      ethType: isPacket ? ethTypeOf(options) : -1,
      intercepts: isPacket && subscriber.intercepts,
    });
  }
}

/** A filter that is ignored would hand the application every packet. */
function ethTypeOf({ ethType, ...others }: ListenOptions): number {
  const [other] = Object.keys(others);
  if (other !== undefined) throw new TypeError(`${other} is not an option of packet-received; there is only ethType`);
  if (ethType === undefined) return -1;
  if (Number.isInteger(ethType)) return ethType;
  throw new TypeError(`ethType must be a number such as ETH_TYPE.IPV4, not ${JSON.stringify(ethType)}`);
}
