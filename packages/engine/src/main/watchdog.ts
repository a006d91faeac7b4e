import { BEATS_PER_TIMEOUT, type Census } from '../counters/census.ts';

/**
 * Calls `onStuck` once a worker that has shown a heartbeat has shown none for the timeout. It counts its own checks
 * and not the time, so a pause of the whole process is not held against the worker. Returns the way to stop it.
 */
export function watchHeartbeat(census: Census, timeoutMs: number, onStuck: () => void): () => void {
  if (timeoutMs === 0) return () => {};
  let beats = 0;
  let missed = 0;
  const timer = setInterval(() => {
    missed = beats > 0 && census.beats === beats ? missed + 1 : 0;
    beats = census.beats;
    if (missed === BEATS_PER_TIMEOUT) onStuck();
  }, timeoutMs / BEATS_PER_TIMEOUT);
  return () => clearInterval(timer);
}
