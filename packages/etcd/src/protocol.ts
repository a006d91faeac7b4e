import { fromJSON, type MethodDefinition, type ServiceDefinition } from '@grpc/proto-loader';

// The few calls of etcd's v3 API that Weir makes, with only the fields that it uses. On the wire a field is just its
// number, so the names here are free. 64-bit numbers arrive as decimal text.

export interface Header {
  revision: string;
  raftTerm: string;
}

export interface StoredKey {
  key: Buffer;
  modRevision: string;
  value: Buffer;
  lease: string;
}

export interface KeyRange {
  key: Buffer;
  end?: Buffer;
}

export const RELATION = { equal: 0, greater: 1, less: 2 } as const;
export const COMPARED = { modRevision: 2, value: 3, lease: 4 } as const;
export const DELETE_EVENT = 1;

export interface Comparison {
  key: Buffer;
  relation: number;
  compared: number;
  modRevision?: number;
  value?: Buffer;
  lease?: string;
}

export type TxnOperation =
  | { read: KeyRange & { keysOnly?: boolean } }
  | { put: { key: Buffer; value: Buffer; lease?: string } }
  | { remove: KeyRange }
  | { txn: TxnMessage };

export interface TxnMessage {
  when: Comparison[];
  run: TxnOperation[];
  otherwise: TxnOperation[];
}

export interface TxnResult {
  read: { keys: StoredKey[] } | null;
  txn: { succeeded: boolean } | null;
}

/** For each call, what it sends and what it gets. */
export interface Calls {
  Txn: [TxnMessage, { header: Header; succeeded: boolean; results: TxnResult[] }];
  Compact: [{ revision: number }, object];
  Watch: [
    { create: KeyRange & { from: number } },
    { canceled: boolean; events: { type: number; stored: StoredKey }[] },
  ];
  LeaseGrant: [{ seconds: number }, { lease: string }];
  LeaseRevoke: [{ lease: string }, object];
  LeaseKeepAlive: [{ lease: string }, { header: Header; seconds: string }];
  LeaseTimeToLive: [{ lease: string }, { grantedSeconds: string }];
  Status: [object, { databaseBytes: string }];
  Authenticate: [{ name: string; password: string }, { token: string }];
}

export type CallName = keyof Calls;

/** Each field's number and type. `[]` marks a repeated one. */
const MESSAGES: Record<string, Record<string, [number, string]>> = {
  Empty: {},
  Header: { revision: [3, 'int64'], raftTerm: [4, 'uint64'] },
  StoredKey: { key: [1, 'bytes'], modRevision: [3, 'int64'], value: [5, 'bytes'], lease: [6, 'int64'] },
  KeyRange: { key: [1, 'bytes'], end: [2, 'bytes'] },
  Read: { key: [1, 'bytes'], end: [2, 'bytes'], keysOnly: [8, 'bool'] },
  Keys: { keys: [2, 'StoredKey[]'] },
  Put: { key: [1, 'bytes'], value: [2, 'bytes'], lease: [3, 'int64'] },
  Comparison: {
    relation: [1, 'int32'],
    compared: [2, 'int32'],
    key: [3, 'bytes'],
    modRevision: [6, 'int64'],
    value: [7, 'bytes'],
    lease: [8, 'int64'],
  },
  TxnOperation: { read: [1, 'Read'], put: [2, 'Put'], remove: [3, 'KeyRange'], txn: [4, 'TxnMessage'] },
  TxnMessage: { when: [1, 'Comparison[]'], run: [2, 'TxnOperation[]'], otherwise: [3, 'TxnOperation[]'] },
  TxnResult: { read: [1, 'Keys'], txn: [4, 'TxnReply'] },
  TxnReply: { header: [1, 'Header'], succeeded: [2, 'bool'], results: [3, 'TxnResult[]'] },
  Revision: { revision: [1, 'int64'] },
  WatchedRange: { key: [1, 'bytes'], end: [2, 'bytes'], from: [3, 'int64'] },
  WatchCommand: { create: [1, 'WatchedRange'] },
  Event: { type: [1, 'int32'], stored: [2, 'StoredKey'] },
  Events: { canceled: [4, 'bool'], events: [11, 'Event[]'] },
  Seconds: { seconds: [1, 'int64'] },
  LeaseId: { lease: [1, 'int64'] },
  LeaseState: { header: [1, 'Header'], lease: [2, 'int64'], seconds: [3, 'int64'] },
  LeaseLength: { grantedSeconds: [4, 'int64'] },
  ServerStatus: { databaseBytes: [3, 'int64'] },
  Credentials: { name: [1, 'string'], password: [2, 'string'] },
  Token: { token: [2, 'string'] },
};

const CALLS: Record<CallName, [service: string, requestType: string, responseType: string]> = {
  Txn: ['KV', 'TxnMessage', 'TxnReply'],
  Compact: ['KV', 'Revision', 'Empty'],
  Watch: ['Watch', 'WatchCommand', 'Events'],
  LeaseGrant: ['Lease', 'Seconds', 'LeaseState'],
  LeaseRevoke: ['Lease', 'LeaseId', 'Empty'],
  LeaseKeepAlive: ['Lease', 'LeaseId', 'LeaseState'],
  LeaseTimeToLive: ['Lease', 'LeaseId', 'LeaseLength'],
  Status: ['Maintenance', 'Empty', 'ServerStatus'],
  Authenticate: ['Auth', 'Credentials', 'Token'],
};

function mapValues<From, To>(record: Record<string, From>, map: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, map(value)]));
}

const types = mapValues(MESSAGES, (fields) => ({
  fields: mapValues(fields, ([id, type]) =>
    type.endsWith('[]') ? { id, type: type.slice(0, -2), rule: 'repeated' } : { id, type },
  ),
}));
const methods = mapValues(CALLS, ([, requestType, responseType]) => ({ requestType, responseType, comment: '' }));
const codecs = fromJSON({ nested: { ...types, Calls: { methods } } }, { longs: String, defaults: true })
  .Calls as ServiceDefinition;

export function definitionOf(call: CallName): MethodDefinition<object, object> {
  return { ...codecs[call], path: `/etcdserverpb.${CALLS[call][0]}/${call}` };
}
