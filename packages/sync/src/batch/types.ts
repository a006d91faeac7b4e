import type { Flow, FlowMod, Group, Meter } from '@weir/openflow';

/** A flow with the options of a flow-mod. A removal takes every flow that the match covers, unless `strict`. */
export type BatchFlow = Flow &
  Partial<Pick<FlowMod, 'cookieMask' | 'bufferId' | 'outPort' | 'outGroup'>> & { strict?: boolean };

/** Steps, and the items of a step, run by ascending `order`; without one, an element's order is its index. */
interface Ordered {
  order?: number;
}

/** An item may stand for several flows on the wire. `id` only names it in a failure. */
export interface FlowItem extends Ordered {
  id?: string;
  flow: BatchFlow | BatchFlow[];
}

export interface FlowUpdateItem extends FlowItem {
  original: BatchFlow | BatchFlow[];
}

export interface GroupItem extends Ordered {
  group: Group;
}

export interface MeterItem extends Ordered {
  meter: Meter;
}

export type BatchStep = Ordered &
  (
    | { type: 'addFlow' | 'removeFlow'; items: FlowItem[] }
    | { type: 'updateFlow'; items: FlowUpdateItem[] }
    | { type: 'addGroup' | 'updateGroup' | 'removeGroup'; items: GroupItem[] }
    | { type: 'addMeter' | 'updateMeter' | 'removeMeter'; items: MeterItem[] }
  );

export type StepType = BatchStep['type'];

export interface FlatBatch {
  steps: BatchStep[];
  /** After a failure, skip the steps behind the next barrier. Nothing is rolled back. */
  exitOnFirstError?: boolean;
}

/** Names one item of a batch. */
export interface BatchItemName {
  /** Counted from zero across all steps, in running order. This is what OpenDaylight calls a failure's batch order. */
  position: number;
  step: StepType;
  stepOrder: number;
  itemOrder: number;
  kind: 'flow' | 'group' | 'meter';
  /** The flow item's id, if it has one, or the group or meter id in decimal. */
  id?: string;
}

export interface BatchFailure extends BatchItemName {
  message: string;
  /** The OpenFlow error by name; absent when the item could not be sent at all. */
  error?: { type: string; code: string };
}

export interface FlatBatchResult {
  /** By position. Empty when the batch succeeded. */
  failures: BatchFailure[];
  /** How many items were not sent because of `exitOnFirstError`. */
  skipped: number;
}
