import type { Logger } from 'pino';
import { Throttle } from '../throttle.ts';
import type { Handler, ListenOptions } from './api.ts';
import type { Notification, NotificationType } from './events.ts';

/** An application, as the owner of listeners and translators. */
export class Subscriber {
  readonly name: string;
  /** Picks its lane on each device. */
  readonly index: number;
  readonly log: Logger;
  failures = 0;
  readonly #throttle = new Throttle();

  constructor(name: string, index: number, log: Logger) {
    this.name = name;
    this.index = index;
    this.log = log;
  }

  failed(error: unknown, node: string, event: string): void {
    this.failures++;
    const times = this.#throttle.admit();
    if (times > 0) this.log.error({ err: error, node, event, times }, `a handler of application ${this.name} threw`);
  }
}

export interface Listener {
  readonly subscriber: Subscriber;
  readonly handle: (event: Notification) => unknown;
  /** -1 for every packet. */
  readonly ethType: number;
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

  listen<Type extends NotificationType>(
    type: Type,
    subscriber: Subscriber,
    handler: Handler<Type>,
    options: ListenOptions = {},
  ): void {
    if (typeof handler !== 'function') throw new TypeError(`the handler for ${type} is not a function`);
    const ethType = type === 'packet-received' ? (options.ethType ?? -1) : -1;
    this.listeners(type).push({ subscriber, handle: handler as Listener['handle'], ethType });
  }
}
