import type { Log } from '@weir/threads';
import type { HistoryRecord } from '../history/types.ts';
import type { Limits } from '../limits.ts';
import type { Store } from '../sqlite/store.ts';
import type { WriteQueue } from './write-queue.ts';

const AGE_CHECK_MS = 60_000;
const LOGGED_NODES = 10;
export const CHANGE_MESSAGE = 'config changed';

/**
 * Logs each transaction, and keeps history within its age and size. Pruning is a write like any other, so all members
 * hold the same history even if their clocks or settings differ.
 */
export function keepHistory(store: Store, writes: WriteQueue, limits: Limits, log: Log): () => void {
  let pruning = false;

  async function prune(): Promise<void> {
    if (pruning) return;
    pruning = true;
    const findExcess = (): number | undefined =>
      store.history.excess(limits.historyBytes, Date.now() - limits.historyAgeMs, store.revision);
    try {
      for (let revision = findExcess(); revision !== undefined; revision = findExcess()) {
        await writes.submit([{ op: 'prune', revision }]);
      }
    } catch {
      // Whatever refuses this write refuses all others and is reported as a fault. The next check tries again.
    }
    pruning = false;
  }

  store.on('recorded', (record) => {
    log.info(logFields(record), CHANGE_MESSAGE);
    if (store.history.bytes > limits.historyBytes) void prune();
  });
  void prune();
  const timer = setInterval(prune, Math.min(AGE_CHECK_MS, limits.historyAgeMs)).unref();
  return () => clearInterval(timer);
}

function logFields({ revision, user, address, action, target, nodes }: HistoryRecord): object {
  const total = (count: 'added' | 'changed' | 'removed'): number => nodes.reduce((sum, each) => sum + each[count], 0);
  const counts = { added: total('added'), changed: total('changed'), removed: total('removed') };
  const named = nodes.slice(0, LOGGED_NODES).map(({ node }) => node);
  const moreNodes = nodes.length - named.length || undefined;
  return { revision, user, address, action, target, ...counts, nodes: named, moreNodes };
}
