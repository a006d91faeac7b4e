/** Bounds the sockets and memory that one request over thousands of devices takes. */
const DEVICES_AT_ONCE = 64;

export async function forDevices<Item, Result>(
  items: Item[],
  work: (item: Item) => Promise<Result>,
  atOnce = DEVICES_AT_ONCE,
): Promise<Result[]> {
  const results: Result[] = [];
  const remaining = items.entries();
  async function lane(): Promise<void> {
    for (const [index, item] of remaining) results[index] = await work(item);
  }
  await Promise.all(Array.from({ length: Math.min(items.length, atOnce) }, lane));
  return results;
}
