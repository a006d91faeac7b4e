export type { BatchFailure, BatchFlow, BatchStep, FlatBatch, FlatBatchResult } from '@weir/sync';
export * from '../control/applications.ts';
export type { ConfigCompiler } from '../control/compiler.ts';
export * from '../control/controller.ts';
export * from '../control/device-control.ts';
export { SHARED_VALUES } from '../control/shared-values.ts';
export type * from '../control/sync-reports.ts';
export { DeviceError, type DeviceErrorCode, type Refusal } from '../errors.ts';
export { connectController } from './client.ts';
