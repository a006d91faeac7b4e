import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHECKOUT, needs, startEtcd, tempDir } from '@weir/testkit';
import tap from 'tap';
import { exportConfig } from '../src/backup/index.ts';
import { snapshotOf } from './support/entries.ts';
import { connectEtcd, freshPrefix, open, recordingLog } from './support/stores.ts';

// Each fixture was written by the first version with its format. They stand for users' data, so they are never made
// again. Those of format 2 hold an import of the export of format 1, a write of 40 flows, and a rollback of that write.
const fixture = (path) => join(CHECKOUT, 'apps/controller/test/fixtures', path);
/** Its history must not age out of the fixture. */
const limits = { historyAgeMs: Number.MAX_SAFE_INTEGER };

async function holdsTheExport(t, { settings, server }) {
  const parts = [];
  await exportConfig(settings, async (part) => parts.push(part), recordingLog());
  t.equal(parts.join(''), readFileSync(fixture('format-1/export.jsonl'), 'utf8'));
  t.match(server.status(), { format: 2, faults: { length: 0 } });
}

async function holdsFormat2(t, store) {
  const { config, history } = store;
  await holdsTheExport(t, store);
  t.match((await history.list({ limit: 9 })).records, [
    { revision: 3, action: 'rollback', target: 1, user: 'ops', address: '192.0.2.1' },
    { revision: 2, action: 'write', nodes: [{ node: 'openflow:3', added: 40 }] },
    { revision: 1, action: 'import' },
  ]);
  t.ok((await snapshotOf(config, 'openflow:3')).known);
  await history.rollback(2);
  t.match(await config.get({ node: 'openflow:3', kind: 'flow', table: 0, id: '40' }), 'flow number 40');
}

tap.test('a data folder of format 2 opens whole', async (t) => {
  const directory = tempDir('format-2');
  cpSync(fixture('format-2/data'), directory, { recursive: true });
  await holdsFormat2(t, await open(t, { directory, limits }));
});

tap.test('prefixes in etcd', { skip: needs('etcd') }, async (t) => {
  const server = await startEtcd();
  t.teardown(() => server.stop());

  /** The keys are in the order of their revisions, and the last record is written together with the head. */
  async function load(t, path) {
    const etcd = freshPrefix(server.urls);
    const connection = connectEtcd(t, etcd);
    const lines = readFileSync(fixture(path), 'utf8').trim().split('\n');
    const puts = lines
      .map((line) => JSON.parse(line))
      .map(({ key, value }) => ({ put: key, value: Buffer.from(value, 'base64') }));
    for (const put of puts.slice(0, -2)) await connection.txn({ run: [put] });
    await connection.txn({ run: puts.slice(-2) });
    return open(t, { etcd, limits });
  }

  t.test('one of format 1 is migrated whole', async (t) => {
    const store = await load(t, 'format-1/etcd.jsonl');
    await holdsTheExport(t, store);
    t.strictSame(await store.history.list({ limit: 9 }), { revision: 1, oldest: 1, records: [] });
  });

  t.test('one of format 2 opens whole', async (t) => holdsFormat2(t, await load(t, 'format-2/etcd.jsonl')));
});
