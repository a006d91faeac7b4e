import { deepStrictEqual } from 'node:assert';
import * as fc from 'fast-check';
import tap from 'tap';
import { flow, group, mirror, node, readAll, remove, table } from './support/entries.ts';
import { onBothBackends } from './support/stores.ts';

const nodes = fc.constantFrom('a', 'b');
const tables = fc.constantFrom(0, 1);
const ids = fc.constantFrom('1', '2', '3', '4', '5', '6', '7', '8');
const documents = fc.constantFrom('{"v":1}', '{"v":2}');
const entry = fc.oneof(
  { arbitrary: fc.tuple(nodes, ids, documents, tables).map((args) => flow(...args)), weight: 5 },
  fc.tuple(nodes, ids, documents).map((args) => group(...args)),
  fc.tuple(nodes, tables, documents).map((args) => table(...args)),
);
const scope = fc.oneof(
  fc.constant({}),
  nodes.map((id) => ({ node: id })),
  fc.tuple(nodes, tables).map(([id, number]) => ({ node: id, table: number })),
  fc.constantFrom({ kind: 'flow' }, { node: 'a', kind: 'group' }),
  {
    arbitrary: fc.tuple(nodes, ids, tables).map(([on, id, table]) => ({ node: on, kind: 'flow', table, id })),
    weight: 4,
  },
);
const entries = fc.array(entry, { maxLength: 12 });
const operation = fc.oneof(
  { arbitrary: entries.map((list) => ({ op: 'put', entries: list })), weight: 3 },
  entry.map((one) => ({ op: 'create', entries: [one] })),
  fc
    .tuple(scope, entries)
    .map(([where, list]) => ({ op: 'replace', scope: where, entries: list.filter(within(where)) })),
  fc.tuple(scope, fc.boolean()).map(([where, mustExist]) => ({ op: 'remove', scope: where, mustExist })),
);

const keyOf = (one) => `${one.node} ${one.kind} ${one.table} ${one.id}`;
const sorted = (list) => list.map((one) => `${keyOf(one)} ${one.document}`).sort();

function within(where) {
  return (one) =>
    Object.entries(where).every(([field, value]) => one[field] === value) &&
    (where.table === undefined || one.kind === 'flow' || one.kind === 'table');
}

/** The same rules, on a plain map. Undefined if the commit is to be refused. */
function applyTo(before, operations) {
  const state = new Map(before);
  for (const { op, scope: where, entries: list = [], mustExist } of operations) {
    const doomed = where === undefined ? [] : [...state.values()].filter(within(where));
    if (mustExist && doomed.length === 0) return undefined;
    if (op === 'create' && state.has(keyOf(list[0]))) return undefined;
    for (const one of doomed) state.delete(keyOf(one));
    for (const one of list) state.set(keyOf(one), one);
    for (const one of list) {
      for (const parent of [node(one.node), ...(one.kind === 'flow' ? [table(one.node, one.table)] : [])]) {
        state.getOrInsert(keyOf(parent), parent);
      }
    }
  }
  return state;
}

onBothBackends(tap, (t, open) => {
  t.test('random commits leave the tree, its counts and a follower equal to a plain map', async (t) => {
    const { config } = await open(t);
    const followed = mirror(config, 'a');
    const commits = fc.array(fc.array(operation, { minLength: 1, maxLength: 3 }), { minLength: 4, maxLength: 10 });
    const property = fc.asyncProperty(commits, async (list) => {
      await remove(config, {});
      let model = new Map();
      const results = await Promise.allSettled(list.map((operations) => config.commit(operations)));
      for (const [i, operations] of list.entries()) {
        const next = applyTo(model, operations);
        deepStrictEqual(results[i].status, next === undefined ? 'rejected' : 'fulfilled');
        model = next ?? model;
      }
      const expected = [...model.values()];
      deepStrictEqual(sorted(await readAll(config)), sorted(expected));
      deepStrictEqual((await config.count({})).flow, expected.filter(within({ kind: 'flow' })).length);
      const replayed = new Map();
      for (const change of followed.changes.flatMap(({ changes }) => changes)) {
        deepStrictEqual(change.before, replayed.get(keyOf(change))?.document ?? null);
        if (change.after === null) replayed.delete(keyOf(change));
        else replayed.set(keyOf(change), { ...change, document: change.after });
      }
      deepStrictEqual(sorted([...replayed.values()]), sorted(expected.filter(within({ node: 'a' }))));
    });
    await config.reached(0);
    await t.resolves(fc.assert(property, { seed: 5, numRuns: 80 }));
  });
});
