import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { pathToFileURL } from 'node:url';
import type { Log } from '@weir/threads';
import { DamageError, DatastoreError } from '../errors.ts';
import { registerChecksumFunctions } from './checksums.ts';
import { explained, SQLITE_BUSY, sqliteCode } from './failures.ts';
import { APPLICATION_ID, FORMAT, migrate } from './schema.ts';

const BUSY_TIMEOUT_MS = 5000;

export const databasePath = (directory: string): string => join(directory, 'config.db');

/** Only the owner may enter the folder, since the database holds secrets. */
export function makeDirectory(directory: string): void {
  try {
    const first = mkdirSync(directory, { recursive: true, mode: 0o700 });
    if (first !== undefined) syncDirectory(dirname(first));
  } catch (error) {
    throw new DatastoreError('unusable', `cannot create the data folder ${directory}: ${(error as Error).message}`);
  }
}

function syncDirectory(directory: string): void {
  const descriptor = openSync(directory, 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * The format of the database, or undefined if it is yet to be made. Refuses a file that is not ours, has been emptied or
 * is from a newer version, without writing to it.
 */
export function checkFormat(path: string): number | undefined {
  const hasLog = existsSync(`${path}-wal`);
  if (!existsSync(path)) {
    if (hasLog) throw emptied(path, 'is missing, though its write-ahead log is there');
    return undefined;
  }
  // SQLite would take the file for a new database, and discard its log.
  if (statSync(path).size === 0) throw emptied(path, 'is empty');
  // Even a read-only connection would create a log and its index, unless it is told that the file cannot change.
  const location = pathToFileURL(path);
  if (!hasLog) location.search = 'immutable=1';
  return explained(path, () => {
    using database = new DatabaseSync(location, { readOnly: true, timeout: BUSY_TIMEOUT_MS });
    const number = (sql: string): number => Number(Object.values(database.prepare(sql).get() ?? {})[0]);
    const format = number('PRAGMA user_version');
    if (format === 0 && number('SELECT count(*) FROM sqlite_schema') === 0) throw emptied(path, 'is empty');
    if (number('PRAGMA application_id') !== APPLICATION_ID || format < 1) {
      throw new DatastoreError('unusable', `${path} is not a Weir database`);
    }
    if (format > FORMAT) throw newerFormat(path, format, FORMAT);
    return format;
  });
}

function emptied(path: string, state: string): DamageError {
  const remedy = 'Move the data folder away, then import a backup or start with no config';
  return new DamageError(`${path} ${state}, so the stored config is damaged. ${remedy}`);
}

export function newerFormat(what: string, format: unknown, newest: number): DatastoreError {
  const message = `${what} has format ${format}, and this version of Weir reads format ${newest}; use a newer Weir`;
  return new DatastoreError('unusable', message);
}

/** The caller holds the folder's lock. A database that is not `durable` is a copy, made anew at each start. */
export function openForWriting(path: string, durable: boolean, log: Log): DatabaseSync {
  const format = checkFormat(path);
  return explained(path, () => {
    if (format === undefined) create(path, durable);
    if (format !== undefined && format < FORMAT)
      log.info({ path, from: format, to: FORMAT }, 'migrating stored config');
    return connect(path, durable, format ?? FORMAT);
  });
}

/** The file gets its name only once it is whole, so one without tables is damage and never an interrupted start. */
function create(path: string, durable: boolean): void {
  const draft = `${path}.new`;
  removeDatabase(draft);
  closeSync(openSync(draft, 'w', 0o600));
  {
    using database = connect(draft, durable, 0);
    // Closing would do this too, but without a word if it failed.
    database.exec('PRAGMA wal_checkpoint(TRUNCATE)');
  }
  renameSync(draft, path);
  if (durable) syncDirectory(dirname(path));
}

export function removeDatabase(path: string): void {
  for (const suffix of ['-wal', '-shm', '-journal', '']) rmSync(path + suffix, { force: true });
}

function connect(path: string, durable: boolean, format: number): DatabaseSync {
  const database = new DatabaseSync(path, { timeout: BUSY_TIMEOUT_MS });
  try {
    // The store runs checkpoints itself, after a commit has been announced rather than within it.
    database.exec(`
      PRAGMA synchronous = ${durable ? 'FULL' : 'OFF'};
      PRAGMA page_size = 16384;
      PRAGMA journal_mode = WAL;
      PRAGMA fullfsync = ON;
      PRAGMA wal_autocheckpoint = 0;
      PRAGMA journal_size_limit = ${2 ** 24};
      PRAGMA cache_size = -16384;
      PRAGMA temp_store = MEMORY;
    `);
    registerChecksumFunctions(database);
    if (format < FORMAT) migrate(database, format);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/** A connection that sees the present revision until it is closed, and holds up no writer. */
export function openSnapshot(path: string): DatabaseSync {
  return explained(path, () => {
    const database = new DatabaseSync(path, { readOnly: true, timeout: BUSY_TIMEOUT_MS });
    database.exec('PRAGMA cache_size = -512; BEGIN; SELECT revision FROM state;');
    return database;
  });
}

/**
 * Takes the folder for this process, or gives undefined if another has it. The lock is the kernel's, held through an
 * empty database, so it ends with the process however that ends.
 */
export function tryLock(directory: string): Disposable | undefined {
  const path = join(directory, 'lock');
  return explained(path, () => {
    const lock = new DatabaseSync(path);
    try {
      lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE;');
      return lock;
    } catch (error) {
      lock.close();
      if (sqliteCode(error) === SQLITE_BUSY) return undefined;
      throw error;
    }
  });
}
