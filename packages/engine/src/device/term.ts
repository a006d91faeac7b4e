import { CONFIG_FLAG, TRAITS, type Version, WHOLE_PACKET } from '@weir/openflow';
import { within } from '@weir/threads';
import type { Logger } from 'pino';
import type { Publisher } from '../application/publisher.ts';
import type { DeviceControl } from '../control/device-control.ts';
import { DeviceError } from '../errors.ts';
import type { RequestQueue } from '../requests/queue.ts';
import type { Requester } from '../requests/requester.ts';
import type { Requests } from '../requests/types.ts';
import type { ApplicationEntries, Service } from '../service.ts';
import { createProgramming, type Programming, runFlatBatch } from '../synchronizer/index.ts';
import type { Precedence } from '../synchronizer/precedence.ts';
import type { DeviceEnvironment } from './environment.ts';
import type { InventoryEntry } from './inventory.ts';
import { becomeMaster, lacksRoles } from './role.ts';
import { ServiceStack } from './service-stack.ts';

/** How long a departing owner waits for the switch to confirm what has been sent. */
export const FLUSH_MS = 1000;

export interface TermParts {
  environment: DeviceEnvironment;
  log: Logger;
  inventory: InventoryEntry;
  queue: RequestQueue;
  requests: Requester;
  publisher: Publisher;
  applicationEntries: ApplicationEntries;
  precedence: Precedence;
  /** False from the moment that the device leaves this term, which is before the term has stopped. */
  isCurrent(): boolean;
  /** Whether the switch has granted this connection a role before. */
  hasRoles: boolean;
}

/** One period of owning a device: its services, from start to stop. */
export class Term {
  /** Set once the role is taken. */
  programming: Programming | undefined;
  readonly #number: bigint;
  readonly #parts: TermParts;
  readonly #stack: ServiceStack;
  readonly #over = new AbortController();
  #starting: Promise<void> | undefined;
  #servesCalls = false;

  constructor(number: bigint, parts: TermParts) {
    this.#number = number;
    this.#parts = parts;
    this.#stack = new ServiceStack((service, err) => parts.log.error({ err, service }, 'a service failed to stop'));
  }

  get over(): boolean {
    return this.#over.signal.aborted;
  }

  /** Undefined unless the RPC service runs. It is made for each call, since most devices get none. */
  control(): DeviceControl | undefined {
    return this.#servesCalls && this.programming ? this.#controlOver(this.programming.control) : undefined;
  }

  start(): Promise<void> {
    this.#starting = this.#stack.start(this.#services(), this.#over.signal);
    return this.#starting;
  }

  /** Stops the services. If the term was not cut short, pending writes are confirmed first. */
  async stop(cause: DeviceError): Promise<void> {
    if (!this.#servesCalls) this.cutShort(cause);
    await this.#starting?.catch(() => {});
    await this.#stack.stop();
    this.cutShort(cause);
  }

  /** Nothing more is written from here on, and open requests fail. */
  cutShort(cause: DeviceError): void {
    if (this.over) return;
    this.#over.abort(cause);
    this.#servesCalls = false;
    this.#parts.requests.end(cause);
    this.#parts.queue.failAll(cause);
  }

  *#services(): Generator<Service> {
    const { environment, inventory, queue, requests, publisher, log, applicationEntries, precedence } = this.#parts;
    const { id, epoch, version, features, groupFeatures, meterFeatures } = inventory.record;
    yield {
      name: 'device',
      start: () => inventory.update({ owned: true }),
      stop: async () => {
        if (!this.over) await within(FLUSH_MS, queue.settled(), undefined);
        inventory.update({ owned: false });
      },
    };
    yield { name: 'role', start: () => this.#takeRole(), stop: () => inventory.update({ role: 'pending' }) };

    const { datastore, compiler, nextAlienNumber, settings } = environment;
    const recordGap = (gap: string): void => inventory.recordGap(gap);
    const device = { id, epoch, version, features, groupFeatures, meterFeatures };
    const programming = createProgramming(
      {
        ...device,
        requests,
        datastore,
        compiler,
        applicationEntries,
        log,
        nextAlienNumber,
        recordGap,
        alarm: (kind, message) => environment.alarm(kind, id, message),
        clearAlarm: (kind) => environment.clearAlarm(kind, id),
      },
      settings,
      precedence,
    );
    this.programming = programming;
    yield* programming.services;
    yield {
      name: 'RPC',
      start: () => {
        this.#servesCalls = true;
      },
      stop: () => {
        this.#servesCalls = false;
      },
    };
    // Applications start once config is in, since only then can they be kept off its flows. The device closes the
    // publisher itself, so that they fall silent before anything else is stopped.
    const open = (): void => void (this.#parts.isCurrent() && publisher.open());
    yield { name: 'applications', start: () => void programming.configLoaded.then(open), stop: () => {} };
  }

  async #takeRole(): Promise<void> {
    const { environment, inventory, queue, requests, hasRoles } = this.#parts;
    if (TRAITS[queue.version].roles) {
      try {
        await becomeMaster(requests, this.#number, () => environment.lease.held);
      } catch (error) {
        // A connection that was made a slave stays one, so there the failure has to end the term.
        if (hasRoles || !lacksRoles(error)) throw error;
        inventory.recordGap(`roles: ${error.message}`);
      }
    }
    const config = { type: 'setConfig', flags: CONFIG_FLAG.FRAG_NORMAL, missSendLength: WHOLE_PACKET } as const;
    queue.output.send(config, queue.version, 0);
    // Whoever sees the device listed may count on it being set up.
    queue.output.flush();
    inventory.update({ role: 'master' });
  }

  #controlOver(programming: Programming['control']): DeviceControl {
    const { inventory, requests, queue } = this.#parts;
    return {
      summary: () => programming.summary(),
      status: (query) => programming.status(query),
      settle: (revision, query, timeoutMs) => programming.settle(revision, query, timeoutMs),
      preview: (entries, options) => programming.preview(entries, options),
      flowStatistics: (request, store) => programming.flowStatistics(request, store),
      renew: (revision, query) => programming.renew(revision, query),
      readFlows: () => programming.readFlows(),
      refreshStatistics: () => programming.refreshStatistics(),
      nameFlow: (flow, id) => programming.nameFlow(flow, id),
      reconcile: async () => {
        // Only an operator's request takes the role back from a controller outside the cluster; Weir never fights one.
        if (inventory.record.role === 'slave') await this.#takeRole();
        return await programming.reconcile();
      },
      version: async () => queue.version,
      request: (message) => requests.request(message),
      ...writesThrough(requests, queue.version),
      applicationEntries: async ({ cookies, groups, meters }) => ({
        cookies: cookies.filter((cookie) => this.#parts.applicationEntries.hasCookie(cookie)),
        groups: groups.filter((id) => this.#parts.applicationEntries.hasGroup(id)),
        meters: meters.filter((id) => this.#parts.applicationEntries.hasMeter(id)),
      }),
    };
  }
}

export function writesThrough(requests: Requests, version: Version): Pick<DeviceControl, 'batch' | 'change'> {
  return {
    batch: (batch) => runFlatBatch(requests, version, batch),
    async change(messages) {
      const [failure] = await requests.changeAll(messages);
      if (failure !== undefined) throw failure.error;
    },
  };
}

export function notOwner(id: string): DeviceError {
  return new DeviceError('not-owner', `this member does not own ${id}, or has just stopped owning it`);
}
