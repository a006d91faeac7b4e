import type { Datastore, DeviceRef } from '@weir/datastore';
import type { GroupFeatures, Message, MeterFeatures, SwitchFeatures, Version } from '@weir/openflow';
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
  /** The next number for an alien flow id, from one counter that all workers share. */
  nextAlienNumber(): number;
  /** Records, once, something the switch refuses or ignores. */
  recordGap(gap: string): void;
  /** Tells applications that the synchronizer has emptied the place of table 0's table-miss flow. */
  tableMissRemoved(): void;
}

/** Runs while this member owns the device. Services start in order and stop in reverse. */
export interface Service {
  readonly name: string;
  /** A failure stops the services already started and drops the connection. */
  start(): void | Promise<void>;
  stop(): void | Promise<void>;
}
