import { setTimeout as sleep } from 'node:timers/promises';

/** Generous, because it only matters when a test is about to fail. */
export const WAIT_LIMIT_MS = 60_000;

export interface UntilOptions {
  timeout?: number;
  /** The longest pause between two tries; the first pauses are shorter. */
  interval?: number;
}

type Truthy<T> = Exclude<T, false | 0 | '' | null | undefined>;

/** Polls until `condition` gives a truthy value, and returns that value. A throw counts as "not yet". */
export async function until<T>(
  condition: () => T | Promise<T>,
  what = String(condition),
  { timeout = WAIT_LIMIT_MS, interval = 50 }: UntilOptions = {},
): Promise<Truthy<T>> {
  const deadline = performance.now() + timeout;
  for (let pause = 1; ; pause *= 2) {
    let cause: unknown;
    try {
      const value = await condition();
      if (value) return value as Truthy<T>;
    } catch (error) {
      cause = error;
    }
    if (performance.now() >= deadline) {
      const last = cause instanceof Error ? ` (last error: ${cause.message})` : '';
      throw new Error(`Waited ${timeout} ms in vain for ${what}${last}`, { cause });
    }
    await sleep(Math.min(pause, interval));
  }
}
