import { until } from '@weir/testkit';
import tap from 'tap';
import { connectDatastore } from '../src/index.ts';
import { flow, flows, mirror, put, remove, snapshotOf } from './support/entries.ts';
import { open } from './support/stores.ts';

const sized = (id, size) => flow('s', id, 'x'.repeat(size - id.length));
const codes = async (promises) => (await Promise.allSettled(promises)).map(({ reason }) => reason?.code ?? 'ok');

/** A client whose thread can be made to stop reading its port. */
async function stallable(server) {
  const near = new MessageChannel();
  const far = new MessageChannel();
  let held = null;
  server.attach(near.port1);
  near.port2.on('message', (message) => (held ? held.push(message) : far.port1.postMessage(message)));
  far.port1.on('message', (message) => near.port2.postMessage(message));
  near.port2.on('close', () => far.port1.close());
  return {
    ...(await connectDatastore(far.port2)),
    stall: () => {
      held = [];
    },
    resume: () => {
      for (const message of held) far.port1.postMessage(message);
      held = null;
    },
  };
}

tap.test('the size of one commit', async (t) => {
  const { config } = await open(t, { limits: { commitSize: 1000 } });
  await t.resolves(put(config, sized('a', 1000)));
  await t.rejects(put(config, sized('b', 1001)), { code: 'too-big', message: /1001 characters.*1000/ });
});

tap.test('the number and the size of waiting commits', async (t) => {
  const { config } = await open(t, { limits: { waitingCommits: 3, waitingSize: 1000 } });
  t.strictSame(await codes(['a', 'b', 'c', 'd'].map((id) => put(config, flow('s', id)))), [
    'ok',
    'ok',
    'ok',
    'unavailable',
  ]);
  t.strictSame(await codes([600, 400, 1].map((size) => put(config, sized('e', size)))), ['ok', 'ok', 'unavailable']);
  await t.resolves(put(config, sized('alone', 2000)));
});

tap.test('retired entries of one node', async (t) => {
  const { config, log } = await open(t, { limits: { retiredPerNode: 3 } });
  const retired = async () => (await snapshotOf(config, 's')).retired.map(({ id }) => id);
  await put(config, flows('s', 4));
  for (const id of ['f3', 'f1', 'f2']) await remove(config, flow('s', id));
  t.strictSame([await retired(), log.lines], [['f3', 'f1', 'f2'], []]);
  await remove(config, flow('s', 'f0'));
  t.strictSame(await retired(), ['f1', 'f2', 'f0']);
  t.match(log.lines, [{ level: 'warn', node: 's', forgotten: 1 }]);
});

tap.test('open reads', async (t) => {
  const store = await open(t, { limits: { openReads: 2 } });
  await put(store.config, flows('s', 3000));
  const other = await store.connect();
  const begin = async (config) => {
    const pages = config.read({})[Symbol.asyncIterator]();
    await pages.next();
    return pages;
  };
  const first = await begin(store.config);
  await begin(other.config);
  await t.rejects(begin(store.config), { code: 'unavailable' });
  t.equal((await Array.fromAsync(store.config.read(flow('s', 'f1')))).length, 1, 'a small read needs no place');
  await first.return();
  await t.resolves(begin(store.config), 'a read that is ended frees its place');
  other.close();
  t.ok(await until(() => begin(store.config), "the closed client's place"));
});

tap.test('a read that is left waiting', async (t) => {
  const { config } = await open(t, { limits: { openReads: 1, readIdleMs: 50 } });
  await put(config, flows('s', 3000));
  const pages = config.read({})[Symbol.asyncIterator]();
  await pages.next();
  await until(() => config.read({})[Symbol.asyncIterator]().next(), 'its place to be freed');
  await t.rejects(pages.next(), { code: 'unavailable', message: /pause of 50 ms/ });
});

for (const [commits, behind] of [
  [4, false],
  [40, true],
]) {
  tap.test(`a client that stalls for ${commits} commits`, async (t) => {
    const { config, server } = await open(t, { limits: { unhandledSize: 20_000 } });
    const slow = await stallable(server);
    const [fast, followed] = [mirror(config, 's'), mirror(slow.config, 's')];
    const heard = { changes: 0, missed: 0 };
    slow.config.subscribe({ kind: 'flow' }, (changes, _revision, missed) => {
      heard.changes += changes.length;
      heard.missed += missed;
    });
    await Promise.all([config.reached(0), slow.config.reached(0)]);

    slow.stall();
    for (let i = 0; i < commits; i++) await put(config, sized(`f${i}`, 1000));
    slow.resume();
    await Promise.all([config.reached(commits), slow.config.reached(commits)]);
    t.strictSame([fast.snapshots, fast.changes.length], [1, commits], 'others are not affected');
    t.strictSame(followed.flows, fast.flows);
    t.equal(followed.snapshots, behind ? 2 : 1);
    t.equal(heard.missed > 0, behind);
    t.equal(heard.changes + heard.missed, commits);
  });
}

for (const links of [10, 11]) {
  tap.test(`${links} events for a client that may have 10 unhandled`, async (t) => {
    const { operational, server } = await open(t, { limits: { unhandledEvents: 10 } });
    const slow = await stallable(server);
    const heard = { events: 0, missed: 0 };
    slow.operational.subscribe(['link-added'], (events, missed) => {
      heard.events += events.length;
      heard.missed += missed;
    });
    await slow.operational.flush();
    slow.stall();
    const link = (_, port) => ({ source: { node: 'a', port }, destination: { node: 'b', port } });
    operational.putMemberLinks('other', Array.from({ length: links }, link), 60_000);
    await operational.flush();
    slow.resume();
    await until(() => heard.events + heard.missed === links, 'every event to be accounted for');
    t.strictSame(heard, { events: 10, missed: links - 10 });
  });
}
