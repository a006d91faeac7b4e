// What a test imports from `weir/testkit`.
export * from '@weir/testkit/switch';
export type { LogLine } from './simulation/controller.ts';
export type { IpHost } from './simulation/ip-host.ts';
export { type Simulation, type SimulationOptions, simulate } from './simulation/simulate.ts';
