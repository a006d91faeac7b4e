const COLLECT_AFTER_BYTES = 2 * 1024 * 1024;

let spentBytes = 0;

/**
 * Counts buffers that this thread is done with, and has them freed now and then. V8 frees a buffer in its next
 * collection, and a thread that makes few objects besides lets 64 MB of them pile up before it needs one. Without
 * `--expose-gc` this does nothing.
 */
export function noteSpentBuffers(bytes: number): void {
  spentBytes += bytes;
  if (spentBytes < COLLECT_AFTER_BYTES) return;
  spentBytes = 0;
  globalThis.gc?.({ type: 'minor' });
}
