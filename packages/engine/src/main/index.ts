import { MessageChannel, type MessagePort } from 'node:worker_threads';
import type { Cluster } from '@weir/cluster';
import { Channel } from '@weir/threads';
import type { Logger } from 'pino';
import type { MessageCount } from '../control/controller.ts';
import { CounterReport } from '../counters/report.ts';
import type { ControlService, MainService } from '../protocol.ts';
import type { EngineSettings } from '../settings.ts';
import { Acceptor } from './acceptor.ts';
import { Alarms } from './alarms.ts';
import { ApplicationRegistry } from './applications.ts';
import { Dialler } from './dialler.ts';
import { Directory } from './directory.ts';
import { measureEngine } from './measurements.ts';
import { type WorkerLink, WorkerSlot } from './worker-slot.ts';

export type * from '../settings.ts';

const REPORT_INTERVAL_MS = 10_000;

export interface EngineParts {
  settings: EngineSettings;
  cluster: Cluster;
  log: Logger;
  /** The module whose default export takes a `WorkerTask` and calls `runWorker`. */
  workerFile: URL;
  /** The module that calls `runApplicationThread`. */
  applicationEntry: URL;
  /** Handed to those two modules as the task's `extra`. */
  workerExtra: unknown;
  /** A new connection to the datastore. */
  datastorePort(): MessagePort;
}

/** The engine's main thread: listeners, workers and the directory of devices. Workers start at construction. */
export class Engine {
  /** What `/readyz` says. The wiring sets it, since only it knows when everything is up. */
  ready = false;
  readonly applications: ApplicationRegistry;
  readonly #parts: EngineParts;
  readonly #alarms: Alarms;
  readonly #directory: Directory;
  readonly #slots: WorkerSlot[];
  readonly #acceptor: Acceptor;
  readonly #dialler: Dialler;
  readonly #started: Promise<unknown>;
  #reporting: NodeJS.Timeout | undefined;

  constructor(parts: EngineParts) {
    const { settings, cluster, log } = parts;
    this.#parts = parts;
    this.#alarms = new Alarms(log);
    this.#directory = new Directory(cluster, this.#alarms, settings.echoTimeoutMs);
    this.applications = new ApplicationRegistry({ ...parts, alarms: this.#alarms });
    const memory = { lease: cluster.lease.memory, alienNumbers: new SharedArrayBuffer(8) };
    this.#slots = Array.from({ length: settings.workers }, (_, index) => {
      return new WorkerSlot(index, {
        log,
        file: parts.workerFile,
        task: { settings, extra: parts.workerExtra, memory },
        datastorePort: parts.datastorePort,
        controllerPort: () => this.controllerPort(),
        applicationsPort: () => this.applications.workerPort(),
        serve: (link) => this.#workerService(link),
        died: (link) => this.#directory.releaseWorker(link),
      });
    });
    this.#acceptor = new Acceptor(settings, this.#slots, this.#alarms, log);
    this.#dialler = new Dialler(this.#slots, this.#alarms, log);
    this.#started = Promise.all(this.#slots.map((slot) => slot.started));
    this.#started.catch(() => {});
  }

  get alarms(): Alarms {
    return this.#alarms;
  }

  /** Waits for the workers, opens the listeners, and returns their addresses in the order of the settings. */
  async listen(): Promise<string[]> {
    const { settings, log } = this.#parts;
    await this.#started;
    await this.applications.start();
    const addresses: string[] = [];
    for (const listener of settings.listeners) addresses.push(await this.#acceptor.listen(listener));
    this.#dialler.start(settings.connect);
    if (log.isLevelEnabled('debug')) {
      const report = new CounterReport();
      this.#reporting = setInterval(() => {
        for (const line of report.lines(this.#messageCounts())) log.debug(line);
      }, REPORT_INTERVAL_MS);
    }
    return addresses;
  }

  /** A port for `connectController` in another thread. */
  controllerPort(): MessagePort {
    const { cluster } = this.#parts;
    const { port1, port2 } = new MessageChannel();
    const service: ControlService = {
      ready: async () => this.ready,
      messageCounts: async () => this.#messageCounts(),
      measurements: async () =>
        (await Promise.all([measureEngine(this.#slots, this.#acceptor.refused), this.applications.measure()])).flat(),
      alarms: async () => this.#alarms.list(),
      cluster: async () => cluster.view(),
      owner: async (id) => cluster.owner(id),
      workerCount: () => this.#slots.length,
      locate: (id) => this.#directory.find(id)?.worker.index,
      connectWorker: (index, port) => {
        const { alive, channel } = this.#slots[index].link;
        if (alive) channel.transfer(port).notify('attachClient', port);
        else port.close();
      },
    };
    new Channel(port1, service);
    return port2;
  }

  /** Stops accepting, hands devices over, confirms pending writes and closes every connection. */
  async stop(): Promise<void> {
    this.ready = false;
    clearInterval(this.#reporting);
    this.#acceptor.close();
    this.#dialler.close();
    try {
      await this.applications.stop();
      await this.#parts.cluster.stop();
    } finally {
      await Promise.all(this.#slots.map((slot) => slot.stop()));
    }
  }

  #messageCounts(): MessageCount[] {
    return this.#slots.flatMap((slot, index) => slot.counters.messageCounts(index));
  }

  #workerService(link: () => WorkerLink): Omit<MainService, 'started'> {
    const directory = this.#directory;
    return {
      claim: (id, peer) => directory.claim(id, link(), peer),
      release: (id, epoch) => directory.release(id, epoch),
      campaign: (id, epoch) => directory.campaign(id, epoch),
      alarm: (kind, node, message) => this.#alarms.raise(kind, node, message),
      clearAlarm: (kind, node) => this.#alarms.clear(kind, node),
      joinPrimary: async (id, auxiliary) => {
        await directory.settled(id);
        // With no primary there is no epoch, and the connection's own worker refuses it.
        const { worker, epoch } = directory.find(id) ?? { worker: link(), epoch: 0 };
        if (worker.alive) worker.channel.transfer(auxiliary.port).notify('attachAuxiliary', epoch, auxiliary);
        else auxiliary.port.close();
      },
    };
  }
}
