import tap from 'tap';
import { flow, flows, group, mirror, node, put, remove, snapshotOf, table } from './support/entries.ts';
import { onBothBackends } from './support/stores.ts';

const change = ({ document, ...key }, before, after) => ({ ...key, before, after });

onBothBackends(tap, (t, open) => {
  t.test('a follower gets a snapshot, then the net changes of each commit to its node', async (t) => {
    const { config } = await open(t);
    await put(config, flow('s', 'same'), flow('s', 'edited'), flow('s', 'dropped'));
    const followed = mirror(config, 's');
    await config.reached(1);
    t.equal(followed.flows.size, 3);

    await put(config, flow('other', 'a'));
    const entries = [flow('s', 'same'), flow('s', 'edited', '{"v":2}'), group('s', '1')];
    const { revision } = await config.commit([{ op: 'replace', scope: { node: 's' }, entries }]);
    await config.reached(revision);
    const changes = [
      change(flow('s', 'dropped'), '{"v":1}', null),
      change(flow('s', 'edited'), '{"v":1}', '{"v":2}'),
      change(group('s', '1'), null, '{"v":1}'),
    ];
    t.strictSame(followed.changes, [{ changes, revision }]);

    followed.stop();
    await config.reached((await remove(config, {})).revision);
    t.strictSame([followed.snapshots, followed.changes.length], [1, 1]);
  });

  t.test('a subscriber hears of its scope alone', async (t) => {
    const { config } = await open(t);
    const heard = { groups: [], one: [], table: [] };
    const into = (list) => (changes) => list.push(...changes.map(({ node, kind, id }) => `${node} ${kind} ${id}`));
    config.subscribe({ kind: 'group' }, into(heard.groups));
    config.subscribe(flow('s', 'b'), into(heard.one));
    config.subscribe({ node: 's', table: 0 }, into(heard.table));
    await config.reached(
      (await put(config, flow('s', 'a'), flow('s', 'b'), group('s', '1'), group('t', '2'))).revision,
    );
    t.strictSame(heard, {
      groups: ['s group 1', 't group 2'],
      one: ['s flow b'],
      table: ['s table ', 's flow a', 's flow b'],
    });
  });

  t.test('replaced and removed entries stay retired across a restart, until they are forgotten', async (t) => {
    const store = await open(t);
    await put(store.config, node('s', '{"n":1}'), table('s', 0, '{"t":1}'), flow('s', 'a'), group('s', '1'));
    await put(store.config, flow('s', 'a', '{"v":2}'));
    await remove(store.config, { node: 's' });
    await put(store.config, flow('s', 'late'));
    await remove(store.config, { node: 's' });
    const { config } = await store.reopen();
    const retired = [
      { ...flow('s', 'a'), revision: 2 },
      { ...flow('s', 'a', '{"v":2}'), revision: 3 },
      { ...group('s', '1'), revision: 3 },
      { ...flow('s', 'late'), revision: 5 },
    ];
    t.strictSame(await snapshotOf(config, 's'), { revision: 5, known: true, damaged: false, entries: [], retired });
    await config.forgetRetired('s', 3, [retired[1]]);
    t.strictSame((await snapshotOf(config, 's')).retired, [retired[1], retired[3]]);
    await config.forgetRetired('s', 5);
    t.strictSame((await snapshotOf(config, 's')).retired, []);
  });

  t.test('ten thousand nodes are followed at once', async (t) => {
    const { config } = await open(t);
    const names = Array.from({ length: 10_000 }, (_, i) => `openflow:${i}`);
    const followed = names.map((name) => mirror(config, name));
    await config.reached(0);
    await config.reached(
      (
        await put(
          config,
          names.map((name) => flow(name, name)),
        )
      ).revision,
    );
    t.ok(followed.every(({ flows, snapshots }, i) => snapshots === 1 && flows.size === 1 && flows.has(names[i])));
  });

  t.test('a long read stays at its revision while writes go on', async (t) => {
    const { config } = await open(t);
    await put(config, flows('s', 5000), flows('t', 10));
    let seen = 0;
    for await (const page of config.read({ kind: 'flow' })) {
      seen += page.length;
      await remove(config, {});
      t.ok(page.length < 5000);
    }
    t.equal(seen, 5010);
    t.equal((await config.count({})).flow, 0);
  });
});
