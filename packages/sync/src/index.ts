export { type BatchItem, batchRuns } from './batch/runs.ts';
export type * from './batch/types.ts';
export { CompressionQueue, type Edit, type Edits, type Job } from './compression.ts';
export {
  type Compiled,
  flowShape,
  groupShape,
  type Item,
  meterShape,
  nameOf,
  packFlows,
  packGroup,
  packMeter,
  placeOf,
  tableOf,
} from './entries/item.ts';
export { type EntryName, NameMap, SYNC_KINDS, type SyncKind } from './entries/names.ts';
export { Ledger } from './ledger/ledger.ts';
export type { Refused } from './ledger/outcomes.ts';
export type { ForeignPolicy } from './ledger/policy.ts';
export type { Reading, Sighting } from './ledger/reading.ts';
export { type EntryState, type EntryStatus, PENDING, type Verdict } from './ledger/status.ts';
export { changeMessage, changeOutput, describeChange, type PlannedChange, unpack } from './plan/changes.ts';
export type { Change, Plan } from './plan/planner.ts';
export type { Slot } from './plan/slot.ts';
