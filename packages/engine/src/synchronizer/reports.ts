import { type Compiled, type Edit, type Edits, type Ledger, NameMap, nameOf, PENDING, type Verdict } from '@weir/sync';
import type { EntryName, EntryState, EntryStatus, StatusPage, StatusQuery } from '../control/sync-reports.ts';

/** Without a verdict, the entry is one of the ledger's. */
type Visitor = (entry: Compiled | EntryName, verdict?: Verdict) => void;

/** The statuses of a device's entries: the ledger's, under the edits that have yet to reach it. */
export class Statuses {
  readonly #ledger: Ledger;
  readonly #backlog: Edits[];
  readonly #now: number;
  /** Entries of which the switch holds on to a retired version. */
  readonly #stuck = new NameMap<EntryStatus>();

  constructor(ledger: Ledger, backlog: Edits[] = []) {
    this.#ledger = ledger;
    this.#backlog = backlog;
    this.#now = ledger.now();
    for (const { status } of ledger.stuck()) this.#stuck.set(status, status);
  }

  count(): Record<EntryState, number> {
    const counts = { pending: 0, installed: 0, failed: 0, expired: 0 };
    this.#visitAll((entry, verdict = this.#verdict(entry)) => counts[verdict.state]++);
    return counts;
  }

  page(query: StatusQuery): StatusPage {
    const { kind, table, id, state, offset = 0, limit = Number.POSITIVE_INFINITY } = query;
    if (state === 'failed' && !this.#ledger.hasFailures) return { total: 0, entries: [] };
    const entries: EntryStatus[] = [];
    let total = 0;
    const visit: Visitor = (entry, verdict) => {
      const name = Array.isArray(entry) ? entry[0] : entry;
      const selected = (kind ?? name.kind) === name.kind && (table ?? name.table) === name.table;
      if (!selected || (id ?? name.id) !== name.id) return;
      if (state !== undefined && state !== (verdict ?? this.#verdict(entry)).state) return;
      if (total++ >= offset && entries.length < limit) {
        entries.push({ ...nameOf(name), ...(verdict ?? this.#verdict(entry)) });
      }
    };
    const isOne = kind !== undefined && id !== undefined && (kind !== 'flow' || table !== undefined);
    const names = query.entries ?? (isOne ? [{ kind, table: table ?? 0, id }] : undefined);
    if (names) this.#visitNamed(names, visit);
    else this.#visitAll(visit);
    return { total, entries };
  }

  #verdict(entry: Compiled | EntryName): Verdict {
    const verdict = this.#ledger.verdict(entry as Compiled, this.#now);
    const stuck = this.#stuck.get(Array.isArray(entry) ? entry[0] : entry);
    return stuck && verdict.state !== 'failed' ? stuck : verdict;
  }

  #latestEdit(name: EntryName): Edit | undefined {
    for (let index = this.#backlog.length - 1; index >= 0; index--) {
      const edit = this.#backlog[index].get(name);
      if (edit) return edit;
    }
    return undefined;
  }

  #visitAll(visit: Visitor): void {
    for (const compiled of this.#ledger.claims.entries.values()) {
      const name = Array.isArray(compiled) ? compiled[0] : compiled;
      if (!this.#latestEdit(name)) visit(compiled);
    }
    for (const edits of this.#backlog) {
      for (const edit of edits.all()) if (edit.after !== null && this.#latestEdit(edit) === edit) visit(edit, PENDING);
    }
    for (const status of this.#stuck.values()) {
      if (!this.#ledger.claims.entries.get(status) && !this.#latestEdit(status)) visit(status, status);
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
        const status = this.#stuck.get(name);
        if (status) visit(name, status);
      }
    }
  }
}
