import { closeSync, existsSync, fsyncSync, mkdirSync, openSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { pathToFileURL } from 'node:url';
import { DatastoreError } from '../errors.ts';

export const FORMAT = 1;
/** "Weir" in ASCII. */
const APPLICATION_ID = 0x57656972;
const BUSY_TIMEOUT_MS = 5000;

const SQLITE_BUSY = 5;
const SQLITE_IOERR = 10;
const SQLITE_FULL = 13;
/** What a quota, a file size limit, or no room for the log's index is reported as. */
const SQLITE_IOERR_WRITE = 778;
const SQLITE_IOERR_SHMSIZE = 4874;

const SCHEMA = `
  CREATE TABLE entries (
    node TEXT, section INTEGER, id TEXT, document TEXT NOT NULL, PRIMARY KEY (node, section, id)
  ) STRICT, WITHOUT ROWID;
  CREATE TABLE sections (
    node TEXT, section INTEGER, count INTEGER NOT NULL, PRIMARY KEY (node, section)
  ) STRICT, WITHOUT ROWID;
  CREATE TABLE retired (
    node TEXT NOT NULL, revision INTEGER NOT NULL, section INTEGER NOT NULL, id TEXT NOT NULL, document TEXT NOT NULL
  ) STRICT;
  CREATE INDEX retired_by_age ON retired (node, revision);
  CREATE TABLE retired_counts (node TEXT PRIMARY KEY, count INTEGER NOT NULL) STRICT, WITHOUT ROWID;
  CREATE TABLE shared_values (name TEXT PRIMARY KEY, json TEXT NOT NULL) STRICT, WITHOUT ROWID;
  CREATE TABLE state (revision INTEGER NOT NULL) STRICT;
  INSERT INTO state VALUES (0);
  PRAGMA application_id = ${APPLICATION_ID};
  PRAGMA user_version = ${FORMAT};
`;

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

/** Refuses a file that is not ours or is from a newer version, without writing to it. False if it is yet to be made. */
export function checkFormat(path: string): boolean {
  if (!existsSync(path)) return false;
  // Even a read-only connection would create a log and its index, unless it is told that the file cannot change.
  const location = pathToFileURL(path);
  if (!existsSync(`${path}-wal`)) location.search = 'immutable=1';
  return explained(path, () => {
    using database = new DatabaseSync(location, { readOnly: true, timeout: BUSY_TIMEOUT_MS });
    const number = (sql: string): number => Number(Object.values(database.prepare(sql).get() ?? {})[0]);
    const format = number('PRAGMA user_version');
    if (format === 0 && number('SELECT count(*) FROM sqlite_schema') === 0) return false;
    if (number('PRAGMA application_id') !== APPLICATION_ID) {
      throw new DatastoreError('unusable', `${path} is not a Weir database`);
    }
    if (format !== FORMAT) throw newerFormat(path, format);
    return true;
  });
}

export function newerFormat(what: string, format: unknown): DatastoreError {
  const message = `${what} has format ${format}, and this version of Weir reads format ${FORMAT}; use a newer Weir`;
  return new DatastoreError('unusable', message);
}

/** The caller holds the folder's lock. A database that is not `durable` is a copy, made anew at each start. */
export function openForWriting(path: string, durable: boolean): DatabaseSync {
  const exists = checkFormat(path);
  return explained(path, () => {
    if (!existsSync(path)) closeSync(openSync(path, 'a', 0o600));
    const database = new DatabaseSync(path, { timeout: BUSY_TIMEOUT_MS });
    try {
      // The store runs checkpoints itself, after a commit has been announced rather than within it.
      database.exec(`
        PRAGMA page_size = 16384;
        PRAGMA journal_mode = WAL;
        PRAGMA synchronous = ${durable ? 'FULL' : 'OFF'};
        PRAGMA fullfsync = ON;
        PRAGMA wal_autocheckpoint = 0;
        PRAGMA journal_size_limit = ${2 ** 24};
        PRAGMA cache_size = -16384;
        PRAGMA temp_store = MEMORY;
      `);
      if (!exists) database.exec(`BEGIN; ${SCHEMA} COMMIT;`);
      return database;
    } catch (error) {
      database.close();
      throw error;
    }
  });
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

/** Runs `work`, turning the failures of SQLite and of the file system into errors that name the file. */
export function explained<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const code = sqliteCode(error);
    const { message, syscall } = error as NodeJS.ErrnoException;
    if (code === SQLITE_FULL || code === SQLITE_IOERR_WRITE || code === SQLITE_IOERR_SHMSIZE) {
      throw new DatastoreError('full', `the disk has no room to write ${path} (${message}); nothing was changed`);
    }
    if (code === undefined && syscall === undefined) throw error;
    const passing = code !== undefined && [SQLITE_BUSY, SQLITE_IOERR].includes(code & 0xff);
    throw new DatastoreError(passing ? 'unavailable' : 'unusable', `cannot use ${path}: ${message}`);
  }
}

function sqliteCode(error: unknown): number | undefined {
  return (error as { errcode?: number }).errcode;
}
