import { longestLife } from '../entries/content.ts';
import { type Compiled, type Item, isInvalid, itemsOf, nameOf } from '../entries/item.ts';
import type { EntryName } from '../entries/names.ts';
import { needsWrite } from '../plan/planner.ts';
import type { Slot, SwitchError } from '../plan/slot.ts';
import { AGE_SLACK_MS, EXPIRED } from './reading.ts';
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
const SEVERITY: EntryState[] = ['installed', 'expired', 'pending', 'failed'];

/** An entry that makes several flows is as well off as the worst of them. */
export function verdictOf(table: SlotTable, compiled: Compiled, now: number): Verdict {
  if (isInvalid(compiled)) return { state: 'failed', reason: compiled.problem };
  if (!Array.isArray(compiled)) return itemVerdict(table, compiled, now);
  return itemsOf(compiled)
    .map((item) => itemVerdict(table, item, now))
    .reduce((worst, next) => (SEVERITY.indexOf(next.state) > SEVERITY.indexOf(worst.state) ? next : worst));
}

function itemVerdict(table: SlotTable, item: Item, now: number): Verdict {
  const slot = table.shelves[item.kind].slots.get(item.key);
  if (!slot?.wanted) return PENDING;
  if (slot.wanted !== item) {
    return { state: 'failed', reason: `it has the same table, priority and match as flow '${slot.wanted.id}'` };
  }
  if (slot.setback) return setbackVerdict(slot);
  if (needsWrite(slot)) return PENDING;
  if (item.kind === 'flow' && now - slot.since > longestLife(item.content) + AGE_SLACK_MS) {
    return { state: 'expired', reason: EXPIRED.reason };
  }
  return slot.spelling.type === 'own' ? RESPELLED : INSTALLED;
}

function setbackVerdict({ setback }: Slot): Verdict {
  const error = setback?.type === 'refused' ? setback.error : undefined;
  return {
    state: setback?.type === 'expired' ? 'expired' : 'failed',
    reason: setback?.reason,
    ...(error && { error }),
  };
}

/** The status of an entry that config has lost, but that the switch will not part with. */
export function stuckStatus(slot: Slot, item: Item): EntryStatus {
  const verdict = setbackVerdict(slot);
  return {
    ...nameOf(item),
    ...verdict,
    reason: `a version that is gone from config is still on the switch: ${verdict.reason}`,
  };
}
