/** How long bulk work may keep a worker before sockets and timers get their turn. */
const SLICE_MS = 4;
/** The clock is read once in this many steps. Work of fewer steps never waits. */
const STEPS_PER_CHECK = 64;

const waiting: (() => void)[] = [];
let sliceBegan: number | undefined;

/** All the bulk work of a worker shares one slice in each turn of the event loop, and takes turns at it. */
function nextTurn(): void {
  const resume = waiting.shift();
  sliceBegan = undefined;
  if (!resume) return;
  beginSlice();
  resume();
}

function beginSlice(): void {
  sliceBegan = performance.now();
  setImmediate(nextTurn);
}

function isSliceSpent(): boolean {
  if (sliceBegan !== undefined) return performance.now() - sliceBegan > SLICE_MS;
  beginSlice();
  return false;
}

/** Runs `step` for each element, letting the event loop turn whenever the slice is spent. A step may return a wait. */
export async function inSlices<T>(elements: Iterable<T>, step: (element: T, index: number) => unknown): Promise<void> {
  let index = 0;
  for (const element of elements) {
    const wait = step(element, index++);
    if (wait instanceof Promise) await wait;
    if (index % STEPS_PER_CHECK === 0 && isSliceSpent()) await new Promise<void>((resume) => waiting.push(resume));
  }
}
