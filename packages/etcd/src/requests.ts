import type { ICompare, IKeyValue, IRequestOp, IResponseOp, ITxnRequest } from 'etcd3';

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
  range(prefix: string): { key: Buffer; range_end: Buffer } {
    const end = this.key(prefix);
    end[end.length - 1]++;
    return { key: this.key(prefix), range_end: end };
  }

  txn({ when = [], run, otherwise = [] }: Txn): ITxnRequest {
    return {
      compare: when.map((condition) => this.#compare(condition)),
      success: run.map((request) => this.#request(request)),
      failure: otherwise.map((request) => this.#request(request)),
    };
  }

  reply(response: IResponseOp): Reply {
    return {
      keys: response.response_range?.kvs.map((kv) => this.keyValue(kv)) ?? [],
      succeeded: response.response_txn?.succeeded ?? true,
    };
  }

  keyValue({ key, value, mod_revision, lease }: IKeyValue): KeyValue {
    return { key: key.toString('utf8', this.#prefix.length), value, revision: Number(mod_revision), lease };
  }

  #compare(condition: Condition): ICompare {
    const key = this.key(condition.key);
    if ('revision' in condition) return { key, target: 'Mod', result: 'Equal', mod_revision: condition.revision };
    if ('lease' in condition) return { key, target: 'Lease', result: 'Equal', lease: condition.lease };
    if ('below' in condition) return { key, target: 'Value', result: 'Less', value: Buffer.from(condition.below) };
    return { key, target: 'Mod', result: 'Greater', mod_revision: 0 };
  }

  #request(request: Request): IRequestOp {
    if ('put' in request) {
      return { request_put: { key: this.key(request.put), value: Buffer.from(request.value), lease: request.lease } };
    }
    if ('get' in request) return { request_range: { key: this.key(request.get), keys_only: request.keysOnly } };
    if ('list' in request) return { request_range: { ...this.range(request.list), keys_only: request.keysOnly } };
    if ('remove' in request) return { request_delete_range: { key: this.key(request.remove) } };
    if ('removeAll' in request) return { request_delete_range: this.range(request.removeAll) };
    return { request_txn: this.txn(request) };
  }
}
