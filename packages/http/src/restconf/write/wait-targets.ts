import type { Operation } from '@weir/datastore';
import type { EntryName } from '@weir/engine/control';
import type { Inventory, WaitTarget } from '../../common/services.ts';

/** The devices that the operations touch, each with the entries that they write. */
export async function waitTargets(operations: Operation[], inventory: Inventory): Promise<WaitTarget[]> {
  const [first] = operations;
  if (operations.length === 1 && first.op === 'replace' && first.scope.node && !first.scope.kind) {
    return [{ node: first.scope.node, table: first.scope.table }];
  }
  const written = new Map<string, EntryName[]>();
  const replaced = new Set<string>();
  for (const operation of operations) {
    if ('scope' in operation) {
      const { node, kind, table, id } = operation.scope;
      for (const each of node === undefined ? await inventory.ids() : [node]) {
        const entries = written.getOrInsertComputed(each, () => []);
        if (table === undefined) replaced.add(each);
        else if (operation.op === 'remove' && kind) entries.push({ kind, table, id } as EntryName);
      }
    }
    for (const { node, kind, table, id } of 'entries' in operation ? operation.entries : []) {
      const entries = written.getOrInsertComputed(node, () => []);
      if (kind !== 'node' && kind !== 'table' && !replaced.has(node)) entries.push({ kind, table, id });
    }
  }
  return [...written].map(([node, entries]) => (replaced.has(node) ? { node } : { node, entries }));
}
