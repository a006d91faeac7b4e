import type { Datastore } from '@weir/datastore';
import { inTime } from '@weir/threads';
import type { Logger } from 'pino';
import type { DeviceControl } from '../control/device-control.ts';
import { EVENT_SOURCES } from '../tap.ts';
import type { Application, ApplicationContext } from './api.ts';
import type { Device } from './device.ts';
import type { DeviceHandle } from './device-handle.ts';
import { applicationCookie } from './entries.ts';
import { Subscriber, Topics } from './topics.ts';
import { Translators } from './translators.ts';

export interface HostParts {
  worker: number;
  datastore: Datastore;
  log: Logger;
  remote(id: string): DeviceControl;
}

/** The applications of one worker, with their listeners and translators. */
export class ApplicationHost {
  readonly topics: Topics = new Topics();
  readonly translators: Translators = new Translators(this.topics);
  readonly subscribers: Subscriber[] = [];
  readonly declaredCookies: Set<bigint> = new Set();
  readonly devices: Set<Device> = new Set();
  readonly #parts: HostParts;
  readonly #running: Application[] = [];
  #slots = 0;

  constructor(parts: HostParts) {
    this.#parts = parts;
  }

  async start(application: Application, timeoutMs: number): Promise<void> {
    const { name } = application;
    if (this.subscribers.some((subscriber) => subscriber.name === name)) {
      throw new Error(`two applications are named ${name}`);
    }
    const subscriber = new Subscriber(name, this.subscribers.length, this.#parts.log.child({ application: name }));
    this.subscribers.push(subscriber);
    for (const cookie of application.cookies ?? []) this.declaredCookies.add(cookie);
    try {
      const starting = Promise.resolve(application.start(this.#contextFor(subscriber)));
      await inTime(timeoutMs, starting, `start() did not finish within ${timeoutMs} ms (worker-timeout)`);
    } catch (error) {
      throw new Error(`application ${name} failed to start: ${(error as Error)?.message ?? error}`, { cause: error });
    }
    this.#running.push(application);
  }

  /** Nothing checks an application's types when it loads, so a misspelt event would just never come. */
  warnOfUnknownEvents(): void {
    if (this.translators.extended) return;
    const known = ['device-connected', 'device-disconnected', 'table-miss-removed', ...Object.keys(EVENT_SOURCES)];
    for (const [type, listeners] of this.topics.all) {
      if (known.includes(type)) continue;
      listeners[0]?.subscriber.log.warn(`no event is named ${JSON.stringify(type)}; there are ${known.join(', ')}`);
    }
  }

  async stop(): Promise<void> {
    for (const application of this.#running.splice(0).reverse()) {
      try {
        await application.stop?.();
      } catch (error) {
        this.#parts.log.error({ err: error, application: application.name }, 'an application failed to stop');
      }
    }
  }

  #contextFor(subscriber: Subscriber): ApplicationContext {
    const { worker, datastore, remote } = this.#parts;
    return {
      worker,
      datastore,
      remote,
      cookie: applicationCookie(subscriber.name),
      log: subscriber.log,
      on: (type, handler, options) => this.topics.listen(type, subscriber, handler, options),
      translate: (source, translator) => this.translators.add(source, subscriber, translator),
      devices: () => [...this.devices],
      perDevice: <State>(create: (device: Device) => State) => {
        const slot = this.#slots++;
        return (device: Device): State => {
          const { slots } = device as DeviceHandle;
          slots[slot] ??= create(device);
          return slots[slot] as State;
        };
      },
    };
  }
}
