import type { RetiredRun, Run, SectionRef } from '../config/runs.ts';
import { covers, kindOf } from '../config/sections.ts';
import type { EntryKind, Scope } from '../config/types.ts';
import { openSnapshot } from './database.ts';
import { fromKey, toKey } from './keys.ts';
import { Statements } from './statements.ts';

export const PAGE_ENTRIES = 2000;

export interface Section extends SectionRef {
  count: number;
}

/** The queries, on the writing connection or on a snapshot. */
export class Reader {
  readonly #sql: Statements;

  constructor(sql: Statements) {
    this.#sql = sql;
  }

  revision(): number {
    return this.#sql.value<number>('SELECT revision FROM state') ?? 0;
  }

  values(): Map<string, string> {
    const rows = this.#sql.all<[string, string]>('SELECT name, json FROM shared_values');
    return new Map(rows.map(([name, json]) => [fromKey(name), JSON.parse(json)]));
  }

  get({ node, section }: SectionRef, id: string): string | undefined {
    const sql = 'SELECT document FROM entries WHERE node = ? AND section = ? AND id = ?';
    return this.#sql.value(sql, toKey(node), section, toKey(id));
  }

  size({ node, section }: SectionRef): number {
    return this.#sql.value('SELECT count FROM sections WHERE node = ? AND section = ?', toKey(node), section) ?? 0;
  }

  /** The sections that the scope touches and that hold anything, in reading order. */
  sections(scope: Scope): Section[] {
    type Row = [node: string, section: number, count: number];
    const rows =
      scope.node === undefined
        ? this.#sql.all<Row>('SELECT * FROM sections ORDER BY node, section')
        : this.#sql.all<Row>('SELECT * FROM sections WHERE node = ? ORDER BY section', toKey(scope.node));
    return rows
      .filter(([, section]) => covers(scope, section))
      .map(([node, section, count]) => ({ node: fromKey(node), section, count }));
  }

  count(scope: Scope): Record<EntryKind, number> {
    const counts = { node: 0, table: 0, flow: 0, group: 0, meter: 0 };
    for (const section of this.sections(scope)) {
      counts[kindOf(section.section)] +=
        scope.id === undefined ? section.count : Number(this.get(section, scope.id) !== undefined);
    }
    return counts;
  }

  /** The scope's entries in reading order, in runs of at most a page. */
  *runs(scope: Scope): Generator<Run> {
    for (const { node, section } of this.sections(scope)) {
      if (scope.id === undefined) {
        yield* this.runsOf({ node, section });
      } else {
        const document = this.get({ node, section }, scope.id);
        if (document !== undefined) yield { node, section, ids: [scope.id], documents: [document] };
      }
    }
  }

  *runsOf({ node, section }: SectionRef): Generator<Run> {
    const sql = `SELECT id, document FROM entries WHERE node = ? AND section = ? AND id > ? ORDER BY id LIMIT ${PAGE_ENTRIES}`;
    let after = '';
    for (;;) {
      const rows = this.#sql.all<[string, string]>(sql, toKey(node), section, after);
      if (rows.length > 0) {
        yield { node, section, ids: rows.map(([id]) => fromKey(id)), documents: rows.map(([, document]) => document) };
      }
      if (rows.length < PAGE_ENTRIES) return;
      after = rows[rows.length - 1][0];
    }
  }

  *allRetired(): Generator<RetiredRun> {
    for (const [node] of this.#sql.all<[string]>('SELECT node FROM retired_counts ORDER BY node')) {
      yield* this.retired(fromKey(node));
    }
  }

  hasRetired(node: string, upToRevision: number): boolean {
    const sql = 'SELECT 1 FROM retired WHERE node = ? AND revision <= ? LIMIT 1';
    return this.#sql.value(sql, toKey(node), upToRevision) !== undefined;
  }

  /** Oldest first, in runs of at most a page. */
  retired(node: string): RetiredRun[] {
    const sql = 'SELECT revision, section, id, document FROM retired WHERE node = ? ORDER BY revision, rowid';
    const runs: RetiredRun[] = [];
    let run: RetiredRun | undefined;
    for (const [revision, section, id, document] of this.#sql.all<[number, number, string, string]>(sql, toKey(node))) {
      if (run?.revision !== revision || run.section !== section || run.ids.length === PAGE_ENTRIES) {
        run = { node, section, revision, ids: [], documents: [] };
        runs.push(run);
      }
      run.ids.push(fromKey(id));
      run.documents.push(document);
    }
    return runs;
  }
}

/** A reader that stays at the revision it was opened at, also when another process writes. */
export class Snapshot extends Reader implements Disposable {
  readonly #connection: Disposable;

  constructor(path: string) {
    const connection = openSnapshot(path);
    super(new Statements(connection));
    this.#connection = connection;
  }

  [Symbol.dispose](): void {
    this.#connection[Symbol.dispose]();
  }
}

/** Gathers small runs, so that each batch holds about a page. */
export function* pagesOf<R extends Run>(runs: Iterable<R>): Generator<R[]> {
  let page: R[] = [];
  let entries = 0;
  for (const run of runs) {
    page.push(run);
    entries += run.ids.length;
    if (entries < PAGE_ENTRIES) continue;
    yield page;
    page = [];
    entries = 0;
  }
  if (page.length > 0) yield page;
}
