import { setImmediate } from 'node:timers/promises';
import t from 'tap';
import { inSlices } from '../../src/slices.ts';
import { MAX_LOADING_DEVICES, throughLoadGate } from '../../src/synchronizer/load-gate.ts';

t.test('only so many devices load at once, and one that fails frees its place', async (t) => {
  const loads = [];
  const load = () => {
    loads.push(Promise.withResolvers());
    return loads.at(-1).promise;
  };
  const all = Promise.allSettled(Array.from({ length: MAX_LOADING_DEVICES + 1 }, () => throughLoadGate(load)));
  await setImmediate();
  t.equal(loads.length, MAX_LOADING_DEVICES);
  loads[0].reject(new Error('failed'));
  await setImmediate();
  t.equal(loads.length, MAX_LOADING_DEVICES + 1);
  for (const { resolve } of loads) resolve();
  await all;
});

t.test('long jobs let the event loop turn, and take turns with each other', async (t) => {
  const order = [];
  const job = (name) =>
    inSlices(Array(400).keys(), () => {
      const until = performance.now() + 0.1;
      while (performance.now() < until);
      if (order.at(-1) !== name) order.push(name);
    });
  await Promise.all([job('a'), job('b'), setImmediate().then(() => order.push('loop'))]);
  t.ok(order.indexOf('loop') < order.lastIndexOf('a'));
  t.ok(order.filter((name) => name === 'b').length > 2);
});
