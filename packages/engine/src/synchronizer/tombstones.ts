import { type Ledger, nameOf, type Tombstone } from '@weir/sync';
import type { DeviceContext } from '../service.ts';

/** Forgetting is a durable write, so one covers all the edits of this long. */
const FORGET_DELAY_MS = 200;
const FORGET_RETRY_MS = 5000;

/** Tells the datastore when the switch is rid of old versions of entries, so that it need not remember them. */
export class Tombstones {
  readonly #device: DeviceContext;
  readonly #ledger: Ledger;
  #hasNew = false;
  /** Those that the datastore was last told to keep. */
  #kept: Tombstone[] = [];
  #forget: (() => Promise<void>) | undefined;
  #timer: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(device: DeviceContext, ledger: Ledger) {
    this.#device = device;
    this.#ledger = ledger;
  }

  /** The datastore has recorded old versions since it was last told to forget any. */
  recorded(): void {
    this.#hasNew = true;
  }

  /** The switch has seen all of config up to this revision. */
  pushed(revision: number): void {
    if (!this.#hasNew && this.#kept.length === 0) return;
    const kept = this.#ledger.tombstones();
    if (!this.#hasNew && kept.length === this.#kept.length) return;
    this.#hasNew = false;
    this.#kept = kept;
    const { id: node, datastore } = this.#device;
    // The datastore knows an old version by its name and the revision that retired it.
    const except = kept.map(({ item, revision }) => ({ ...nameOf(item), node, revision, document: '' }));
    this.#forget = () => datastore.config.forgetRetired(node, revision, except);
    this.#schedule(FORGET_DELAY_MS);
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#flush();
  }

  #schedule(delayMs: number): void {
    if (!this.#closed) this.#timer ??= setTimeout(() => void this.#flush(), delayMs);
  }

  async #flush(): Promise<void> {
    const forget = this.#forget;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#forget = undefined;
    try {
      await forget?.();
    } catch (error) {
      this.#device.log.debug({ reason: (error as Error).message }, 'retired entries could not be forgotten yet');
      this.#forget ??= forget;
      this.#schedule(FORGET_RETRY_MS);
    }
  }
}
