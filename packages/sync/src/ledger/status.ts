import { longestLife } from '../entries/content.ts';
import { type Compiled, type Item, isInvalid } from '../entries/item.ts';
import { type EntryName, NameMap } from '../entries/names.ts';
import { AGE_SLACK_MS } from '../slot/build.ts';
import type { Slot } from '../slot/slot.ts';
import { type Failure, type Hold, holdOf, type Installed, observedOf, type SwitchError } from '../slot/state.ts';
import { candidateVersions } from './removals.ts';
import type { SlotTable } from './slot-table.ts';

export type EntryState = 'pending' | 'installed' | 'failed' | 'expired';

export interface Verdict {
  state: EntryState;
  /** Why it is not installed, or what is unusual about it. */
  reason?: string;
  /** Set when the switch refused it. */
  error?: SwitchError;
}

export interface EntryStatus extends EntryName, Verdict {}

export const PENDING: Verdict = { state: 'pending' };
const INSTALLED: Verdict = { state: 'installed' };
const RESPELLED: Verdict = { state: 'installed', reason: 'the switch lists it differently from how it was written' };
const OMITTED: Verdict = {
  state: 'installed',
  reason: 'the switch has confirmed it, but leaves it out of its listing',
};
const EXPIRED: Verdict = { state: 'expired', reason: 'the switch removed it when its timeout ran out' };
const SEVERITY: EntryState[] = ['installed', 'expired', 'pending', 'failed'];

/** An entry of which the switch holds an old version, and why that stays. */
export interface Leftover extends EntryName {
  hold: Hold;
  /** False where the switch does not list the slot. */
  isCertain: boolean;
}

/** The statuses of entries at one moment. */
export class Verdicts {
  readonly leftovers = new NameMap<Leftover>();
  readonly #table: SlotTable;
  readonly #now: number;

  constructor(table: SlotTable) {
    this.#table = table;
    this.#now = table.now();
    for (const slot of table.retries.troubled) {
      const hold = holdOf(slot.state);
      if (!hold) continue;
      const isCertain = observedOf(slot.state).type === 'present';
      for (const { item } of candidateVersions(slot)) {
        const { kind, table, id } = item;
        if (hold.type !== 'successor' || !this.leftovers.get(item)?.isCertain)
          this.leftovers.set(item, { kind, table, id, hold, isCertain });
      }
    }
  }

  /** The status of an entry that config holds. */
  of(compiled: Compiled): Verdict {
    const verdict = this.#ofCurrentVersion(compiled);
    const leftover = this.leftovers.get(Array.isArray(compiled) ? compiled[0] : compiled);
    if (!leftover) return verdict;
    if (verdict.state === 'failed')
      return { ...verdict, reason: `${verdict.reason}; the old version ${isStill(leftover)} in place` };
    return leftover.hold.type === 'successor' ? verdict : ofLeftover(leftover);
  }

  /** Whether the entry counts as installed on no newer evidence than from before this time. */
  isUncheckedSince(compiled: Compiled, time: number): boolean {
    if (isInvalid(compiled)) return false;
    if (Array.isArray(compiled)) return compiled.some((item) => this.isUncheckedSince(item, time));
    const { slots, blind, readTime } = this.#table.kinds[compiled.kind];
    if (blind || readTime >= time) return false;
    const state = slots.get(compiled.key)?.state;
    return state?.tag === 'installed' && state.item === compiled && state.since < time;
  }

  /** An entry that makes several flows is as well off as the worst of them. */
  #ofCurrentVersion(compiled: Compiled): Verdict {
    if (isInvalid(compiled)) return { state: 'failed', reason: compiled.problem };
    if (!Array.isArray(compiled)) return this.#ofItem(compiled);
    return compiled
      .map((item) => this.#ofItem(item))
      .reduce((worst, next) => (SEVERITY.indexOf(next.state) > SEVERITY.indexOf(worst.state) ? next : worst));
  }

  #ofItem(item: Item): Verdict {
    const slot = this.#table.kinds[item.kind].slots.get(item.key);
    if (!slot?.item) return PENDING;
    if (slot.item !== item) {
      return { state: 'failed', reason: `it has the same table, priority and match as flow '${slot.item.id}'` };
    }
    const { state } = slot;
    if (state.tag === 'failed') return failedBy(state.failure);
    if (state.tag === 'expired') return EXPIRED;
    if (state.tag !== 'installed') return PENDING;
    if (this.#isPastHardTimeout(slot, state)) return EXPIRED;
    const { type } = state.history.spelling;
    return type === 'own' ? RESPELLED : type === 'omitted' ? OMITTED : INSTALLED;
  }

  /** The clock shows the end of a hard timeout, unless the switch has listed the flow after that. */
  #isPastHardTimeout(slot: Slot, { item, since, history }: Installed): boolean {
    if (item.kind !== 'flow') return false;
    const end = since + longestLife(item.content) + AGE_SLACK_MS;
    const isListedLater = slot.asListed && history.spelling.type !== 'omitted' && this.#table.kinds.flow.readTime > end;
    return this.#now > end && !isListedLater;
  }
}

function isStill({ isCertain }: Leftover): string {
  return isCertain ? 'is still' : 'may still be';
}

function failedBy(cause: Failure | Exclude<Hold, { type: 'successor' }>): Verdict {
  const error = cause.type === 'refused' ? cause.error : undefined;
  return { state: 'failed', reason: cause.reason, ...(error && { error }) };
}

/** The status of an entry whose version that config lost is still on the switch. */
export function ofLeftover(leftover: Leftover): Verdict {
  const { hold } = leftover;
  const verdict: Verdict =
    hold.type === 'successor'
      ? { state: 'failed', reason: 'it may be the old version of a failed entry' }
      : failedBy(hold);
  return {
    ...verdict,
    reason: `a version that is gone from config ${isStill(leftover)} on the switch: ${verdict.reason}`,
  };
}
