import type { Channel } from '@weir/threads';
import type { OperationalEvent } from '../operational/types.ts';
import type { ClientCalls } from '../protocol.ts';

interface Subscription {
  types: Set<OperationalEvent['type']>;
  batch: OperationalEvent[];
  missed: number;
}

/** One client's subscriptions to operational events. Events beyond the limit are counted instead of sent. */
export class EventFeed {
  readonly #client: Channel<ClientCalls>;
  readonly #limit: number;
  readonly #subscriptions = new Map<number, Subscription>();
  #unhandled = 0;
  #scheduled = false;

  constructor(client: Channel<ClientCalls>, limit: number) {
    this.#client = client;
    this.#limit = limit;
  }

  subscribe(id: number, types: OperationalEvent['type'][]): void {
    this.#subscriptions.set(id, { types: new Set(types), batch: [], missed: 0 });
  }

  unsubscribe(id: number): void {
    this.#unhandled -= this.#subscriptions.get(id)?.batch.length ?? 0;
    this.#subscriptions.delete(id);
  }

  handled(count: number): void {
    this.#unhandled -= count;
    this.#sendSoon();
  }

  publish(event: OperationalEvent): void {
    for (const subscription of this.#subscriptions.values()) {
      if (!subscription.types.has(event.type)) continue;
      if (this.#unhandled >= this.#limit) {
        subscription.missed++;
        continue;
      }
      if (subscription.missed > 0) this.send();
      this.#unhandled++;
      subscription.batch.push(event);
      this.#sendSoon();
    }
  }

  send(): void {
    for (const [id, subscription] of this.#subscriptions) {
      const { batch, missed } = subscription;
      if (batch.length > 0) {
        this.#client.notify('events', id, batch, 0);
        subscription.batch = [];
      }
      if (missed > 0 && this.#unhandled < this.#limit) {
        this.#client.notify('events', id, [], missed);
        subscription.missed = 0;
      }
    }
  }

  #sendSoon(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    queueMicrotask(() => {
      this.#scheduled = false;
      this.send();
    });
  }
}
