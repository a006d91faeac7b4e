import { getHeapStatistics } from 'node:v8';
import { Lease } from '@weir/cluster';
import { connectDatastore } from '@weir/datastore';
import { Channel } from '@weir/threads';
import type { Logger } from 'pino';
import { connectController } from '../client/client.ts';
import { Clock } from '../connection/clock.ts';
import type { ConfigCompiler } from '../control/compiler.ts';
import type { Measurement } from '../control/controller.ts';
import { BEATS_PER_TIMEOUT, Census } from '../counters/census.ts';
import { Counters } from '../counters/counters.ts';
import { figure } from '../counters/figure.ts';
import type { DeviceEnvironment } from '../device/environment.ts';
import { type LoadApplications, startWorkerApplications } from '../network-scope/worker-side.ts';
import type { MainService, WorkerService, WorkerTask } from '../protocol.ts';
import { measureSynchronizers } from '../synchronizer/metrics.ts';
import { EventTap } from '../tap.ts';
import { serveClient } from './clients.ts';
import { Connections } from './connections.ts';

export type { WorkerTask };

export interface WorkerParts {
  log: Logger;
  compiler: ConfigCompiler;
  loadApplications: LoadApplications;
}

/** The life of a worker thread. It resolves when the main thread has let go of the worker. */
export async function runWorker(task: WorkerTask, parts: WorkerParts): Promise<void> {
  try {
    await serve(task, parts);
  } catch (error) {
    // piscina would keep the thread after a mere rejection, with its timers, its ports and its memory of a failed
    // import. An uncaught exception ends it, and reaches the main thread all the same.
    await new Promise(() =>
      setImmediate(() => {
        throw error;
      }),
    );
  }
}

async function serve(task: WorkerTask, { log, compiler, loadApplications }: WorkerParts): Promise<void> {
  const { index: worker, settings, ports, memory } = task;
  const { workerTimeoutMs } = settings;
  const census = new Census(memory.census);
  census.beat();
  if (workerTimeoutMs > 0) setInterval(() => census.beat(), workerTimeoutMs / BEATS_PER_TIMEOUT).unref();
  const datastore = await connectDatastore(ports.datastore);
  const counters = new Counters(memory.counters);
  const backlog = { packetLimit: settings.packetBacklog, events: 0, bytes: 0 };
  const applications = await startWorkerApplications({
    ...{ worker, settings, log, counters, backlog, datastore },
    port: ports.applications,
    load: loadApplications,
    remote: connectController(ports.controller, 'application').device,
  });

  const alienNumbers = new BigInt64Array(memory.alienNumbers);
  const environment: DeviceEnvironment = {
    worker,
    settings,
    log,
    datastore,
    compiler,
    applications,
    clock: new Clock(),
    lease: new Lease(memory.lease),
    counters,
    backlog,
    tap: new EventTap(),
    nextAlienNumber: () => Number(Atomics.add(alienNumbers, 0, 1n)) + 1,
    campaign: (id, epoch) => main.notify('campaign', id, epoch),
    alarm: (kind, node, message) => main.notify('alarm', kind, node, message),
    clearAlarm: (kind, node) => main.notify('clearAlarm', kind, node),
  };
  const service: WorkerService = {
    accept: (socket, peer) => connections.accept(socket, peer),
    dial: (target) => connections.dial(target),
    attachAuxiliary: (epoch, auxiliary) => connections.attachAuxiliary(epoch, auxiliary),
    attachClient: (port) => serveClient(port, connections.byId, environment.tap),
    probe: async (epoch) => (await connections.byEpoch.get(epoch)?.connection.probe()) ?? false,
    gain: (epoch, term) => connections.byEpoch.get(epoch)?.gain(term),
    standBy: async (epoch) => await connections.byEpoch.get(epoch)?.standBy(),
    measure: () => measureWorker(environment),
    async evict(epoch, reason) {
      const device = connections.byEpoch.get(epoch);
      device?.connection.destroy(reason);
      await device?.ended;
    },
    async stop() {
      await connections.shutDown();
      await applications.stop();
    },
  };
  const released = Promise.withResolvers<void>();
  const main: Channel<MainService> = new Channel(ports.main, service, { onClose: released.resolve });
  const connections = new Connections(environment, main, census);
  main.notify('started');
  await released.promise;
}

/** The figures that only the worker itself can read. */
function measureWorker({ worker, backlog, applications }: DeviceEnvironment): Measurement[] {
  const labels = { worker: String(worker) };
  return [
    figure('weir_worker_heap_bytes', 'JavaScript heap in use.', labels, getHeapStatistics().used_heap_size),
    figure('weir_worker_handles', 'Open sockets, ports and timers.', labels, process.getActiveResourcesInfo().length),
    figure('weir_backlog_events', 'Events waiting for an application.', labels, backlog.events),
    ...applications.measureFailures(labels),
    ...measureSynchronizers(labels),
  ];
}
