import type { ChangeRun } from '../config/runs.ts';
import type { HistoryRow } from '../config/steps.ts';
import { DamageError, DatastoreError } from '../errors.ts';
import { countChanges, decodePage, encodePages, type StoredPage, selectChanges, splitPages } from '../history/pages.ts';
import type {
  ChangePage,
  ChangeQuery,
  HistoryPage,
  HistoryQuery,
  HistoryRecord,
  NodeCounts,
} from '../history/types.ts';
import { checksumOf } from './checksums.ts';
import type { Statements } from './statements.ts';

/** Rows are read for a snapshot of etcd's log in batches of about this many bytes. */
const BATCH_BYTES = 2 ** 20;
/** History that has outgrown its size is cut back to this share of it, so that not every write has to prune. */
const PRUNED_SHARE = 0.9;
const ROW_BYTES = 'octet_length(summary) + length(changes)';

/** The changes of one transaction, gathered while it is written. */
export class Recording {
  readonly counts = new Map<string, NodeCounts>();
  readonly chunks: Buffer[] = [];

  add(runs: ChangeRun[]): void {
    countChanges(runs, this.counts);
    for (const chunk of encodePages(runs)) this.chunks.push(chunk);
  }
}

export function noHistoryYet(): DatastoreError {
  const message = 'config in etcd has format 1, which keeps no history; it begins once every member is upgraded';
  return new DatastoreError('unavailable', message);
}

/** The table of past transactions. It holds every revision after `oldest`, without a gap. */
export class History {
  readonly #sql: Statements;

  constructor(sql: Statements) {
    this.#sql = sql;
  }

  /** The oldest revision that can be returned to. Undefined in a copy of an etcd that has format 1. */
  get oldest(): number | undefined {
    return this.#sql.value<number | null>('SELECT history_from FROM state') ?? undefined;
  }

  get bytes(): number {
    return this.#sql.value<number>('SELECT history_bytes FROM state') ?? 0;
  }

  begin(revision: number): void {
    this.#sql.run('UPDATE state SET history_from = ? WHERE history_from IS NULL', revision);
  }

  record({ revision, time, ...summary }: HistoryRecord, { chunks }: Recording): void {
    if (this.oldest !== undefined) this.#insert(revision, time, JSON.stringify(summary), Buffer.concat(chunks));
  }

  load(rows: HistoryRow[]): void {
    for (const [revision, time, summary, changes] of rows) {
      this.#insert(revision, time, summary, Buffer.from(changes, 'base64'));
    }
  }

  /** Forgets the transactions up to and including `revision`. */
  prune(revision: number): void {
    const bytes = `(SELECT total(${ROW_BYTES}) FROM history WHERE revision <= ?)`;
    const sql = `UPDATE state SET history_from = max(history_from, ?), history_bytes = history_bytes - ${bytes}`;
    this.#sql.run(sql, revision, revision);
    this.#sql.run('DELETE FROM history WHERE revision <= ?', revision);
  }

  /** The revision to prune to, if any. The newest transaction is kept whatever its size, so that it can be undone. */
  excess(maxBytes: number, oldestTime: number, newest: number): number | undefined {
    let over = this.bytes > maxBytes ? this.bytes - maxBytes * PRUNED_SHARE : 0;
    let upTo: number | undefined;
    const sql = `SELECT revision, time, ${ROW_BYTES} FROM history ORDER BY revision`;
    for (const [revision, time, bytes] of this.#sql.iterate<[number, number, number]>(sql)) {
      if (time >= oldestTime && (over <= 0 || revision === newest)) break;
      over -= bytes;
      upTo = revision;
    }
    return upTo;
  }

  lastTime(): number {
    return this.#sql.value<number>('SELECT time FROM history ORDER BY revision DESC LIMIT 1') ?? 0;
  }

  list({ node, before = Number.MAX_SAFE_INTEGER, limit }: HistoryQuery, revision: number): HistoryPage {
    const oldest = this.#requireOldest();
    const sql = 'SELECT revision FROM history WHERE revision < ? AND instr(summary, ?) ORDER BY revision DESC LIMIT ?';
    const rows = this.#sql.all<[number]>(sql, before, mentionOf(node), limit);
    return { revision, oldest, records: rows.map(([each]) => this.find(each, node)) };
  }

