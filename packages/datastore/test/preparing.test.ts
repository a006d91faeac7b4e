import { setImmediate } from 'node:timers/promises';
import tap from 'tap';
import { ConfigFeed } from '../src/server/config-feed.ts';
import { PREPARED_ENTRIES } from '../src/sqlite/store.ts';
import { flow } from './support/entries.ts';
import { onBothBackends } from './support/stores.ts';

onBothBackends(tap, (t, open) => {
  t.test('a follower prepares for a large transaction, and is then told of the same changes', async (t) => {
    const { config } = await open(t);
    const heard = [];
    const note = (what) => (changes) => heard.push({ what, changes });
    config.follow('s', { snapshot() {}, prepare: note('prepare'), change: note('change') });
    await config.reached(0);
    for (const count of [PREPARED_ENTRIES - 1, PREPARED_ENTRIES]) {
      const entries = Array.from({ length: count }, (_, index) => flow('s', `${count}-${index}`));
      await config.reached((await config.commit([{ op: 'put', entries }])).revision);
    }
    t.same(
      heard.map(({ what }) => what),
      ['change', 'prepare', 'change'],
    );
    t.equal(heard[2].changes, heard[1].changes);
    t.equal(heard[2].changes.length, PREPARED_ENTRIES);
  });
});

tap.test('what was prepared for and then not committed is withdrawn', async (t) => {
  const sent = [];
  const client = { notify: (method, ...args) => sent.push([method, args.at(-1).length]), flush() {} };
  const store = { revision: 0, reader: { runs: () => [], retired: () => [], knows: () => true }, damage: new Set() };
  const feed = new ConfigFeed(client, { store, catchUp: async () => true }, 1e6);
  await feed.follow(1, 's');
  feed.prepare(new Map([['s', [{ node: 's', section: 1, ids: ['a'], before: [null], after: ['{}'] }]]]));
  await setImmediate();
  t.same(sent.slice(1), [
    ['prepare', 1],
    ['prepare', 0],
  ]);
});
