import { CompressionQueue } from '@weir/sync';
import * as fc from 'fast-check';
import t from 'tap';

const edit = (id, before, after, revision) => ({ kind: 'flow', table: 0, id, before, after, revision });

t.test('a burst keeps the oldest before and the newest after', async (t) => {
  const queue = new CompressionQueue();
  queue.add([edit('a', 'one', 'two', 1)], 1);
  queue.add([edit('a', 'two', 'three', 2)], 2);
  const job = queue.take();
  t.same(job.edits.all(), [edit('a', 'one', 'three', 1)]);
  t.equal(job.revision, 2);
  t.equal(queue.take(), undefined);
});

t.test('an entry that came and went leaves only the news that something was retired', async (t) => {
  const queue = new CompressionQueue();
  queue.add([edit('a', null, 'one', 1)], 1);
  t.equal(queue.waiting.retires, false);
  queue.add([edit('a', 'one', null, 2)], 2);
  const { edits, retires } = queue.take();
  t.same([edits.all(), retires], [[], true]);
});

t.test('a snapshot replaces what waits, and later edits go on top of it', async (t) => {
  const queue = new CompressionQueue();
  queue.add([edit('a', null, 'one', 1)], 1);
  queue.replace('snapshot', 5);
  queue.add([edit('b', null, 'one', 6)], 6);
  const { snapshot, edits, revision } = queue.take();
  t.same([snapshot, edits.all().map(({ id }) => id), revision], ['snapshot', ['b'], 6]);
});

t.test('the compressed job has the effect of the whole burst', async (t) => {
  const write = fc.tuple(fc.constantFrom('a', 'b', 'c'), fc.constantFrom(null, 'x', 'y'));
  const property = fc.property(fc.array(write, { minLength: 1 }), (writes) => {
    const start = { a: 'x', b: null, c: null };
    const state = { ...start };
    const queue = new CompressionQueue();
    for (const [revision, [id, after]] of writes.entries()) {
      if (state[id] !== after) queue.add([edit(id, state[id], after, revision)], revision);
      state[id] = after;
    }
    const replayed = { ...start };
    for (const { id, before, after } of queue.take()?.edits.all() ?? []) {
      if (replayed[id] !== before) return false;
      replayed[id] = after;
    }
    return JSON.stringify(replayed) === JSON.stringify(state);
  });
  await t.resolves(fc.assert(property, { seed: 4 }));
});
