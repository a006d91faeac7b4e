import type { Backend } from '../config/backend.ts';
import type { EtcdOptions } from '../etcd/options.ts';
import { LIMITS, type Limits } from '../limits.ts';
import type { Log } from '../log.ts';
import { SqliteBackend } from '../sqlite/backend.ts';

export interface DatastoreOptions {
  /** Holds config, or with `etcd` this member's copy of it. */
  directory: string;
  etcd?: EtcdOptions;
  limits?: Partial<Limits>;
}

/** A server waits for etcd and looks after its contents. A command does neither. */
export type Purpose = 'serve' | 'command';

export async function openBackend(options: DatastoreOptions, _purpose: Purpose, log: Log): Promise<Backend> {
  const limits = { ...LIMITS, ...options.limits };
  return new SqliteBackend(options.directory, limits, log);
}
