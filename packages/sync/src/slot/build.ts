// Makes each state with its fields in one order, so that a million slots share a few hidden classes.
import { shortestLife } from '../entries/content.ts';
import type { Item } from '../entries/item.ts';
import type {
  Failed,
  Failure,
  Foreign,
  History,
  Installed,
  Observed,
  Pending,
  Present,
  Retired,
  Unverified,
} from './state.ts';
import type { Tombstone } from './tombstone.ts';

/** Switches count a flow's age in whole seconds, and may round either way. */
export const AGE_SLACK_MS = 1000;

export function pending(item: Item, observed: Observed, tombstone: Tombstone | undefined, history: History): Pending {
  return { tag: 'pending', history, item, observed, tombstone };
}

export function unverified(
  item: Item,
  since: number,
  cause: Unverified['cause'],
  tombstone: Tombstone | undefined,
  history: History,
): Unverified {
  return { tag: 'unverified', history, item, since, cause, tombstone };
}

export function installed(item: Item, since: number, history: History): Installed {
  return { tag: 'installed', history, item, since };
}

/** An old version that is known to be gone needs no tombstone. */
export function failed({ item, observed, tombstone, history }: Pending, failure: Failure): Failed {
  const remaining = observed.type === 'absent' ? undefined : tombstone;
  return { tag: 'failed', history, item, observed, tombstone: remaining, failure, hold: undefined };
}

export function retired(tombstone: Tombstone, observed: Observed, history: History): Retired {
  return { tag: 'retired', history, tombstone, observed, hold: undefined };
}

export function foreign(observed: Present, history: History): Foreign {
  return {
    tag: 'foreign',
    history,
    observed: observed.foreign ? observed : { ...observed, foreign: true },
    hold: undefined,
  };
}

export function unknown({ uses }: Pick<Observed, 'uses'>): Observed {
  return { type: 'unknown', uses };
}

/** Whether a flow that went onto the switch at `since` is old enough for one of its timeouts to have run out. */
export function mayHaveExpired(item: Item, since: number, now: number): boolean {
  return item.kind === 'flow' && now - since + AGE_SLACK_MS >= shortestLife(item.variant?.content ?? item.content);
}
