import type { Datastore } from '@weir/datastore';
import type { MessageOf, MessageType, Version } from '@weir/openflow';
import type { DeviceControl } from '../control/device-control.ts';
import type { Device } from './device.ts';
import type { Notifications, NotificationType } from './events.ts';

/** The default export of an application's module. Every worker runs its own copy, for the devices it has. */
export interface Application {
  name: string;
  /**
   * Cookies of the flows this application installs, if it chooses its own. Listing them here keeps `exclusive` mode
   * away from those flows even before the application has written them again after a restart.
   */
  cookies?: bigint[];
  start(app: ApplicationContext): void | Promise<void>;
  stop?(): void | Promise<void>;
}

/** Gives a plain object its type, so that `start`'s parameter needs no annotation. */
export function defineApplication(application: Application): Application {
  return application;
}

/** If it returns a promise, the application's next event from that device waits for it. */
export type Handler<Type extends NotificationType> = (event: Notifications[Type]) => unknown;

export interface ListenOptions {
  /** For `packet-received`: only frames of this type, looking past VLAN tags. */
  ethType?: number;
}

/** Returns the notification for a message, or undefined for none. The engine adds `device`. */
export type Translator<Type extends MessageType> = (
  message: MessageOf<Type>,
  device: Device,
) =>
  | { [Name in NotificationType]: { type: Name } & Omit<Notifications[Name], 'type' | 'device'> }[NotificationType]
  | undefined;

type LogMethod = ((message: string) => void) & ((fields: object, message?: string) => void);
export type Log = Record<'trace' | 'debug' | 'info' | 'warn' | 'error', LogMethod>;

export interface ApplicationContext {
  /** This worker's number, from 0. */
  readonly worker: number;
  /** A cookie that is this application's alone, and the same after a restart. */
  readonly cookie: bigint;
  readonly log: Log;
  readonly datastore: Datastore;
  /** One device's events come in wire order. A handler that throws is counted and logged, and nothing else happens. */
  on<Type extends NotificationType>(type: Type, handler: Handler<Type>, options?: ListenOptions): void;
  /** Adds a translator for one message type, on one version or both. It runs after those already there. */
  translate<Type extends MessageType>(source: { type: Type; version?: Version }, translator: Translator<Type>): void;
  /** State kept with each device: made on first use, and gone with the device. */
  perDevice<State>(create: (device: Device) => State): (device: Device) => State;
  /** The devices that this worker has and this member owns. */
  devices(): Device[];
  /** Any device that this member owns, on any worker. */
  remote(id: string): DeviceControl;
}
