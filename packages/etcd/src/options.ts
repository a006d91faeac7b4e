export interface EtcdOptions {
  endpoints: string[];
  /** Every key starts with it, so that several clusters can share one etcd. */
  prefix: string;
  username?: string;
  password?: string;
  /** PEM text, as are the next two. */
  ca?: string;
  cert?: string;
  key?: string;
  /** Whether to discard etcd's old revisions, which affects every user of that etcd. True when absent. */
  compact?: boolean;
}
