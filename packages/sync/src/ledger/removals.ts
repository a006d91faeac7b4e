// The one place that decides whether an entry may leave the switch.
import type { FlowMod, Version } from '@weir/openflow';
import { cookieOf } from '../entries/content.ts';
import { type Item, isInvalid, itemsOf, unpack } from '../entries/item.ts';
import { overlap } from '../entries/overlap.ts';
import { type Reference, referenceId } from '../entries/references.ts';
import { flowIn } from '../plan/messages.ts';
import type { Outlook, Surroundings } from '../plan/planner.ts';
import type { Slot } from '../slot/slot.ts';
import { type Hold, isOccupied, observedOf, tombstoneOf } from '../slot/state.ts';
import { hadCookie, type Tombstone, versionsOf } from '../slot/tombstone.ts';
import type { Claims } from './claims.ts';
import { lacksRoom } from './retries.ts';
import type { SlotTable } from './slot-table.ts';

/** What becomes of entries that config never held. */
export interface ForeignPolicy {
  /** Whether they are removed, apart from those spared and the groups and meters that are in use. */
  exclusive: boolean;
  spared: {
    hasCookie(cookie: bigint): boolean;
    hasGroup(id: number): boolean;
    hasMeter(id: number): boolean;
  };
}

export const KEEP_FOREIGN: ForeignPolicy = {
  exclusive: false,
  spared: { hasCookie: () => false, hasGroup: () => false, hasMeter: () => false },
};

const AWAITS_SUCCESSOR: Hold = { type: 'successor' };

/** The versions that the slot's entry on the switch may be: those with its content, or else all. */
export function candidateVersions(slot: Slot): Tombstone[] {
  const versions = versionsOf(tombstoneOf(slot.state));
  if (versions.length < 2) return versions;
  const observed = observedOf(slot.state);
  const equal = versions.filter(({ item }) => observed.type === 'present' && item.content === observed.content);
  return equal.length > 0 ? equal : versions;
}

/** The slots under a policy, as the planner sees them. Good for one plan or one stage. */
export class Removals implements Surroundings {
  readonly #table: SlotTable;
  readonly #claims: Claims;
  readonly #policy: ForeignPolicy;
  #unlistedContents: Set<string> | undefined;

  constructor(table: SlotTable, claims: Claims, policy: ForeignPolicy) {
    this.#table = table;
    this.#claims = claims;
    this.#policy = policy;
  }

  find(reference: Reference): Slot | undefined {
    return this.#table.find(reference);
  }

  isBlind(kind: Slot['kind']): boolean {
    return this.#table.kinds[kind].blind;
  }

  isUnwanted(slot: Slot): boolean {
    const { state } = slot;
    const tombstone = tombstoneOf(state);
    const observed = observedOf(state);
    if (tombstone) {
      // A spared flow may have taken the place of the one that config lost.
      const isOther = slot.kind === 'flow' && observed.type === 'present' && !hadCookie(tombstone, observed.content);
      return !(isOther && this.#isSpared(slot, observed.content));
    }
    if (!this.#policy.exclusive || state.tag !== 'foreign' || state.observed.listing === undefined) return false;
    return !this.#isSpared(slot, state.observed.content) && !this.#mayBeOwnWrite(state.observed.content);
  }

  isConfigured(slot: Slot): boolean {
    const tombstone = tombstoneOf(slot.state);
    return tombstone !== undefined && this.#claims.entries.get(tombstone.item) !== undefined;
  }

  holdOn(slot: Slot, outlook: Outlook): Hold | undefined {
    for (const { item } of candidateVersions(slot)) {
      if (!this.#isSuperseded(slot, item, outlook)) return AWAITS_SUCCESSOR;
    }
    if (slot.kind === 'flow') return undefined;
    for (const user of this.#table.usersOf(slot)) {
      if (outlook.removed.has(user) || outlook.written.has(user)) continue;
      // Whoever deletes a group or meter from config deletes the foreign flows that use it too, as on any switch.
      if (user.state.tag === 'foreign' && slot.state.tag !== 'foreign') continue;
      return { type: 'in-use', reason: `${describe(user)} uses it` };
    }
    return undefined;
  }

  /** Whether the entry that `old` is a version of has been deleted, is confirmed anew, or needs `old` out of the way. */
  #isSuperseded(slot: Slot, old: Item, { written }: Outlook): boolean {
    const successor = this.#claims.entries.get(old);
    if (isInvalid(successor)) return false;
    return itemsOf(successor).every((item) => {
      const home = this.#claims.slotOf(item);
      if (home?.item !== item) return false;
      const { state } = home;
      if (state.tag === 'installed' || state.tag === 'expired' || written.has(home)) return true;
      if (state.tag !== 'failed' || state.failure.type !== 'refused' || item.kind !== 'flow') return false;
      return lacksRoom(state.failure) || (state.failure.error?.code === 'OVERLAP' && this.#overlapsOnly(home, slot));
    });
  }

  /** Whether the flow in `old` is the only one that stands in the way of an item with `CHECK_OVERLAP`. */
  #overlapsOnly(home: Slot, old: Slot): boolean {
    const { version, ...wanted } = unpack(home.item as Item) as FlowMod & { version: Version };
    const overlapping = [...this.#table.kinds.flow.slots.values()].filter((other) => {
      if (other === home || other.place !== home.place || !isOccupied(other.state)) return false;
      const flow = flowIn(other, version);
      return flow === undefined || overlap(flow, wanted, version);
    });
    return overlapping.length === 1 && overlapping[0] === old;
  }

  #isSpared({ kind, key }: Slot, content: string): boolean {
    const { spared } = this.#policy;
    if (kind === 'flow') return spared.hasCookie(cookieOf(content));
    return kind === 'group' ? spared.hasGroup(referenceId(key)) : spared.hasMeter(referenceId(key));
  }

  /** A flow that the switch accepted and does not list may be there under a match that Weir cannot recognise. */
  #mayBeOwnWrite(content: string): boolean {
    this.#unlistedContents ??= new Set(
      this.#table.retries.troubled
        .values()
        .flatMap(({ state }) =>
          state.tag === 'failed' && state.failure.type === 'unlisted' ? [state.item.content] : [],
        ),
    );
    return this.#unlistedContents.has(content);
  }
}

function describe(slot: Slot): string {
  if (slot.kind !== 'flow') return slot.key;
  const old = tombstoneOf(slot.state)?.item;
  if (old) return `the old version of flow '${old.id}'`;
  return slot.item ? `flow '${slot.item.id}'` : 'a foreign flow';
}
