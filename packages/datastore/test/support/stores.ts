import { randomUUID } from 'node:crypto';
import { EtcdConnection } from '@weir/etcd';
import { needs, startEtcd, tempDir } from '@weir/testkit';
import { connectDatastore } from '../../src/index.ts';
import { openDatastore } from '../../src/server/index.ts';

export function recordingLog() {
  const lines = [];
  const write = (level) => (fields, message) => lines.push({ level, message, ...fields });
  return { lines, info: write('info'), warn: write('warn'), error: write('error') };
}

/** A server with one client, closed when the test ends. */
export async function open(t, options = {}) {
  const log = recordingLog();
  const settings = { directory: tempDir('store'), ...options };
  const server = await openDatastore(settings, log);
  t.teardown(() => server.close());
  const connect = async () => {
    const { port1, port2 } = new MessageChannel();
    server.attach(port1);
    return connectDatastore(port2);
  };
  const reopen = async () => {
    await server.close();
    return open(t, settings);
  };
  return { ...(await connect()), server, settings, log, connect, reopen };
}

/** A connection that goes past the datastore, closed when the test ends. */
export function connectEtcd(t, etcd) {
  const connection = new EtcdConnection(etcd);
  t.teardown(() => connection.close());
  return connection;
}

export const freshPrefix = (endpoints) => ({ endpoints, prefix: `/test/${randomUUID()}` });

/** Runs the same tests on both backends. Each call of the `open` they are given starts from empty config. */
export function onBothBackends(tap, tests) {
  tap.test('SQLite', async (t) => tests(t, open));
  tap.test('etcd', { skip: needs('etcd') }, async (t) => {
    const etcd = await startEtcd();
    t.teardown(() => etcd.stop());
    tests(t, (test, options) => open(test, { etcd: freshPrefix(etcd.urls), ...options }));
  });
}
