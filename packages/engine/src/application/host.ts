import type { Datastore } from '@weir/datastore';
import { inTime } from '@weir/threads';
import type { Logger } from 'pino';
import type { ApplicationInfo, RouteCall, RouteOutcome, Scope } from '../control/applications.ts';
import type { Measurement } from '../control/controller.ts';
import type { DeviceControl } from '../control/device-control.ts';
import { figure } from '../counters/figure.ts';
import { EVENT_SOURCES } from '../tap.ts';
import type { Application, ApplicationContext, ListenOptions } from './api.ts';
import type { BaseDevice } from './base-device.ts';
import type { Device } from './device.ts';
import { applicationCookie } from './entries.ts';
import { ANNOUNCED_EVENTS, TOPOLOGY_EVENTS, type TopologyEvent } from './events.ts';
import { withPlaces } from './failures.ts';
import { type Backlog, Lane } from './lane.ts';
import { Routes } from './routes.ts';
import { type GivenSettings, settingsOf } from './settings.ts';
import { Subscriber } from './subscriber.ts';
import { type Listener, RAW_MESSAGES, Topics } from './topics.ts';
import type { Topology } from './topology.ts';
import { TopologyFeed } from './topology-feed.ts';
import { Translators } from './translators.ts';

/** The longest interval that a timer can have. */
const MAX_INTERVAL_MS = 2 ** 31 - 1;
const MAX_ALARM_LENGTH = 1000;

export interface HostParts {
  scope: Scope;
  worker: number;
  datastore: Datastore;
  log: Logger;
  backlog: Backlog;
  /** What the settings give each application, by its name. */
  settings?: Record<string, GivenSettings>;
  remote(id: string): DeviceControl;
  /** Raises an application's alarm, or without a message ends it. */
  alarm(application: string, node: string, message: string | undefined): void;
  /** Timers skip their turn while this is false. */
  mayAct?(): boolean;
  /** Told when an application begins to listen to something more. */
  onListen?(): void;
  /** Told of a topology event that an application had no room for. */
  onDrop(): void;
}

interface Hosted {
  application: Application<unknown>;
  subscriber: Subscriber;
  routes: Routes;
  timers: Set<NodeJS.Timeout>;
  /** Carries the topology's events. Absent until the application has started. */
  lane: Lane | undefined;
}

export function infoOf({ name, scope = 'worker', cookies = [], intercepts }: Application<unknown>): ApplicationInfo {
  return { name, scope, cookies: [applicationCookie(name), ...cookies], intercepts: intercepts === true };
}

/** The applications of one thread, with their listeners, translators, routes and timers. */
export class ApplicationHost {
  readonly topics: Topics = new Topics();
  readonly translators: Translators = new Translators(this.topics);
  readonly subscribers: Subscriber[] = [];
  readonly declaredCookies: Set<bigint> = new Set();
  readonly devices: Map<string, Device> = new Map();
  readonly #parts: HostParts;
  /** In the order of `subscribers`. */
  readonly #hosted: Hosted[] = [];
  #feed: TopologyFeed | undefined;
  #slots = 0;

  constructor(parts: HostParts) {
    this.#parts = parts;
  }

