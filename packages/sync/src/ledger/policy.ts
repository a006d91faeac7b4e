import { cookieOf } from '../entries/content.ts';
import { type Reference, referenceId } from '../entries/references.ts';
import type { Surroundings } from '../plan/planner.ts';
import { hadCookie } from '../plan/retirement.ts';
import type { Slot } from '../plan/slot.ts';
import type { SlotTable } from './slot-table.ts';

/** What becomes of entries that config never held. */
export interface ForeignPolicy {
  /** Whether they are removed, apart from those spared below and the groups and meters that those use. */
  exclusive: boolean;
  sparesCookie(cookie: bigint): boolean;
  sparesGroup(id: number): boolean;
  sparesMeter(id: number): boolean;
}

export const KEEP_FOREIGN: ForeignPolicy = {
  exclusive: false,
  sparesCookie: () => false,
  sparesGroup: () => false,
  sparesMeter: () => false,
};

/** The table under a policy, as the planner sees it. Good for one plan. */
export class PolicyView implements Surroundings {
  readonly #table: SlotTable;
  readonly #policy: ForeignPolicy;
  #usedBySpared: Set<string> | undefined;

  constructor(table: SlotTable, policy: ForeignPolicy) {
    this.#table = table;
    this.#policy = policy;
  }

  find(reference: Reference): Slot | undefined {
    return this.#table.find(reference);
  }

  isBlind(kind: Slot['kind']): boolean {
    return this.#table.shelves[kind].blind;
  }

  isDisposable(slot: Slot): boolean {
    if (slot.retired) {
      // A spared flow may have taken the place of the one that config lost.
      const isOther = slot.kind === 'flow' && !!slot.actual && !hadCookie(slot.retired, slot.actual);
      return !(isOther && this.#isSpared(slot));
    }
    if (!this.#policy.exclusive || !slot.holdsForeign || this.#isSpared(slot)) return false;
    if (slot.kind === 'flow' || !this.#table.isUsed(slot)) return true;
    this.#usedBySpared ??= this.#findUsedBySpared();
    return !this.#usedBySpared.has(slot.key);
  }

  #isSpared({ kind, key, actual }: Slot): boolean {
    if (kind === 'flow') return !!actual && this.#policy.sparesCookie(cookieOf(actual));
    return kind === 'group' ? this.#policy.sparesGroup(referenceId(key)) : this.#policy.sparesMeter(referenceId(key));
  }

  #findUsedBySpared(): Set<Reference> {
    const used = new Set<Reference>();
    for (const { slots } of Object.values(this.#table.shelves)) {
      for (const slot of slots.values()) {
        if (slot.foreign && slot.uses.length > 0 && this.#isSpared(slot)) for (const use of slot.uses) used.add(use);
      }
    }
    for (const reference of used) for (const use of this.find(reference)?.uses ?? []) used.add(use);
    return used;
  }
}
