import { createHash } from 'node:crypto';
import type { RetiredRun, Run, SectionRef } from '../config/runs.ts';
import { covers, IMPLICIT_PARENT, isProgrammed, kindOf, NODE_SECTION } from '../config/sections.ts';
import type { EntryKind, Scope } from '../config/types.ts';
import { DamageError } from '../errors.ts';
import { holdsJson, matchesChecksum } from './checksums.ts';
import { ALL_NODES, type Damage, damagedEntry, missingEntries } from './damage.ts';
import { openSnapshot } from './database.ts';
import { History } from './history.ts';
import { fromKey, toKey } from './keys.ts';
import { Statements } from './statements.ts';

export const PAGE_ENTRIES = 2000;
const TAG_LENGTH = 22;

/** Stands for an entry that is stored but cannot be read. */
export const DAMAGED: unique symbol = Symbol('damaged');

export interface Section extends SectionRef {
  count: number;
  /** The sum of its entries' checksums, modulo 2^32. */
  digest: number;
}

type EntryRow = [key: string, document: string, checksum: number | null];

/** The queries, on the writing connection or on a snapshot. Listings leave out what is damaged, and report it. */
export class Reader {
  readonly #sql: Statements;
  readonly #report: (damage: Damage) => void;
  /** The column of checksums and the test of a row. An export reads format 1 without migrating it. */
  readonly #checksum: string;
  readonly #isIntact: typeof matchesChecksum;

  constructor(sql: Statements, report: (damage: Damage) => void) {
    this.#sql = sql;
    this.#report = report;
    const hasChecksums = sql.value('PRAGMA user_version') !== 1;
    this.#checksum = hasChecksums ? 'checksum' : 'NULL';
    this.#isIntact = hasChecksums ? matchesChecksum : holdsJson;
  }

  revision(): number {
    return this.#sql.value<number>('SELECT revision FROM state') ?? 0;
  }

  values(): Map<string, string> {
    const values = new Map<string, string>();
    for (const [key, json, checksum] of this.#sql.all<EntryRow>(
      `SELECT name, json, ${this.#checksum} FROM shared_values`,
    )) {
      if (this.#isIntact(key, json, checksum)) values.set(fromKey(key), JSON.parse(json));
      else this.#report({ node: ALL_NODES, what: `the shared value ${JSON.stringify(readableId(key))}` });
    }
    return values;
  }

