import { setImmediate as nextTurn } from 'node:timers/promises';

const ITEMS_PER_TURN = 1000;

/** Walks a long list without holding up other requests. */
export async function forEachYielding<Item>(items: Item[], visit: (item: Item) => void): Promise<void> {
  for (let index = 0; index < items.length; index++) {
    if (index > 0 && index % ITEMS_PER_TURN === 0) await nextTurn();
    visit(items[index]);
  }
}
