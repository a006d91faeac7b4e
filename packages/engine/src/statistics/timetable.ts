interface Departure {
  timer: NodeJS.Timeout;
  tasks: Set<() => void>;
}

const departures = new Map<number, Departure>();

/**
 * Runs a task after the delay, rounded up to a multiple of `grainMs` on the clock, and returns the way to cancel it.
 * Tasks that fall together share a timer and a turn of the event loop, and so their messages to other threads.
 */
export function runAfter(delayMs: number, grainMs: number, task: () => void): () => void {
  const now = performance.now();
  const time = Math.ceil((now + delayMs) / grainMs) * grainMs;
  const { timer, tasks } = departures.getOrInsertComputed(time, () => ({
    timer: setTimeout(depart, Math.ceil(time - now), time),
    tasks: new Set(),
  }));
  tasks.add(task);
  return () => {
    if (!tasks.delete(task) || tasks.size > 0) return;
    clearTimeout(timer);
    departures.delete(time);
  };
}

function depart(time: number): void {
  const tasks = departures.get(time)?.tasks ?? new Set();
  departures.delete(time);
  for (const task of tasks) task();
  tasks.clear();
}
