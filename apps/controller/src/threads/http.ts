import { flushCompileCache } from 'node:module';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { consoleFiles } from '@weir/console';
import { connectDatastore } from '@weir/datastore';
import { connectController } from '@weir/engine/control';
import { type HttpSettings, startHttpServer } from '@weir/http';
import { Channel } from '@weir/threads';
import { releaseStartupMemory } from '../heap.ts';
import { createLog, type LogSettings } from '../log.ts';

export interface HttpThreadData {
  settings: HttpSettings;
  log: LogSettings;
}

export interface HttpThread {
  attach(datastore: MessagePort, controller: MessagePort, applications: MessagePort): void;
  /** The server's URL. */
  listening(): Promise<string>;
  close(): Promise<void>;
}

const data: HttpThreadData = workerData;
const ports = Promise.withResolvers<[MessagePort, MessagePort, MessagePort]>();
const starting = ports.promise.then(async ([datastore, controller, applications]) =>
  startHttpServer({
    settings: data.settings,
    datastore: await connectDatastore(datastore),
    controller: connectController(controller),
    applications,
    log: createLog(data.log),
    consoleFiles: consoleFiles(),
  }),
);
// `listening` reports a failure.
const server = starting.catch(() => undefined);

const service: HttpThread = {
  attach: (...given) => ports.resolve(given),
  async listening() {
    const { url } = await starting;
    setImmediate(flushCompileCache);
    releaseStartupMemory();
    return url;
  },
  close: async () => await (await server)?.close(),
};
new Channel(parentPort as MessagePort, service);
