import type { Change, Entry, EntryKey, NodeSnapshot } from '@weir/datastore';
import {
  type Compiled,
  type EntryEdit,
  type EntryName,
  type Ledger,
  NameMap,
  nameOf,
  packFlows,
  packGroup,
  packMeter,
  type Slot,
} from '@weir/sync';
import type { DeviceContext } from '../service.ts';
import { inSlices } from '../slices.ts';

/** Nodes and tables put nothing on a switch. */
export function isSynchronized<T extends EntryKey>(entry: T): entry is T & EntryName {
  return entry.kind !== 'node' && entry.kind !== 'table';
}

export function compile({ compiler, version }: DeviceContext, name: EntryName, document: string): Compiled {
  try {
    if (name.kind === 'group') return packGroup(name, compiler.group(document, version), version);
    if (name.kind === 'meter') return packMeter(name, compiler.meter(document, version), version);
    return packFlows(name, compiler.flow(document, name.table, version), version);
  } catch (error) {
    return { kind: name.kind, table: name.table, id: name.id, problem: (error as Error).message };
  }
}

/** Adds the slots that the entry now holds to `won`. */
export function applyEdit(device: DeviceContext, ledger: Ledger, edit: EntryEdit, won?: Slot[]): void {
  ledger.claims.set(edit, edit.after === null ? undefined : compile(device, edit, edit.after), edit.revision, won);
}

export function editsOf(changes: Change[], revision: number): EntryEdit[] {
  return changes
    .filter(isSynchronized)
    .map(({ kind, table, id, before, after }) => ({ kind, table, id, before, after, revision }));
}

/** Writes entries into the ledger. One that comes out as before keeps its status. */
export function mergeEntries(device: DeviceContext, ledger: Ledger, entries: Entry[], revision: number): Promise<void> {
  return inSlices(entries, (entry) => {
    if (!isSynchronized(entry)) return;
    const compiled = compile(device, entry, entry.document);
    if (!ledger.claims.holds(compiled)) ledger.claims.set(entry, compiled, revision);
  });
}

/** Makes the ledger's config exactly the snapshot. A damaged one may lack entries, so it removes none. */
export async function applySnapshot(device: DeviceContext, ledger: Ledger, snapshot: NodeSnapshot): Promise<void> {
  const { claims } = ledger;
  if (claims.entries.size > 0 && !snapshot.damaged) {
    const kept = new NameMap<true>();
    await inSlices(snapshot.entries, (entry) => isSynchronized(entry) && kept.set(entry, true));
    await inSlices(claims.entries.values(), (compiled) => {
      const name = nameOf(compiled);
      if (!kept.get(name)) claims.set(name, undefined, snapshot.revision);
    });
  }
  await mergeEntries(device, ledger, snapshot.entries, snapshot.revision);
  await inSlices(snapshot.retired, (entry) => {
    if (!isSynchronized(entry) || (snapshot.damaged && !claims.entries.get(entry))) return;
    claims.retire(compile(device, entry, entry.document), entry.revision);
  });
}
