import type { Item } from '../entries/item.ts';
import { type Reference, referenceKind } from '../entries/references.ts';
import { removalFlagChanged } from './retirement.ts';
import type { Slot } from './slot.ts';
import { sortIntoWaves } from './waves.ts';

/** `sentAt` is filled in when it goes out. */
export type Write = { action: 'add' | 'update'; slot: Slot; item: Item; sentAt?: number };
export type Change = Write | { action: 'remove'; slot: Slot };

export interface Plan {
  /** The changes of a stage may run in any order; a barrier separates the stages. None is empty. */
  stages: Change[][];
  /** Wanted entries that cannot be sent yet, and why. */
  held: Map<Slot, string>;
  /** The kinds of the groups and meters that something uses, but that neither config nor the switch has. */
  dangling: Set<'group' | 'meter'>;
}

/** What the planner needs to know beyond the slots it is given. */
export interface Surroundings {
  find(reference: Reference): Slot | undefined;
  /** Whether the switch will not list entries of this kind, so that any may be there. */
  isBlind(kind: Slot['kind']): boolean;
  /** Whether an entry that config does not hold has to go. */
  isDisposable(slot: Slot): boolean;
}

/** How many groups of a cycle a status names. */
const CYCLE_NAMES = 8;

/**
 * Plans what makes the slots equal to config: groups in waves with the meters, then flows, and only then removals, in
 * the opposite order. It looks at nothing but these slots and the groups they lead to, and changes nothing.
 */
export function plan(slots: Iterable<Slot>, surroundings: Surroundings): Plan {
  return new Planner(surroundings).plan(slots);
}

export function needsWrite({ wanted, actual, retired }: Slot): boolean {
  if (!wanted) return false;
  return actual !== wanted.content || (retired !== undefined && removalFlagChanged(retired, wanted));
}

class Planner {
  readonly #surroundings: Surroundings;
  readonly #held: Plan['held'] = new Map();
  readonly #dangling: Plan['dangling'] = new Set();
  /** The groups and meters that this plan writes. */
  readonly #written = new Set<Slot>();

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings;
  }

  plan(slots: Iterable<Slot>): Plan {
    const writes: Record<Slot['kind'], Write[]> = { flow: [], group: [], meter: [] };
    const removals: Record<Slot['kind'], Change[]> = { flow: [], group: [], meter: [] };
    for (const slot of slots) {
      if (slot.setback) continue;
      if (slot.wanted && needsWrite(slot)) {
        writes[slot.kind].push({ action: slot.actual === undefined ? 'add' : 'update', slot, item: slot.wanted });
      } else if (!slot.wanted && this.#mayBeThere(slot) && this.#surroundings.isDisposable(slot)) {
        removals[slot.kind].push({ action: 'remove', slot });
      }
    }

    for (const { slot } of writes.meter) this.#written.add(slot);
    const [firstGroups = [], ...laterGroups] = this.#writeWaves(writes.group);
    const flows = writes.flow.filter((write) => this.#admit(write));
    const [firstRemovals = [], ...laterRemovals] = this.#removalWaves(removals.group);
    const stages = [
      [...firstGroups, ...writes.meter],
      ...laterGroups,
      flows,
      removals.flow,
      [...removals.meter, ...firstRemovals],
      ...laterRemovals,
    ];
    return { stages: stages.filter((stage) => stage.length > 0), held: this.#held, dangling: this.#dangling };
  }

  #mayBeThere(slot: Slot): boolean {
    return slot.actual !== undefined || this.#surroundings.isBlind(slot.kind);
  }

  /** Children first, also through groups that stay as they are, so that no step makes a loop on the switch. */
  #writeWaves(writes: Write[]): Change[][] {
    if (writes.length === 0) return [];
    const bySlot = new Map(writes.map((write) => [write.slot, write]));
    const childrenOf = (slot: Slot): Slot[] =>
      this.#slots(slot.wanted?.uses ?? (this.#surroundings.isDisposable(slot) ? [] : slot.uses));
    const { waves, cyclic } = sortIntoWaves(bySlot.keys(), childrenOf);
    for (const [slot, cycle] of cyclic) {
      if (bySlot.has(slot)) this.#held.set(slot, describeCycle(cycle));
    }
    return waves.map((wave) => {
      const admitted = wave.flatMap((slot) => bySlot.get(slot) ?? []).filter((write) => this.#admit(write));
      for (const { slot } of admitted) this.#written.add(slot);
      return admitted;
    });
  }

  /** Parents first, by what the groups hold on the switch. */
  #removalWaves(removals: Change[]): Change[][] {
    if (removals.length === 0) return [];
    const bySlot = new Map(removals.map((removal) => [removal.slot, removal]));
    const childrenOf = (slot: Slot): Slot[] =>
      this.#slots(slot.actual ? slot.uses : (slot.retired?.item.uses ?? [])).filter((child) => bySlot.has(child));
    const { waves, cyclic } = sortIntoWaves(bySlot.keys(), childrenOf);
    const ordered = [[...cyclic.keys()], ...waves.reverse()].filter((wave) => wave.length > 0);
    return ordered.map((wave) => wave.flatMap((slot) => bySlot.get(slot) ?? []));
  }

  #slots(references: readonly Reference[]): Slot[] {
    return references.flatMap((reference) => this.#surroundings.find(reference) ?? []);
  }

  /** Holds the write back unless all it uses will be on the switch by then. */
  #admit({ slot, item }: Write): boolean {
    for (const reference of item.uses) {
      const obstacle = this.#obstacle(reference);
      if (obstacle === undefined) continue;
      this.#held.set(slot, obstacle);
      return false;
    }
    return true;
  }

  #obstacle(reference: Reference): string | undefined {
    const used = this.#surroundings.find(reference);
    if (used?.wanted) return used.actual !== undefined || this.#written.has(used) ? undefined : notInstalled(reference);
    if (used && this.#mayBeThere(used)) {
      return this.#surroundings.isDisposable(used) ? `it uses ${reference}, which is not in config` : undefined;
    }
    if (this.#surroundings.isBlind(referenceKind(reference))) return undefined;
    this.#dangling.add(referenceKind(reference));
    return `it uses ${reference}, which is neither in config nor on the switch`;
  }
}

export function notInstalled(reference: Reference): string {
  return `it uses ${reference}, which could not be installed`;
}

function describeCycle(cycle: Slot[]): string {
  const names = cycle.slice(0, CYCLE_NAMES).map((slot) => slot.key);
  if (cycle.length > CYCLE_NAMES) names.push('...');
  return `it depends on a cycle of groups: ${[...names, cycle[0].key].join(' -> ')}`;
}
