export { connectDatastore } from './client/connect.ts';
export type * from './config/types.ts';
export type { Datastore } from './datastore.ts';
export { DatastoreError, type DatastoreErrorCode } from './errors.ts';
export type * from './history/types.ts';
export { comparePorts, portKey } from './operational/ports.ts';
export type * from './operational/types.ts';
export type * from './status.ts';
