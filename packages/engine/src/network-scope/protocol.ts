import type { MessagePort } from 'node:worker_threads';
import type { MessageBody } from '@weir/openflow';
import type { FlatBatch } from '@weir/sync';
import type { DeviceFacts } from '../application/base-device.ts';
import type { CONFIG_EVENTS } from '../application/events.ts';
import type { ApplicationInfo, RouteCall, RouteOutcome } from '../control/applications.ts';
import type { Measurement } from '../control/controller.ts';
import type { DeviceControl } from '../control/device-control.ts';
import type { EngineSettings } from '../settings.ts';

// Between members these items travel as they are. A new release may add fields, and kinds that are sent as calls, which
// an older member refuses; it must change none.

/** What a worker tells a network-scope application. `device` numbers one term of one switch, on one pipe. */
export type Report = { device: number } & (
  | { type: 'connected'; facts: DeviceFacts }
  | { type: 'disconnected' }
  /** Its bytes are OpenFlow messages from the switch. */
  | { type: 'messages' }
  /** Its bytes are a packet-in. The answer says whether the application has stopped it. */
  | { type: 'intercept' }
  | { type: 'event'; name: (typeof CONFIG_EVENTS)[number]; fields: object }
);

/** What a network-scope application asks of a worker. */
export type Command =
  /** The packets that the application wants, by type; -1 for all. A worker reports nothing before the first. */
  | { type: 'listen'; ethTypes: number[]; device?: undefined }
  | ({ device: number } & (
      | /** Its bytes are OpenFlow messages for the switch. */ { type: 'messages' }
      /** Its bytes are one message to confirm. */
      | { type: 'change' }
      | { type: 'request'; message: MessageBody }
      | { type: 'batch'; batch: FlatBatch }
      | { type: 'control'; method: keyof DeviceControl; args: unknown[] }
    ));

/** What an application's thread is started with. `Extra` is for the module that wires the thread up. */
export interface ApplicationTask<Extra = unknown> {
  file: string;
  settings: EngineSettings;
  extra: Extra;
  memory: Record<'counters' | 'census' | 'lease', SharedArrayBuffer>;
}

/** What the main thread asks of an application's thread. */
export interface ApplicationThreadService {
  /** Answers once Weir's own code is loaded. */
  ready(): void;
  /** Imports the module and checks its settings. */
  load(): Promise<ApplicationInfo>;
  useDatastore(port: MessagePort): void;
  start(): Promise<void>;
  attach(port: MessagePort): void;
  route(call: RouteCall): Promise<RouteOutcome>;
  measure(): Measurement[];
  stop(): Promise<void>;
}

/** What a worker asks of the main thread about applications. */
export interface RegistryService extends AlarmService {
  /** The network-scope applications, by file. */
  networkScope(): Promise<Map<string, ApplicationInfo>>;
  /** Worker 0 lists the applications once it has started them, and from then on answers their routes. */
  register(applications: ApplicationInfo[]): void;
  /** Joins the port to a network-scope application on any member, or closes it. */
  connect(name: string, port: MessagePort): void;
}

/** What any thread that runs applications asks of the main thread. */
export interface AlarmService {
  /** Raises an application's alarm, or without a message ends it. */
  alarm(application: string, node: string, message: string | undefined): void;
}

export interface RouteService {
  route(name: string, call: RouteCall): Promise<RouteOutcome>;
}
