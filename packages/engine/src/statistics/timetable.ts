/** Tasks by the time they are due. One timer, set for the earliest, serves them all. */
const tasksByTime = new Map<number, Set<() => void>>();
let next: { time: number; timer: NodeJS.Timeout } | undefined;

/**
 * Runs a task after the delay, rounded up to a multiple of `grainMs` on the clock, and returns the way to cancel it.
 * Tasks that fall together share a turn of the event loop, and so their messages to other threads.
 */
export function runAfter(delayMs: number, grainMs: number, task: () => void): () => void {
  const time = Math.ceil((performance.now() + delayMs) / grainMs) * grainMs;
  const tasks = tasksByTime.getOrInsertComputed(time, () => new Set()).add(task);
  if (next === undefined || time < next.time) setTimer();
  return () => {
    if (!tasks.delete(task) || tasks.size > 0 || tasksByTime.get(time) !== tasks) return;
    tasksByTime.delete(time);
    if (time === next?.time) setTimer();
  };
}

function setTimer(): void {
  clearTimeout(next?.timer);
  next = undefined;
  if (tasksByTime.size === 0) return;
  const time = tasksByTime.keys().reduce((a, b) => Math.min(a, b));
  next = { time, timer: setTimeout(runDue, Math.max(0, Math.ceil(time - performance.now())), time) };
}

/** Also runs all other overdue tasks, so that a busy worker does not fall further behind. */
function runDue(time: number): void {
  const now = Math.max(time, performance.now());
  const due = [...tasksByTime].filter(([at]) => at <= now).sort(([a], [b]) => a - b);
  for (const [at] of due) tasksByTime.delete(at);
  setTimer();
  for (const [, tasks] of due) for (const task of tasks) task();
}
