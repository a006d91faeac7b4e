export { DeviceError, type DeviceErrorCode, type Refusal } from '../errors.ts';
export type { ConfigCompiler } from '../synchronizer/compiler.ts';
export * from './controller.ts';
export type * from './device-control.ts';
export { SHARED_VALUES } from './shared-values.ts';
export type * from './sync-reports.ts';
export type { FlatBatch, FlatBatchResult } from '@weir/sync';
