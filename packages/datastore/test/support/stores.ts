import { randomUUID } from 'node:crypto';
import { EtcdConnection } from '@weir/etcd';
import { needs, startEtcd, tempDir } from '@weir/testkit';
import { connectDatastore } from '../../src/index.ts';
import { CHANGE_MESSAGE } from '../../src/server/history-keeper.ts';
import { openDatastore } from '../../src/server/index.ts';

/** The line that each transaction gets goes to `changes`, and all others to `lines`. */
export function recordingLog() {
  const [lines, changes] = [[], []];
  const write = (level) => (fields, message) =>
    (message === CHANGE_MESSAGE ? changes : lines).push({ level, message, ...fields });
  return { lines, changes, info: write('info'), warn: write('warn'), error: write('error') };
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
