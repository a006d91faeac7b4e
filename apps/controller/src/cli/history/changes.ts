import type { Api } from '@weir/http/api';
import { printLine } from '../output/print.ts';

export const DEFAULT_ENTRIES = 1000;

type Counts = Pick<Api<'Transaction'>, 'added' | 'changed' | 'removed'>;

export function describeCounts({ added, changed, removed }: Counts): string {
  const parts = Object.entries({ added, changed, removed }).filter(([, amount]) => amount > 0);
  return parts.map(([what, amount]) => `${amount} ${what}`).join(', ') || 'no entries';
}

function nameOf({ kind, table, id }: Api<'ConfigChange'>): string {
  if (kind === 'node') return 'node';
  if (kind === 'table') return `table ${table}`;
  return kind === 'flow' ? `flow ${id} in table ${table}` : `${kind} ${id}`;
}

/** As a diff: under each device, an entry's old form with `-` and its new one with `+`. */
export function printChanges({ changes, total }: Pick<Api<'TransactionDetail'>, 'changes' | 'total'>): void {
  for (const [index, change] of changes.entries()) {
    if (change.node !== changes[index - 1]?.node) printLine(change.node, 'bold');
    for (const line of change.before?.split('\n') ?? []) printLine(`  - ${nameOf(change)}: ${line}`, 'red');
    for (const line of change.after?.split('\n') ?? []) printLine(`  + ${nameOf(change)}: ${line}`, 'green');
  }
  if (total > changes.length) printLine(`and ${total - changes.length} more; see --limit and --device`, 'dim');
}
