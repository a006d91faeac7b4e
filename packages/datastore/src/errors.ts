export type DatastoreErrorCode =
  /** `create` found an entry. */
  | 'exists'
  /** A removal with `mustExist` found nothing. */
  | 'missing'
  /** An `expect` failed: somebody else wrote first. Read again and retry. */
  | 'conflict'
  /** A `require` failed: the scope is not as the writer has last seen it. */
  | 'precondition'
  /** The revision is no longer in the history. */
  | 'gone'
  /** The disk, or etcd's quota, is full. Nothing was written. */
  | 'full'
  /** The backend cannot be reached, or too many writes are waiting. */
  | 'unavailable'
  /** A stated limit was passed. */
  | 'too-big'
  /** The data is from a newer format, damaged, or in use by another process. */
  | 'unusable';

export class DatastoreError extends Error {
  override readonly name = 'DatastoreError';
  readonly code: DatastoreErrorCode;

  constructor(code: DatastoreErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** Stored bytes are not what was written. */
export class DamageError extends DatastoreError {
  constructor(message: string) {
    super('unusable', message);
  }
}

const REFUSALS: DatastoreErrorCode[] = ['exists', 'missing', 'conflict', 'precondition', 'gone'];

/** Whether the error follows from config and the transaction alone, so that every member comes to the same one. */
export function isRefusal(error: unknown): error is DatastoreError {
  return error instanceof DatastoreError && REFUSALS.includes(error.code);
}

export function inDoubt(cause: string): DatastoreError {
  return new DatastoreError('unavailable', `${cause}; the write may or may not have been made`);
}
