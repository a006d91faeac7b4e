import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

// V8 sizes each heap as if it had the machine to itself. Weir has one in every thread, so it keeps them tighter.

/** Long enough for the other threads to have finished their start. */
const AFTER_START_MS = 500;

/** Gives the threads that start afterwards a small young heap, and the means to `releaseStartupMemory`. */
export function prepareHeaps(): void {
  setUnlessGiven('max-semi-space-size', 8);
  setFlagsFromString('--expose-gc');
}

/** Loading code leaves a thread megabytes of garbage, which an idle one would keep for good. */
export function releaseStartupMemory(): void {
  setTimeout(() => {
    // The main thread's own context is older than the flag.
    const collect: NodeJS.GCFunction | undefined = globalThis.gc ?? runInNewContext('globalThis.gc');
    collect?.({ type: 'major', execution: 'sync', flavor: 'last-resort' });
  }, AFTER_START_MS).unref();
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
