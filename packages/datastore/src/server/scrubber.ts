import { setTimeout } from 'node:timers/promises';
import { DamageError } from '../errors.ts';
import { ALL_NODES } from '../sqlite/damage.ts';
import { PAGE_ENTRIES } from '../sqlite/reader.ts';
import type { Store } from '../sqlite/store.ts';

/** The pause after each page of entries, which keeps the scrub to a small share of one core. */
const PAUSE_MS = 50;
const INTERVAL_MS = 24 * 3600_000;
/** What beginning on a node costs, counted in entries. */
const NODE_COST = 200;

/** Reads all config at the start and then daily, so that damage is found before a switch or a backup needs the data. */
export async function scrub(store: Store, signal: AbortSignal): Promise<void> {
  const pause = (ms: number): Promise<void> => setTimeout(ms, undefined, { signal, ref: false });
  while (!signal.aborted) {
    try {
      let entries = 0;
      for (const read of readAll(store)) {
        entries += read;
        if (entries < PAGE_ENTRIES) continue;
        entries = 0;
        await pause(PAUSE_MS);
      }
    } catch (error) {
      // A file that is lost or cannot be read for now has an alarm of its own once it is written to.
      if (error instanceof DamageError) store.reportDamage({ node: ALL_NODES, what: error.message });
    }
    await pause(INTERVAL_MS).catch(() => {});
  }
}

/** Yields how much it has read. Each node has a snapshot of its own, since an open one keeps the write-ahead log. */
function* readAll(store: Store): Generator<number> {
  store.reader.values();
  for (const node of new Set(store.reader.sections({}).map((section) => section.node))) {
    yield NODE_COST;
    using snapshot = store.snapshot();
    for (const { ids } of snapshot.runs({ node })) yield ids.length;
  }
}
