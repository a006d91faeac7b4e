import { deepStrictEqual } from 'node:assert';
import { needs, startEtcd, until } from '@weir/testkit';
import * as fc from 'fast-check';
import tap from 'tap';
import { KEYS } from '../src/etcd/layout.ts';
import { flow, flows, group, mirror, node, noise, put, readAll, remove, snapshotOf, table } from './support/entries.ts';
import { connectEtcd, freshPrefix, onBothBackends, open } from './support/stores.ts';

const ALL = { offset: 0, limit: 10_000 };
const listed = async (history, query) => (await history.list({ limit: 100, ...query })).records;

onBothBackends(tap, (t, open) => {
  t.test('a transaction is recorded and logged with its author, and outlasts a restart', async (t) => {
    const store = await open(t);
    const begun = Date.now();
    await put(store.config, flow('s', 'a'), flow('s', 'b'), group('t', '1'));
    const operations = [
      { op: 'put', entries: [flow('s', 'a', '{"v":2}')] },
      { op: 'remove', scope: flow('s', 'b') },
    ];
    await store.config.commit(operations, { user: 'ops', address: '192.0.2.1' });
    await put(store.config, flow('s', 'a', '{"v":2}'));
    t.match(store.log.changes, [
      { revision: 1, added: 3 },
      { revision: 2, user: 'ops', changed: 1, removed: 1, nodes: ['s'] },
    ]);
    t.equal(store.log.changes.length, 2, 'a write that changes nothing is no transaction');

    const { history } = await store.reopen();
    const [{ time, ...second }, first] = await listed(history);
    t.ok(time >= begun && time <= Date.now());
    const nodes = [{ node: 's', added: 0, changed: 1, removed: 1 }];
    t.strictSame(second, { revision: 2, user: 'ops', address: '192.0.2.1', action: 'write', nodes });
    t.equal(first.nodes.length, 2);
    t.strictSame(await listed(history, { node: 't' }), [{ ...first, nodes: [first.nodes[1]] }]);
    t.strictSame(await listed(history, { before: 2 }), [first]);
    t.strictSame(
      (await history.changes(2, ALL)).changes.map(({ id, before, after }) => [id, before, after]),
      [
        ['a', '{"v":1}', '{"v":2}'],
        ['b', '{"v":1}', null],
      ],
    );
  });

  t.test('a rollback gives exactly the config of any earlier revision, for all nodes or for one', async (t) => {
    const { config, history } = await open(t);
    const followed = mirror(config, 'a');
    const [on, id, document] = [
      ['a', 'b'],
      ['1', '2', 'é\n3'],
      ['{"v":1}', '{"v":"😀"}'],
    ].map((all) => fc.constantFrom(...all));
    const entry = fc.oneof(
      fc.tuple(on, id, document, fc.nat(1)).map((args) => flow(...args)),
      fc.tuple(on, id, document).map((args) => group(...args)),
      fc.tuple(on, fc.nat(1), document).map((args) => table(...args)),
      fc.tuple(on, document).map((args) => node(...args)),
    );
    const command = fc.oneof(
      { arbitrary: fc.array(entry, { maxLength: 6 }).map((entries) => ({ op: 'put', entries })), weight: 3 },
      fc
        .oneof(
          entry,
          on.map((each) => ({ node: each })),
          fc.constant({}),
        )
        .map((scope) => ({ op: 'remove', scope })),
      { arbitrary: fc.record({ back: fc.nat(12), only: fc.option(on, { nil: undefined, freq: 2 }) }), weight: 2 },
    );
    const states = [[]];
    for (const each of await fc.sample(command, { seed: 14, numRuns: 250 })) {
      const present = states.length - 1;
      if ('op' in each) {
        states[(await config.commit([each])).revision] = await readAll(config);
        continue;
      }
      const target = Math.max(0, present - each.back);
      const plan = await history.planRollback(target, { ...ALL, node: each.only });
      const { revision, nodes } = await history.rollback(target, each.only);
      const part = (name) => states[(each.only ?? name) === name ? target : present].filter((one) => one.node === name);
      const expected = [...part('a'), ...part('b')];
      deepStrictEqual(await readAll(config), expected);
      deepStrictEqual(nodes, plan.nodes);
      if (revision > present) deepStrictEqual((await history.changes(revision, ALL)).changes, plan.changes);
      states[revision] = expected;
    }
    await config.reached(states.length - 1);
    t.ok((await listed(history)).filter(({ action }) => action === 'rollback').length > 10);
    t.equal(followed.snapshots, 1, 'followers hear a rollback as changes');
  });

  t.test('a large deletion is shown page by page, and undone', async (t) => {
    const { config, history } = await open(t);
    await put(config, flows('s', 4500), flows('t', 10));
    const before = await readAll(config);
    await remove(config, {});
    const ids = async (query) => (await history.changes(2, query)).changes.map((each) => `${each.node} ${each.id}`);
    t.strictSame(await ids({ offset: 3997, limit: 2 }), ['s f3997', 's f3998']);
    t.strictSame(await ids({ offset: 4499, limit: 2 }), ['s f4499', 't f0']);
    t.strictSame(await ids({ node: 't', offset: 9, limit: 5 }), ['t f9']);
    t.equal((await history.rollback(1)).revision, 3);
    t.equal(JSON.stringify(await readAll(config)), JSON.stringify(before));
  });

  t.test('history is bounded by size, but keeps the newest transaction', async (t) => {
    const { config, history, status } = await open(t, { limits: { historyBytes: 50_000 } });
    for (let i = 0; i < 20; i++) await put(config, flow('s', `f${i}`, noise(10_000)));
    await until(async () => (await status()).historyBytes <= 50_000, 'history to be pruned');
    const { oldest, records } = await history.list({ limit: 100 });
    t.ok(oldest >= 15 && oldest < 19 && records.length === 20 - oldest);
    const gone = {
      code: 'gone',
      message: new RegExp(`revision 3 is no longer.*returned to revision ${oldest} or later`),
    };
    await t.rejects(history.rollback(3), gone);
    await t.rejects(history.changes(3, ALL), gone);
    await t.rejects(history.rollback(21), { code: 'missing', message: /config is at revision 20/ });

    await remove(config, {});
    await until(async () => (await listed(history)).length === 1, 'all but the deletion to be pruned');
    await history.rollback(20);
    t.equal((await config.count({})).flow, 20);
  });

  t.test('history is bounded by age', async (t) => {
    const { config, history, status } = await open(t, { limits: { historyAgeMs: 100 } });
    await put(config, flow('s', 'a'));
    await until(async () => (await listed(history)).length === 0, 'history to age');
    t.equal((await status()).historyBytes, 0);
    await t.rejects(history.rollback(0), { code: 'gone' });
    t.strictSame(await history.rollback(1), { revision: 1, nodes: [] });
  });

  t.test('a tag follows the content of its scope, and a requirement is judged in the transaction', async (t) => {
    const { config } = await open(t);
    const scopes = [{}, { node: 's' }, { node: 's', table: 0 }, flow('s', 'a')];
    const tags = () => Promise.all(scopes.map((scope) => config.tag(scope)));
    t.strictSame((await tags()).map(Boolean), [true, false, false, false]);
    await put(config, flow('s', 'a'));
    const first = await tags();
    await put(config, group('s', '1'));
    t.strictSame(
      (await tags()).map((tag, i) => tag === first[i]),
      [false, false, true, true],
    );
    await remove(config, group('s', '1'));
    t.strictSame(await tags(), first);

    for (const [i, scope] of scopes.entries()) {
      const match = [await config.tag(scope)];
      const write = (v) =>
        config.commit([
          { op: 'require', scope, match },
          { op: 'put', entries: [flow('s', 'a', `[${i},${v}]`)] },
        ]);
      const results = await Promise.allSettled([1, 2, 3].map(write));
      t.strictSame(
        results.map(({ reason }) => reason?.code),
        [undefined, 'precondition', 'precondition'],
      );
    }
    await t.rejects(config.commit([{ op: 'require', scope: { node: 's' }, noneMatch: '*' }]), { code: 'precondition' });
    await t.rejects(config.commit([{ op: 'require', scope: { node: 't' }, match: '*' }]), { code: 'precondition' });
  });

  t.test('a node is known once config has held it, or once it is marked', async (t) => {
    const store = await open(t);
    await put(store.config, node('emptied'));
    await remove(store.config, {});
    await store.config.markKnown('marked');
    const { config } = await store.reopen();
    const known = await Promise.all(
      ['emptied', 'marked', 'other'].map(async (id) => (await snapshotOf(config, id)).known),
    );
    t.strictSame(known, [true, true, false]);
  });
});

tap.test('a member that starts from a snapshot has the history of the others', { skip: needs('etcd') }, async (t) => {
  const server = await startEtcd();
  t.teardown(() => server.stop());
  const etcd = freshPrefix(server.urls);
  const first = await open(t, { etcd, limits: { etcdHousekeepingMs: 30, etcdLogSize: 1, historyBytes: 3000 } });
  for (let i = 0; i < 30; i++) await put(first.config, flow('s', `f${i % 7}`, `{"v":${i}}`));
  await put(first.config, node('emptied'));
  await remove(first.config, { node: 'emptied' });
  const connection = connectEtcd(t, etcd);
  const isTrimmed = async () => (await connection.txn({ run: [{ list: KEYS.log }] })).replies[0].keys.length === 0;
  await until(isTrimmed, 'the log to be trimmed');

  const late = await open(t, { etcd });
  const page = await first.history.list({ limit: 100 });
  t.ok(page.oldest > 0);
  t.strictSame(await late.history.list({ limit: 100 }), page);
  t.ok((await snapshotOf(late.config, 'emptied')).known);
  await late.history.rollback(25);
  t.equal(await first.config.get(flow('s', 'f1')), '{"v":22}');
  t.equal(await first.config.tag({}), await late.config.tag({}));
});
