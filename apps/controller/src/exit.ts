import type { Worker } from 'node:worker_threads';
import { within } from '@weir/threads';

/** How long threads get to end before the process ends without them. */
export const THREAD_END_MS = 500;

/**
 * Gives a way to end the process that no thread can hold up. `process.exit` waits for every thread, and one that is
 * blocked in a system call, as when an application reads a FIFO, never ends. Call this before any thread is started.
 */
export function prepareExit(): (status: number) => Promise<never> {
  const threads = new Set<Worker>();
  process.on('worker', (thread) => {
    threads.add(thread);
    thread.once('exit', () => threads.delete(thread));
  });

  return async (status) => {
    // Their owners would take these ends for failures, and start new threads.
    const ends = Array.from(threads, (thread) => {
      thread.removeAllListeners('exit');
      return thread.terminate();
    });
    // Replacing the program ends all its threads at once, and unlike SIGKILL leaves the choice of the status.
    if (!(await within(THREAD_END_MS, Promise.all(ends)))) {
      process.execve?.(process.execPath, [process.execPath, '--eval', `process.exit(${status})`], {});
    }
    process.exit(status);
  };
}