  async start(application: Application<unknown>, timeoutMs: number): Promise<void> {
    const { name, cookies, intercepts } = infoOf(application);
    if (this.subscribers.some((subscriber) => subscriber.name === name)) {
      throw new Error(`two applications are named ${name}`);
    }
    const { log, scope, backlog } = this.#parts;
    const settings = settingsOf(application, this.#parts.settings?.[name]);
    const subscriber = new Subscriber(name, this.subscribers.length, log.child({ application: name }), intercepts);
    const hosted: Hosted = {
      application,
      subscriber,
      routes: new Routes(subscriber),
      timers: new Set(),
      lane: undefined,
    };
    this.subscribers.push(subscriber);
    this.#hosted.push(hosted);
    for (const cookie of cookies) this.declaredCookies.add(cookie);
    if (scope === 'network') await this.#followTopology().loaded;
    try {
      const starting = Promise.resolve(subscriber.run(() => application.start(this.#contextFor(hosted, settings))));
      await inTime(timeoutMs, starting, `start() did not finish within ${timeoutMs} ms (worker-timeout)`);
    } catch (error) {
      throw new Error(`application ${name} failed to start: ${withPlaces(error)}`, { cause: error });
    }
    await this.#feed?.loaded;
    hosted.lane = new Lane(backlog);
    hosted.lane.open();
    for (const link of this.#feed?.view.links() ?? []) this.#tell({ type: 'link-added', link }, subscriber);
    for (const host of this.#feed?.view.hosts() ?? []) this.#tell({ type: 'host-added', host }, subscriber);
  }

  /** Nothing checks an application's types when it loads, so a misspelt event would just never come. */
  warnOfUnknownEvents(): void {
    if (this.translators.extended) return;
    const known: string[] = [...ANNOUNCED_EVENTS, ...Object.keys(EVENT_SOURCES), ...TOPOLOGY_EVENTS];
    for (const [type, listeners] of this.topics.all) {
      if (known.includes(type) || type === RAW_MESSAGES) continue;
      listeners[0]?.subscriber.log.warn(`no event is named ${JSON.stringify(type)}; there are ${known.join(', ')}`);
    }
  }

  /** Only one copy of a worker-scope application answers HTTP, and its variables tell of a part of the network. */
  warnOfPartialRoutes(): void {
    for (const { routes, subscriber } of this.#hosted) {
      if (routes.size === 0) continue;
      subscriber.log.warn(`the routes of ${subscriber.name} see only worker 0's switches; scope: 'network' sees all`);
    }
  }

  measureFailures(labels: Record<string, string>): Measurement[] {
    const help = 'Handlers, tasks and routes that threw, and failed calls that nothing awaited.';
    return this.subscribers.map(({ name, failures }) =>
      figure('weir_application_errors_total', help, { ...labels, application: name }, failures),
    );
  }

  async route(name: string, call: RouteCall): Promise<RouteOutcome> {
    const routes = this.#hosted.find(({ subscriber }) => subscriber.name === name)?.routes;
    return (await routes?.answer(call)) ?? { type: 'elsewhere' };
  }

  async stop(): Promise<void> {
    for (const hosted of this.#hosted.toReversed()) {
      const { application, subscriber, timers, lane } = hosted;
      for (const timer of timers) clearInterval(timer);
      hosted.lane = undefined;
      lane?.discard();
      try {
        if (lane !== undefined) await subscriber.run(() => application.stop?.());
      } catch (error) {
        subscriber.log.error({ err: error }, 'an application failed to stop');
      }
    }
  }

  #contextFor(hosted: Hosted, settings: unknown): ApplicationContext {
    const { worker, datastore, remote, alarm, onListen } = this.#parts;
    const { subscriber, routes } = hosted;
    const topology = (): Topology => this.#topologyFor(hosted);
    return {
      worker,
      datastore,
      remote,
      settings,
      cookie: applicationCookie(subscriber.name),
      log: subscriber.log,
      get topology(): Topology {
        return topology();
      },
      on: (type: string, handler: Listener['handle'], options?: ListenOptions) => {
        this.topics.listen(type, subscriber, handler, options);
        if ((TOPOLOGY_EVENTS as readonly string[]).includes(type)) this.#followTopology();
        onListen?.();
      },
      translate: (source, translator) => {
        this.translators.add(source, subscriber, translator);
        onListen?.();
      },
      route: (method, path, handler) => routes.add(method, path, handler),
      every: (ms, task) => this.#every(hosted, ms, task),
      raiseAlarm: (node, message) => alarm(subscriber.name, String(node), String(message).slice(0, MAX_ALARM_LENGTH)),
      clearAlarm: (node) => alarm(subscriber.name, String(node), undefined),
      devices: () => [...this.devices.values()],
      device: (id) => this.devices.get(id),
      perDevice: <State>(create: (device: Device) => State) => {
        const slot = this.#slots++;
        return (device: Device): State => {
          const { slots } = device as BaseDevice;
          while (slots.length <= slot) slots.push(undefined);
          slots[slot] ??= create(device);
          return slots[slot] as State;
        };
      },
    };
  }

  #every({ subscriber, timers }: Hosted, ms: number, task: () => unknown): () => void {
    if (typeof ms !== 'number' || !(ms >= 1 && ms <= MAX_INTERVAL_MS) || typeof task !== 'function') {
      throw new TypeError(`every takes milliseconds from 1 to ${MAX_INTERVAL_MS}, then a function`);
    }
    let isRunning = false;
    const timer = setInterval(async () => {
      if (isRunning || this.#parts.mayAct?.() === false) return;
      isRunning = true;
      await Promise.try(() => subscriber.run(task)).catch((error) => subscriber.failed(error, undefined, 'every'));
      isRunning = false;
    }, ms);
    timers.add(timer);
    return () => {
      clearInterval(timer);
      timers.delete(timer);
    };
  }

  /** Every worker would hold a copy of the topology, so one is kept only where an application asks for it. */
  #followTopology(): TopologyFeed {
    const { datastore, scope } = this.#parts;
    const switches = scope === 'network' ? this.devices : undefined;
    this.#feed ??= new TopologyFeed(datastore.operational, switches, (event) => this.#tell(event));
    return this.#feed;
  }

  #topologyFor({ lane }: Hosted): Topology {
    const feed = this.#followTopology();
    if (feed.isLoaded || lane === undefined) return feed.view;
    throw new Error("app.topology is still loading; take it in start(), as in 'const { topology } = app'");
  }

  #tell(event: TopologyEvent, only?: Subscriber): void {
    for (const listener of this.topics.listeners(event.type)) {
      if (only !== undefined && listener.subscriber !== only) continue;
      if (this.#hosted[listener.subscriber.index].lane?.deliver(listener, event, 0) === false) this.#parts.onDrop();
    }
  }
}
