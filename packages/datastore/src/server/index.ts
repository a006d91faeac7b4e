import type { MessagePort } from 'node:worker_threads';
import type { Log } from '@weir/threads';
import { LIMITS } from '../limits.ts';
import { Inventory } from '../operational/inventory.ts';
import { type DatastoreOptions, openBackend } from './backends.ts';
import { Reads } from './reads.ts';
import { Session } from './session.ts';
import { WriteQueue } from './write-queue.ts';

export type { EtcdOptions } from '@weir/etcd';
export { LIMITS, type Limits } from '../limits.ts';
export type { DatastoreOptions, Log };

export interface DatastoreServer {
  /** Resolves if this member can no longer keep its copy of config. It should then exit, so that others take over. */
  readonly broken: Promise<Error>;
  /** Serves the client that calls `connectDatastore` with the other end of the port. */
  attach(port: MessagePort): void;
  /** Finishes the writes under way, and closes every port. */
  close(): Promise<void>;
}

/** Resolves once config is loaded. With etcd, that means waiting for as long as etcd is out of reach. */
export async function openDatastore(options: DatastoreOptions, log: Log): Promise<DatastoreServer> {
  const limits = { ...LIMITS, ...options.limits };
  const backend = await openBackend(options, 'serve', log);
  const sessions = new Set<Session>();
  const inventory = new Inventory((event) => {
    for (const session of sessions) session.events.publish(event);
  }, options.etcd !== undefined);
  const writes = new WriteQueue(backend, limits);
  const shared = { backend, writes, reads: new Reads(backend.store, limits), inventory, limits, log };

  backend.store.on('changes', (runs, revision) => {
    const byNode = Map.groupBy(runs, (run) => run.node);
    for (const session of sessions) session.config.publish(byNode, revision);
  });
  backend.store.on('foreseen', (runs) => {
    const byNode = Map.groupBy(runs, (run) => run.node);
    for (const session of sessions) session.config.foresee(byNode);
  });
  backend.store.on('value', (name, value) => {
    for (const session of sessions) session.sendValue(name, value);
  });
  backend.store.on('reset', () => {
    for (const session of sessions) {
      session.config.reset();
      session.sendAllValues();
    }
  });

  async function close(): Promise<void> {
    await writes.close();
    // The answers to the last writes go out first.
    await new Promise(setImmediate);
    for (const session of sessions) session.close();
    inventory.close();
    await backend.close();
  }

  let closing: Promise<void> | undefined;
  return {
    broken: backend.broken,
    attach(port: MessagePort): void {
      const session: Session = new Session(port, shared, () => sessions.delete(session));
      sessions.add(session);
    },
    close: () => (closing ??= close()),
  };
}
