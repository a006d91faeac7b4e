import type { Item } from '../entries/item.ts';
import { type Reference, referenceKind } from '../entries/references.ts';
import type { Slot } from '../slot/slot.ts';
import { type Hold, holdOf, isOccupied, observedOf, tombstoneOf, usesOf } from '../slot/state.ts';
import { sortIntoWaves } from './waves.ts';

/** `sentAt` is filled in when it goes out. */
export type SlotWrite = { action: 'add' | 'update'; slot: Slot; item: Item; sentAt?: number };
/** `makesWay` marks the delete of a flow that the switch cannot replace in place. Its add follows. */
export type SlotRemoval = { action: 'remove'; slot: Slot; makesWay?: boolean };
/** One flow-mod, group-mod or meter-mod. */
export type SlotMod = SlotWrite | SlotRemoval;

export interface Plan {
  /** The mods of a stage may run in any order; a barrier separates the stages. None is empty. */
  stages: SlotMod[][];
  /** Wanted entries that cannot be sent yet, and why. */
  blocked: Map<Slot, string>;
  /** Unwanted entries that have to stay for now, and why. */
  held: Map<Slot, Hold>;
  /** Slots whose tombstone has nothing to remove. */
  moot: Slot[];
  /** The kinds of the groups and meters that something uses, but that neither config nor the switch has. */
  dangling: Set<'group' | 'meter'>;
}

/** The slots that will have been written and emptied by the time a removal goes out. */
export interface Outlook {
  written: Pick<ReadonlySet<Slot>, 'has'>;
  removed: Pick<ReadonlySet<Slot>, 'has'>;
}

/** What the planner needs to know beyond the slots it is given. */
export interface Surroundings {
  find(reference: Reference): Slot | undefined;
  /** Whether the switch will not list entries of this kind, so that any may be there. */
  isBlind(kind: Slot['kind']): boolean;
  /** Whether what the slot holds is an old version of a config entry, or a foreign entry that the policy removes. */
  isUnwanted(slot: Slot): boolean;
  /** Whether config still has the entry whose old version the slot holds. */
  isConfigured(slot: Slot): boolean;
  /** Why an unwanted entry may not be removed, if anything speaks against it. */
  holdOn(slot: Slot, outlook: Outlook): Hold | undefined;
}

/** How many groups of a cycle a status names. */
const CYCLE_NAMES = 8;

/**
 * Plans what makes the slots equal to config: groups in waves with the meters, then flows, and only then removals, in
 * the opposite order. It looks at nothing but these slots and those they lead to, and changes nothing.
 */
export function plan(slots: Iterable<Slot>, surroundings: Surroundings): Plan {
  return new Planner(surroundings).plan(slots);
}

