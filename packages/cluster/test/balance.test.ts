import { deepStrictEqual, ok } from 'node:assert';
import * as fc from 'fast-check';
import tap from 'tap';
import { planMoves } from '../src/etcd/balance.ts';

const MEMBERS = ['a', 'b', 'c', 'd'];
const contests = (layout) =>
  new Map(
    layout.map(([owner, candidates], i) => [
      `d${i}`,
      { owner: { lease: owner, revision: 1 }, candidates: new Map([owner, ...candidates].map((lease) => [lease, 0])) },
    ]),
  );

/** Makes the planned moves until there are none, and tells how many rounds had any. */
function settle(devices) {
  for (let rounds = 0; rounds < 20; rounds++) {
    const moves = planMoves(devices, () => true);
    if (moves.length === 0) return rounds;
    for (const { device, to } of moves) {
      ok(devices.get(device).candidates.has(to));
      devices.get(device).owner.lease = to;
    }
  }
  throw new Error('the moves do not end');
}

const load = (devices, lease) => [...devices.values()].filter(({ owner }) => owner.lease === lease).length;

tap.test('where every device reaches every member, one round evens the loads', async (t) => {
  const property = fc.property(fc.array(fc.constantFrom(...MEMBERS), { maxLength: 60 }), (owners) => {
    const devices = contests(owners.map((owner) => [owner, MEMBERS]));
    ok(settle(devices) <= 1);
    const loads = MEMBERS.map((lease) => load(devices, lease));
    ok(Math.max(...loads) - Math.min(...loads) <= 1);
  });
  await t.resolves(fc.assert(property, { seed: 1 }));
});

tap.test('with any connections the moves end, with no device that could go to a member owning two fewer', async (t) => {
  const layout = fc.array(fc.tuple(fc.constantFrom(...MEMBERS), fc.subarray(MEMBERS)), { maxLength: 60 });
  const property = fc.property(layout, (list) => {
    const devices = contests(list);
    settle(devices);
    const movable = [...devices.values()].filter(({ owner, candidates }) =>
      candidates.keys().some((lease) => load(devices, owner.lease) - load(devices, lease) >= 2),
    );
    deepStrictEqual(movable, []);
  });
  await t.resolves(fc.assert(property, { seed: 2 }));
});

tap.test('a candidate that has only just appeared is given nothing', async (t) => {
  t.strictSame(
    planMoves(
      contests([
        ['a', ['b']],
        ['a', ['b']],
      ]),
      () => false,
    ),
    [],
  );
});
