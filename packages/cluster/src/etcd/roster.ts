import type { KeyValue } from '@weir/etcd';
import { isDevice } from '../cluster.ts';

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

/** The value of a member's key. */
export interface Registration {
  url: string;
  protocol?: number;
}

export interface MemberRecord {
  lease: string;
  name: string;
  url: string;
  protocol: number;
}

/** Ownership of a device by the member with this lease, written at this revision. */
export interface Claim {
  lease: string;
  revision: number;
}

/** Who owns a device, and who could. */
export interface Election {
  owner?: Claim;
  /** For each candidate's lease, when this member first knew of it. */
  candidates: Map<string, number>;
}

/** This member's copy of the cluster's keys. */
export class Roster {
  /** By lease. */
  readonly members = new Map<string, MemberRecord>();
  readonly devices = new Map<string, Election>();
  /** How many devices each lease owns. */
  readonly loads = new Map<string, number>();
  revision = 0;
  /** When a candidate last came or went. */
  candidatesChangedAt = 0;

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
      const election = this.devices.getOrInsertComputed(subject, () => ({ candidates: new Map() }));
      if (group === 'owners') {
        this.#setOwner(subject, election, event.removed ? undefined : { lease: event.lease, revision: event.revision });
      } else {
        // The event of a removal does not carry the lease, so the key does.
        const lease = group.slice('candidates/'.length);
        if (event.removed) election.candidates.delete(lease);
        else election.candidates.getOrInsert(lease, now);
        this.candidatesChangedAt = now;
      }
      if (election.owner === undefined && election.candidates.size === 0) this.devices.delete(subject);
      touched.add(subject);
    }
    return touched;
  }

  #setMember(name: string, { value, lease, removed }: Key): void {
    for (const record of this.members.values()) if (record.name === name) this.members.delete(record.lease);
    if (removed) return;
    const { url, protocol = 1 }: Registration = JSON.parse(value.toString());
    this.members.set(lease, { lease, name, url, protocol });
  }

  #setOwner(name: string, election: Election, owner: Claim | undefined): void {
    const weight = Number(isDevice(name));
    if (election.owner !== undefined) addLoad(this.loads, election.owner.lease, -weight);
    if (owner !== undefined) addLoad(this.loads, owner.lease, weight);
    election.owner = owner;
  }
}

export function addLoad(loads: Map<string, number>, lease: string, devices: number): void {
  const load = (loads.get(lease) ?? 0) + devices;
  if (load === 0) loads.delete(lease);
  else loads.set(lease, load);
}
