import {
  COMPARED,
  type Comparison,
  type KeyRange,
  RELATION,
  type StoredKey,
  type TxnMessage,
  type TxnOperation,
  type TxnResult,
} from './protocol.ts';

export type Condition =
  /** Last written at this revision; 0 stands for an absent key. */
  | { key: string; revision: number }
  | { key: string; exists: true }
  | { key: string; lease: string }
  /** The key exists, and its value sorts before this. */
  | { key: string; below: string };

export type Request =
  | { put: string; value: string | Uint8Array; lease?: string }
  | { get: string; keysOnly?: boolean }
  | { list: string; keysOnly?: boolean }
  | { remove: string }
  | { removeAll: string }
  | Txn;

export interface Txn {
  when?: Condition[];
  run: Request[];
  otherwise?: Request[];
}

export interface KeyValue {
  key: string;
  value: Buffer;
  /** When it was last written. */
  revision: number;
  lease: string;
}

export interface KeyEvent extends KeyValue {
  removed: boolean;
}

/** The answer to one request: the keys it read, or whether its conditions held. */
export interface Reply {
  keys: KeyValue[];
  succeeded: boolean;
}

export interface TxnReply {
  succeeded: boolean;
  replies: Reply[];
  revision: number;
  raftTerm: number;
  /** An earlier try failed on the way, and may have been carried out all the same. */
  repeated: boolean;
}

export function onlyReads({ run, otherwise = [] }: Txn): boolean {
  return [...run, ...otherwise].every((request) => 'get' in request || 'list' in request);
}

/** Translates between these types and etcd's messages, putting a prefix before every key. */
export class Keyspace {
  readonly #prefix: Buffer;

  constructor(prefix: string) {
    this.#prefix = Buffer.from(prefix.endsWith('/') ? prefix : `${prefix}/`);
  }

  key(key: string): Buffer {
    return Buffer.concat([this.#prefix, Buffer.from(key)]);
  }

  /** All keys that start with `prefix`. UTF-8 has no byte 0xff, so the last one can always be raised. */
  range(prefix: string): KeyRange {
    const end = this.key(prefix);
    end[end.length - 1]++;
    return { key: this.key(prefix), end };
  }

  txn({ when = [], run, otherwise = [] }: Txn): TxnMessage {
    return {
      when: when.map((condition) => this.#comparison(condition)),
      run: run.map((request) => this.#operation(request)),
      otherwise: otherwise.map((request) => this.#operation(request)),
    };
  }

  reply({ read, txn }: TxnResult): Reply {
    return { keys: read?.keys.map((stored) => this.keyValue(stored)) ?? [], succeeded: txn?.succeeded ?? true };
  }

  keyValue({ key, value, modRevision, lease }: StoredKey): KeyValue {
    return { key: key.toString('utf8', this.#prefix.length), value, revision: Number(modRevision), lease };
  }

  #comparison(condition: Condition): Comparison {
    const key = this.key(condition.key);
    const { equal, greater, less } = RELATION;
    if ('lease' in condition) return { key, compared: COMPARED.lease, relation: equal, lease: condition.lease };
    if ('below' in condition)
      return { key, compared: COMPARED.value, relation: less, value: Buffer.from(condition.below) };
    const [relation, modRevision] = 'revision' in condition ? [equal, condition.revision] : [greater, 0];
    return { key, compared: COMPARED.modRevision, relation, modRevision };
  }

  #operation(request: Request): TxnOperation {
    if ('put' in request) {
      return { put: { key: this.key(request.put), value: Buffer.from(request.value), lease: request.lease } };
    }
    if ('get' in request) return { read: { key: this.key(request.get), keysOnly: request.keysOnly } };
    if ('list' in request) return { read: { ...this.range(request.list), keysOnly: request.keysOnly } };
    if ('remove' in request) return { remove: { key: this.key(request.remove) } };
    if ('removeAll' in request) return { remove: this.range(request.removeAll) };
    return { txn: this.txn(request) };
  }
}
