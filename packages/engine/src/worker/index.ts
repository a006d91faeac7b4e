import { Lease } from '@weir/cluster';
import { connectDatastore } from '@weir/datastore';
import { Channel, inTime } from '@weir/threads';
import type { Logger } from 'pino';
import type { Application } from '../application/api.ts';
import { ApplicationHost } from '../application/host.ts';
import { connectController } from '../client/client.ts';
import { Clock } from '../connection/clock.ts';
import type { ConfigCompiler } from '../control/compiler.ts';
import { BEATS_PER_TIMEOUT, Census } from '../counters/census.ts';
import { Counters } from '../counters/counters.ts';
import type { DeviceEnvironment } from '../device/environment.ts';
import type { MainService, WorkerService, WorkerTask } from '../protocol.ts';
import { EventTap } from '../tap.ts';
import { Throttle } from '../throttle.ts';
import { serveClient } from './clients.ts';
import { Connections } from './connections.ts';
import { measureWorker } from './measurements.ts';

export type { WorkerTask };

export interface WorkerParts {
  log: Logger;
  compiler: ConfigCompiler;
  loadApplications(): Promise<Application[]>;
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
  survivePromiseFailures(log);
  const tooSlow = `the applications did not load within ${workerTimeoutMs} ms (worker-timeout)`;
  const list = await inTime(workerTimeoutMs, loadApplications(), tooSlow);
  const datastore = await connectDatastore(ports.datastore);
  const applications = new ApplicationHost({
    worker,
    datastore,
    log,
    remote: connectController(ports.controller, 'application').device,
  });
  for (const application of list) await applications.start(application, workerTimeoutMs);
  if (worker === 0) applications.warnOfUnknownEvents();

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
    counters: new Counters(memory.counters),
    backlog: { packetLimit: settings.packetBacklog, events: 0, bytes: 0 },
    tap: new EventTap(),
    nextAlienNumber: () => Number(Atomics.add(alienNumbers, 0, 1n)) + 1,
    campaign: (id, epoch) => main.notify('campaign', id, epoch),
    alarm: (kind, node, message) => main.notify('alarm', kind, node, message),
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

/** An application that forgets to await a refused change must not cost every device on the worker its connection. */
function survivePromiseFailures(log: Logger): void {
  const throttle = new Throttle();
  process.on('unhandledRejection', (error) => {
    const times = throttle.admit();
    if (times > 0) log.error({ err: error, times }, 'a promise failed and nothing was waiting for it');
  });
}
