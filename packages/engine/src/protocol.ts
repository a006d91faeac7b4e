import type { Socket } from 'node:net';
import type { MessagePort } from 'node:worker_threads';
import type { Version } from '@weir/openflow';
import type { Peer } from './connection/peer.ts';
import type { Controller, Measurement, SwitchEventFilter } from './control/controller.ts';
import type { Caller, DeviceControl } from './control/device-control.ts';
import type { DialTarget, EngineSettings } from './settings.ts';
import type { EventBatch } from './tap.ts';

/** What a worker is started with. `Extra` is for the module that wires the worker up. */
export interface WorkerTask<Extra = unknown> {
  index: number;
  settings: EngineSettings;
  extra: Extra;
  ports: Record<'main' | 'datastore' | 'controller' | 'applications', MessagePort>;
  memory: Record<'counters' | 'census' | 'lease' | 'alienNumbers', SharedArrayBuffer>;
}

export interface AuxiliaryConnection {
  version: Version;
  auxiliaryId: number;
  port: MessagePort;
}

/** What the main thread asks of a worker. A device's connection is named by its epoch. */
export interface WorkerService {
  accept(socket: Socket, peer: Peer): void;
  /** Resolves when the connection is over: to the cause if it could not be made. */
  dial(target: DialTarget): Promise<string | undefined>;
  attachAuxiliary(epoch: number, auxiliary: AuxiliaryConnection): void;
  attachClient(port: MessagePort): void;
  probe(epoch: number): Promise<boolean>;
  /** Resolves once the device's services have stopped. */
  evict(epoch: number, reason: string): Promise<void>;
  gain(epoch: number, term: bigint): void;
  standBy(epoch: number): Promise<void>;
  measure(): Measurement[];
  stop(): Promise<void>;
}

/** What a worker asks of the main thread. */
export interface MainService {
  started(): void;
  /** The connection's epoch, or why it may not be this device. */
  claim(id: string, peer: string): Promise<number | string>;
  release(id: string, epoch: number): void;
  campaign(id: string, epoch: number): void;
  joinPrimary(id: string, auxiliary: AuxiliaryConnection): void;
  alarm(kind: string, node: string, message: string): void;
  clearAlarm(kind: string, node: string): void;
}

/** What a `Controller` client asks of the main thread. */
export interface ControlService extends Omit<Controller, 'device' | 'subscribe'> {
  workerCount(): number;
  locate(id: string): number | undefined;
  connectWorker(index: number, port: MessagePort): void;
}

/** What a `Controller` client asks of a worker. */
export interface DeviceService {
  invoke(id: string, method: keyof DeviceControl, args: unknown[], caller: Caller): Promise<unknown>;
  subscribe(subscription: number, filter: SwitchEventFilter): void;
  unsubscribe(subscription: number): void;
}

export interface EventSink {
  events(subscription: number, batch: EventBatch): void;
}
