import { setImmediate as nextTurn } from 'node:timers/promises';

const ITEMS_PER_TURN = 1000;

/** Walks a long list without holding up other requests. */
export async function forEachYielding<Item>(items: Iterable<Item>, visit: (item: Item) => void): Promise<void> {
  let visited = 0;
  for (const item of items) {
    visit(item);
    if (++visited % ITEMS_PER_TURN === 0) await nextTurn();
  }
}
