export { hostTracker } from './host-tracker/host-tracker.ts';
export { l2switch } from './l2switch/l2switch.ts';
export { tableMiss } from './table-miss.ts';
export { type TopologyOptions, topology } from './topology/topology.ts';
