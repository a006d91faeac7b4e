import type { Datastore } from '@weir/datastore';
import type { MessageOf, MessageType, Version } from '@weir/openflow';
import type { Scope } from '../control/applications.ts';
import type { DeviceControl } from '../control/device-control.ts';
import type { Device } from './device.ts';
import type { Notifications, NotificationType, TopologyEvents } from './events.ts';
import type { RouteHandler, RouteMethod } from './routes.ts';
import type { Topology } from './topology.ts';

/** The default export of an application's module. */
export interface Application<Settings = Record<string, unknown>> {
  name: string;
  /**
   * By default every worker thread runs its own copy, for the switches that it has, which is the fastest. With
   * `network` there is one instance for all switches, on a thread of its own, and in a cluster on one member.
   */
  scope?: Scope;
  /**
   * The defaults of `app.settings`, whose keys and types decide what the settings file may give. Or a function that
   * checks what was given, in which every single value is text, and returns the settings.
   */
  settings?: Settings | ((given: Record<string, unknown>) => Settings);
  /** Makes later applications wait for this one's packet handlers, so that those may call `event.stop()`. */
  intercepts?: boolean;
  /**
   * Cookies of the flows this application installs, if it chooses its own. Listing them here keeps `exclusive` mode
   * away from those flows even before the application has written them again after a restart.
   */
  cookies?: bigint[];
  start(app: ApplicationContext<Settings>): void | Promise<void>;
  stop?(): void | Promise<void>;
}

/** Gives a plain object its type, so that `start`'s parameter needs no annotation. */
export function defineApplication<Settings = Record<string, unknown>>(
  application: Application<Settings>,
): Application<Settings> {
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

export interface ApplicationContext<Settings = unknown> {
  /** This worker's number, from 0. Always 0 in network scope. */
  readonly worker: number;
  /** A cookie that is this application's alone, and the same after a restart. */
  readonly cookie: bigint;
  readonly log: Log;
  readonly datastore: Datastore;
  readonly settings: Settings;
  /** Switches, links and hosts, kept current. In worker scope that begins when `start` first reads this property. */
  readonly topology: Topology;
  /** Links and hosts are reported in order, beginning with those that are known already. */
  on<Type extends keyof TopologyEvents>(type: Type, handler: (event: TopologyEvents[Type]) => unknown): void;
  /** One device's events come in wire order. A handler that throws is counted and logged, and nothing else happens. */
  on<Type extends NotificationType>(type: Type, handler: Handler<Type>, options?: ListenOptions): void;
  /** Serves `/apps/NAME` followed by `path`, in which `:name` stands for any segment. The result is the JSON reply. */
  route(method: RouteMethod, path: string, handler: RouteHandler): void;
  /** Runs `task` every `ms` until the application ends or the result is called. Runs never overlap. */
  every(ms: number, task: () => unknown): () => void;
  /** Tells the operator of a fault at a device, in an alarm that is named after the application. Repeats are counted. */
  raiseAlarm(node: string, message: string): void;
  clearAlarm(node: string): void;
  /** Adds a translator for one message type, on one version or both. It runs after those already there. */
  translate<Type extends MessageType>(source: { type: Type; version?: Version }, translator: Translator<Type>): void;
  /** State kept with each device: made on first use, and gone with the device. */
  perDevice<State>(create: (device: Device) => State): (device: Device) => State;
  /** Every device in network scope. In worker scope, those that this worker has and this member owns. */
  devices(): Device[];
  /** One of `devices()`, by an id such as `openflow:1`. */
  device(id: string): Device | undefined;
  /** Any device in network scope. In worker scope, any that this member owns, on any worker. */
  remote(id: string): DeviceControl;
}
