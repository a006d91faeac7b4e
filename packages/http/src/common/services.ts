import type {
  Change,
  Datastore,
  DeviceSnapshot,
  Host,
  Link,
  OperationalEvent,
  Scope,
  SpanningTree,
} from '@weir/datastore';
import type {
  ApplicationInfo,
  DeviceControl,
  EntryName,
  RouteCall,
  RouteOutcome,
  SwitchEvent,
} from '@weir/engine/control';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Logger } from 'pino';
import type { HttpSettings } from './settings.ts';

declare module 'fastify' {
  interface FastifyContextConfig {
    /**
     * Who may call the route, where the method does not say. By default GET and HEAD are open to the read-only role and
     * everything else needs an administrator. A function decides from the URL, before the body is read.
     */
    access?: RouteAccess | ((request: FastifyRequest) => 'read' | 'write');
    /** Whether the URL itself proves that the caller may read it. */
    hasTicket?: (request: FastifyRequest) => boolean;
  }
}

export type RouteAccess = 'public' | 'read' | 'write' | 'member';

/** The operational tree of the whole cluster: each device as its owner sees it. */
export interface Inventory {
  /** Devices connected to any member, by datapath id. */
  ids(): Promise<string[]>;
  /** `flows: false` leaves out the flow dump, which can be large. */
  device(id: string, options?: { flows?: boolean; portUses?: boolean }): Promise<DeviceSnapshot | undefined>;
  /** Every device with its ports, without statistics. */
  devices(): Promise<Pick<DeviceSnapshot, 'device' | 'ports'>[]>;
  links(): Promise<Link[]>;
  /** By attachment, and then by MAC address. */
  hosts(): Promise<Host[]>;
  spanningTree(): Promise<SpanningTree>;
}

/** One entry of a config transaction. */
export interface ConfigEvent {
  type: 'config-changed';
  node: string;
  revision: number;
  change: Change;
}

/** `time` is in milliseconds since 1970. */
export type HubEvent = SwitchEvent | ((OperationalEvent | ConfigEvent) & { time: number });

export type HubEventType = HubEvent['type'];

export interface EventFilter {
  types: HubEventType[];
  /** All devices when absent. A link belongs to both its ends. */
  nodes?: string[];
  /** Narrows `config-changed`. */
  scope?: Scope;
}

/** `missed` counts the events dropped before this batch. */
export type EventListener = (events: HubEvent[], missed: number) => void;

/** Events of the whole cluster, each device's in order. Nothing is subscribed to while nobody listens. */
export interface EventHub {
  /** Resolves, to the way to unsubscribe, once events flow. */
  subscribe(filter: EventFilter, listener: EventListener): Promise<() => void>;
}

export interface StreamFrame {
  /** The SSE event name; none by default. */
  event?: string;
  data: string;
}

export interface StreamOptions {
  filter: EventFilter;
  /** What an event becomes on the wire. Not called for events that a slow reader misses. Async calls keep their order. */
  render(event: HubEvent): StreamFrame[] | Promise<StreamFrame[]>;
  /** Of the events that are waiting, render only the latest. For a stream that sends the present state. */
  latestOnly?: boolean;
  overWebSocket?: boolean;
}

export interface Applications {
  /** In the order in which they see events. */
  list(): Promise<ApplicationInfo[]>;
  /** Passes a request to the application, on whichever member runs it. */
  call(name: string, call: RouteCall): Promise<RouteOutcome>;
}

/** What the routes work with. In a cluster, all of it covers every member. */
export interface Services {
  readonly settings: HttpSettings;
  readonly log: Logger;
  /** For `config` and `values`. Its `operational` holds this member's devices only: read `inventory` instead. */
  readonly datastore: Datastore;
  readonly inventory: Inventory;
  readonly events: EventHub;
  readonly applications: Applications;
  /** The device at its owner. Calls fail with a `DeviceError`. */
  device(id: string): DeviceControl;
  /**
   * Serves server-sent events until the reader leaves: headers, keep-alive comments, a `missed` event for a slow reader.
   * Throws an `HttpError`, with nothing sent, when too many streams are open.
   */
  stream(reply: FastifyReply, options: StreamOptions): Promise<void>;
  /** The milliseconds that a write's `wait` parameter asks for, if any. Call it before writing: a bad value throws. */
  waitTime(request: FastifyRequest): number | undefined;
  /** Waits for the switches to confirm or refuse what was written at `revision`, then answers with the outcome. */
  sendOutcome(reply: FastifyReply, revision: number, targets: WaitTarget[], waitMs: number): Promise<FastifyReply>;
}

/** A device that a write touched. */
export interface WaitTarget {
  node: string;
  /** The entries to report on; all of the device's when absent. */
  entries?: EntryName[];
  /** With `entries`: also all the flows of these tables. */
  tables?: number[];
  /** Narrows the report to the flows of one table. */
  table?: number;
}