  /** The record of a revision that is in the table, with the counts of all nodes or of one. */
  find(revision: number, node?: string): HistoryRecord {
    const sql = 'SELECT time, summary, checksum FROM history WHERE revision = ?';
    const [time, summary, checksum] = this.#sql.all<[number, string, number]>(sql, revision).at(0) ?? [];
    if (time === undefined || summary === undefined || checksum !== checksumOf(`${revision} ${time}`, summary)) {
      return { revision, time: 0, action: 'damaged', nodes: [] };
    }
    const record: HistoryRecord = { revision, time, ...JSON.parse(summary) };
    return { ...record, nodes: record.nodes.filter((counts) => node === undefined || counts.node === node) };
  }

  changes(revision: number, query: ChangeQuery, present: number): HistoryRecord & ChangePage {
    if (revision === 0)
      throw new DatastoreError('missing', 'revision 0 is the empty config, which no transaction made');
    this.#requireKept(revision, this.#requireOldest() + 1, present);
    const pages = this.#pages(revision);
    let { offset } = query;
    // Without a node to look for, whole pages can be passed over by their count.
    while (query.node === undefined && pages.length > 0 && pages[0].listed <= offset) {
      offset -= pages.splice(0, 1)[0].listed;
    }
    const changes = selectChanges(pages.values().flatMap(decodePage), { ...query, offset });
    return { ...this.find(revision, query.node), changes };
  }

  /** Every change since `revision`, the newest first, so that putting back each `before` in turn undoes them all. */
  *since(revision: number, node: string | undefined, present: number): Generator<ChangeRun> {
    this.#requireKept(revision, this.#requireOldest(), present);
    for (let each = present; each > revision; each--) {
      const { action, nodes, repaired = [] } = this.find(each, node);
      const lost = repaired.find((other) => other === (node ?? other));
      if (lost !== undefined) {
        const cause = `revision ${each} repaired damaged entries of ${lost}, whose earlier content is lost`;
        throw new DatastoreError(
          'gone',
          `${cause}; return to revision ${each} or later, or roll back other devices alone`,
        );
      }
      if (nodes.length === 0 && action !== 'damaged') continue;
      for (const page of this.#pages(each).reverse()) {
        for (const run of decodePage(page).reverse()) if (node === undefined || run.node === node) yield run;
      }
    }
  }

  /** All rows, oldest first, as `load` takes them. */
  *rows(): Generator<HistoryRow[]> {
    let batch: HistoryRow[] = [];
    let bytes = 0;
    const sql = 'SELECT revision, time, summary, changes, checksum FROM history ORDER BY revision';
    type Row = [number, number, string, Uint8Array, number];
    for (const [revision, time, summary, stored, checksum] of this.#sql.iterate<Row>(sql)) {
      const changes = bufferOf(stored);
      if (checksum !== checksumOf(`${revision} ${time}`, summary) || !splitPages(changes))
        throw this.#damaged(revision);
      batch.push([revision, time, summary, changes.toString('base64')]);
      bytes += summary.length + changes.length;
      if (bytes < BATCH_BYTES) continue;
      yield batch;
      batch = [];
      bytes = 0;
    }
    if (batch.length > 0) yield batch;
  }

  #insert(revision: number, time: number, summary: string, changes: Buffer): void {
    const checksum = checksumOf(`${revision} ${time}`, summary);
    // The driver binds an empty buffer as NULL.
    const sql = "INSERT INTO history VALUES (?, ?, ?, ?, coalesce(?, x''))";
    this.#sql.run(sql, revision, time, checksum, summary, changes);
    this.#sql.run('UPDATE state SET history_bytes = history_bytes + ?', Buffer.byteLength(summary) + changes.length);
  }

  #pages(revision: number): StoredPage[] {
    const stored = this.#sql.value<Uint8Array>('SELECT changes FROM history WHERE revision = ?', revision);
    const pages = stored instanceof Uint8Array ? splitPages(bufferOf(stored)) : undefined;
    if (pages === undefined) throw this.#damaged(revision);
    return pages;
  }

  #damaged(revision: number): DamageError {
    return new DamageError(`the history of revision ${revision} in ${this.#sql.path} is damaged`);
  }

  #requireOldest(): number {
    const { oldest } = this;
    if (oldest === undefined) throw noHistoryYet();
    return oldest;
  }

  #requireKept(revision: number, first: number, present: number): void {
    if (revision > present) {
      throw new DatastoreError('missing', `there is no revision ${revision}; config is at revision ${present}`);
    }
    if (revision >= first) return;
    const rest = `config can be returned to revision ${this.oldest} or later, and the changes after that can be shown`;
    throw new DatastoreError('gone', `revision ${revision} is no longer in the history; ${rest}`);
  }
}

const bufferOf = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** The text that a summary holds if it counts changes to the node. Every summary holds the empty text. */
function mentionOf(node: string | undefined): string {
  return node === undefined ? '' : `{"node":${JSON.stringify(node)},`;
}
