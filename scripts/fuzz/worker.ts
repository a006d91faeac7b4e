import { getHeapStatistics } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import { type Campaign, COUNTER, type Progress } from './campaign.ts';
import { Mutator } from './mutate.ts';
import type { Target } from './target.ts';

/** Buffers lie outside the heap and its limit. One input may not add this much to them. */
const MAX_BUFFER_GROWTH = 64 * 2 ** 20;

const { campaign, progress } = workerData as { campaign: Campaign; progress: Progress };
const target: Target = (await import(campaign.module)).default;
const mutator = new Mutator(await target.seeds(), target.tokens ?? [], campaign.seed);
// Most inputs end in a refusal, and a deep stack trace is most of what one costs.
Error.stackTraceLimit = 4;
parentPort?.postMessage('ready');

let external = getHeapStatistics().external_memory;
for (let run = 0; run < campaign.runs; run++) {
  const input = mutator.next();
  target.repair?.(input);
  progress.input.set(input);
  progress.counters[COUNTER.INPUT_LENGTH] = input.length;
  try {
    const result = target.run(input);
    if (result instanceof Promise) await result;
    progress.counters[COUNTER.ACCEPTED]++;
  } catch (error) {
    if (!target.isRefusal(error)) throw error;
    progress.counters[COUNTER.REFUSED]++;
  }
  const before = external;
  external = getHeapStatistics().external_memory;
  if (external - before > MAX_BUFFER_GROWTH)
    throw new Error(`One input allocated ${external - before} bytes of buffers`);
}
