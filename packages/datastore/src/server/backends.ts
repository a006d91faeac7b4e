import { existsSync } from 'node:fs';
import type { EtcdOptions } from '@weir/etcd';
import type { Log } from '@weir/threads';
import type { Backend, Purpose } from '../backend.ts';
import { LIMITS, type Limits } from '../limits.ts';
import { databasePath } from '../sqlite/database.ts';
import { SqliteBackend } from './sqlite-backend.ts';

export interface DatastoreOptions {
  /** Holds config, or with `etcd` this member's copy of it. */
  directory: string;
  etcd?: EtcdOptions;
  limits?: Partial<Limits>;
  /** Makes a command pass over the damaged parts of etcd's log, and report them here, where it would otherwise fail. */
  onDamage?(what: string): void;
}

export async function openBackend(options: DatastoreOptions, purpose: Purpose, log: Log): Promise<Backend> {
  const limits = { ...LIMITS, ...options.limits };
  if (options.etcd === undefined) return new SqliteBackend(options.directory, limits, purpose, log);
  const { EtcdBackend } = await import('../etcd/backend.ts');
  const backend = new EtcdBackend(options.directory, options.etcd, limits, log, options.onDamage);
  await backend.start(purpose);
  if (backend.store.revision === 0 && existsSync(databasePath(options.directory))) {
    const message = 'etcd holds no config, and the config in the data folder is not used; export and import move it';
    log.warn({ directory: options.directory }, message);
  }
  return backend;
}
