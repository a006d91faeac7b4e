import type { MessagePort } from 'node:worker_threads';
import type { Datastore } from '@weir/datastore';
import { Channel, inTime } from '@weir/threads';
import type { Logger } from 'pino';
import type { Application } from '../application/api.ts';
import { ApplicationHost, infoOf } from '../application/host.ts';
import type { Backlog } from '../application/lane.ts';
import { reportStrayFailures } from '../application/subscriber.ts';
import type { DeviceControl } from '../control/device-control.ts';
import type { Counters } from '../counters/counters.ts';
import type { EngineSettings } from '../settings.ts';
import type { RegistryService, RouteService } from './protocol.ts';
import { Relay } from './relay.ts';

/** Loads a worker's applications, in order. For each file in `standIns`, it gives that instead of importing the file. */
export type LoadApplications = (standIns: ReadonlyMap<string, Application<unknown>>) => Promise<Application<unknown>[]>;

export interface WorkerApplicationParts {
  worker: number;
  settings: EngineSettings;
  log: Logger;
  counters: Counters;
  backlog: Backlog;
  /** To the main thread's registry of applications. */
  port: MessagePort;
  datastore: Datastore;
  load: LoadApplications;
  remote(id: string): DeviceControl;
}

/** Starts a worker's copy of each worker-scope application, and a relay for each network-scope one. */
export async function startWorkerApplications(parts: WorkerApplicationParts): Promise<ApplicationHost> {
  const { worker, settings, log, counters, backlog, remote } = parts;
  const { workerTimeoutMs, applicationSettings } = settings;
  reportStrayFailures(log);
  const routes: RouteService = { route: (name, call) => host.route(name, call) };
  const registry = new Channel<RegistryService>(parts.port, routes);

  const networkScope = await registry.call('networkScope');
  const relays = new Map<string, Relay>();
  for (const [file, info] of networkScope) {
    const connect = (port: MessagePort): void => registry.transfer(port).notify('connect', info.name, port);
    relays.set(file, new Relay(info, { counters, connect }));
  }
  const tooSlow = `the applications did not load within ${workerTimeoutMs} ms (worker-timeout)`;
  const list = await inTime(workerTimeoutMs, parts.load(relays), tooSlow);

  const names = list.map(({ name }) => name);
  const stranger = Object.keys(applicationSettings).find((name) => !names.includes(name));
  if (stranger !== undefined) {
    throw new Error(
      `app-settings: no application is named ${stranger}; those that run are ${names.join(', ') || 'none'}`,
    );
  }

  const host: ApplicationHost = new ApplicationHost({
    scope: 'worker',
    worker,
    datastore: parts.datastore,
    log,
    backlog,
    settings: applicationSettings,
    remote,
    alarm: (...alarm) => registry.notify('alarm', ...alarm),
    onDrop: () => counters.drop('backlog'),
  });
  for (const application of list) await host.start(application, workerTimeoutMs);
  if (worker === 0) {
    host.warnOfUnknownEvents();
    if (settings.workers > 1) host.warnOfPartialRoutes();
    const infos = list.map((each) => [...networkScope.values()].find(({ name }) => name === each.name) ?? infoOf(each));
    await registry.call('register', infos);
  }
  return host;
}
