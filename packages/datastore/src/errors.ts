export type DatastoreErrorCode =
  /** `create` found an entry. */
  | 'exists'
  /** A removal with `mustExist` found nothing. */
  | 'missing'
  /** An `expect` failed: somebody else wrote first. Read again and retry. */
  | 'conflict'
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