class Planner {
  readonly #surroundings: Surroundings;
  readonly #plan: Omit<Plan, 'stages'> = { blocked: new Map(), held: new Map(), moot: [], dangling: new Set() };
  /** The groups and meters that this plan writes, and its flows too once there is a removal to judge. */
  readonly #written = new Set<Slot>();
  readonly #removed = new Set<Slot>();

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings;
  }

  plan(slots: Iterable<Slot>): Plan {
    const writes: Record<Slot['kind'], SlotWrite[]> = { flow: [], group: [], meter: [] };
    const unwanted: Record<Slot['kind'], Slot[]> = { flow: [], group: [], meter: [] };
    for (const slot of slots) {
      const { state } = slot;
      if (state.tag === 'pending') {
        const isNew = state.observed.type === 'absent' || needsDeleteFirst(slot);
        writes[slot.kind].push({ action: isNew ? 'add' : 'update', slot, item: state.item });
      } else if (!holdOf(state) && state.tag !== 'unverified' && state.tag !== 'deleted') {
        if (this.#mayBeThere(slot) && this.#surroundings.isUnwanted(slot)) unwanted[slot.kind].push(slot);
        else if (tombstoneOf(state)) this.#plan.moot.push(slot);
      }
    }

    for (const { slot } of writes.meter) this.#written.add(slot);
    const [firstGroups = [], ...laterGroups] = this.#writeWaves(writes.group);
    const flows = writes.flow.filter((write) => this.#admit(write));
    const makingWay = flows.flatMap(({ slot }): SlotMod[] =>
      needsDeleteFirst(slot) ? [{ action: 'remove', slot, makesWay: true }] : [],
    );
    if (Object.values(unwanted).some((some) => some.length > 0)) for (const { slot } of flows) this.#written.add(slot);
    const flowRemovals = this.#removals(unwanted.flow);
    const meterRemovals = this.#removals(unwanted.meter);
    const [firstRemovals = [], ...laterRemovals] = this.#removalWaves(unwanted.group);
    const stages = [
      [...firstGroups, ...writes.meter],
      ...laterGroups,
      makingWay,
      flows,
      flowRemovals,
      [...meterRemovals, ...firstRemovals],
      ...laterRemovals,
    ];
    return { ...this.#plan, stages: stages.filter((stage) => stage.length > 0) };
  }

  #mayBeThere(slot: Slot): boolean {
    return isOccupied(slot.state) || this.#surroundings.isBlind(slot.kind);
  }

  /** Children first, also through groups that stay as they are, so that no step makes a loop on the switch. */
  #writeWaves(writes: SlotWrite[]): SlotMod[][] {
    if (writes.length === 0) return [];
    const bySlot = new Map(writes.map((write) => [write.slot, write]));
    const childrenOf = (slot: Slot): Slot[] =>
      this.#slots(slot.item?.uses ?? (this.#isLeaving(slot) ? [] : usesOf(slot.state)));
    const { waves, cyclic } = sortIntoWaves(bySlot.keys(), childrenOf);
    for (const [slot, cycle] of cyclic) {
      if (bySlot.has(slot)) this.#plan.blocked.set(slot, describeCycle(cycle));
    }
    return waves.map((wave) => {
      const admitted = wave.flatMap((slot) => bySlot.get(slot) ?? []).filter((write) => this.#admit(write));
      for (const { slot } of admitted) this.#written.add(slot);
      return admitted;
    });
  }

  /** Parents first, by what the groups hold on the switch, so that a parent that stays keeps its children. */
  #removalWaves(slots: Slot[]): SlotMod[][] {
    if (slots.length === 0) return [];
    const candidates = new Set(slots);
    const childrenOf = ({ state }: Slot): Slot[] => {
      const uses = observedOf(state).type === 'present' ? usesOf(state) : (tombstoneOf(state)?.item.uses ?? []);
      return this.#slots(uses).filter((child) => candidates.has(child));
    };
    const { waves, cyclic } = sortIntoWaves(slots, childrenOf);
    // The groups of a cycle use each other, so they can only go together.
    for (const slot of cyclic.keys()) this.#removed.add(slot);
    return [[...cyclic.keys()], ...waves.reverse()]
      .map((wave) => this.#removals(wave))
      .filter((wave) => wave.length > 0);
  }

  #removals(slots: Slot[]): SlotMod[] {
    const removals: SlotMod[] = [];
    const outlook = { written: this.#written, removed: this.#removed };
    for (const slot of slots) {
      const hold = this.#surroundings.holdOn(slot, outlook);
      if (hold) {
        this.#plan.held.set(slot, hold);
        this.#removed.delete(slot);
      } else {
        removals.push({ action: 'remove', slot });
        if (usesOf(slot.state).length > 0) this.#removed.add(slot);
      }
    }
    return removals;
  }

  #slots(references: readonly Reference[]): Slot[] {
    return references.flatMap((reference) => this.#surroundings.find(reference) ?? []);
  }

  /** Whether a group or meter is to go as soon as nothing uses it. */
  #isLeaving(slot: Slot): boolean {
    return this.#surroundings.isUnwanted(slot) && !this.#surroundings.isConfigured(slot);
  }

  /** Blocks the write unless all it uses will be on the switch by then. */
  #admit({ slot, item }: SlotWrite): boolean {
    for (const reference of item.uses) {
      const obstacle = this.#obstacle(reference);
      if (obstacle === undefined) continue;
      this.#plan.blocked.set(slot, obstacle);
      return false;
    }
    return true;
  }

  #obstacle(reference: Reference): string | undefined {
    const used = this.#surroundings.find(reference);
    if (used?.item) return isOccupied(used.state) || this.#written.has(used) ? undefined : notInstalled(reference);
    if (used && this.#mayBeThere(used)) {
      return this.#isLeaving(used) ? `it uses ${reference}, which is not in config` : undefined;
    }
    if (this.#surroundings.isBlind(referenceKind(reference))) return undefined;
    this.#plan.dangling.add(referenceKind(reference));
    return `it uses ${reference}, which is neither in config nor on the switch`;
  }
}

function needsDeleteFirst({ state }: Slot): boolean {
  const { spelling } = state.history;
  return spelling.type === 'unreplaced' && !spelling.deleted && isOccupied(state);
}

export function notInstalled(reference: Reference): string {
  return `it uses ${reference}, which could not be installed`;
}

function describeCycle(cycle: Slot[]): string {
  const names = cycle.slice(0, CYCLE_NAMES).map((slot) => slot.key);
  if (cycle.length > CYCLE_NAMES) names.push('...');
  return `it depends on a cycle of groups: ${[...names, cycle[0].key].join(' -> ')}`;
}
