import { type MessagePort, Worker } from 'node:worker_threads';
import { Channel, inTime, within } from '@weir/threads';
import { withPlaces } from '../application/failures.ts';
import type { ApplicationInfo } from '../control/applications.ts';
import { Census } from '../counters/census.ts';
import type { AlarmService, ApplicationTask, ApplicationThreadService } from '../network-scope/protocol.ts';
import { watchHeartbeat } from './watchdog.ts';

/** How long an application's `stop` may take. Another member cannot take over before it has ended. */
export const APPLICATION_STOP_MS = 2000;
/** How long an ended thread gets to close its sockets, which its successor may want. One in a system call never does. */
const EXIT_MS = 1000;

export type ThreadTask = Omit<ApplicationTask, 'memory'> & { memory: Omit<ApplicationTask['memory'], 'census'> };

/** A thread with one application's module loaded in it. It runs the application at most once. */
export class ApplicationThread {
  /** Resolves when the thread is over: to the cause, unless it was told to end. */
  readonly ended: Promise<Error | undefined>;
  readonly #ended = Promise.withResolvers<Error | undefined>();
  readonly #worker: Worker;
  readonly #channel: Channel<ApplicationThreadService>;
  readonly #task: ThreadTask;
  readonly #open = new Set<(error: Error) => void>();
  #end: Error | undefined;

  /** `entry` is the module that calls `runApplicationThread`. */
  constructor(entry: URL, task: ThreadTask, alarms: AlarmService) {
    const census = new Census();
    const { workerTimeoutMs } = task.settings;
    const workerData: ApplicationTask = { ...task, memory: { ...task.memory, census: census.memory } };
    this.ended = this.#ended.promise;
    this.#task = task;
    this.#worker = new Worker(entry, { name: 'application', workerData });
    this.#worker.on('error', (error) => this.end(new Error(withPlaces(error), { cause: error })));
    this.#worker.on('exit', (code) => this.end(new Error(`the thread of ${task.file} ended with status ${code}`)));
    // A Worker sends and receives exactly as a port does.
    this.#channel = new Channel(this.#worker as unknown as MessagePort, alarms);
    const stuck = `${task.file} was stuck for ${workerTimeoutMs} ms (worker-timeout); it may be looping`;
    void this.ended.then(watchHeartbeat(census, workerTimeoutMs, () => this.end(new Error(stuck))));
  }

  /** A failure ends the thread. */
  async load(): Promise<ApplicationInfo> {
    const { file, settings } = this.#task;
    const tooSlow = `--app: ${file} did not load within ${settings.workerTimeoutMs} ms (worker-timeout)`;
    try {
      await this.call('ready');
      return await inTime(settings.workerTimeoutMs, this.call('load'), tooSlow);
    } catch (error) {
      this.end(error as Error);
      throw error;
    }
  }

  /** Fails once the thread is over. */
  call<Method extends Exclude<keyof ApplicationThreadService, 'useDatastore' | 'attach'>>(
    method: Method,
    ...args: Parameters<ApplicationThreadService[Method]>
  ): Promise<Awaited<ReturnType<ApplicationThreadService[Method]>>> {
    if (this.#end !== undefined) return Promise.reject(this.#end);
    return new Promise((resolve, reject) => {
      this.#open.add(reject);
      const answer = this.#channel.call(method, ...(args as never));
      void answer.then(resolve as never, reject).then(() => this.#open.delete(reject));
    });
  }

  hand(method: 'useDatastore' | 'attach', port: MessagePort): void {
    if (this.#end !== undefined) {
      port.close();
      return;
    }
    this.#channel.transfer(port).notify(method, port);
    this.#channel.flush();
  }

  /** Lets the application stop, then ends the thread. */
  async stop(): Promise<void> {
    await within(APPLICATION_STOP_MS, this.call('stop')).catch(() => {});
    this.end();
    await this.ended;
  }

  end(cause?: Error): void {
    if (this.#end !== undefined) return;
    this.#end = cause ?? new Error('the application has stopped');
    for (const reject of this.#open) reject(this.#end);
    void within(EXIT_MS, this.#worker.terminate()).then(() => this.#ended.resolve(cause));
  }
}
