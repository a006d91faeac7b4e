import { flushCompileCache } from 'node:module';
import { hostname } from 'node:os';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { type Cluster, createEtcdCluster, SingleNode } from '@weir/cluster';
import { startThread } from '@weir/threads';
import type { Logger } from 'pino';
import { THREAD_END_MS } from './exit.ts';
import { watchHealth } from './health.ts';
import { limitHeapGrowth, limitOwnYoungHeap, prepareHeaps, releaseStartupMemory } from './heap.ts';
import { createLog } from './log.ts';
import { ambiguousIds } from './settings/device-ids.ts';
import { strayVariables } from './settings/load.ts';
import { datastoreOptions, engineSettings, etcdOptions, httpSettings, memberName } from './settings/parts.ts';
import type { Settings } from './settings/table.ts';
import type { DatastoreThread, DatastoreThreadData } from './threads/datastore.ts';
import type { WorkerExtra } from './threads/devices.ts';
import type { HttpThread, HttpThreadData } from './threads/http.ts';

/** A shutdown that takes longer than this ends with an error. Acknowledged config is safe at any moment. */
const SHUTDOWN_MS = 15_000;

/** Runs the controller until SIGTERM or SIGINT. It rejects if it cannot start, or if a thread it needs dies. */
export async function serve(settings: Settings): Promise<void> {
  const logSettings = { 'log-level': settings['log-level'], 'log-format': settings['log-format'] };
  const datastoreData: DatastoreThreadData = { options: datastoreOptions(settings), log: logSettings };
  const httpData: HttpThreadData = { settings: httpSettings(settings), log: logSettings };
  const forEngine = engineSettings(settings);
  const log = createLog(logSettings);
  for (const warning of [...strayVariables(), ...ambiguousIds()]) log.warn(warning);

  const signalled = Promise.withResolvers<string>();
  for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => signalled.resolve(signal));
  const broken = Promise.withResolvers<never>();
  broken.promise.catch(() => {});
  const onDeath = (error: Error): void => {
    log.fatal({ err: error.cause }, error.message);
    broken.reject(error);
  };

  prepareHeaps();
  // The threads load their code side by side; what is sent to one meanwhile waits in its port.
  const http = startThread<HttpThread>('HTTP', new URL('./threads/http.ts', import.meta.url), httpData, onDeath);
  const datastoreFile = new URL('./threads/datastore.ts', import.meta.url);
  const datastore = startThread<DatastoreThread>('datastore', datastoreFile, datastoreData, onDeath);
  const datastorePort = (): MessagePort => {
    const { port1, port2 } = new MessageChannel();
    datastore.transfer(port1).notify('attach', port1);
    return port2;
  };

  const cluster = await createCluster(settings, log);
  const { Engine } = await import('@weir/engine/main');
  const { app, lldp, 'lldp-interval': interval, 'lldp-link-lifetime': lifetime } = settings;
  const workerExtra: WorkerExtra = {
    ...logSettings,
    app,
    lldp,
    'lldp-interval': interval,
    'lldp-link-lifetime': lifetime,
  };
  const workerFile = new URL('./threads/devices.ts', import.meta.url);
  const applicationEntry = new URL('./threads/application.ts', import.meta.url);
  const engine = new Engine({
    settings: forEngine,
    cluster,
    log,
    workerFile,
    applicationEntry,
    workerExtra,
    datastorePort,
  });
  const httpPorts = [datastorePort(), engine.controllerPort(), engine.applications.httpPort()] as const;
  http.transfer(...httpPorts).notify('attach', ...httpPorts);

  let stopWatching: (() => void) | undefined;

  async function start(): Promise<undefined> {
    const stored = await datastore.call('opened');
    const url = await http.call('listening');
    await cluster.start(settings.advertise ?? reachable(url));
    const addresses = await engine.listen();
    engine.ready = true;
    stopWatching = watchHealth({ engine, cluster, log, datastoreStatus: () => datastore.call('status') });
    const bound = (tls: boolean): string[] => addresses.filter((_, index) => forEngine.listeners[index].tls === tls);
    log.info({ openflow: bound(false), openflowTls: bound(true), http: url, stored, pid: process.pid }, 'ready');
    setImmediate(flushCompileCache);
    setImmediate(limitHeapGrowth);
    releaseStartupMemory();
    limitOwnYoungHeap();
  }

  async function stop(): Promise<void> {
    stopWatching?.();
    await engine.stop();
    await http.call('close');
    await datastore.call('close');
  }

  // A signal during the start needs no shutdown: no switch is served yet.
  if (await Promise.race([start(), signalled.promise, broken.promise])) return;
  log.info({ signal: await Promise.race([signalled.promise, broken.promise]) }, 'shutting down');
  const limitMs = SHUTDOWN_MS - 2 * THREAD_END_MS;
  setTimeout(() => broken.reject(new Error(`the shutdown did not finish in ${limitMs} ms`)), limitMs);
  await Promise.race([stop(), broken.promise]);
  log.info('stopped');
}

async function createCluster(settings: Settings, log: Logger): Promise<Cluster> {
  const name = memberName(settings);
  const options = etcdOptions(settings);
  if (options === undefined) return new SingleNode(name);
  const { EtcdConnection } = await import('@weir/etcd');
  return await createEtcdCluster({ name, etcd: new EtcdConnection(options), leaseMs: settings['etcd-lease'] }, log);
}

/** A server bound to every address is reached by the machine's name. */
function reachable(url: string): string {
  const parsed = new URL(url);
  if (['0.0.0.0', '[::]'].includes(parsed.hostname)) parsed.hostname = hostname();
  return parsed.origin;
}
