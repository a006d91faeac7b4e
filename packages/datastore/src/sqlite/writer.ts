import type { ChangeRun, Run } from '../config/runs.ts';
import { isProgrammed } from '../config/sections.ts';
import type { RetiredKey } from '../config/steps.ts';
import { toKey } from './keys.ts';
import type { Statements } from './statements.ts';

const ROWS_PER_INSERT = 100;

/**
 * An INSERT for one row and for many. Its leading columns are the same in all rows, so they are bound once. Parameters
 * have no numbers, which the driver would look up one by one on every run.
 */
function bulkInsert(head: string, shared: number): { one: string; many: string } {
  const leading = '?, '.repeat(shared);
  return {
    one: `${head} VALUES (${leading}?, ?)`,
    many: `${head} SELECT ${leading}* FROM (VALUES ${Array(ROWS_PER_INSERT).fill('(?, ?)')})`,
  };
}

// A statement that could abort half-way would need a journal of its own; OR FAIL spares it that.
const INSERT_ENTRIES = bulkInsert('INSERT OR FAIL INTO entries', 2);
const REPLACE_ENTRIES = bulkInsert('INSERT OR REPLACE INTO entries', 2);
const INSERT_RETIRED = bulkInsert('INSERT OR FAIL INTO retired', 3);

/** The statements that change the database, inside a transaction that the store has begun. */
export class Writer {
  readonly #sql: Statements;

  constructor(sql: Statements) {
    this.#sql = sql;
  }

  clear(): void {
    for (const table of ['entries', 'sections', 'retired', 'retired_counts', 'shared_values']) {
      this.#sql.run(`DELETE FROM ${table}`);
    }
  }

  setRevision(revision: number): void {
    this.#sql.run('UPDATE state SET revision = ?', revision);
  }

  /** Tells whether anything changed. */
  setValue(name: string, value: string | null, ifAbsent: boolean): boolean {
    if (value === null) return this.#sql.run('DELETE FROM shared_values WHERE name = ?', toKey(name)) > 0;
    const conflict = ifAbsent ? 'NOTHING' : 'UPDATE SET json = excluded.json WHERE json != excluded.json';
    const sql = `INSERT INTO shared_values VALUES (?, ?) ON CONFLICT DO ${conflict}`;
    return this.#sql.run(sql, toKey(name), JSON.stringify(value)) > 0;
  }

  /** Writes the changes, and retires what they replace or remove. */
  change({ node, section, ids, before, after }: ChangeRun, revision: number): void {
    const key = toKey(node);
    let growth = 0;
    for (let i = 0; i < ids.length; i++) growth += Number(after[i] !== null) - Number(before[i] !== null);

    if (growth !== 0 && this.#resize(key, section, growth) === 0) {
      this.#sql.run('DELETE FROM sections WHERE node = ? AND section = ?', key, section);
      this.#sql.run('DELETE FROM entries WHERE node = ? AND section = ?', key, section);
    } else {
      const remove = 'DELETE FROM entries WHERE node = ? AND section = ? AND id = ?';
      for (let i = 0; i < ids.length; i++) if (after[i] === null) this.#sql.run(remove, key, section, toKey(ids[i]));
      this.#insert(growth === ids.length ? INSERT_ENTRIES : REPLACE_ENTRIES, [key, section], ids, after);
    }
    if (isProgrammed(section)) this.#retire(key, section, revision, ids, before);
  }

  retire({ node, section, ids, documents }: Run, revision: number): void {
    this.#retire(toKey(node), section, revision, ids, documents);
  }

  forget(node: string, revision: number, except: RetiredKey[]): void {
    const key = toKey(node);
    let forgotten = 0;
    if (except.length === 0) {
      forgotten = this.#sql.run('DELETE FROM retired WHERE node = ? AND revision <= ?', key, revision);
    } else {
      const kept = new Set(except.map(([at, section, id]) => `${at} ${section} ${toKey(id)}`));
      const sql = 'SELECT rowid, revision, section, id FROM retired WHERE node = ? AND revision <= ?';
      for (const [rowid, ...rest] of this.#sql.all<[number, ...RetiredKey]>(sql, key, revision)) {
        if (!kept.has(rest.join(' '))) forgotten += this.#sql.run('DELETE FROM retired WHERE rowid = ?', rowid);
      }
    }
    this.#countRetired(key, -forgotten);
  }

  /** Forgets the node's oldest retired entries beyond `limit`, and tells how many those were. */
  trimRetired(node: string, limit: number): number {
    const key = toKey(node);
    const excess = (this.#sql.value<number>('SELECT count FROM retired_counts WHERE node = ?', key) ?? 0) - limit;
    if (excess <= 0) return 0;
    const oldest = 'SELECT rowid FROM retired WHERE node = ? ORDER BY revision, rowid LIMIT ?';
    this.#sql.run(`DELETE FROM retired WHERE rowid IN (${oldest})`, key, excess);
    this.#countRetired(key, -excess);
    return excess;
  }

  #retire(key: string, section: number, revision: number, ids: string[], documents: (string | null)[]): void {
    this.#countRetired(key, this.#insert(INSERT_RETIRED, [key, revision, section], ids, documents));
  }

  #resize(key: string, section: number, growth: number): number | undefined {
    const sql = 'INSERT INTO sections VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET count = count + excluded.count';
    return this.#sql.value<number>(`${sql} RETURNING count`, key, section, growth);
  }

  #countRetired(key: string, growth: number): void {
    if (growth === 0) return;
    const sql = 'INSERT INTO retired_counts VALUES (?, ?) ON CONFLICT DO UPDATE SET count = count + excluded.count';
    if (this.#sql.value<number>(`${sql} RETURNING count`, key, growth) === 0) {
      this.#sql.run('DELETE FROM retired_counts WHERE node = ?', key);
    }
  }

  /** Inserts a row for each document that is not null, and tells how many those were. */
  #insert(
    sql: typeof INSERT_ENTRIES,
    shared: (string | number)[],
    ids: string[],
    documents: (string | null)[],
  ): number {
    const values: string[] = [];
    let count = 0;
    for (let i = 0; i < ids.length; i++) {
      const document = documents[i];
      if (document === null) continue;
      values.push(toKey(ids[i]), document);
      if (++count % ROWS_PER_INSERT !== 0) continue;
      this.#sql.run(sql.many, ...shared, ...values);
      values.length = 0;
    }
    for (let i = 0; i < values.length; i += 2) this.#sql.run(sql.one, ...shared, values[i], values[i + 1]);
    return count;
  }
}
