import type { Data } from './data.ts';

const STATUS_OF_TAG = {
  'malformed-message': 400,
  'invalid-value': 400,
  'unknown-element': 400,
  'missing-element': 400,
  'bad-element': 400,
  'unknown-namespace': 400,
  'access-denied': 403,
  'data-missing': 404,
  'data-exists': 409,
  'in-use': 409,
  'lock-denied': 409,
  'resource-denied': 409,
  'too-big': 413,
  'operation-failed': 500,
  'partial-operation': 500,
  'operation-not-supported': 501,
} as const;

export type ErrorTag = keyof typeof STATUS_OF_TAG;
export type ErrorType = 'protocol' | 'application' | 'rpc' | 'transport';

export interface ErrorDetails {
  /** By default the status that RFC 8040 gives the tag. */
  status?: number;
  /** By default `application` for a status of 500 or more, else `protocol`. */
  type?: ErrorType;
  /** The instance identifier of the offending data. */
  path?: string;
  /** Details for programs; see `error-info` in the error body's schema. */
  info?: Data;
  /** Further errors to list in the same reply. */
  others?: RestconfError[];
}

/** A refusal in RESTCONF's terms. */
export class RestconfError extends Error {
  override readonly name = 'RestconfError';
  readonly tag: ErrorTag;
  readonly status: number;
  readonly type: ErrorType;
  readonly path: string | undefined;
  readonly info: Data | undefined;
  readonly others: RestconfError[];

  constructor(tag: ErrorTag, message: string, details: ErrorDetails = {}) {
    super(message);
    this.tag = tag;
    this.status = details.status ?? STATUS_OF_TAG[tag];
    this.type = details.type ?? (this.status >= 500 ? 'application' : 'protocol');
    this.path = details.path;
    this.info = details.info;
    this.others = details.others ?? [];
  }
}

const MAX_QUOTED_LENGTH = 80;

/** A user's value as a message shows it: quoted, and cut if it is long. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object' && value !== null) return 'an object';
  if (typeof value !== 'string') return String(value);
  return JSON.stringify(value.length > MAX_QUOTED_LENGTH ? `${value.slice(0, MAX_QUOTED_LENGTH)}...` : value);
}
