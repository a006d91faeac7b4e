import type { DatabaseSync, SQLInputValue, StatementSync } from 'node:sqlite';

/** Prepares each statement once, when it is first used. Rows come as arrays, which costs less than objects. */
export class Statements {
  readonly database: DatabaseSync;
  readonly #prepared = new Map<string, StatementSync>();

  constructor(database: DatabaseSync) {
    this.database = database;
  }

  /** Gives the number of rows changed. */
  run(sql: string, ...values: SQLInputValue[]): number {
    return Number(this.#statement(sql).run(...values).changes);
  }

  all<Row extends unknown[]>(sql: string, ...values: SQLInputValue[]): Row[] {
    return this.#statement(sql).all(...values) as unknown as Row[];
  }

  /** The first column of the first row. */
  value<T>(sql: string, ...values: SQLInputValue[]): T | undefined {
    return (this.#statement(sql).get(...values) as unknown as [T] | undefined)?.[0];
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
