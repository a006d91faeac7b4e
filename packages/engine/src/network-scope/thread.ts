import { getHeapStatistics } from 'node:v8';
import type { MessagePort } from 'node:worker_threads';
import { Lease } from '@weir/cluster';
import { connectDatastore } from '@weir/datastore';
import { Channel } from '@weir/threads';
import type { Logger } from 'pino';
import type { Application } from '../application/api.ts';
import { ApplicationHost, infoOf } from '../application/host.ts';
import { settingsOf } from '../application/settings.ts';
import { reportStrayFailures } from '../application/subscriber.ts';
import type { Measurement } from '../control/controller.ts';
import { BEATS_PER_TIMEOUT, Census } from '../counters/census.ts';
import { Counters } from '../counters/counters.ts';
import { figure } from '../counters/figure.ts';
import type { AlarmService, ApplicationTask, ApplicationThreadService } from './protocol.ts';
import { Switches } from './switches.ts';

export { withPlaces } from '../application/failures.ts';
export type { ApplicationTask };

export interface ApplicationThreadParts {
  log: Logger;
  loadApplication(file: string): Promise<Application<unknown>>;
}

/** The life of an application's own thread. It loads the module, and if that has network scope, runs it once. */
export function runApplicationThread(port: MessagePort, task: ApplicationTask, parts: ApplicationThreadParts): void {
  const { settings, memory } = task;
  const { log } = parts;
  const census = new Census(memory.census);
  const lease = new Lease(memory.lease);
  const counters = new Counters(memory.counters);
  const backlog = { packetLimit: settings.packetBacklog, events: 0, bytes: 0 };
  const datastorePort = Promise.withResolvers<MessagePort>();
  let application: Application<unknown>;
  let host: ApplicationHost | undefined;
  let switches: Switches | undefined;

  const service: ApplicationThreadService = {
    ready: () => {},
    async load() {
      application = await parts.loadApplication(task.file);
      settingsOf(application, settings.applicationSettings[application.name]);
      return infoOf(application);
    },
    useDatastore: datastorePort.resolve,
    async start() {
      census.beat();
      const { workerTimeoutMs } = settings;
      if (workerTimeoutMs > 0) setInterval(() => census.beat(), workerTimeoutMs / BEATS_PER_TIMEOUT).unref();
      host = new ApplicationHost({
        scope: 'network',
        worker: 0,
        datastore: await connectDatastore(await datastorePort.promise),
        log,
        backlog,
        settings: settings.applicationSettings,
        remote: (id) => (switches as Switches).remote(id),
        alarm: (...alarm) => main.notify('alarm', ...alarm),
        mayAct: () => lease.held,
        onListen: () => switches?.updateListening(),
        onDrop: () => counters.drop('backlog'),
      });
      switches = new Switches({ applications: host, settings, counters, backlog, lease });
      await host.start(application, workerTimeoutMs);
      host.warnOfUnknownEvents();
    },
    attach: (worker) => switches?.attach(worker),
    route: async (call) => (lease.held && (await host?.route(application.name, call))) || { type: 'elsewhere' },
    measure(): Measurement[] {
      const labels = { worker: `app:${application.name}` };
      return [
        figure('weir_worker_heap_bytes', 'JavaScript heap in use.', labels, getHeapStatistics().used_heap_size),
        figure('weir_backlog_events', 'Events waiting for an application.', labels, backlog.events),
        ...(host?.measureFailures(labels) ?? []),
      ];
    },
    async stop() {
      await host?.stop();
      switches?.flush();
    },
  };
  reportStrayFailures(log);
  const main: Channel<AlarmService> = new Channel(port, service);
}
