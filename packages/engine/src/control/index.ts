export type { BatchFailure, BatchFlow, BatchStep, FlatBatch, FlatBatchResult } from '@weir/sync';
export { DeviceError, type DeviceErrorCode, type Refusal } from '../errors.ts';
export type { ConfigCompiler } from '../synchronizer/compiler.ts';
export { connectController } from './client.ts';
export * from './controller.ts';
export * from './device-control.ts';
export { SHARED_VALUES } from './shared-values.ts';
export type * from './sync-reports.ts';
