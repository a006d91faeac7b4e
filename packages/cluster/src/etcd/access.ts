export type Condition = { key: string; revision: number } | { key: string; lease: string };

export type Request =
  { put: string; value: string; lease: string } | { get: string } | { list: string } | { remove: string } | Txn;

export interface Txn {
  when?: Condition[];
  run: Request[];
  otherwise?: Request[];
}

export interface Key {
  key: string;
  value: { toString(): string };
  /** When it was last written. In a condition, 0 stands for an absent key. */
  revision: number;
  lease: string;
  removed?: boolean;
}

/**
 * What the cluster needs of etcd; the datastore's `EtcdConnection` provides it. A call may be carried out more than
 * once. An error whose `code` is `unusable` will not pass by itself.
 */
export interface EtcdAccess {
  txn(txn: Txn): Promise<{
    succeeded: boolean;
    replies: { keys: Key[]; succeeded: boolean }[];
    revision: number;
    raftTerm: number;
  }>;
  grant(seconds: number): Promise<string>;
  /** `seconds` is 0 if the lease has ended. */
  keepAlive(lease: string): Promise<{ seconds: number; raftTerm: number }>;
  /** The seconds that etcd granted, which may be more than were asked for. */
  leaseLength(lease: string): Promise<number>;
  revoke(lease: string): Promise<void>;
  /** Ends whenever it cannot go on without a gap. */
  watch(prefix: string, revision: number): AsyncIterable<Key[]>;
  close(): void;
}

/** The part of a pino logger that the cluster uses. */
export type Log = Record<'info' | 'warn' | 'error', (fields: object, message: string) => void>;
