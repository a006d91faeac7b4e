export { EtcdConnection } from './connection.ts';
export type { EtcdOptions } from './options.ts';
