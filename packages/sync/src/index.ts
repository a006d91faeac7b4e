export { type BatchItem, batchRuns } from './batch/runs.ts';
export type * from './batch/types.ts';
export { CompressionQueue, type EntryEdit, type EntryEdits, type Job } from './compression.ts';
export { cookieOf } from './entries/content.ts';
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
  unpack,
} from './entries/item.ts';
export { checkListable } from './entries/listable.ts';
export { type EntryName, NameMap, SYNC_KINDS, type SyncKind } from './entries/names.ts';
export { Ledger } from './ledger/ledger.ts';
export type { Refused } from './ledger/outcomes.ts';
export type { Reading } from './ledger/reading.ts';
export type { ForeignPolicy } from './ledger/removals.ts';
export type { LedgerListener } from './ledger/slot-table.ts';
export {
  type EntryState,
  type EntryStatus,
  ofLeftover,
  PENDING,
  type Verdict,
  type Verdicts,
} from './ledger/status.ts';
export { describeMod, flowIn, modMessage, modOutput, type PlannedChange } from './plan/messages.ts';
export type { Plan, SlotMod } from './plan/planner.ts';
export type { ListedEntry } from './slot/listing.ts';
export type { Slot } from './slot/slot.ts';
export { isOccupied, type Observed } from './slot/state.ts';
export type { Tombstone } from './slot/tombstone.ts';
