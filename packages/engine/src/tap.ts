import { Writer } from '@weir/openflow';
import type { SwitchEventFilter, SwitchEventType } from './control/controller.ts';
import { typeIndex } from './counters/message-types.ts';

/** What may wait for one subscriber while it works on the batch before. Further events are counted as missed. */
export const TAP_EVENTS = 8192;
export const TAP_BYTES = 2 * 1024 * 1024;

export const EVENT_SOURCES = {
  'packet-received': 'packetIn',
  'flow-removed': 'flowRemoved',
  'port-status': 'portStatus',
  error: 'error',
  experimenter: 'experimenter',
} as const satisfies Record<SwitchEventType, string>;

/** Raw messages, back to back, with one entry in each list for each. The subscriber's thread decodes them. */
export interface EventBatch {
  frames: Uint8Array;
  nodes: string[];
  times: number[];
  connections: number[];
  missed: number;
}

class Subscription {
  readonly #types: Set<number>;
  readonly #nodes: Set<string> | undefined;
  readonly #send: (batch: EventBatch) => Promise<void>;
  readonly #frames = new Writer();
  #batch: Omit<EventBatch, 'frames'> = emptyBatch();
  #sending = false;

  constructor(filter: SwitchEventFilter, send: (batch: EventBatch) => Promise<void>) {
    this.#types = new Set(filter.types.map((type) => typeIndex(EVENT_SOURCES[type])));
    this.#nodes = filter.nodes && new Set(filter.nodes);
    this.#send = send;
  }

  offer(node: string, connection: number, type: number, bytes: Buffer, offset: number, length: number): void {
    if (!this.#types.has(type) || this.#nodes?.has(node) === false) return;
    const batch = this.#batch;
    if (batch.nodes.length >= TAP_EVENTS || this.#frames.length >= TAP_BYTES) {
      batch.missed++;
      return;
    }
    this.#frames.copy(bytes, offset, offset + length);
    batch.nodes.push(node);
    batch.times.push(Date.now());
    batch.connections.push(connection);
    if (this.#sending) return;
    this.#sending = true;
    setImmediate(() => void this.#drain());
  }

  async #drain(): Promise<void> {
    let missed = 0;
    while (this.#batch.nodes.length > 0 || missed > 0) {
      // A batch overflows at its end, so its losses are reported with the one after it.
      const batch = { ...this.#batch, frames: this.#frames.toBytes(), missed };
      missed = this.#batch.missed;
      this.#batch = emptyBatch();
      this.#frames.reset();
      await this.#send(batch).catch(() => {});
    }
    this.#sending = false;
  }
}

function emptyBatch(): Omit<EventBatch, 'frames'> {
  return { nodes: [], times: [], connections: [], missed: 0 };
}

/** Copies switches' messages to subscribers in other threads. With none, it costs the check of `active`. */
export class EventTap {
  active = false;
  readonly #subscriptions = new Set<Subscription>();

  /** One batch is sent at a time. Returns the way to unsubscribe. */
  subscribe(filter: SwitchEventFilter, send: (batch: EventBatch) => Promise<void>): () => void {
    const subscription = new Subscription(filter, send);
    this.#subscriptions.add(subscription);
    this.active = true;
    return () => {
      this.#subscriptions.delete(subscription);
      this.active = this.#subscriptions.size > 0;
    };
  }

  offer(node: string, connection: number, type: number, bytes: Buffer, offset: number, length: number): void {
    for (const subscription of this.#subscriptions) subscription.offer(node, connection, type, bytes, offset, length);
  }
}
