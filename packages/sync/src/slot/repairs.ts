import type { Failure, History } from './state.ts';

/** An entry is repaired at once this many times in a row. */
export const PROMPT_REPAIRS = 5;
/** After that, the pause before each repair doubles from the first figure to the second. */
export const FIRST_REPAIR_PAUSE_MS = 5000;
export const MAX_REPAIR_PAUSE_MS = 3_600_000;
/** A repair that is seen to last this long ends the row. */
export const LASTING_REPAIR_MS = 60_000;

export interface Repair {
  history: History;
  /** Set if the repair has to wait. */
  pause?: Extract<Failure, { type: 'unstable' }>;
}

/** Counts one more repair. `intactAt` is when the entry was last known to be right, and `symptom` what happens to it. */
export function nextRepair(history: History, intactAt: number | undefined, now: number, symptom: string): Repair {
  const lasted = intactAt !== undefined && intactAt - history.repairedAt >= LASTING_REPAIR_MS;
  const repairs = lasted ? 1 : history.repairs + 1;
  if (repairs <= PROMPT_REPAIRS) return { history: { ...history, repairs, repairedAt: now } };
  const pauseMs = Math.min(FIRST_REPAIR_PAUSE_MS * 2 ** (repairs - PROMPT_REPAIRS - 1), MAX_REPAIR_PAUSE_MS);
  const reason = `it keeps ${symptom}; Weir waits ${pauseMs / 1000} s before it tries again`;
  const retryAt = now + pauseMs;
  return { history: { ...history, repairs, repairedAt: retryAt }, pause: { type: 'unstable', reason, retryAt } };
}
