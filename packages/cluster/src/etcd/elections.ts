import type { Txn } from '@weir/etcd';
import type { Log } from '@weir/threads';
import { type Candidate, isDevice } from '../cluster.ts';
import { leastLoaded, planMoves } from './balance.ts';
import { Candidacy } from './candidacy.ts';
import type { LeasePeriod } from './membership.ts';
import { addLoad, type Claim, type Election, KEYS, type Roster } from './roster.ts';

/** How long a new device waits for its connections to the other members, so that it need not be moved later. */
const GATHER_MS = 300;
/** It waits longer while other candidacies keep arriving, since its own may be queued behind them. */
const LONGEST_GATHER_MS = 2000;
/** How long the other candidates wait for the one whose task it is to name an owner. */
const STAND_IN_MS = 3000;
/** Devices move to a member once candidates have stopped changing for this long, or it has stood for `STEADY_MS`. */
const QUIET_MS = 2000;
const STEADY_MS = 10_000;
/** Each move costs its switch a reconciliation. */
const MOVES_PER_ROUND = 250;

interface Release {
  /** The revision of the claim. Once a release has been decided on, that claim is never acted on again. */
  claim: number;
  to?: string;
}

/** Compares the devices connected here with the roster: tells their candidates, and works out what to write to etcd. */
export class Elections {
  readonly #roster: Roster;
  readonly #log: Log;
  readonly #wake: () => void;
  readonly #candidacies = new Map<string, Candidacy>();
  readonly #releases = new Map<string, Release>();
  /** Devices that may need a write, and since when they have. */
  readonly #unsettled = new Map<string, number>();
  #period: LeasePeriod | undefined;

  /** `wake` asks for a call to `writes`. */
  constructor(roster: Roster, log: Log, wake: () => void) {
    this.#roster = roster;
    this.#log = log;
    this.#wake = wake;
  }

  get settled(): boolean {
    return this.#unsettled.size === 0;
  }

