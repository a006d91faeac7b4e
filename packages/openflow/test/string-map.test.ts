import assert from 'node:assert/strict';
import * as fc from 'fast-check';
import t from 'tap';
import { StringMap } from '../src/keys/string-map.ts';

const OPERATIONS = {
  set: (map, key, value) => void map.set(key, value),
  getOrInsert: (map, key, value) => map.getOrInsert(key, value),
  getOrInsertComputed: (map, key, value) => map.getOrInsertComputed(key, () => value),
  delete: (map, key) => map.delete(key),
  get: (map, key) => map.get(key),
};

t.test('it behaves as a Map does, also for an iterator that is under way', async (t) => {
  const step = fc.record({
    operation: fc.constantFrom(...Object.keys(OPERATIONS), 'next', 'restart'),
    first: fc.nat(60),
    count: fc.nat(60),
  });
  let visited = 0;
  const property = fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
    const [ours, builtIn] = [new StringMap(), new Map()];
    let iterators = [ours.values(), builtIn.values()];
    let value = 0;
    for (const { operation, first, count } of steps) {
      if (operation === 'restart') iterators = [ours.values(), builtIn.values()];
      else if (operation === 'next') {
        for (let i = 0; i < count % 8; i++) {
          const next = iterators[0].next();
          assert.deepEqual(next, iterators[1].next());
          if (!next.done) visited++;
        }
      } else {
        for (let i = first; i < first + count; i++, value++) {
          const key = i === 0 ? '' : `é\0${i}`;
          assert.equal(OPERATIONS[operation](ours, key, value), OPERATIONS[operation](builtIn, key, value));
        }
      }
      assert.equal(ours.size, builtIn.size);
      assert.deepEqual([...ours.values()], [...builtIn.values()]);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
  t.ok(visited > 1000, `${visited} values came from iterators`);
});

t.test('among so many keys that some hashes are equal, each keeps its own value', async (t) => {
  const keys = Array.from({ length: 400_000 }, (_, index) => `flow-${index}`);
  const map = new StringMap();
  for (const [index, key] of keys.entries()) map.set(key, index);
  t.equal(map.size, keys.length);
  for (const [index, key] of keys.entries()) if (index % 2 === 0) map.delete(key);
  const wrong = keys.filter((key, index) => map.get(key) !== (index % 2 === 0 ? undefined : index));
  t.same(wrong, []);
});
