import type { MessagePort } from 'node:worker_threads';
import type { Log } from '@weir/threads';
import type { Backend } from '../backend.ts';
import type { EntryKind } from '../config/types.ts';
import { LIMITS } from '../limits.ts';
import { Inventory } from '../operational/inventory.ts';
import { FORMAT } from '../sqlite/schema.ts';
import type { DatastoreStatus, Fault } from '../status.ts';
import { type DatastoreOptions, openBackend } from './backends.ts';
import { ClientConnection } from './client-connection.ts';
import { keepHistory } from './history-keeper.ts';
import { Reads } from './reads.ts';
import { WriteQueue } from './write-queue.ts';

export type { EtcdOptions } from '@weir/etcd';
export { LIMITS, type Limits } from '../limits.ts';
export type { DatastoreOptions, Log };

export interface DatastoreServer {
  /** Resolves if this member can no longer keep its copy of config. It should then exit, so that others take over. */
  readonly broken: Promise<Error>;
  /** Serves the client that calls `connectDatastore` with the other end of the port. */
  attach(port: MessagePort): void;
  status(): DatastoreStatus;
  /** How many entries of each kind config holds. */
  count(): Record<EntryKind, number>;
  /** Finishes the writes under way, and closes every port. */
  close(): Promise<void>;
}

/** Resolves once config is loaded. With etcd, that means waiting for as long as etcd is out of reach. */
export async function openDatastore(options: DatastoreOptions, log: Log): Promise<DatastoreServer> {
  const limits = { ...LIMITS, ...options.limits };
  const backend = await openBackend(options, 'serve', log);
  const clients = new Set<ClientConnection>();
  const inventory = new Inventory((event) => {
    for (const client of clients) client.events.publish(event);
  }, options.etcd !== undefined);
  const writes = new WriteQueue(backend, limits);
  const status = (): DatastoreStatus => statusOf(backend, writes);
  const shared = { backend, writes, reads: new Reads(backend, limits), inventory, limits, log, status };
  const stopKeepingHistory = keepHistory(backend.store, writes, limits, log);

  backend.store.on('changes', (runs, revision) => {
    const byNode = Map.groupBy(runs, (run) => run.node);
    for (const client of clients) client.config.publish(byNode, revision);
  });
  backend.store.on('value', (name, value) => {
    for (const client of clients) client.sendValue(name, value);
  });
  backend.store.on('repaired', (node) => {
    for (const client of clients) client.config.resend(node);
  });
  backend.store.on('reset', () => {
    for (const client of clients) {
      client.config.reset();
      client.sendAllValues();
    }
  });

  async function close(): Promise<void> {
    stopKeepingHistory();
    await writes.close();
    // The answers to the last writes go out first.
    await new Promise(setImmediate);
    for (const client of clients) client.close();
    inventory.close();
    await backend.close();
  }

  let closing: Promise<void> | undefined;
  return {
    broken: backend.broken,
    status,
    count: () => backend.store.reader.count({}),
    attach(port: MessagePort): void {
      const client: ClientConnection = new ClientConnection(port, shared, () => clients.delete(client));
      clients.add(client);
    },
    close: () => (closing ??= close()),
  };
}

function statusOf(backend: Backend, writes: WriteQueue): DatastoreStatus {
  const { revision, history, damage, path } = backend.store;
  const remedy = 'Write or delete what is named, or import a backup into a new data folder';
  const faults = damage.list().map(({ node, what }): Fault => {
    return { kind: 'config-damaged', node, message: `${path} is damaged: ${what}. ${remedy}` };
  });
  const blocking = backend.fault() ?? writes.fault;
  if (blocking !== undefined) faults.push(blocking);
  return { revision, format: history.oldest === undefined ? 1 : FORMAT, historyBytes: history.bytes, faults };
}
