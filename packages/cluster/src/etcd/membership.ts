import { setTimeout as sleep } from 'node:timers/promises';
import type { EtcdConnection } from '@weir/etcd';
import type { Log } from '@weir/threads';
import { MEMBER_PROTOCOL } from '../cluster.ts';
import { type Lease, leaseClock } from '../lease.ts';
import { KEYS, type Registration } from './roster.ts';

const RENEWALS_PER_LEASE = 5;
/** The share of a lease that is not used: room for clocks that differ in speed and for writes on their way. */
const SAFETY_MARGIN = 0.125;
/** A lease this close to its deadline counts as lapsed, since a worker may be about to see it so. */
const LAPSE_GUARD_MS = 20;
const RETRY_MS = 100;
const REPEAT_WARNING_MS = 30_000;
/** Beyond two lease times, what etcd may take to notice an expiry. */
const EXPIRY_SLACK_MS = 1000;

export class NameTakenError extends Error {
  override readonly name = 'NameTakenError';
}

/** The right to own devices, from a renewal until the next lapse. */
export interface LeasePeriod {
  lease: string;
  /** A revision of etcd written at the period's start, so later than the terms of any lease period before. */
  revision: number;
}

export interface MembershipOptions {
  name: string;
  leaseMs: number;
  etcd: EtcdConnection;
  lease: Lease;
  log: Log;
  /** Called when `period` changes. After a lapse, no lease period begins until the promise has resolved. */
  onChange(): Promise<void>;
}

/** Holds this member's name and lease in etcd, and keeps the local deadline ahead of etcd's. */
export class Membership {
  period: LeasePeriod | undefined;
  readonly #options: MembershipOptions;
  readonly #key: string;
  readonly #stop = new AbortController();
  #registration = '';
  #leaseId: string | undefined;
  #deadline = 0;
  #lapse: NodeJS.Timeout | undefined;
  #yielded: Promise<void> = Promise.resolve();
  #warnedAt = Number.NEGATIVE_INFINITY;

  constructor(options: MembershipOptions) {
    this.#options = options;
    this.#key = KEYS.member(options.name);
  }

  /** Resolves at the first lease period, however long etcd is out of reach. */
  async start(url: string): Promise<void> {
    this.#registration = JSON.stringify({ url, protocol: MEMBER_PROTOCOL } satisfies Registration);
    while (this.period === undefined && !this.#stop.signal.aborted) {
      try {
        await this.#renew();
      } catch (error) {
        if (error instanceof NameTakenError || (error as NodeJS.ErrnoException).code === 'unusable') throw error;
        await this.#report(error as Error);
      }
    }
    void this.#keep();
  }

  /** Ends the right to write at once, and then the lease, which frees all this member's keys in one step. */
  async leave(): Promise<void> {
    this.#stop.abort();
    clearTimeout(this.#lapse);
    this.period = undefined;
    this.#options.lease.holdUntil(0);
    if (this.#leaseId !== undefined) await this.#options.etcd.revoke(this.#leaseId);
  }

  async #keep(): Promise<void> {
    while (!this.#stop.signal.aborted) {
      const due = leaseClock() + this.#options.leaseMs / RENEWALS_PER_LEASE;
      try {
        await this.#renew();
        if (this.period !== undefined) await this.#pause(due - leaseClock());
      } catch (error) {
        await this.#report(error as Error);
      }
    }
  }

  async #renew(): Promise<void> {
    const { etcd, lease: local, log, name } = this.#options;
    this.#leaseId ??= await this.#join();
    const lease = this.#leaseId;
    const resuming = this.period === undefined;

    // etcd counts from when the renewal reaches it, which is after this.
    const askedAt = leaseClock();
    const renewal = await etcd.keepAlive(lease);
    const check = await etcd.txn({
      when: [{ key: this.#key, lease }],
      run: [resuming ? { put: this.#key, value: this.#registration, lease } : { get: this.#key }],
    });
    if (this.#stop.signal.aborted) return;
    if (renewal.seconds === 0 || !check.succeeded) {
      this.#end('its lease in etcd has ended');
      await this.#yielded;
      await etcd.revoke(lease);
      this.#leaseId = undefined;
      return;
    }
    // A deposed etcd leader may still answer renewals. The check needed a quorum, so it has the true term.
    if (renewal.raftTerm !== check.raftTerm) return this.#renew();

    if (resuming) await this.#yielded;
    else if (leaseClock() > this.#deadline - LAPSE_GUARD_MS) this.#end('its lease was not renewed in time');
    const deadline = askedAt + renewal.seconds * 1000 * (1 - SAFETY_MARGIN);
    const lapsedMeanwhile = !resuming && this.period === undefined;
    if (lapsedMeanwhile || deadline - LAPSE_GUARD_MS < leaseClock() || this.#stop.signal.aborted) return;

    this.#deadline = deadline;
    local.holdUntil(deadline);
    clearTimeout(this.#lapse);
    this.#lapse = setTimeout(() => this.#end('its lease was not renewed in time'), deadline - leaseClock());
    if (!resuming) return;
    this.period = { lease, revision: check.revision };
    this.#warnedAt = Number.NEGATIVE_INFINITY;
    log.info({ member: name, leaseSeconds: renewal.seconds }, 'joined the cluster');
    void this.#options.onChange();
  }

  #end(reason: string): void {
    if (this.period === undefined) return;
    this.period = undefined;
    this.#options.lease.holdUntil(0);
    this.#options.log.warn({ member: this.#options.name, reason }, 'this member gives up its devices');
    this.#yielded = this.#options.onChange();
  }

  /** A name that is taken may be a dead process's. Its lease then ends soon, and a live one's does not. */
  async #join(): Promise<string> {
    const { etcd, name, leaseMs } = this.#options;
    let refuseAt: number | undefined;
    for (;;) {
      const holder = (await etcd.txn({ run: [{ get: this.#key }] })).replies[0].keys.at(0);
      if (holder === undefined) {
        const lease = await etcd.grant(Math.ceil(leaseMs / 1000));
        const { succeeded, replies } = await etcd.txn({
          when: [{ key: this.#key, revision: 0 }],
          run: [{ put: this.#key, value: this.#registration, lease }],
          otherwise: [{ get: this.#key }],
        });
        if (succeeded || replies[0].keys[0].lease === lease) return lease;
      } else {
        const { url }: Registration = JSON.parse(holder.value.toString());
        refuseAt ??= leaseClock() + 2000 * (await etcd.leaseLength(holder.lease)) + EXPIRY_SLACK_MS;
        if (leaseClock() > refuseAt) {
          throw new NameTakenError(`a running member at ${url} is named "${name}" already; give each its own --name`);
        }
      }
      await this.#pause(RETRY_MS);
    }
  }

  async #report({ message }: Error): Promise<void> {
    if (leaseClock() - this.#warnedAt > REPEAT_WARNING_MS && !this.#stop.signal.aborted) {
      this.#warnedAt = leaseClock();
      this.#options.log.warn({ member: this.#options.name, reason: message }, 'cannot hold a place in the cluster');
    }
    await this.#pause(RETRY_MS);
  }

  async #pause(ms: number): Promise<void> {
    await sleep(Math.max(0, ms), undefined, { signal: this.#stop.signal }).catch(() => {});
  }
}
