import tap from 'tap';
import { DatastoreError } from '../src/index.ts';
import { flow, flows, group, meter, node, noise, put, readAll, remove, table } from './support/entries.ts';
import { onBothBackends } from './support/stores.ts';

onBothBackends(tap, (t, open) => {
  t.test('entries come back in reading order, under implicit parents', async (t) => {
    const { config } = await open(t);
    await put(config, meter('s10', '1'), group('s10', '10'), group('s10', '9'), flow('s10', 'a', '{}', 12));
    await put(config, flow('s10', 'f10'), flow('s10', 'f2'), node('s9', '{"n":1}'));
    t.strictSame(await readAll(config), [
      node('s9', '{"n":1}'),
      ...[node('s10'), table('s10', 0), flow('s10', 'f2'), flow('s10', 'f10')],
      ...[table('s10', 12), flow('s10', 'a', '{}', 12), group('s10', '9'), group('s10', '10'), meter('s10', '1')],
    ]);
    t.strictSame(await readAll(config, { node: 's10', table: 0 }), [
      table('s10', 0),
      flow('s10', 'f2'),
      flow('s10', 'f10'),
    ]);
    t.strictSame(await readAll(config, group('s10', '9')), [group('s10', '9')]);
    t.strictSame(await config.count({}), { node: 2, table: 2, flow: 3, group: 2, meter: 1 });
    t.strictSame(await config.count({ kind: 'flow', id: 'a' }), { node: 0, table: 0, flow: 1, group: 0, meter: 0 });
  });

  t.test('any string is an id', async (t) => {
    const ids = [
      '',
      '\0',
      'a\0b',
      'a\0c',
      'a/b',
      'a',
      'a ',
      'a @',
      '"',
      'é😀',
      '\ud800',
      '\udc00',
      '\ufffd',
      '7',
      '07',
      '9'.repeat(40),
    ];
    const store = await open(t);
    await put(
      store.config,
      ids.map((id, i) => flow(id, id, `{"v":${i}}`)),
      ids.map((id) => flow('one', id)),
    );
    const { config } = await store.reopen();
    for (const [i, id] of ids.entries()) t.equal(await config.get(flow(id, id)), `{"v":${i}}`);
    t.strictSame((await readAll(config, { node: 'one', kind: 'flow' })).map(({ id }) => id).sort(), ids.toSorted());
  });

  t.test('a refused operation undoes the whole commit, and no other commit of its group', async (t) => {
    const { config } = await open(t);
    await put(config, flow('s', 'old'));
    const refused = [
      ['exists', /flow "old" of table 0 of node "s"/, { op: 'create', entries: [flow('s', 'old')] }],
      ['missing', /node "t"/, { op: 'remove', scope: { node: 't' }, mustExist: true }],
      ['conflict', /"old"/, { op: 'expect', key: flow('s', 'old'), document: null }],
      ['conflict', /"old"/, { op: 'expect', key: flow('s', 'old'), document: '{"v":2}' }],
    ];
    const errors = refused.map(([, , operation]) =>
      config.commit([{ op: 'put', entries: [flow('s', 'new')] }, operation]).catch((error) => error),
    );
    await put(config, flow('s', 'other'));
    for (const [i, [code, message]] of refused.entries()) {
      t.type(await errors[i], DatastoreError);
      t.match(await errors[i], { code, message });
    }
    t.strictSame(await readAll(config, { kind: 'flow' }), [flow('s', 'old'), flow('s', 'other')]);
  });

  t.test('a commit tells what existed, and takes a revision only if it changes something', async (t) => {
    const { config } = await open(t);
    t.strictSame(await put(config, flow('s', 'a')), { revision: 1, existed: [false] });
    t.strictSame(await put(config, flow('s', 'a')), { revision: 1, existed: [true] });
    const { existed, revision } = await config.commit([
      { op: 'replace', scope: { node: 's', table: 1 }, entries: [flow('s', 'b', '{}', 1)] },
      { op: 'remove', scope: { node: 's', table: 1 } },
      { op: 'remove', scope: { node: 's', table: 1 } },
    ]);
    t.strictSame([existed, revision], [[false, true, false], 1]);
  });

  t.test('a parent that is removed by itself stays as an implicit one', async (t) => {
    const { config } = await open(t);
    await put(config, node('s', '{"n":1}'), table('s', 0, '{"t":1}'), flow('s', 'a'), table('s', 1));
    await remove(config, { kind: 'table' });
    await remove(config, { kind: 'node' });
    t.strictSame(await readAll(config), [node('s'), table('s', 0), flow('s', 'a')]);
  });

  t.test('commits made without waiting are applied in order', async (t) => {
    const { config } = await open(t);
    const commits = await Promise.all(Array.from({ length: 350 }, (_, i) => put(config, flow('s', 'a', `{"v":${i}}`))));
    t.strictSame(
      commits.map(({ revision }) => revision),
      commits.map((_, i) => i + 1),
    );
    t.equal(await config.get(flow('s', 'a')), '{"v":349}');
  });

  t.test('a commit far beyond what one etcd transaction holds is whole after a restart', async (t) => {
    const store = await open(t);
    const entries = flows('s', 20_000, () => noise(150));
    await put(store.config, entries);
    const { config } = await store.reopen();
    t.equal(JSON.stringify(await readAll(config, { kind: 'flow' })), JSON.stringify(entries));
    t.equal((await put(config, flow('s', 'next'))).revision, 2);
  });

  t.test('a malformed operation fails in its caller', async (t) => {
    const { config, values } = await open(t);
    await t.rejects(put(config, flow('s', 7)), /an id must be a string/);
    await t.rejects(put(config, flow('s', 'a', {})), /a document must be a string/);
    await t.rejects(put(config, flow('s', 'a', '{}', 256)), /table 256 is not between 0 and 255/);
    await t.rejects(remove(config, { node: null }), /a node id must be a string/);
    await t.rejects(config.commit([{ op: 'erase' }]), /"erase" is not an operation/);
    await t.rejects(values.set('a', 1), /a value must be a string/);
    t.equal((await put(config, flow('s', 'a', '{}', 255))).revision, 1);
  });

  t.test('shared values reach every client and outlast a restart', async (t) => {
    const store = await open(t);
    const other = await store.connect();
    const heard = [];
    other.values.subscribe((...change) => heard.push(change));
    const [first, second] = await Promise.all([store.values.setIfAbsent('k', 'x'), other.values.setIfAbsent('k', 'y')]);
    t.equal(first, second);
    await store.values.set('gone', 'soon');
    await other.values.set('gone', null);
    t.strictSame(heard, [
      ['k', first],
      ['gone', 'soon'],
      ['gone', undefined],
    ]);
    const { values } = await store.reopen();
    t.strictSame([values.get('k'), values.get('gone')], [first, undefined]);
  });
});
