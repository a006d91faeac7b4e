import {
  type Counters,
  type DropReason,
  NOT_PUBLISHED,
  NOT_TRANSLATED,
  PUBLISHED,
  TRANSLATED_IN,
  TRANSLATED_OUT,
} from '../counters/counters.ts';
import type { DeviceHandle } from './device-handle.ts';
import type { Notification } from './events.ts';
import type { ApplicationHost } from './host.ts';
import { type Backlog, Lane } from './lane.ts';
import type { PacketReceived } from './packet-received.ts';
import type { Listener } from './topics.ts';
import type { Registration } from './translators.ts';

export interface PublisherParts {
  readonly applications: ApplicationHost;
  readonly counters: Counters;
  readonly backlog: Backlog;
}

/**
 * Translates one device's messages and publishes the results, for one term of ownership. Each application has a lane
 * of its own, so a stalled one holds up no other. Events wait in the lanes until `open`.
 */
export class Publisher {
  readonly #device: DeviceHandle;
  readonly #applications: ApplicationHost;
  readonly #counters: Counters;
  readonly #cells: Float64Array;
  readonly #translators: readonly Registration[][];
  readonly #lanes: Lane[];
  readonly #onMalformed: (error: unknown) => void;

  constructor(device: DeviceHandle, parts: PublisherParts, onMalformed: (error: unknown) => void) {
    this.#device = device;
    this.#applications = parts.applications;
    this.#counters = parts.counters;
    this.#cells = parts.counters.cells;
    this.#translators = parts.applications.translators.table(device.version);
    this.#lanes = parts.applications.subscribers.map(() => new Lane(parts.backlog));
    this.#onMalformed = onMalformed;
    this.announce('device-connected');
  }

  open(): void {
    this.#applications.devices.add(this.#device);
    for (const lane of this.#lanes) lane.open();
  }

  /** Drops what still waits, since the device may already be back under a new context, and says goodbye. */
  close(reason: DropReason): void {
    this.#device.connected = false;
    const wasOpen = this.#applications.devices.delete(this.#device);
    const greetings = wasOpen ? 0 : this.#applications.topics.listeners('device-connected').length;
    const waiting = this.#lanes.reduce((sum, lane) => sum + lane.discard(), 0);
    this.#counters.drop(reason, Math.max(0, waiting - greetings));
    if (wasOpen) this.announce('device-disconnected');
  }

  publish(type: number, bytes: Buffer, offset: number, length: number): void {
    const cells = this.#cells;
    const translators = this.#translators[type];
    let failed = false;
    for (let i = 0; i < translators.length; i++) {
      const translator = translators[i];
      let event: Notification | undefined;
      try {
        event = translator.translate(this.#device, bytes, offset, length);
      } catch (error) {
        failed = true;
        if (translator.subscriber === undefined) this.#onMalformed(error);
        else translator.subscriber.failed(error, this.#device.id, 'translation');
      }
      if (event === undefined) continue;
      cells[TRANSLATED_OUT + type]++;
      const listeners = translator.listeners ?? this.#applications.topics.listeners(event.type);
      cells[(this.#deliver(listeners, event, length) ? PUBLISHED : NOT_PUBLISHED) + type]++;
    }
    cells[(failed ? NOT_TRANSLATED : TRANSLATED_IN) + type]++;
  }

  #deliver(listeners: Listener[], event: Notification, size: number): boolean {
    let delivered = true;
    for (let i = 0; i < listeners.length; i++) {
      const listener = listeners[i];
      if (listener.ethType >= 0 && listener.ethType !== (event as PacketReceived).ethType) continue;
      if (!this.#lanes[listener.subscriber.index].deliver(listener, event, size)) delivered = false;
    }
    if (!delivered) this.#counters.drop('backlog');
    return delivered;
  }

  /** Publishes an event that comes from the engine rather than from a message. */
  announce(type: 'device-connected' | 'device-disconnected' | 'table-miss-removed'): void {
    if (!this.#device.connected && type !== 'device-disconnected') return;
    const event = { type, device: this.#device };
    for (const listener of this.#applications.topics.listeners(type)) {
      this.#lanes[listener.subscriber.index].insist(listener, event);
    }
  }
}
