import type { Change, Entry, EntryKey, NodeSnapshot } from '@weir/datastore';
import {
  type Compiled,
  type Edit,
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
export function applyEdit(device: DeviceContext, ledger: Ledger, edit: Edit, won?: Slot[]): void {
  ledger.claims.set(edit, compileEdit(device, edit), edit.revision, won);
}

function compileEdit(device: DeviceContext, edit: Edit): Compiled | undefined {
  return edit.compiled ?? (edit.after === null ? undefined : compile(device, edit, edit.after));
}

/** Turns transactions into edits. One that is foreseen is compiled, as far as time allows, while it is being stored. */
export class Forecast {
  readonly #device: DeviceContext;
  #foreseen: { changes: Change[]; edits: Edit[] } | undefined;

  constructor(device: DeviceContext) {
    this.#device = device;
  }

  foresee(changes: Change[]): void {
    this.#foreseen = { changes, edits: toEdits(changes) };
    void inSlices(this.#whileForeseen(this.#foreseen.edits), (edit) => {
      edit.compiled = compileEdit(this.#device, edit);
    });
  }

  editsOf(changes: Change[], revision: number): Edit[] {
    const edits = this.#foreseen?.changes === changes ? this.#foreseen.edits : toEdits(changes);
    this.#foreseen = undefined;
    for (const edit of edits) edit.revision = revision;
    return edits;
  }

  *#whileForeseen(edits: Edit[]): Generator<Edit> {
    for (const edit of edits) {
      if (this.#foreseen?.edits !== edits) return;
      yield edit;
    }
  }
}

function toEdits(changes: Change[]): Edit[] {
  return changes.filter(isSynchronized).map(({ kind, table, id, before, after }) => {
    return { kind, table, id, before, after, revision: 0, compiled: undefined };
  });
}

/** Writes entries into the ledger. One that comes out as before keeps its status. */
export function mergeEntries(device: DeviceContext, ledger: Ledger, entries: Entry[], revision: number): Promise<void> {
  return inSlices(entries, (entry) => {
    if (!isSynchronized(entry)) return;
    const compiled = compile(device, entry, entry.document);
    if (!ledger.claims.holds(compiled)) ledger.claims.set(entry, compiled, revision);
  });
}

/** Makes the ledger's config exactly the snapshot. */
export async function applySnapshot(device: DeviceContext, ledger: Ledger, snapshot: NodeSnapshot): Promise<void> {
  const { claims } = ledger;
  if (claims.entries.size > 0) {
    const kept = new NameMap<true>();
    await inSlices(snapshot.entries, (entry) => isSynchronized(entry) && kept.set(entry, true));
    await inSlices(claims.entries.values(), (compiled) => {
      const name = nameOf(compiled);
      if (!kept.get(name)) claims.set(name, undefined, snapshot.revision);
    });
  }
  await mergeEntries(device, ledger, snapshot.entries, snapshot.revision);
  await inSlices(snapshot.retired, (entry) => {
    if (isSynchronized(entry)) claims.retire(compile(device, entry, entry.document), entry.revision);
  });
}
