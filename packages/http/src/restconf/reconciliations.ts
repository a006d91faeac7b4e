import type { Data } from '@weir/model';

export const MAX_COUNTED_DEVICES = 65_536;

/** How often this member was asked by RPC to reconcile each device, as OpenDaylight's `reconciliation-counter`. */
export class Reconciliations {
  readonly #counters = new Map<string, Data>();

  record(node: string, succeeded: boolean, requestedAt: Date): void {
    const counter = this.#counters.get(node) ?? {
      'node-id': node.slice('openflow:'.length),
      'success-count': 0,
      'failure-count': 0,
    };
    const leaf = succeeded ? 'success-count' : 'failure-count';
    this.#counters.set(node, {
      ...counter,
      [leaf]: (counter[leaf] as number) + 1,
      'last-request-time': requestedAt.toISOString(),
    });
    const [oldest] = this.#counters.keys();
    if (this.#counters.size > MAX_COUNTED_DEVICES) this.#counters.delete(oldest);
  }

  /** Undefined before the first reconciliation. */
  describe(): Data | undefined {
    return this.#counters.size > 0 ? { 'reconcile-counter': [...this.#counters.values()] } : undefined;
  }
}
