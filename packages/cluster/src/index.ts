export type { Candidate, Cluster, ClusterView, Member } from './cluster.ts';
export { Lease, leaseClock } from './lease.ts';
export { SingleNode } from './single.ts';
