export { EtcdConnection } from './connection.ts';
export { Endpoint } from './endpoint.ts';
export { EtcdError } from './error.ts';
export type { EtcdOptions } from './options.ts';
export type { Condition, KeyEvent, KeyValue, Reply, Request, Txn, TxnReply } from './requests.ts';
