import type { KeyValue } from '@weir/etcd';

/** A key as a listing or a watch gives it. Only a watch reports removals. */
type Key = KeyValue & { removed?: boolean };

export const ROOT = 'cluster/';
/** Every key is on the lease of the member it speaks of, and that lease's id stands for the member. */
export const KEYS = {
  member: (name: string): string => `${ROOT}members/${name}`,
  candidate: (lease: string, device: string): string => `${ROOT}candidates/${lease}/${device}`,
  owner: (device: string): string => `${ROOT}owners/${device}`,
};
const KEY_PATTERN = /^cluster\/(members|candidates\/[^/]+|owners)\/(.*)$/s;

export interface Registration {
  url: string;
}

export interface Seat {
  lease: string;
  name: string;
  url: string;
}

export interface Claim {
  lease: string;
  revision: number;
}

export interface Contest {
  owner?: Claim;
  /** For each candidate's lease, when this member first knew of it. */
  candidates: Map<string, number>;
}

/** This member's copy of the cluster's keys. */
export class Roster {
  /** By lease. */
  readonly members = new Map<string, Seat>();
  readonly devices = new Map<string, Contest>();
  /** How many devices each lease owns. */
  readonly loads = new Map<string, number>();
  revision = 0;
  /** When a candidate last came or went. */
  stirredAt = 0;

  /** Takes the keys for the whole state. Gives the devices that may have changed. */
  load(keys: Key[], revision: number): Set<string> {
    const known = [...this.devices.keys()];
    this.members.clear();
    this.devices.clear();
    this.loads.clear();
    const touched = this.apply(keys);
    this.revision = revision;
    return touched.union(new Set(known));
  }

  /** Gives the devices that changed. */
  apply(events: Key[]): Set<string> {
    const touched = new Set<string>();
    const now = performance.now();
    for (const event of events) {
      this.revision = event.revision;
      const [, group, subject] = KEY_PATTERN.exec(event.key) ?? [];
      if (group === undefined) continue;
      if (group === 'members') {
        this.#setMember(subject, event);
        continue;
      }
      const contest = this.devices.getOrInsertComputed(subject, () => ({ candidates: new Map() }));
      if (group === 'owners') {
        this.#setOwner(contest, event.removed ? undefined : { lease: event.lease, revision: event.revision });
      } else {
        // The event of a removal does not carry the lease, so the key does.
        const lease = group.slice('candidates/'.length);
        if (event.removed) contest.candidates.delete(lease);
        else contest.candidates.getOrInsert(lease, now);
        this.stirredAt = now;
      }
      if (contest.owner === undefined && contest.candidates.size === 0) this.devices.delete(subject);
      touched.add(subject);
    }
    return touched;
  }

  #setMember(name: string, { value, lease, removed }: Key): void {
    for (const seat of this.members.values()) if (seat.name === name) this.members.delete(seat.lease);
    if (!removed) this.members.set(lease, { lease, name, url: (JSON.parse(value.toString()) as Registration).url });
  }

  #setOwner(contest: Contest, owner: Claim | undefined): void {
    if (contest.owner !== undefined) addLoad(this.loads, contest.owner.lease, -1);
    if (owner !== undefined) addLoad(this.loads, owner.lease, 1);
    contest.owner = owner;
  }
}

export function addLoad(loads: Map<string, number>, lease: string, devices: number): void {
  const load = (loads.get(lease) ?? 0) + devices;
  if (load === 0) loads.delete(lease);
  else loads.set(lease, load);
}
