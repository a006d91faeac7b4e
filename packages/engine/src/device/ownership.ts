import { TRAITS } from '@weir/openflow';
import type { Logger } from 'pino';
import { DeviceHandle, type HandleParts } from '../application/device-handle.ts';
import { EntryLedger } from '../application/entries.ts';
import { GuardedRequests } from '../application/guarded-requests.ts';
import { Publisher } from '../application/publisher.ts';
import type { Connection } from '../connection/connection.ts';
import type { Caller, DeviceControl } from '../control/device-control.ts';
import type { DropReason } from '../counters/counters.ts';
import { DeviceError } from '../errors.ts';
import type { RequestQueue } from '../requests/queue.ts';
import { Requester } from '../requests/requester.ts';
import type { Programming } from '../synchronizer/index.ts';
import { Precedence } from '../synchronizer/precedence.ts';
import type { DeviceEnvironment } from './environment.ts';
import type { InventoryEntry } from './inventory.ts';
import { becomeSlave, lacksRoles } from './role.ts';
import { notOwner, Term, writesThrough } from './term.ts';

export interface OwnershipParts {
  environment: DeviceEnvironment;
  log: Logger;
  connection: Connection;
  queue: RequestQueue;
  device: Pick<HandleParts, 'id' | 'version' | 'features' | 'ports'>;
  onMalformed(error: unknown): void;
}

/** What is made ready for a term before it starts, so that events can wait for it. */
interface PreparedTerm {
  requests: Requester;
  publisher: Publisher;
  precedence: Precedence;
}

type State =
  | ({ name: 'undecided' } & PreparedTerm)
  | ({ name: 'owner'; term: Term } & PreparedTerm)
  | { name: 'standby'; requests: Requester }
  | { name: 'closed'; cause: DeviceError };

/** Follows the cluster's decisions about one device: a term while this member owns it, the slave role otherwise. */
export class Ownership {
  /** Where the device's messages go; undefined while another member owns it. */
  publisher: Publisher | undefined;
  readonly #parts: OwnershipParts;
  readonly #ledger: EntryLedger;
  #state: State;
  /** Settles when the device can say whether it serves calls. */
  #decided: PromiseWithResolvers<void> = Promise.withResolvers();
  #waitingCalls = 0;
  /** The last term's stop, which the next must not overtake. */
  #stopped: Promise<void> = Promise.resolve();
  #hasRoles = false;

  constructor(parts: OwnershipParts) {
    this.#parts = parts;
    this.#ledger = new EntryLedger(parts.environment.applications.declaredCookies);
    this.#state = { name: 'undecided', ...this.#prepare() };
  }

  async gain(number: bigint, inventory: InventoryEntry): Promise<void> {
    const before = this.#state;
    if (before.name === 'closed' || before.name === 'owner') return;
    if (before.name === 'standby') {
      before.requests.end(new DeviceError('not-owner', 'the slave role is no longer wanted'));
      this.#decided = Promise.withResolvers();
    }
    const { environment, log, queue, connection } = this.#parts;
    const { requests, publisher, precedence } = before.name === 'undecided' ? before : this.#prepare();
    const applicationEntries = this.#ledger;
    const parts = { environment, log, inventory, queue, requests, publisher, applicationEntries, precedence };
    const term = new Term(number, {
      ...parts,
      isCurrent: () => this.publisher === publisher,
      hasRoles: this.#hasRoles,
    });
    const decided = this.#decided;
    this.#state = { name: 'owner', term, requests, publisher, precedence };
    try {
      await this.#stopped;
      await term.start();
    } catch (error) {
      if (term.over) return;
      if (environment.lease.held) connection.close((error as Error).message);
      else this.leaseLapsed(inventory);
    } finally {
      decided.resolve();
    }
  }

