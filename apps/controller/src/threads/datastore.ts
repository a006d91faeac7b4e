import { flushCompileCache } from 'node:module';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { DatastoreStatus } from '@weir/datastore';
import { type DatastoreOptions, openDatastore } from '@weir/datastore/server';
import { Channel } from '@weir/threads';
import { releaseStartupMemory } from '../heap.ts';
import { createLog, type LogSettings } from '../log.ts';

export interface DatastoreThreadData {
  options: DatastoreOptions;
  log: LogSettings;
}

export interface DatastoreThread {
  /** Resolves, to what config holds, once it is loaded. */
  opened(): Promise<Record<'flows' | 'groups' | 'meters', number>>;
  attach(port: MessagePort): void;
  status(): Promise<DatastoreStatus>;
  close(): Promise<void>;
}

const data: DatastoreThreadData = workerData;
const opening = openDatastore(data.options, createLog(data.log));
// `opened` reports a failure; everything else only has to outlast it.
const server = opening.catch(() => undefined);
// A member that cannot keep its copy of config ends, so that others take its devices.
void server.then((open) => open?.broken.then((error) => Promise.reject(error)));

const service: DatastoreThread = {
  async opened() {
    const { flow, group, meter } = (await opening).count();
    releaseStartupMemory();
    setImmediate(flushCompileCache);
    return { flows: flow, groups: group, meters: meter };
  },
  attach: (port) => void server.then((open) => open?.attach(port)),
  status: async () => (await opening).status(),
  close: async () => await (await server)?.close(),
};
new Channel(parentPort as MessagePort, service);
