import type { Datastore, DeviceRef } from '@weir/datastore';
import type { GroupFeatures, Message, MessageBody, MeterFeatures, SwitchFeatures, Version } from '@weir/openflow';
import type { Logger } from 'pino';
import type { ConfigCompiler } from './control/compiler.ts';
import type { Requests } from './requests/types.ts';

export type FlowRemovedMessage = Extract<Message, { type: 'flowRemoved' }>;

/** What applications have put on a device, which `exclusive` mode leaves alone. */
export interface ApplicationEntries {
  hasCookie(cookie: bigint): boolean;
  hasGroup(id: number): boolean;
  hasMeter(id: number): boolean;
}

/** Keeps applications' messages away from the flows that config holds. */
export interface FlowGuard {
  /** Whether the message may go out. */
  admits(message: MessageBody): boolean;
  /** Whether config holds a flow of this priority. If not, an add with it is admitted for certain. */
  guardsPriority(priority: number): boolean;
}

/** What a service knows of its device during one term of ownership. */
export interface DeviceContext extends DeviceRef {
  readonly version: Version;
  readonly features: SwitchFeatures;
  readonly groupFeatures: GroupFeatures | undefined;
  readonly meterFeatures: MeterFeatures | undefined;
  /** Fails with `not-owner` once the term is over. */
  readonly requests: Requests;
  readonly datastore: Datastore;
  readonly compiler: ConfigCompiler;
  readonly applicationEntries: ApplicationEntries;
  readonly log: Logger;
  /** The next number for the generated id of a foreign flow, from one counter that all workers share. */
  nextAlienNumber(): number;
  /** Records, once, something the switch refuses or ignores. */
  recordGap(gap: string): void;
  /** Raises an alarm of this kind for the device. */
  alarm(kind: string, message: string): void;
  clearAlarm(kind: string): void;
}

/** Runs while this member owns the device. Services start in order and stop in reverse. */
export interface Service {
  readonly name: string;
  /** A failure stops the services already started and drops the connection. */
  start(): void | Promise<void>;
  stop(): void | Promise<void>;
}
