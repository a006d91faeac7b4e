export type { Candidate, Cluster, ClusterView, Member } from './cluster.ts';
export { createEtcdCluster, type EtcdClusterOptions } from './etcd/etcd-cluster.ts';
export { NameTakenError } from './etcd/membership.ts';
export { Lease, leaseClock } from './lease.ts';
export { SingleNode } from './single.ts';
