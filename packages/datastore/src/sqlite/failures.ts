import { DamageError, DatastoreError } from '../errors.ts';

export const SQLITE_BUSY = 5;
const SQLITE_IOERR = 10;
const SQLITE_CORRUPT = 11;
const SQLITE_FULL = 13;
const SQLITE_NOTADB = 26;
/** What a quota, a file size limit, or no room for the log's index is reported as. */
const SQLITE_IOERR_WRITE = 778;
const SQLITE_IOERR_SHMSIZE = 4874;

export function sqliteCode(error: unknown): number | undefined {
  return (error as { errcode?: number }).errcode;
}

/** Turns a failure of SQLite or of the file system into an error that names the file. Others are left as they are. */
export function explain(path: string, error: unknown): unknown {
  const code = sqliteCode(error);
  const { message, syscall } = error as NodeJS.ErrnoException;
  if (code === SQLITE_FULL || code === SQLITE_IOERR_WRITE || code === SQLITE_IOERR_SHMSIZE) {
    return new DatastoreError('full', `the disk has no room to write ${path} (${message}); nothing was changed`);
  }
  if (code === undefined && syscall === undefined) return error;
  const primary = (code ?? 0) & 0xff;
  const text = `cannot use ${path}: ${message}`;
  if (primary === SQLITE_CORRUPT || primary === SQLITE_NOTADB) return new DamageError(text);
  return new DatastoreError(primary === SQLITE_BUSY || primary === SQLITE_IOERR ? 'unavailable' : 'unusable', text);
}

export function explained<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw explain(path, error);
  }
}
