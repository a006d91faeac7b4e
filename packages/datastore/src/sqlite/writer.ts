import type { ChangeRun, Run, SectionRef } from '../config/runs.ts';
import { isProgrammed, NODE_SECTION } from '../config/sections.ts';
import type { RetiredKey } from '../config/steps.ts';
import { checksumOf } from './checksums.ts';
import { toKey } from './keys.ts';
import type { Statements } from './statements.ts';

const ROWS_PER_INSERT = 100;

/** Damaged entries of a section that are to go: those with these ids, or without ids all of them. */
export interface DamagedRows extends SectionRef {
  ids?: string[];
}

/**
 * An INSERT for one row and for many. Its leading columns are the same in all rows, so they are bound once. Parameters
 * have no numbers, which the driver would look up one by one on every run.
 */
function bulkInsert(head: string, shared: number): { one: string; many: string } {
  const leading = '?, '.repeat(shared);
  return {
    one: `${head} VALUES (${leading}?, ?, ?)`,
    many: `${head} SELECT ${leading}* FROM (VALUES ${Array(ROWS_PER_INSERT).fill('(?, ?, ?)')})`,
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

  /** Leaves nothing, and history not yet begun. */
  clear(): void {
    for (const table of [
      'entries',
      'sections',
      'retired',
      'retired_counts',
      'shared_values',
      'history',
      'known_nodes',
    ]) {
      this.#sql.run(`DELETE FROM ${table}`);
    }
    this.#sql.run('UPDATE state SET history_from = NULL, history_bytes = 0');
  }

  setRevision(revision: number): void {
    this.#sql.run('UPDATE state SET revision = ?', revision);
  }

  /** Tells whether anything changed. */
  setValue(name: string, value: string | null, ifAbsent: boolean): boolean {
    if (value === null) return this.#sql.run('DELETE FROM shared_values WHERE name = ?', toKey(name)) > 0;
    const [key, json] = [toKey(name), JSON.stringify(value)];
    const update = 'UPDATE SET json = excluded.json, checksum = excluded.checksum';
    const differs = ifAbsent ? '' : 'OR json != excluded.json';
    const conflict = `${update} WHERE NOT intact(name, json, checksum) ${differs}`;
    const sql = `INSERT INTO shared_values VALUES (?, ?, ?) ON CONFLICT DO ${conflict}`;
    return this.#sql.run(sql, key, json, checksumOf(key, json)) > 0;
  }

  know(node: string): void {
    this.#sql.run('INSERT OR IGNORE INTO known_nodes VALUES (?)', toKey(node));
  }

  /** Writes the changes, and retires what they replace or remove. */
  change({ node, section, ids, before, after }: ChangeRun, revision: number): void {
    const key = toKey(node);
    const [old, fresh] = [rowsOf(ids, before), rowsOf(ids, after)];
    const growth = fresh.length - old.length;

    if (this.#resize(key, section, growth, (digestOf(fresh) - digestOf(old)) >>> 0) === 0) {
      this.#dropSection(key, section);
      if (section === NODE_SECTION) this.know(node);
    } else {
      const remove = 'DELETE FROM entries WHERE node = ? AND section = ? AND id = ?';
      for (let i = 0; i < ids.length; i++) if (after[i] === null) this.#sql.run(remove, key, section, toKey(ids[i]));
      // In any other order, a large insert takes three times as long, since it keeps splitting pages.
      fresh.sort((a, b) => (a.key < b.key ? -1 : 1));
      this.#insert(growth === ids.length ? INSERT_ENTRIES : REPLACE_ENTRIES, [key, section], fresh);
    }
    if (isProgrammed(section)) this.#retire(key, section, revision, old);
  }

  /** Nothing is retired for a damaged entry, since what it had put on the switch is not known. */
  dropDamaged({ node, section, ids }: DamagedRows): void {
    const key = toKey(node);
    const rows = 'FROM entries WHERE node = ? AND section = ?';
    let growth = 0;
    if (ids === undefined) {
      this.#sql.run(`DELETE ${rows} AND NOT intact(id, document, checksum)`, key, section);
      this.#sql.run('DELETE FROM sections WHERE node = ? AND section = ?', key, section);
      growth = this.#sql.value<number>(`SELECT count(*) ${rows}`, key, section) ?? 0;
    } else {
      for (const id of ids) growth -= this.#sql.run(`DELETE ${rows} AND id = ?`, key, section, toKey(id));
    }
    if (this.#resize(key, section, growth, 0) === 0) this.#dropSection(key, section);
    const digest = `(SELECT coalesce(sum(checksum), 0) & 0xffffffff ${rows})`;
    this.#sql.run(`UPDATE sections SET digest = ${digest} WHERE node = ? AND section = ?`, key, section, key, section);
  }

  dropDamagedValues(): void {
    this.#sql.run('DELETE FROM shared_values WHERE NOT intact(name, json, checksum)');
  }

  retire({ node, section, ids, documents }: Run, revision: number): void {
    this.#retire(toKey(node), section, revision, rowsOf(ids, documents));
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

  #retire(key: string, section: number, revision: number, rows: Row[]): void {
    this.#insert(INSERT_RETIRED, [key, revision, section], rows);
    this.#countRetired(key, rows.length);
  }

  /** Adds to the section's count and digest, and gives the new count. */
  #resize(key: string, section: number, growth: number, digest: number): number | undefined {
    const update = 'count = count + excluded.count, digest = (digest + excluded.digest) & 0xffffffff';
    const sql = `INSERT INTO sections VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE SET ${update} RETURNING count`;
    return this.#sql.value<number>(sql, key, section, growth, digest);
  }

  #dropSection(key: string, section: number): void {
    this.#sql.run('DELETE FROM sections WHERE node = ? AND section = ?', key, section);
    this.#sql.run('DELETE FROM entries WHERE node = ? AND section = ?', key, section);
  }

  #countRetired(key: string, growth: number): void {
    if (growth === 0) return;
    const sql = 'INSERT INTO retired_counts VALUES (?, ?) ON CONFLICT DO UPDATE SET count = count + excluded.count';
    if (this.#sql.value<number>(`${sql} RETURNING count`, key, growth) === 0) {
      this.#sql.run('DELETE FROM retired_counts WHERE node = ?', key);
    }
  }

  #insert(sql: typeof INSERT_ENTRIES, shared: (string | number)[], rows: Row[]): void {
    for (let done = 0; done < rows.length; ) {
      const count = rows.length - done >= ROWS_PER_INSERT ? ROWS_PER_INSERT : 1;
      const values = shared.slice();
      for (const end = done + count; done < end; done++)
        values.push(rows[done].key, rows[done].document, rows[done].checksum);
      this.#sql.run(count === 1 ? sql.one : sql.many, ...values);
    }
  }
}

interface Row {
  key: string;
  document: string;
  checksum: number;
}

/** A row for each document that is not null. */
function rowsOf(ids: string[], documents: (string | null)[]): Row[] {
  const rows: Row[] = [];
  for (let i = 0; i < ids.length; i++) {
    const document = documents[i];
    if (document === null) continue;
    const key = toKey(ids[i]);
    rows.push({ key, document, checksum: checksumOf(key, document) });
  }
  return rows;
}

function digestOf(rows: Row[]): number {
  return rows.reduce((digest, { checksum }) => (digest + checksum) >>> 0, 0);
}
