import { setFlagsFromString } from 'node:v8';

// V8 sizes each heap as if it had the machine to itself. Weir has one in every thread, so it keeps them tighter.

/** Applies to the threads that start afterwards. */
export function limitYoungHeaps(): void {
  setUnlessGiven('max-semi-space-size', 8);
}

/**
 * Left alone, a heap grows to four times what is live before it is collected. Call this once the threads have
 * loaded: the flag makes V8 reject cached code.
 */
export function limitHeapGrowth(): void {
  setUnlessGiven('heap-growing-percent', 50);
}

function setUnlessGiven(flag: string, value: number): void {
  const given = [...process.execArgv, process.env.NODE_OPTIONS].join(' ').replaceAll('_', '-');
  if (!given.includes(`--${flag}`)) setFlagsFromString(`--${flag}=${value}`);
}
