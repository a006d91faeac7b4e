import type { Log } from '@weir/threads';
import type { Statements } from './statements.ts';

const CHECKPOINT_BYTES = 8 * 2 ** 20;
/** After a large commit the processors are needed to carry it to the switches, so up to this much can wait. */
const DEFERRED_BYTES = 128 * 2 ** 20;
const DEFERRAL_MS = 3000;
/** About what the smallest commit adds to the write-ahead log: a page in each of a few tables. */
const COMMIT_BYTES = 2 ** 16;

/** Decides when the write-ahead log is copied into the database. */
export class Checkpoints {
  readonly #sql: Statements;
  readonly #log: Log;
  #loggedBytes = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(sql: Statements, log: Log) {
    this.#sql = sql;
    this.#log = log;
  }

  afterCommit(changedBytes: number): void {
    this.#loggedBytes += changedBytes + COMMIT_BYTES;
    if (this.#loggedBytes >= DEFERRED_BYTES) {
      this.run();
    } else if (this.#loggedBytes >= CHECKPOINT_BYTES) {
      this.#timer ??= setTimeout(() => this.run(), changedBytes >= CHECKPOINT_BYTES ? DEFERRAL_MS : 0);
    }
  }

  /** Copies the log now, as far as open snapshots allow. False if that fails. */
  run(): boolean {
    this.cancel();
    this.#loggedBytes = 0;
    try {
      this.#sql.all('PRAGMA wal_checkpoint(PASSIVE)');
      return true;
    } catch (error) {
      this.#log.warn({ reason: (error as Error).message }, 'cannot empty the write-ahead log');
      return false;
    }
  }

  cancel(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
