import type { DatabaseSync, SQLInputValue, StatementSync } from 'node:sqlite';
import { explain, explained } from './failures.ts';

/**
 * Prepares each statement once, when it is first used. Rows come as arrays, which costs less than objects. Every
 * failure is a `DatastoreError` that names the file.
 */
export class Statements {
  readonly database: DatabaseSync;
  readonly path: string;
  readonly #prepared = new Map<string, StatementSync>();

  constructor(database: DatabaseSync, path: string) {
    this.database = database;
    this.path = path;
  }

  /** Gives the number of rows changed. */
  run(sql: string, ...values: SQLInputValue[]): number {
    return explained(this.path, () => Number(this.#statement(sql).run(...values).changes));
  }

  all<Row extends unknown[]>(sql: string, ...values: SQLInputValue[]): Row[] {
    return explained(this.path, () => this.#statement(sql).all(...values) as unknown as Row[]);
  }

  /** Row by row. The same statement must not be used again until this has ended. */
  *iterate<Row extends unknown[]>(sql: string, ...values: SQLInputValue[]): Generator<Row> {
    try {
      yield* this.#statement(sql).iterate(...values) as unknown as Iterable<Row>;
    } catch (error) {
      throw explain(this.path, error);
    }
  }

  /** The first column of the first row. */
  value<T>(sql: string, ...values: SQLInputValue[]): T | undefined {
    return explained(this.path, () => (this.#statement(sql).get(...values) as unknown as [T] | undefined)?.[0]);
  }

  #statement(sql: string): StatementSync {
    let statement = this.#prepared.get(sql);
    if (statement === undefined) {
      statement = this.database.prepare(sql);
      statement.setReturnArrays(true);
      this.#prepared.set(sql, statement);
    }
    return statement;
  }
}
