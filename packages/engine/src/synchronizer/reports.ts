import {
  type Compiled,
  type EntryEdit,
  type EntryEdits,
  type Ledger,
  nameOf,
  ofLeftover,
  PENDING,
  type SyncKind,
  type Verdict,
  type Verdicts,
} from '@weir/sync';
import type { EntryName, EntryState, EntryStatus, StatusPage, StatusQuery } from '../control/sync-reports.ts';

/** Without a verdict, the entry is one of the ledger's. */
type Visitor = (entry: Compiled | EntryName, verdict?: Verdict) => void;

function headOf(entry: Compiled | EntryName): EntryName {
  return Array.isArray(entry) ? entry[0] : entry;
}

/** The statuses of a device's entries: the ledger's, under the edits that have yet to reach it. */
export class Statuses {
  readonly #ledger: Ledger;
  readonly #backlog: EntryEdits[];
  readonly #verdicts: Verdicts;

  constructor(ledger: Ledger, backlog: EntryEdits[] = []) {
    this.#ledger = ledger;
    this.#backlog = backlog;
    this.#verdicts = ledger.verdicts();
  }

  count(): Record<EntryState, number> {
    const counts = { pending: 0, installed: 0, failed: 0, expired: 0 };
    this.#visitAll((entry, verdict = this.#verdict(entry)) => counts[verdict.state]++);
    return counts;
  }

  page(query: StatusQuery): StatusPage {
    const { state, offset = 0, limit = Number.POSITIVE_INFINITY } = query;
    if (state === 'failed' && !this.#ledger.hasFailures) return { total: 0, entries: [] };
    const entries: EntryStatus[] = [];
    let total = 0;
    this.#visit(query, (entry, verdict) => {
      if (state !== undefined && state !== (verdict ?? this.#verdict(entry)).state) return;
      if (total++ >= offset && entries.length < limit) {
        entries.push({ ...nameOf(headOf(entry)), ...(verdict ?? this.#verdict(entry)) });
      }
    });
    return { total, entries };
  }

  /** The selected entries that the ledger holds in their latest version. */
  names(query: StatusQuery): EntryName[] {
    const names: EntryName[] = [];
    this.#visit(query, (entry, verdict) => verdict ?? names.push(headOf(entry)));
    return names;
  }

  /** The kinds of the selected entries that count as installed on evidence from before this time. */
  uncheckedSince(query: StatusQuery, time: number): Set<SyncKind> {
    const kinds = new Set<SyncKind>();
    this.#visit(query, (entry, verdict) => {
      const { kind } = headOf(entry);
      if (!verdict && !kinds.has(kind) && this.#verdicts.isUncheckedSince(entry as Compiled, time)) kinds.add(kind);
    });
    return kinds;
  }

  #visit(query: StatusQuery, visit: Visitor): void {
    const { kind, table, id, tables } = query;
    const selected: Visitor = (entry, verdict) => {
      const name = headOf(entry);
      const fits = (kind ?? name.kind) === name.kind && (table ?? name.table) === name.table;
      if (fits && (id ?? name.id) === name.id) visit(entry, verdict);
    };
    const isOne = kind !== undefined && id !== undefined && (kind !== 'flow' || table !== undefined);
    const names = query.entries ?? (isOne ? [{ kind, table: table ?? 0, id }] : undefined);
    const inTables = (name: EntryName): boolean => name.kind === 'flow' && tables?.includes(name.table) === true;
    if (!names) {
      this.#visitAll(selected);
    } else if (!tables) {
      this.#visitNamed(names, selected);
    } else {
      this.#visitNamed(
        names.filter((name) => !inTables(name)),
        selected,
      );
      this.#visitAll((entry, verdict) => inTables(headOf(entry)) && selected(entry, verdict));
    }
  }

  #verdict(entry: Compiled | EntryName): Verdict {
    return this.#verdicts.of(entry as Compiled);
  }

  #latestEdit(name: EntryName): EntryEdit | undefined {
    for (let index = this.#backlog.length - 1; index >= 0; index--) {
      const edit = this.#backlog[index].get(name);
      if (edit) return edit;
    }
    return undefined;
  }

  #visitAll(visit: Visitor): void {
    for (const compiled of this.#ledger.claims.entries.values())
      if (!this.#latestEdit(headOf(compiled))) visit(compiled);
    for (const edits of this.#backlog) {
      for (const edit of edits.all()) if (edit.after !== null && this.#latestEdit(edit) === edit) visit(edit, PENDING);
    }
    for (const leftover of this.#verdicts.leftovers.values()) {
      if (!this.#ledger.claims.entries.get(leftover) && !this.#latestEdit(leftover))
        visit(leftover, ofLeftover(leftover));
    }
  }

  #visitNamed(names: EntryName[], visit: Visitor): void {
    for (const name of names) {
      const edit = this.#latestEdit(name);
      const compiled = this.#ledger.claims.entries.get(name);
      if (edit) {
        if (edit.after !== null) visit(name, PENDING);
      } else if (compiled) {
        visit(compiled);
      } else {
        const leftover = this.#verdicts.leftovers.get(name);
        if (leftover) visit(name, ofLeftover(leftover));
      }
    }
  }
}
