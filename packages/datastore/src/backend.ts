import type { Transaction } from './config/frames.ts';
import type { Outcome } from './config/steps.ts';
import type { Store } from './sqlite/store.ts';
import type { Fault } from './status.ts';

/** Where config is made durable. Every backend keeps a `Store` up to date, and all reads come from that. */
export interface Backend {
  readonly store: Store;
  /** Resolves if the store has to stay behind what is durable. */
  readonly broken: Promise<Error>;
  /** Makes the transactions durable and applies them in order. Calls never overlap. */
  write(transactions: Transaction[]): Promise<Outcome[]>;
  /** Brings the store up to the latest commit anywhere. False if that cannot be known for now. */
  catchUp(): Promise<boolean>;
  /** What keeps the backend from taking any write at present. */
  fault(): Fault | undefined;
  close(): Promise<void>;
}

/** A server waits for etcd and looks after its contents. A command does neither. */
export type Purpose = 'serve' | 'command';
