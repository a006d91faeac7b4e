import type { EntryKind, Scope } from './types.ts';

/**
 * A section is one list of a node, numbered in reading order: the node's own entry, each table's entry followed by its
 * flows, the groups, the meters. The numbers are part of the stored format.
 */
export const NODE_SECTION = 0;
const GROUP_SECTION = 1000;
const METER_SECTION = 1001;
const LAST_TABLE = 255;

/** The document of a node or table that exists only because something is below it. */
export const IMPLICIT_PARENT = '{}';

export function sectionOf(kind: EntryKind, table: number): number {
  if (kind === 'node') return NODE_SECTION;
  if (kind === 'group') return GROUP_SECTION;
  if (kind === 'meter') return METER_SECTION;
  if (kind !== 'table' && kind !== 'flow') throw new RangeError(`${JSON.stringify(kind)} is not a kind of entry`);
  if (!Number.isInteger(table) || table < 0 || table > LAST_TABLE) {
    throw new RangeError(`table ${table} is not between 0 and ${LAST_TABLE}`);
  }
  return table * 2 + (kind === 'table' ? 1 : 2);
}

export function kindOf(section: number): EntryKind {
  if (section === NODE_SECTION) return 'node';
  if (section === GROUP_SECTION) return 'group';
  if (section === METER_SECTION) return 'meter';
  return section % 2 === 1 ? 'table' : 'flow';
}

export function tableOf(section: number): number {
  return inTable(section) ? (section - 1) >> 1 : 0;
}

function inTable(section: number): boolean {
  return section !== NODE_SECTION && section < GROUP_SECTION;
}

/** The sections whose entry must exist for this one to hold anything. */
export function parentsOf(section: number): number[] {
  if (section === NODE_SECTION) return [];
  return kindOf(section) === 'flow' ? [NODE_SECTION, section - 1] : [NODE_SECTION];
}

/** Flows, groups and meters are what a switch holds, so only they are retired. */
export function isProgrammed(section: number): boolean {
  const kind = kindOf(section);
  return kind !== 'node' && kind !== 'table';
}

/** Whether the scope takes in the section, leaving aside its `node` and `id`. */
export function covers(scope: Scope, section: number): boolean {
  if (scope.kind !== undefined && scope.kind !== kindOf(section)) return false;
  if (scope.table === undefined) return true;
  return inTable(section) ? scope.table === tableOf(section) : scope.kind !== undefined;
}

/** Names a scope or a key in a message. */
export function describe({ node, kind, table, id }: Scope): string {
  const parts: string[] = [];
  if (kind === 'flow' || kind === 'group' || kind === 'meter') {
    parts.push(id === undefined ? `any ${kind}` : `${kind} ${JSON.stringify(id)}`);
  }
  if (table !== undefined && (kind === undefined || kind === 'flow' || kind === 'table')) parts.push(`table ${table}`);
  if (node !== undefined) parts.push(`node ${JSON.stringify(node)}`);
  return parts.join(' of ') || 'any node';
}
