import type { Operation } from '@weir/datastore';
import type { EntryName } from '@weir/engine/control';
import type { Inventory, WaitTarget } from '../../common/services.ts';

interface Touched {
  whole: boolean;
  tables: Set<number>;
  entries: EntryName[];
}

/**
 * The devices that the operations touch, each with all that they may have written or deleted there. `configured` are
 * the devices that had config before, which an operation on the whole tree touches even if they are away.
 */
export async function waitTargets(
  operations: Operation[],
  inventory: Inventory,
  configured: string[] = [],
): Promise<WaitTarget[]> {
  const nodes = new Map<string, Touched>();
  const touched = (node: string): Touched =>
    nodes.getOrInsertComputed(node, () => ({ whole: false, tables: new Set(), entries: [] }));
  for (const operation of operations) {
    const scope = operation.op === 'replace' || operation.op === 'remove' ? operation.scope : undefined;
    for (const node of !scope
      ? []
      : scope.node === undefined
        ? [...configured, ...(await inventory.ids())]
        : [scope.node]) {
      const { kind, table, id } = scope ?? {};
      const device = touched(node);
      if (kind !== undefined && kind !== 'node' && kind !== 'table' && id !== undefined) {
        if (operation.op === 'remove') device.entries.push({ kind, table: table ?? 0, id });
      } else if (table !== undefined && (kind === undefined || kind === 'table' || kind === 'flow'))
        device.tables.add(table);
      else device.whole = true;
    }
    for (const { node, kind, table, id } of 'entries' in operation ? operation.entries : []) {
      const device = touched(node);
      const isCovered = device.whole || (kind === 'flow' && device.tables.has(table));
      if (kind !== 'node' && kind !== 'table' && !isCovered) device.entries.push({ kind, table, id });
    }
  }
  return [...nodes].map(([node, { whole, tables, entries }]) => {
    if (whole) return { node };
    if (tables.size === 1 && entries.length === 0) return { node, table: [...tables][0] };
    return { node, entries, ...(tables.size > 0 && { tables: [...tables] }) };
  });
}