  /** Resolves once nothing more will be written as the owner. */
  async standBy(inventory: InventoryEntry): Promise<void> {
    if (this.#state.name === 'closed' || this.#state.name === 'standby') return await this.#stopped;
    const { device, queue, environment, connection } = this.#parts;
    const wasOwner = this.#state.name === 'owner';
    const standby: State = { name: 'standby', requests: new Requester(queue) };
    await this.#leave(standby, notOwner(device.id), environment.lease.held);
    if (wasOwner) queue.output.flush();
    // What the socket still holds would go out after another member has taken over.
    if (wasOwner && queue.output.unsentBytes > 0) connection.destroy('ownership ended with writes unsent');
    else void this.#becomeSlave(standby, inventory);
  }

  /** The lease ran out before the cluster could say so. The device stops at once and stands for election again. */
  leaseLapsed(inventory: InventoryEntry): void {
    if (this.#state.name !== 'owner') {
      if (this.#state.name === 'standby') this.#parts.queue.failAll(notOwner(inventory.record.id));
      return;
    }
    const { id, epoch } = inventory.record;
    this.#state.term.cutShort(notOwner(id));
    void this.standBy(inventory).then(() => this.#parts.environment.campaign(id, epoch));
  }

  /** With `flush`, pending writes are confirmed first. */
  close(cause: DeviceError, flush: boolean): Promise<void> {
    return this.#leave({ name: 'closed', cause }, cause, flush);
  }

  /** The synchronizer and poller, while there are any. */
  get programming(): Programming | undefined {
    return this.#state.name === 'owner' ? this.#state.term.programming : undefined;
  }

  /** Calls that come while the device is starting wait here, and go on in the order they came. */
  async control(caller: Caller): Promise<DeviceControl> {
    const { device, environment } = this.#parts;
    if (this.#waitingCalls >= environment.settings.maxOpenRequests) {
      throw new DeviceError('quota', `${this.#waitingCalls} calls are already waiting for ${device.id} to start`);
    }
    this.#waitingCalls++;
    await this.#decided.promise;
    if (caller === 'application') await this.programming?.configLoaded;
    this.#waitingCalls--;
    const state = this.#state;
    if (state.name === 'closed') throw state.cause;
    const control = state.name === 'owner' && state.term.control();
    if (!control) throw notOwner(device.id);
    if (caller === 'operator') return control;
    const guarded = writesThrough(new GuardedRequests(state.requests, state.precedence), device.version);
    return {
      ...control,
      change: (messages) => guarded.change(messages.map((message) => this.#ledger.claim(message))),
      batch: (batch) => guarded.batch(this.#ledger.claimBatch(batch)),
    };
  }

  #prepare(): PreparedTerm {
    const { environment, queue, device, onMalformed } = this.#parts;
    const requests = new Requester(queue);
    const overrideListeners = environment.applications.topics.listeners('flow-override');
    const precedence: Precedence = new Precedence(device.version, {
      entries: this.#ledger,
      listen: () => overrideListeners.length > 0,
      overridden: (change, flow) => publisher.announce('flow-override', { change, flow }),
      tableMissRemoved: () => publisher.announce('table-miss-removed'),
    });
    const handle = new DeviceHandle({
      ...device,
      queue,
      requests: new GuardedRequests(requests, precedence),
      guard: precedence,
      ledger: this.#ledger,
    });
    const publisher = new Publisher(handle, environment, onMalformed);
    this.publisher = publisher;
    return { requests, publisher, precedence };
  }

  #leave(next: State, cause: DeviceError, flush: boolean): Promise<void> {
    const before = this.#state;
    const reason: DropReason = next.name === 'closed' ? 'disconnected' : 'not-owner';
    this.#state = next;
    this.publisher?.close(reason);
    this.publisher = undefined;
    this.#decided.resolve();
    if (before.name === 'owner') {
      if (!flush) before.term.cutShort(cause);
      this.#stopped = this.#stopped.then(() => before.term.stop(cause));
    } else if (before.name !== 'closed') {
      before.requests.end(cause);
    }
    return this.#stopped;
  }

  async #becomeSlave(standby: State & { name: 'standby' }, inventory: InventoryEntry): Promise<void> {
    if (this.#state !== standby) return;
    try {
      if (TRAITS[this.#parts.device.version].roles) await becomeSlave(standby.requests);
      this.#hasRoles = TRAITS[this.#parts.device.version].roles;
    } catch (error) {
      if (lacksRoles(error)) inventory.recordGap(`roles: ${error.message}`);
    }
    if (this.#state === standby) inventory.update({ role: 'slave' });
  }
}
