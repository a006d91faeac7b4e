import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import type { EtcdConnection } from '@weir/etcd';
import { type Log, within } from '@weir/threads';
import { type Candidate, type Cluster, type ClusterView, isDevice, type Member } from '../cluster.ts';
import { Lease } from '../lease.ts';
import { Elections } from './elections.ts';
import { Membership } from './membership.ts';
import { type MemberRecord, ROOT, Roster } from './roster.ts';

/** The shortest lease that etcd grants with its default timing. */
const DEFAULT_LEASE_MS = 2000;
/** etcd allows 128 operations in a transaction by default, counting those of one nested in it. */
const WRITES_PER_TXN = 100;
const TXNS_AT_ONCE = 10;
const RECHECK_MS = 50;
const REBALANCE_MS = 1000;
/** How long a stop waits for candidates to yield. After that the lease fences them. */
const YIELD_MS = 1000;

export interface EtcdClusterOptions {
  name: string;
  /** The cluster closes it when it stops. */
  etcd: EtcdConnection;
  leaseMs?: number;
}

export async function createEtcdCluster(options: EtcdClusterOptions, log: Log): Promise<Cluster> {
  return new EtcdCluster(options, log);
}

/** Ownership by lease: a member owns a device while the device's key in etcd is on that member's lease. */
class EtcdCluster implements Cluster {
  readonly lease: Lease = new Lease();
  readonly #name: string;
  readonly #leaseMs: number;
  readonly #etcd: EtcdConnection;
  readonly #log: Log;
  readonly #roster = new Roster();
  readonly #elections: Elections;
  readonly #membership: Membership;
  #changed = Promise.withResolvers<void>();
  #rebalancing: NodeJS.Timeout | undefined;
  #stopping: Promise<void> | undefined;

  constructor({ name, etcd, leaseMs = DEFAULT_LEASE_MS }: EtcdClusterOptions, log: Log) {
    this.#name = name;
    this.#leaseMs = leaseMs;
    this.#etcd = etcd;
    this.#log = log;
    this.#elections = new Elections(this.#roster, log, () => this.#changed.resolve());
    const onChange = (): Promise<void> =>
      this.#elections.setPeriod(this.#stopping ? undefined : this.#membership.period);
    this.#membership = new Membership({ name, leaseMs, etcd, lease: this.lease, log, onChange });
  }

  get connected(): boolean {
    return this.#membership.period !== undefined;
  }

  async start(url: string): Promise<void> {
    try {
      await this.#membership.start(url);
    } catch (error) {
      await this.stop();
      throw error;
    }
    await new Promise<void>((loaded) => void this.#follow(loaded));
    if (this.#stopping) return;
    void this.#write();
    this.#rebalancing = setInterval(() => this.#elections.rebalance(), REBALANCE_MS);
  }

  campaign(device: string, candidate: Candidate): () => void {
    return this.#elections.campaign(device, candidate);
  }

  owner(device: string): Member | undefined {
    const record = this.#roster.members.get(this.#roster.devices.get(device)?.owner?.lease ?? '');
    // While this member is cut off from etcd it owns nothing, though what it knows of the others may still be true.
    const lapsed = record?.name === this.#name && record.lease !== this.#membership.period?.lease;
    return record === undefined || lapsed ? undefined : this.#member(record);
  }

  members(): Member[] {
    const members = Array.from(this.#roster.members.values(), (record) => this.#member(record));
    return members.sort((a, b) => a.name.localeCompare(b.name));
  }

  view(): ClusterView {
    const owners: Record<string, string> = {};
    for (const device of this.#roster.devices.keys().filter(isDevice)) {
      const owner = this.owner(device);
      if (owner !== undefined) owners[device] = owner.name;
    }
    return { mode: 'etcd', self: this.#name, connected: this.connected, members: this.members(), owners };
  }

  stop(): Promise<void> {
    this.#stopping ??= this.#leave();
    return this.#stopping;
  }

  async #leave(): Promise<void> {
    clearInterval(this.#rebalancing);
    await within(YIELD_MS, this.#elections.setPeriod(undefined));
    const left = this.#membership.leave().catch((error: Error) => {
      this.#log.warn({ reason: error.message }, 'cannot hand devices over; they move when the lease runs out');
    });
    // After that long, the lease has ended by itself.
    await within(this.#leaseMs, left);
    this.#etcd.close();
    this.#changed.resolve();
  }

  #member({ name, url, lease, protocol }: MemberRecord): Member {
    return { name, url, devices: this.#roster.loads.get(lease) ?? 0, protocol };
  }

  /** Keeps the roster current. An etcd that is out of reach is the membership's to report. */
  async #follow(loaded: () => void): Promise<void> {
    while (!this.#stopping) {
      const state = await this.#etcd.txn({ run: [{ list: ROOT }] }).catch(() => undefined);
      if (state !== undefined) {
        this.#review(this.#roster.load(state.replies[0].keys, state.revision));
        loaded();
        for await (const events of this.#etcd.watch(ROOT, state.revision)) this.#review(this.#roster.apply(events));
      }
      await sleep(RECHECK_MS);
    }
    loaded();
  }

  #review(devices: Set<string>): void {
    for (const device of devices) this.#elections.review(device);
    this.#changed.resolve();
  }

  /** Sends what the elections need written. A write that fails is simply found to be needed again. */
  async #write(): Promise<void> {
    while (!this.#stopping) {
      await setImmediate();
      this.#changed = Promise.withResolvers();
      const writes = this.#elections.writes(WRITES_PER_TXN * TXNS_AT_ONCE);
      const sent = Array.from({ length: Math.ceil(writes.length / WRITES_PER_TXN) }, async (_, i) => {
        const { replies, revision } = await this.#etcd.txn({
          run: writes.slice(i * WRITES_PER_TXN, (i + 1) * WRITES_PER_TXN),
        });
        return replies.some(({ succeeded }) => succeeded) ? revision : 0;
      });
      const results = await Promise.allSettled(sent);
      const written = Math.max(0, ...results.map((result) => (result.status === 'fulfilled' ? result.value : 0)));
      if (results.some(({ status }) => status === 'rejected')) await sleep(RECHECK_MS);
      else if (written > 0) await this.#seen(written);
      else if (this.#elections.settled) await this.#changed.promise;
      else await within(RECHECK_MS, this.#changed.promise);
    }
  }

  /** The next writes are worked out from the roster, so it should hold the last ones first. */
  async #seen(revision: number): Promise<void> {
    const { period } = this.#membership;
    while (this.#roster.revision < revision && this.#membership.period === period && !this.#stopping) {
      this.#changed = Promise.withResolvers();
      await within(RECHECK_MS, this.#changed.promise);
    }
  }
}
