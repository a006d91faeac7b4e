import type { ConfigTree, SharedValues } from './config/types.ts';
import type { ConfigHistory } from './history/types.ts';
import type { OperationalTree } from './operational/types.ts';
import type { DatastoreStatus } from './status.ts';

/** What a thread gets from `connectDatastore(port)`. When its port closes, the devices it wrote leave the inventory. */
export interface Datastore {
  readonly config: ConfigTree;
  readonly history: ConfigHistory;
  readonly operational: OperationalTree;
  readonly values: SharedValues;
  status(): Promise<DatastoreStatus>;
  close(): void;
}
