import type { ConfigTree, SharedValues } from './config/types.ts';
import type { OperationalTree } from './operational/types.ts';

/** What a thread gets from `connectDatastore(port)`. When its port closes, the devices it wrote leave the inventory. */
export interface Datastore {
  readonly config: ConfigTree;
  readonly operational: OperationalTree;
  readonly values: SharedValues;
  close(): void;
}
