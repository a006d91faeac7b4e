import {
  decodeAt,
  describeError,
  isUp,
  type MessageOf,
  type MessageType,
  VERSIONS,
  type Version,
} from '@weir/openflow';
import { TYPE_NAMES, typeIndex } from '../counters/message-types.ts';
import type { Translator } from './api.ts';
import type { Device } from './device.ts';
import type { Notification, Notifications, NotificationType } from './events.ts';
import { PacketReceived } from './packet-received.ts';
import type { Subscriber } from './subscriber.ts';
import type { Listener, Topics } from './topics.ts';

type Translate = (device: Device, bytes: Buffer, offset: number, length: number) => Notification | undefined;

export interface Registration {
  readonly translate: Translate;
  /** Known beforehand for the built-in translators, which saves looking them up. */
  readonly listeners: Listener[] | undefined;
  /** The application it belongs to, if any. */
  readonly subscriber: Subscriber | undefined;
}

/** Turns messages into notifications, with a list of translators for each message type and version. */
export class Translators {
  /** Whether an application has added one. */
  extended = false;
  /** Whether an application has added one for packet-ins. */
  translatesPackets = false;
  readonly #tables: Record<Version, Registration[][]> = { 1: TYPE_NAMES.map(() => []), 4: TYPE_NAMES.map(() => []) };
  readonly #topics: Topics;

  constructor(topics: Topics) {
    this.#topics = topics;
    this.#register('packetIn', VERSIONS, {
      translate: (device, bytes, offset, length) => new PacketReceived(device, bytes, offset, length),
      listeners: topics.listeners('packet-received'),
      subscriber: undefined,
    });
    this.#builtIn('flowRemoved', 'flow-removed', (message) => ({ message }));
    this.#builtIn('portStatus', 'port-status', ({ reason, port }) => ({
      reason,
      port,
      up: reason !== 'delete' && isUp(port),
    }));
    this.#builtIn('error', 'error', (message) => ({ message, error: describeError(message) }));
    this.#builtIn('experimenter', 'experimenter', (message) => ({ message }));
  }

  /** The lists for one version, by type index. */
  table(version: Version): readonly Registration[][] {
    return this.#tables[version];
  }

  add<Type extends MessageType>(
    source: { type: Type; version?: Version },
    subscriber: Subscriber,
    translator: Translator<Type>,
  ): void {
    if (typeIndex(source.type) < 0) throw new TypeError(`${source.type} is not an OpenFlow message type`);
    if (source.version !== undefined && !VERSIONS.includes(source.version)) {
      throw new TypeError(`version must be 1 (OpenFlow 1.0) or 4 (1.3), not ${JSON.stringify(source.version)}`);
    }
    this.extended = true;
    this.translatesPackets ||= source.type === 'packetIn';
    const translate: Translate = (device, bytes, offset) => {
      const notification = translator(decodeAt(bytes, offset) as MessageOf<Type>, device);
      return notification && { ...notification, device };
    };
    const versions = source.version === undefined ? VERSIONS : [source.version];
    this.#register(source.type, versions, { translate, listeners: undefined, subscriber });
  }

  #builtIn<Source extends MessageType, Type extends NotificationType>(
    source: Source,
    type: Type,
    fields: (message: MessageOf<Source>) => Omit<Notifications[Type], 'type' | 'device'>,
  ): void {
    const translate: Translate = (device, bytes, offset) => {
      const message = decodeAt(bytes, offset);
      // A bundle reply is an experimenter message by its header, but has a type of its own once decoded.
      return message.type === source ? { type, device, ...fields(message as MessageOf<Source>) } : undefined;
    };
    this.#register(source, VERSIONS, { translate, listeners: this.#topics.listeners(type), subscriber: undefined });
  }

  #register(type: MessageType, versions: readonly Version[], registration: Registration): void {
    for (const version of versions) this.#tables[version][typeIndex(type)].push(registration);
  }
}
