import {
  type Counters,
  type DropReason,
  NOT_PUBLISHED,
  NOT_TRANSLATED,
  PUBLISHED,
  TRANSLATED_IN,
  TRANSLATED_OUT,
} from '../counters/counters.ts';
import { typeIndex } from '../counters/message-types.ts';
import type { BaseDevice } from './base-device.ts';
import type { AnnouncedType, Notification, Notifications } from './events.ts';
import type { ApplicationHost } from './host.ts';
import { Interceptor } from './interception.ts';
import { type Backlog, Lane } from './lane.ts';
import type { Interception, PacketReceived } from './packet-received.ts';
import { type Listener, RAW_MESSAGES } from './topics.ts';
import type { Registration } from './translators.ts';

const PACKET_IN = typeIndex('packetIn');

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
  readonly #device: BaseDevice;
  readonly #applications: ApplicationHost;
  readonly #counters: Counters;
  readonly #cells: Float64Array;
  readonly #translators: readonly Registration[][];
  readonly #lanes: Lane[];
  readonly #onMalformed: (error: unknown) => void;
  #interceptor: Interceptor | undefined;

  constructor(device: BaseDevice, parts: PublisherParts, onMalformed: (error: unknown) => void) {
    this.#device = device;
    this.#applications = parts.applications;
    this.#counters = parts.counters;
    this.#cells = parts.counters.cells;
    this.#translators = parts.applications.translators.table(device.version);
    this.#lanes = parts.applications.subscribers.map(() => new Lane(parts.backlog));
    this.#onMalformed = onMalformed;
    device.lanes = this.#lanes;
    this.announce('device-connected');
  }

  open(): void {
    this.#applications.devices.set(this.#device.id, this.#device);
    for (const lane of this.#lanes) lane.open();
  }

  /** Drops what still waits, since the device may already be back under a new context, and says goodbye. */
  close(reason: DropReason): void {
    this.#device.connected = false;
    const { devices } = this.#applications;
    const wasOpen = devices.get(this.#device.id) === this.#device && devices.delete(this.#device.id);
    const greetings = wasOpen ? 0 : this.#applications.topics.listeners('device-connected').length;
    const waiting = this.#lanes.reduce((sum, lane) => sum + lane.discard(), 0);
    this.#interceptor?.close();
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
    if (type !== PACKET_IN) this.#publishRaw(bytes, offset, length);
  }

  /** What became of the packet published last, if an application intercepted it. It is told once. */
  takeInterception(): Interception | undefined {
    const interception = this.#interceptor?.latest;
    if (this.#interceptor !== undefined) this.#interceptor.latest = undefined;
    return interception;
  }

  #publishRaw(bytes: Buffer, offset: number, length: number): void {
    const listeners = this.#applications.topics.listeners(RAW_MESSAGES);
    if (listeners.length === 0) return;
    const event = { type: RAW_MESSAGES, device: this.#device, bytes: Buffer.copyBytesFrom(bytes, offset, length) };
    this.#deliver(listeners, event, length);
  }

  #deliver(listeners: Listener[], event: Notification, size: number): boolean {
    let delivered = true;
    for (let i = 0; i < listeners.length; i++) {
      const listener = listeners[i];
      if (listener.ethType >= 0 && listener.ethType !== (event as PacketReceived).ethType) continue;
      if (listener.intercepts) {
        this.#interceptor ??= new Interceptor(this.#lanes);
        if (!this.#interceptor.deliver(listeners, i, event as PacketReceived, size)) delivered = false;
        break;
      }
      if (!this.#lanes[listener.subscriber.index].deliver(listener, event, size)) delivered = false;
    }
    if (!delivered) this.#counters.drop('backlog');
    return delivered;
  }

  /** Publishes an event that comes from the engine rather than from a message. */
  announce<Type extends AnnouncedType>(type: Type, fields?: Omit<Notifications[Type], 'type' | 'device'>): void {
    if (!this.#device.connected && type !== 'device-disconnected') return;
    const event = { ...fields, type, device: this.#device };
    for (const listener of this.#applications.topics.listeners(type)) {
      this.#lanes[listener.subscriber.index].insist(listener, event);
    }
  }
}
