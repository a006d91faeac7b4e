import { setTimeout as delay } from 'node:timers/promises';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { Channel, within } from '@weir/threads';
import type { Logger } from 'pino';
import { Piscina } from 'piscina';
import { Census } from '../counters/census.ts';
import { Counters } from '../counters/counters.ts';
import type { MainService, WorkerService, WorkerTask } from '../protocol.ts';
import { watchHeartbeat } from './watchdog.ts';

/** A worker that keeps dying young is replaced ever more slowly, up to this. */
const LONGEST_RESTART_DELAY_MS = 5000;
const YOUNG_MS = 10_000;
/** How long a worker gets to confirm its writes and stop its applications. */
export const STOP_MS = 5000;

/** One worker thread, from its start to its death. What is sent before it runs waits in the port. */
export interface WorkerLink {
  readonly index: number;
  readonly channel: Channel<WorkerService>;
  readonly census: Census;
  /** Once false, a socket or port handed to the channel would stay open and unserved, so it has to be closed. */
  alive: boolean;
}

export interface SlotParts {
  /** The module whose default export runs the task, by calling `runWorker`. */
  file: URL;
  log: Logger;
  task: Pick<WorkerTask, 'settings' | 'extra'> & { memory: Pick<WorkerTask['memory'], 'lease' | 'alienNumbers'> };
  datastorePort(): MessagePort;
  controllerPort(): MessagePort;
  applicationsPort(): MessagePort;
  serve(link: () => WorkerLink): Omit<MainService, 'started'>;
  died(link: WorkerLink): void;
}

/** Keeps one worker running. Each slot is a pool of one, so that a socket goes to the thread its hash names. */
export class WorkerSlot {
  readonly counters: Counters = new Counters();
  /** Rejects if the first worker fails before it is ready. */
  readonly started: Promise<void>;
  link!: WorkerLink;
  restarts = 0;
  readonly #index: number;
  readonly #parts: SlotParts;
  readonly #pool: Piscina;
  #state: 'starting' | 'running' | 'stopped' = 'starting';

  constructor(index: number, parts: SlotParts) {
    this.#index = index;
    this.#parts = parts;
    // With atomics, an idle worker would sleep on a futex and serve no sockets.
    this.#pool = new Piscina({ filename: parts.file.href, minThreads: 1, maxThreads: 1, atomics: 'disabled' });
    this.#pool.on('error', (error) => parts.log.error({ err: error, worker: index }, 'a worker failed between tasks'));
    const first = Promise.withResolvers<void>();
    this.started = first.promise;
    void this.#supervise(first);
  }

  async stop(): Promise<void> {
    const wasRunning = this.#state === 'running';
    this.#state = 'stopped';
    const outcome = wasRunning && (await within(STOP_MS, this.link.channel.call('stop'), 'late').catch(() => {}));
    if (outcome === 'late') this.#parts.log.warn({ worker: this.#index }, `a worker did not stop within ${STOP_MS} ms`);
    this.link.channel.close();
    await this.#pool.destroy();
  }

  async #supervise(first: PromiseWithResolvers<void>): Promise<void> {
    const started = (): void => {
      if (this.#state === 'starting') this.#state = 'running';
      first.resolve();
    };
    for (let pause = 0; ; ) {
      const port = this.#relink(started);
      if (pause > 0) await delay(pause, undefined, { ref: false });
      const began = performance.now();
      const cause = await this.#run(port).catch((error: unknown) => error);
      this.link.alive = false;
      this.link.channel.close();
      if (this.#state !== 'running') return first.reject(cause);
      this.restarts++;
      this.#parts.log.error({ err: cause, worker: this.#index }, 'a worker died and is being replaced');
      this.#parts.died(this.link);
      pause = performance.now() - began > YOUNG_MS ? 0 : Math.min(2 * pause + 50, LONGEST_RESTART_DELAY_MS);
    }
  }

  #relink(started: () => void): MessagePort {
    const { port1, port2 } = new MessageChannel();
    const service: MainService = { ...this.#parts.serve(() => link), started };
    const link: WorkerLink = {
      index: this.#index,
      channel: new Channel(port1, service, {
        onClose: () => {
          link.alive = false;
        },
      }),
      census: new Census(),
      alive: true,
    };
    this.link = link;
    return port2;
  }

  async #run(main: MessagePort): Promise<void> {
    if (this.#state === 'stopped') return;
    const { task, datastorePort, controllerPort, applicationsPort } = this.#parts;
    const ports = { main, datastore: datastorePort(), controller: controllerPort(), applications: applicationsPort() };
    const memory = { ...task.memory, counters: this.counters.memory, census: this.link.census.memory };
    const whole: WorkerTask = { ...task, index: this.#index, ports, memory };
    // Aborting a running task makes piscina end its thread, even in the middle of a loop, and start another.
    const stuck = new AbortController();
    const { workerTimeoutMs } = task.settings;
    const unwatch = watchHeartbeat(this.link.census, workerTimeoutMs, () => stuck.abort());
    try {
      await this.#pool.run(whole, { transferList: Object.values(ports) as never, signal: stuck.signal });
    } catch (error) {
      if (!stuck.signal.aborted) throw error;
      throw new Error(`a worker was stuck for ${workerTimeoutMs} ms (worker-timeout); an application may be looping`);
    } finally {
      unwatch();
    }
  }
}
