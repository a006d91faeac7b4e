import type { EntryName } from '@weir/engine/control';
import { DEFAULT_PRIORITY } from '@weir/openflow';
import { compareIds } from '../../members/inventory.ts';

/** The little that ordering needs of an entry. The rest is worked out only for the page that is shown. */
export interface Row extends EntryName {
  /** 0 for groups and meters. */
  priority: number;
}

export function compareRows(a: Row, b: Row): number {
  return a.table - b.table || b.priority - a.priority || compareIds(a.id, b.id);
}

export function priorityOf(flowDocument: string): number {
  return Number(JSON.parse(flowDocument).priority ?? DEFAULT_PRIORITY);
}
