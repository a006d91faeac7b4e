import { setTimeout as delay } from 'node:timers/promises';
import type { MessagePort } from 'node:worker_threads';
import type { Cluster } from '@weir/cluster';
import { within } from '@weir/threads';
import type { Logger } from 'pino';
import { type ApplicationInfo, electionKey, type RouteCall, type RouteOutcome } from '../control/applications.ts';
import type { Measurement } from '../control/controller.ts';
import type { Counters } from '../counters/counters.ts';
import { figure } from '../counters/figure.ts';
import type { Alarms } from './alarms.ts';
import type { ApplicationThread } from './application-thread.ts';

/** An application that keeps failing young is started again ever more slowly, up to this. */
const LONGEST_RESTART_DELAY_MS = 5000;
const YOUNG_MS = 10_000;
/** An application that is too busy to answer in this time is left out of the figures that only it can read. */
const ANSWER_MS = 2000;

export interface NetworkApplicationParts {
  cluster: Cluster;
  alarms: Alarms;
  log: Logger;
  /** They outlive the threads. */
  counters: Counters;
  newThread(): ApplicationThread;
  datastorePort(): MessagePort;
}

/**
 * Stands for a network-scope application in the cluster, and runs it while this member is the one elected. Each term
 * has a fresh thread, which is loaded beforehand so that taking over is quick.
 */
export class NetworkApplication {
  readonly info: ApplicationInfo;
  readonly #parts: NetworkApplicationParts;
  #thread: ApplicationThread;
  #state: 'standby' | 'starting' | 'running' = 'standby';
  #isStopped = false;
  /** Resolves when it is known whether the application runs here. */
  #decided = Promise.withResolvers<void>();
  #restarts = 0;

  /** `thread` has loaded the module. */
  constructor(info: ApplicationInfo, thread: ApplicationThread, parts: NetworkApplicationParts) {
    this.info = info;
    this.#thread = thread;
    this.#parts = parts;
  }

  /** Resolves once the application runs, here or on another member. Rejects if its first start here fails. */
  async start(): Promise<void> {
    const firstTerm = this.#campaign();
    await Promise.race([this.#decided.promise, firstTerm.then((cause) => cause && Promise.reject(cause))]);
    void this.#supervise(firstTerm);
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    await this.#yield();
    this.#thread.end();
  }

  /** False, with the port untouched, if the application does not run here. */
  async attach(port: MessagePort): Promise<boolean> {
    await this.#decided.promise;
    if (this.#state === 'running') this.#thread.hand('attach', port);
    return this.#state === 'running';
  }

  async route(call: RouteCall): Promise<RouteOutcome> {
    if (this.#state !== 'running') return { type: 'elsewhere' };
    const message = `application ${this.info.name} ended before it answered`;
    return await this.#thread.call('route', call).catch(() => ({ type: 'refusal', status: 502, message }) as const);
  }

  async measure(): Promise<Measurement[]> {
    const application = this.info.name;
    const running = this.#state === 'running';
    const own = running ? await within(ANSWER_MS, this.#thread.call('measure'), []).catch(() => []) : [];
    return [
      figure('weir_application_running', 'Whether this member runs the application.', { application }, Number(running)),
      figure('weir_application_restarts_total', 'Threads of it that failed.', { application }, this.#restarts),
      ...(['backlog', 'disconnected'] as const).map((reason) => {
        const help = 'Messages from switches that did not reach an application.';
        const labels = { worker: `app:${application}`, reason };
        return figure('weir_dropped_messages_total', help, labels, this.#parts.counters.dropped(reason));
      }),
      ...own,
    ];
  }

  async #supervise(firstTerm: Promise<Error | undefined>): Promise<void> {
    const { alarms, log, newThread } = this.#parts;
    const { name } = this.info;
    for (let term = firstTerm, pause = 0; ; ) {
      const began = performance.now();
      const cause = await term;
      this.#decided.resolve();
      if (this.#isStopped) return;
      if (cause !== undefined) {
        this.#restarts++;
        log.error({ err: cause.cause ?? cause, application: name }, `application ${name} failed and is started afresh`);
        alarms.raise('application-failed', name, `application ${name} failed: ${cause.message}`);
        pause = performance.now() - began > YOUNG_MS ? 0 : Math.min(2 * pause + 50, LONGEST_RESTART_DELAY_MS);
        await delay(pause, undefined, { ref: false });
        if (this.#isStopped) return;
      }
      this.#thread = newThread();
      term = this.#thread.load().then(
        (info) => (info.name === name && info.scope === 'network' ? this.#campaign() : this.#refuseChanged()),
        (error: Error) => error,
      );
    }
  }

  #refuseChanged(): Error {
    this.#thread.end();
    return new Error('its module now has another name or scope, which takes a restart of Weir');
  }

  /** Stands for election for as long as the current thread lasts, and resolves as that thread's `ended` does. */
  async #campaign(): Promise<Error | undefined> {
    const thread = this.#thread;
    const withdraw = this.#parts.cluster.campaign(electionKey(this.info.name), {
      gain: () => void this.#run(thread),
      yield: async () => {
        this.#decided.resolve();
        await this.#yield();
      },
    });
    const cause = await thread.ended;
    this.#state = 'standby';
    withdraw();
    return cause;
  }

  async #run(thread: ApplicationThread): Promise<void> {
    if (this.#isStopped) return;
    this.#state = 'starting';
    thread.hand('useDatastore', this.#parts.datastorePort());
    try {
      await thread.call('start');
    } catch (error) {
      return thread.end(error as Error);
    }
    if (this.#state !== 'starting') return;
    this.#state = 'running';
    this.#parts.log.info({ application: this.info.name }, `application ${this.info.name} runs on this member`);
    this.#decided.resolve();
  }

  async #yield(): Promise<void> {
    if (this.#state === 'standby') return;
    this.#state = 'standby';
    await this.#thread.stop();
  }
}
