import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { Channel } from '@weir/threads';
import type {
  ApplicationInfo,
  ApplicationService,
  RouteCall,
  RouteOutcome,
  TunnelService,
} from '../control/applications.ts';
import type { Measurement } from '../control/controller.ts';
import { Counters } from '../counters/counters.ts';
import type { AlarmService, RegistryService, RouteService } from '../network-scope/protocol.ts';
import type { EngineSettings } from '../settings.ts';
import { ApplicationThread } from './application-thread.ts';
import { NetworkApplication, type NetworkApplicationParts } from './network-application.ts';

export interface RegistryParts extends Omit<NetworkApplicationParts, 'counters' | 'newThread'> {
  settings: EngineSettings;
  /** The module that an application's thread starts with. It calls `runApplicationThread`. */
  applicationEntry: URL;
  /** Handed to that module as the task's `extra`. */
  workerExtra: unknown;
}

/** The main thread's list of applications. It runs those with network scope, and joins workers and HTTP to them. */
export class ApplicationRegistry {
  /** By file. Only a module itself tells its scope, so each is first loaded on a thread of its own. */
  readonly #network: Promise<Map<string, NetworkApplication>>;
  readonly #registered = Promise.withResolvers<ApplicationInfo[]>();
  readonly #alarms: AlarmService;
  #firstWorker: Channel<RouteService> | undefined;
  #http: Channel<TunnelService> | undefined;

  constructor(parts: RegistryParts) {
    this.#alarms = alarmService(parts);
    const loading = parts.settings.applicationFiles.map(async (file) => [file, await load(file, parts)] as const);
    this.#network = Promise.all(loading).then(
      (loaded) => new Map(loaded.flatMap(([file, application]) => (application ? [[file, application]] : []))),
    );
    // The workers ask for the result, and fail with the same error.
    this.#network.catch(() => {});
  }

  async start(): Promise<void> {
    await Promise.all((await this.#network).values().map((application) => application.start()));
  }

  async stop(): Promise<void> {
    await Promise.all((await this.#network).values().map((application) => application.stop()));
  }

  async measure(): Promise<Measurement[]> {
    const applications = await this.#network.catch(() => new Map<string, NetworkApplication>());
    return (await Promise.all(applications.values().map((application) => application.measure()))).flat();
  }

  workerPort(): MessagePort {
    const { port1, port2 } = new MessageChannel();
    const service: RegistryService = {
      ...this.#alarms,
      networkScope: async () => new Map((await this.#network).entries().map(([file, { info }]) => [file, info])),
      register: (applications) => {
        this.#firstWorker = channel;
        this.#registered.resolve(applications);
      },
      connect: async (name, port) => {
        if (await this.#attach(name, port)) return;
        if (this.#http === undefined) port.close();
        else this.#http.transfer(port).notify('tunnel', name, port);
      },
    };
    const channel: Channel<RouteService> = new Channel(port1, service);
    return port2;
  }

  httpPort(): MessagePort {
    const { port1, port2 } = new MessageChannel();
    const service: ApplicationService = {
      list: () => this.#registered.promise,
      route: (name, call) => this.#route(name, call),
      attach: async (name, port) => (await this.#attach(name, port)) || port.close(),
    };
    this.#http = new Channel(port1, service);
    return port2;
  }

  async #named(name: string): Promise<NetworkApplication | undefined> {
    const applications = await this.#network.catch(() => undefined);
    return applications?.values().find(({ info }) => info.name === name);
  }

  async #attach(name: string, port: MessagePort): Promise<boolean> {
    return (await (await this.#named(name))?.attach(port)) ?? false;
  }

  async #route(name: string, call: RouteCall): Promise<RouteOutcome> {
    const application = await this.#named(name);
    if (application !== undefined) return await application.route(call);
    const lost = { type: 'refusal', status: 503, message: 'the worker that answers is being replaced' } as const;
    return (await this.#firstWorker?.call('route', name, call).catch(() => undefined)) ?? lost;
  }
}

/** Undefined for a module that has worker scope. */
async function load(file: string, parts: RegistryParts): Promise<NetworkApplication | undefined> {
  const { settings, workerExtra: extra, cluster, applicationEntry } = parts;
  const counters = new Counters();
  const memory = { counters: counters.memory, lease: cluster.lease.memory };
  const newThread = (): ApplicationThread =>
    new ApplicationThread(applicationEntry, { file, settings, extra, memory }, alarmService(parts));
  const thread = newThread();
  const info = await thread.load();
  if (info.scope === 'network') return new NetworkApplication(info, thread, { ...parts, counters, newThread });
  thread.end();
  await thread.ended;
  return undefined;
}

function alarmService({ alarms }: RegistryParts): AlarmService {
  return {
    alarm: (application, node, message) =>
      message === undefined ? alarms.clear(application, node) : alarms.raise(application, node, message),
  };
}