  campaign(device: string, candidate: Candidate): () => void {
    this.#withdraw(device);
    const candidacy = new Candidacy(device, candidate, this.#log, () => this.review(device));
    this.#candidacies.set(device, candidacy);
    queueMicrotask(() => this.review(device));
    return () => {
      if (this.#candidacies.get(device) === candidacy) this.#withdraw(device);
    };
  }

  /** Without a lease period, resolves once every candidate has yielded. */
  async setPeriod(period: LeasePeriod | undefined): Promise<void> {
    this.#period = period;
    for (const device of new Set([...this.#candidacies.keys(), ...this.#roster.devices.keys()])) this.review(device);
    await Promise.all(this.#candidacies.values().map(({ yielded }) => yielded));
  }

  /** Tells the device's candidate whether it is the owner. */
  review(device: string): void {
    const candidacy = this.#candidacies.get(device);
    const owner = this.#roster.devices.get(device)?.owner;
    const period = this.#period;
    if (this.#releases.get(device)?.claim !== owner?.revision) this.#releases.delete(device);

    if (period !== undefined && owner?.lease === period.lease && !this.#releases.has(device)) {
      candidacy?.own(owner.revision, Math.max(owner.revision, period.revision));
    } else if (candidacy?.state !== 'new' || owner !== undefined || period === undefined) {
      // A new candidate for a vacant device hears nothing until the election is decided.
      candidacy?.yield();
    }
    if (period === undefined) return;
    this.#unsettled.getOrInsert(device, performance.now());
    this.#wake();
  }

  /** Up to `limit` transactions, each of which changes a key if its conditions hold. */
  writes(limit: number): Txn[] {
    const self = this.#period?.lease;
    if (self === undefined) {
      this.#unsettled.clear();
      return [];
    }
    // Candidacies go first: were this member's to lag, the others would be given more than their share.
    const writes: Txn[] = [];
    const listed: [device: string, since: number][] = [];
    for (const entry of this.#unsettled) {
      const write = this.#listing(entry[0], self);
      if (write === undefined) listed.push(entry);
      else if (writes.push(write) === limit) return writes;
    }
    const loads = new Map(this.#roster.loads);
    for (const [device, since] of listed) {
      const write = this.#owning(device, self, loads, since);
      if (write === 'settled') this.#unsettled.delete(device);
      else if (write !== 'wait' && writes.push(write) === limit) break;
    }
    return writes;
  }

  /** Begins to hand devices to members that own fewer. */
  rebalance(): void {
    const { members, loads, devices, candidatesChangedAt } = this.#roster;
    const counts = Array.from(members.keys(), (lease) => loads.get(lease) ?? 0);
    if (this.#releases.size > 0 || Math.max(...counts) - Math.min(...counts) < 2) return;
    const now = performance.now();
    const moves = planMoves(devices, (since) => now - candidatesChangedAt > QUIET_MS || now - since > STEADY_MS)
      .filter(({ from }) => from === this.#period?.lease)
      .slice(0, MOVES_PER_ROUND);
    if (moves.length > 0) this.#log.info({ devices: moves.length }, 'handing devices to members that own fewer');
    for (const { device, to } of moves) this.#release(device, to);
  }

  #withdraw(device: string): void {
    if (this.#candidacies.delete(device)) this.#release(device);
  }

  #release(device: string, to?: string): void {
    const owner = this.#roster.devices.get(device)?.owner;
    if (owner !== undefined && owner.lease === this.#period?.lease) {
      this.#releases.set(device, { claim: owner.revision, to });
    }
    this.review(device);
  }

  /** Makes etcd list this member as a candidate exactly while the device is connected here. */
  #listing(device: string, self: string): Txn | undefined {
    const connected = this.#candidacies.has(device);
    if (connected === (this.#roster.devices.get(device)?.candidates.has(self) ?? false)) return undefined;
    const key = KEYS.candidate(self, device);
    if (connected) return { when: [{ key, revision: 0 }], run: [{ put: key, value: '', lease: self }] };
    return { when: [{ key, lease: self }], run: [{ remove: key }] };
  }

  #owning(device: string, self: string, loads: Map<string, number>, since: number): Txn | 'wait' | 'settled' {
    const candidacy = this.#candidacies.get(device);
    const election = this.#roster.devices.get(device);
    if (election === undefined) return 'settled';
    if (election.owner === undefined) return candidacy ? this.#fill(device, election, self, loads, since) : 'settled';
    if (election.owner.lease !== self) return 'settled';
    if (candidacy === undefined && !this.#releases.has(device)) this.#release(device);
    if (!this.#releases.has(device)) return 'settled';
    return candidacy?.state === 'yielding' ? 'wait' : this.#handOver(device, election, election.owner);
  }

  /** One candidate names the owner, so that a burst of vacant devices is shared out by a single count. */
  #fill(
    device: string,
    { candidates }: Election,
    self: string,
    loads: Map<string, number>,
    since: number,
  ): Txn | 'wait' {
    const now = performance.now();
    const { members, candidatesChangedAt } = this.#roster;
    const gathered =
      candidates.size >= members.size ||
      now - candidatesChangedAt > GATHER_MS ||
      now - Math.min(...candidates.values()) > LONGEST_GATHER_MS;
    const inCharge = candidates.keys().every((lease) => self <= lease) || now - since > STAND_IN_MS;
    if (!gathered || !inCharge) return 'wait';
    const winner = leastLoaded(candidates.keys(), loads) ?? self;
    addLoad(loads, winner, Number(isDevice(device)));
    return assign(device, 0, winner);
  }

  #handOver(device: string, { candidates }: Election, { revision }: Claim): Txn {
    const to = this.#releases.get(device)?.to;
    if (to !== undefined && candidates.has(to)) return assign(device, revision, to);
    return { when: [{ key: KEYS.owner(device), revision }], run: [{ remove: KEYS.owner(device) }] };
  }
}

/** Replaces the claim written at `revision`, provided the new owner still stands. */
function assign(device: string, revision: number, lease: string): Txn {
  return {
    when: [
      { key: KEYS.owner(device), revision },
      { key: KEYS.candidate(lease, device), lease },
    ],
    run: [{ put: KEYS.owner(device), value: '', lease }],
  };
}
