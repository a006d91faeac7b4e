import type { Lease } from '@weir/cluster';
import type { Datastore } from '@weir/datastore';
import type { Logger } from 'pino';
import type { PublisherParts } from '../application/publisher.ts';
import type { Clock } from '../connection/clock.ts';
import type { ConfigCompiler } from '../control/compiler.ts';
import type { EngineSettings } from '../settings.ts';
import type { EventTap } from '../tap.ts';

/** What a worker gives each of its devices. */
export interface DeviceEnvironment extends PublisherParts {
  readonly worker: number;
  readonly settings: EngineSettings;
  readonly clock: Clock;
  readonly lease: Lease;
  readonly log: Logger;
  readonly datastore: Datastore;
  readonly compiler: ConfigCompiler;
  readonly tap: EventTap;
  nextAlienNumber(): number;
  /** Stands for ownership, giving up any that this connection has. */
  campaign(id: string, epoch: number): void;
  alarm(kind: string, node: string, message: string): void;
  clearAlarm(kind: string, node: string): void;
}