  lookUp({ node, section }: SectionRef, id: string): string | undefined | typeof DAMAGED {
    const sql = `SELECT id, document, ${this.#checksum} FROM entries WHERE node = ? AND section = ? AND id = ?`;
    const row = this.#sql.all<EntryRow>(sql, toKey(node), section, toKey(id)).at(0);
    if (row === undefined || this.#isIntact(...row)) return row?.[1];
    this.#report(damagedEntry(node, section, id));
    return DAMAGED;
  }

  /** Throws for a damaged entry, which is neither there nor absent. */
  get(ref: SectionRef, id: string): string | undefined {
    const document = this.lookUp(ref, id);
    if (document !== DAMAGED) return document;
    const { what } = damagedEntry(ref.node, ref.section, id);
    throw new DamageError(`${what} is damaged in ${this.#sql.path}; write it again or delete it`);
  }

  size({ node, section }: SectionRef): number {
    return this.#sql.value('SELECT count FROM sections WHERE node = ? AND section = ?', toKey(node), section) ?? 0;
  }

  /** Whether config has ever held anything for the node, or someone has said that it is meant to hold nothing. */
  knows(node: string): boolean {
    const sql = 'SELECT 1 FROM known_nodes WHERE node = ? UNION ALL SELECT 1 FROM retired_counts WHERE node = ?';
    return this.size({ node, section: NODE_SECTION }) > 0 || this.#sql.value(sql, toKey(node), toKey(node)) === 1;
  }

  /** The nodes that are known although config may hold nothing for them. */
  knownNodes(): string[] {
    return this.#sql.all<[string]>('SELECT node FROM known_nodes').map(([key]) => fromKey(key));
  }

  /** The sections that the scope touches and that hold anything, in reading order. */
  sections(scope: Scope): Section[] {
    type Row = [node: string, section: number, count: number, digest: number];
    const rows =
      scope.node === undefined
        ? this.#sql.all<Row>('SELECT * FROM sections ORDER BY node, section')
        : this.#sql.all<Row>('SELECT * FROM sections WHERE node = ? ORDER BY section', toKey(scope.node));
    return rows
      .filter(([, section]) => covers(scope, section))
      .map(([node, section, count, digest]) => ({ node: readableId(node), section, count, digest }));
  }

  count(scope: Scope): Record<EntryKind, number> {
    const counts = { node: 0, table: 0, flow: 0, group: 0, meter: 0 };
    for (const section of this.sections(scope)) {
      counts[kindOf(section.section)] +=
        scope.id === undefined ? section.count : Number(this.lookUp(section, scope.id) !== undefined);
    }
    return counts;
  }

  /** See `ConfigTree.tag`. It rests on content alone, so it is the same on every member and after a restore. */
  tag(scope: Scope): string | undefined {
    const { id } = scope;
    const parts = this.sections(scope).flatMap((section) => {
      const content = id === undefined ? [section.count, section.digest] : this.lookUp(section, id);
      return content === undefined ? [] : [[section.node, section.section, content]];
    });
    const isWholeTree = Object.values(scope).every((field) => field === undefined);
    if (parts.length === 0 && !isWholeTree) return undefined;
    return createHash('sha256').update(JSON.stringify(parts)).digest('base64url').slice(0, TAG_LENGTH);
  }

  /** The scope's entries in reading order, in runs of at most a page. */
  *runs(scope: Scope): Generator<Run> {
    if (scope.id !== undefined) {
      for (const { node, section } of this.sections(scope)) {
        const document = this.get({ node, section }, scope.id);
        if (document !== undefined) yield { node, section, ids: [scope.id], documents: [document] };
      }
      return;
    }
    const listed = Map.groupBy(this.sections(scope), ({ node }) => node);
    for (const node of scope.node === undefined ? listed.keys() : [scope.node]) {
      const sections = new Set(listed.get(node)?.map(({ section }) => section));
      // A section whose own row is lost would otherwise pass for an empty one.
      if (scope.kind === undefined) for (const each of this.#storedSections(node)) sections.add(each);
      for (const section of [...sections].filter((each) => covers(scope, each)).sort((a, b) => a - b)) {
        const runs = this.runsOf({ node, section });
        // The entries below a damaged node or table entry still need a parent.
        if (isProgrammed(section)) yield* runs;
        else yield [...runs].at(0) ?? { node, section, ids: [''], documents: [IMPLICIT_PARENT] };
      }
    }
  }

  /** `onDamage` hears of each damaged entry by its id, and of entries that cannot be found at all without one. */
  *runsOf({ node, section }: SectionRef, onDamage?: (id?: string) => void): Generator<Run> {
    let found = 0;
    for (const rows of this.#rowsOf({ node, section })) {
      const run: Run = { node, section, ids: [], documents: [] };
      found += rows.length;
      for (const [key, document, checksum] of rows) {
        if (this.#isIntact(key, document, checksum)) {
          run.ids.push(fromKey(key));
          run.documents.push(document);
        } else {
          this.#report(damagedEntry(node, section, readableId(key)));
          onDamage?.(readableId(key));
        }
      }
      if (run.ids.length > 0) yield run;
    }
    const stored = this.size({ node, section });
    if (found === stored) return;
    this.#report(missingEntries(node, section, found, stored));
    onDamage?.();
  }

  *allRetired(): Generator<RetiredRun> {
    for (const [node] of this.#sql.all<[string]>('SELECT node FROM retired_counts ORDER BY node')) {
      yield* this.retired(readableId(node));
    }
  }

  hasRetired(node: string, upToRevision: number): boolean {
    const sql = 'SELECT 1 FROM retired WHERE node = ? AND revision <= ? LIMIT 1';
    return this.#sql.value(sql, toKey(node), upToRevision) !== undefined;
  }

  /** Oldest first, in runs of at most a page. */
  retired(node: string): RetiredRun[] {
    const columns = `revision, section, id, document, ${this.#checksum}`;
    const sql = `SELECT ${columns} FROM retired WHERE node = ? ORDER BY revision, rowid`;
    const runs: RetiredRun[] = [];
    let run: RetiredRun | undefined;
    const rows = this.#untilDamage(this.#sql.iterate<[number, number, ...EntryRow]>(sql, toKey(node)), () =>
      this.#report({ node, what: `the pending deletions of node ${JSON.stringify(node)}` }),
    );
    for (const [revision, section, key, document, checksum] of rows) {
      if (!this.#isIntact(key, document, checksum)) {
        this.#report({ node, what: `the pending deletion of ${damagedEntry(node, section, readableId(key)).what}` });
        continue;
      }
      if (run?.revision !== revision || run.section !== section || run.ids.length === PAGE_ENTRIES) {
        run = { node, section, revision, ids: [], documents: [] };
        runs.push(run);
      }
      run.ids.push(fromKey(key));
      run.documents.push(document);
    }
    return runs;
  }

  /** A section's rows in pages. Where damage ends the scan early, the rows beyond it are reached from the other end. */
  *#rowsOf({ node, section }: SectionRef): Generator<EntryRow[]> {
    const from = `SELECT id, document, ${this.#checksum} FROM entries WHERE node = ? AND section = ? AND id > ?`;
    const where = [toKey(node), section];
    let missing = this.size({ node, section });
    let after = '';
    try {
      for (let full = true; full && missing >= 0; ) {
        const rows = this.#sql.all<EntryRow>(`${from} ORDER BY id LIMIT ${PAGE_ENTRIES}`, ...where, after);
        missing -= rows.length;
        full = rows.length === PAGE_ENTRIES;
        after = rows.findLast((row) => this.#isIntact(...row))?.[0] ?? String(rows.at(-1)?.[0] ?? after);
        yield rows;
      }
    } catch (error) {
      if (!(error instanceof DamageError)) throw error;
    }
    if (missing <= 0) return;
    const scan = (order: string): EntryRow[] => [
      ...this.#untilDamage(this.#sql.iterate<EntryRow>(`${from} ORDER BY id ${order}`, ...where, after)),
    ];
    const rest = [...new Map([...scan('ASC'), ...scan('DESC').reverse()].map((row) => [row[0], row])).values()];
    for (let i = 0; i < rest.length; i += PAGE_ENTRIES) yield rest.slice(i, i + PAGE_ENTRIES);
  }

  /** The sections in which the node has rows, found by skipping from each to the next. */
  *#storedSections(node: string): Generator<number> {
    const sql = 'SELECT section FROM entries WHERE node = ? AND section > ? ORDER BY section LIMIT 1';
    for (let last = -1; ; ) {
      const [next] = this.#untilDamage(this.#sql.iterate<[number]>(sql, toKey(node), last));
      if (next === undefined || !Number.isInteger(next[0]) || next[0] <= last) return;
      last = next[0];
      yield last;
    }
  }

  *#untilDamage<Row>(rows: Iterable<Row>, onDamage?: () => void): Generator<Row> {
    try {
      yield* rows;
    } catch (error) {
      if (!(error instanceof DamageError)) throw error;
      onDamage?.();
    }
  }
}

/** The id of a row whose key may itself be damaged. */
function readableId(key: unknown): string {
  try {
    return fromKey(key as string);
  } catch {
    return String(key);
  }
}

/** A reader that stays at the revision it was opened at, also when another process writes. */
export class Snapshot extends Reader implements Disposable {
  readonly history: History;
  readonly #connection: Disposable;

  constructor(path: string, report: (damage: Damage) => void) {
    const sql = new Statements(openSnapshot(path), path);
    super(sql, report);
    this.history = new History(sql);
    this.#connection = sql.database;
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
