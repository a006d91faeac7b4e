import { type Ledger, nameOf } from '@weir/sync';
import type { DeviceContext } from '../service.ts';

/** Forgetting is a durable write, so one covers all the edits of this long. */
const FORGET_DELAY_MS = 200;
const FORGET_RETRY_MS = 5000;

/** Tells the datastore when the switch is rid of retired entries, so that it need not remember them. */
export class Retirements {
  readonly #device: DeviceContext;
  readonly #ledger: Ledger;
  #owed = false;
  #stuck = 0;
  #forget: (() => Promise<void>) | undefined;
  #timer: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(device: DeviceContext, ledger: Ledger) {
    this.#device = device;
    this.#ledger = ledger;
  }

  /** Config has retired something. */
  owe(): void {
    this.#owed = true;
  }

  /** The switch has seen all of config up to this revision. */
  pushed(revision: number): void {
    if (!this.#owed && this.#stuck === 0) return;
    const stuck = this.#ledger.stuck();
    if (!this.#owed && stuck.length === this.#stuck) return;
    this.#owed = false;
    this.#stuck = stuck.length;
    const { id: node, datastore } = this.#device;
    // The datastore knows a retired entry by its name and revision.
    const except = stuck.map(({ retirement: { item, revision } }) => ({
      ...nameOf(item),
      node,
      revision,
      document: '',
    }));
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
