import { Worker } from 'node:worker_threads';
import { MAX_INPUT_LENGTH } from './mutate.ts';

export interface Campaign {
  /** The URL of a module whose default export is a Target. */
  module: string;
  runs: number;
  seed: number;
  /** How long one input may take. */
  hangMs?: number;
}

export interface Tally {
  accepted: number;
  refused: number;
}

export type Outcome = Tally & { fault?: { reason: string; input: Uint8Array } };

/** Memory that both threads see, so that the input is still known after the worker has hung or died. */
export interface Progress {
  /** Indexed by COUNTER. */
  counters: Float64Array;
  input: Uint8Array;
}

export const COUNTER = { ACCEPTED: 0, REFUSED: 1, INPUT_LENGTH: 2 } as const;

const HANG_MS = 20_000;
/** The heap on which a parser runs out of memory. */
const HEAP_LIMIT_MB = 256;

/** Runs one target in a thread of its own, until the runs are done or an input crashes it, hangs it or exhausts it. */
export async function fuzz(campaign: Campaign, onProgress: (tally: Tally) => void = () => {}): Promise<Outcome> {
  const counters = new Float64Array(new SharedArrayBuffer(3 * Float64Array.BYTES_PER_ELEMENT));
  const progress: Progress = { counters, input: new Uint8Array(new SharedArrayBuffer(MAX_INPUT_LENGTH)) };
  const tally = (): Tally => ({ accepted: counters[COUNTER.ACCEPTED], refused: counters[COUNTER.REFUSED] });
  const worker = new Worker(new URL('worker.ts', import.meta.url), {
    workerData: { campaign, progress },
    resourceLimits: { maxOldGenerationSizeMb: HEAP_LIMIT_MB },
  });

  const { promise, resolve } = Promise.withResolvers<string | undefined>();
  const { hangMs = HANG_MS } = campaign;
  let watchdog: NodeJS.Timeout | undefined;
  worker.once('message', () => {
    let seen = 0;
    watchdog = setInterval(() => {
      const done = counters[COUNTER.ACCEPTED] + counters[COUNTER.REFUSED];
      if (done === seen) resolve(`No answer within ${hangMs} ms`);
      else onProgress(tally());
      seen = done;
    }, hangMs);
  });
  worker.once('error', (error: Error) => resolve(error?.stack ?? String(error)));
  worker.once('exit', (code) => resolve(code === 0 ? undefined : `The thread exited with ${code}`));

  const reason = await promise;
  clearInterval(watchdog);
  await worker.terminate();
  if (reason === undefined) return tally();
  return { ...tally(), fault: { reason, input: progress.input.slice(0, counters[COUNTER.INPUT_LENGTH]) } };
}
