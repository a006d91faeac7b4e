export type EtcdErrorCode =
  /** The lease or the revision is gone. */
  | 'missing'
  /** etcd has used up its quota. Nothing was written. */
  | 'full'
  /** No server can be reached. */
  | 'unavailable'
  /** The request is over one of the server's limits. */
  | 'too-big'
  /** Settings, credentials or permissions are wrong, so trying again will not help. */
  | 'unusable';

export class EtcdError extends Error {
  override readonly name = 'EtcdError';
  readonly code: EtcdErrorCode;

  constructor(code: EtcdErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}
