import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

// V8 sizes each heap as if it had the machine to itself. Weir has one in every thread, so it keeps them tighter.

/** Long enough for the other threads to have finished their start. */
const AFTER_START_MS = 500;
/** A young heap has two of these. */
const SEMI_SPACE_MB = 8;
const YOUNG_HEAP_CHECK_MS = 1000;

/** Gives the threads that start afterwards a small young heap, and the means to collect garbage. */
export function prepareHeaps(): void {
  setUnlessGiven('max-semi-space-size', SEMI_SPACE_MB);
  setFlagsFromString('--expose-gc');
}

/** Loading code leaves a thread megabytes of garbage, which an idle one would keep for good. */
export function releaseStartupMemory(): void {
  setTimeout(shrinkHeap, AFTER_START_MS).unref();
}

/** The main thread is older than the limit on young heaps. A burst of connections would leave it 60 MB of one. */
export function limitOwnYoungHeap(): void {
  if (isGiven('max-semi-space-size')) return;
  setInterval(() => {
    const young = getHeapSpaceStatistics().find((space) => space.space_name === 'new_space');
    if (young && young.physical_space_size > 2 * SEMI_SPACE_MB * 2 ** 20) shrinkHeap();
  }, YOUNG_HEAP_CHECK_MS).unref();
}

/**
 * Left alone, a heap grows to four times what is live before it is collected. Call this once the threads have
 * loaded: the flag makes V8 reject cached code.
 */
export function limitHeapGrowth(): void {
  setUnlessGiven('heap-growing-percent', 50);
}

function shrinkHeap(): void {
  // The main thread's own context is older than the flag.
  const collect: NodeJS.GCFunction | undefined = globalThis.gc ?? runInNewContext('globalThis.gc');
  collect?.({ type: 'major', execution: 'sync', flavor: 'last-resort' });
}

function setUnlessGiven(flag: string, value: number): void {
  if (!isGiven(flag)) setFlagsFromString(`--${flag}=${value}`);
}

function isGiven(flag: string): boolean {
  return [...process.execArgv, process.env.NODE_OPTIONS].join(' ').replaceAll('_', '-').includes(`--${flag}`);
}
