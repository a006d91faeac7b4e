/** How many devices of a worker may fetch and compile their whole config at once. The others wait their turn. */
export const MAX_LOADING_DEVICES = 4;

const waiting = new Set<() => void>();
let loading = 0;

/** A snapshot is far larger than what is kept of it, so a restart must not hold those of all devices together. */
export async function throughLoadGate(load: () => Promise<void>): Promise<void> {
  if (loading < MAX_LOADING_DEVICES) loading++;
  else await new Promise<void>((enter) => waiting.add(enter));
  try {
    await load();
  } finally {
    const [next] = waiting;
    if (waiting.delete(next)) next();
    else loading--;
  }
}
