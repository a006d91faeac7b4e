import { Endpoint, EtcdConnection } from '@weir/etcd';
import { needs, startEtcd, until } from '@weir/testkit';
import tap from 'tap';
import { DatastoreError } from '../src/errors.ts';
import { flow, flows, noise, put } from './support/entries.ts';
import { freshPrefix, open } from './support/stores.ts';

const skip = needs('etcd');

async function smallEtcd(t) {
  const server = await startEtcd({ args: ['--quota-backend-bytes', String(4 * 2 ** 20)] });
  t.teardown(() => server.stop());
  return { member: server.members[0], etcd: freshPrefix(server.urls) };
}

tap.test('a full quota is warned of, refuses writes by name and loses nothing', { skip }, async (t) => {
  const { etcd } = await smallEtcd(t);
  const { config, log } = await open(t, { etcd, limits: { etcdHousekeepingMs: 50, etcdWarningBytes: 2 ** 20 } });
  const write = (name) =>
    put(
      config,
      flows(name, 1000, () => noise(700)),
    );
  await write('first');
  t.strictSame(log.lines, []);
  let written = 1;
  const error = await until(
    () =>
      write(`s${written}`).then(
        () => !++written,
        (thrown) => thrown,
      ),
    'the quota to fill',
  );
  t.match(error, { code: 'full', message: /quota/ });
  await until(() => log.lines.some(({ message }) => /nearing the default quota/.test(message)), 'the warning');
  t.equal((await config.count({})).flow, written * 1000);
});

tap.test('under the alarm etcd is still read and compacted, so defragmenting mends it', { skip }, async (t) => {
  const { member, etcd } = await smallEtcd(t);
  const first = await open(t, { etcd });
  await put(first.config, flow('s', 'a'));
  await member.exceedQuota();

  await t.rejects(put(first.config, flow('s', 'b')), { code: 'full' });
  const second = await open(t, { etcd, limits: { etcdHousekeepingMs: 20 } });
  t.equal(await second.config.get(flow('s', 'a')), '{"v":1}', 'config can still be loaded, as for an export');

  await until(async () => {
    await member.defragmentAndDisarm();
    return put(first.config, flow('s', 'c'));
  }, 'a write to succeed');
  t.equal((await second.config.count({})).flow, 2);
  t.strictSame(first.log.lines, []);
});

tap.test('the write that etcd makes while it raises the alarm is acknowledged', { skip }, async (t) => {
  const { etcd } = await smallEtcd(t);
  const { config } = await open(t, { etcd });
  await put(config, flow('s', 'a'));
  // etcd does this when the quota is reached between its two checks of one request.
  const { txn } = EtcdConnection.prototype;
  t.capture(EtcdConnection.prototype, 'txn', async function (request) {
    const reply = await txn.call(this, request);
    if (request.run.some((each) => 'put' in each)) throw new DatastoreError('full', 'nothing was changed');
    return reply;
  });
  t.match(await put(config, flow('s', 'b')), { revision: 2 });
});

tap.test('an etcd that refuses reads past its quota is an outage, not a full local disk', { skip }, async (t) => {
  const { etcd } = await smallEtcd(t);
  const { config, server } = await open(t, { etcd });
  await put(config, flow('s', 'a'));
  let broken = false;
  void server.broken.then(() => (broken = true));
  const { calls, restore } = t.capture(Endpoint.prototype, 'call', async () => {
    throw new Error('etcdserver: mvcc: database space exceeded');
  });
  t.equal(await config.get(flow('s', 'a')), '{"v":1}');
  await until(() => calls.length > 2, 'the member to try to read the log');
  restore();
  await until(() => put(config, flow('s', 'b')), 'a write to succeed');
  t.notOk(broken);
});
