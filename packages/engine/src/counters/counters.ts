import { CHECKPOINTS, type Checkpoint, type MessageCount } from '../control/controller.ts';
import { TYPE_NAMES } from './message-types.ts';

/** Why a message from a switch did not reach an application. */
export const DROP_REASONS = ['backlog', 'not-owner', 'disconnected', 'handshake', 'auxiliary'] as const;
export type DropReason = (typeof DROP_REASONS)[number];

function row(checkpoint: Checkpoint): number {
  return CHECKPOINTS.indexOf(checkpoint) * TYPE_NAMES.length;
}

// Add a type index to one of these to get its cell.
export const RECEIVED: number = row('FROM_SWITCH_ENQUEUED');
export const TRANSLATED_IN: number = row('FROM_SWITCH_TRANSLATE_IN_SUCCESS');
export const TRANSLATED_OUT: number = row('FROM_SWITCH_TRANSLATE_OUT_SUCCESS');
export const NOT_TRANSLATED: number = row('FROM_SWITCH_TRANSLATE_SRC_FAILURE');
export const PUBLISHED: number = row('FROM_SWITCH_PUBLISHED_SUCCESS');
export const NOT_PUBLISHED: number = row('FROM_SWITCH_PUBLISHED_FAILURE');
export const ENQUEUED: number = row('TO_SWITCH_ENQUEUED_SUCCESS');
export const NOT_ENQUEUED: number = row('TO_SWITCH_ENQUEUED_FAILED');
export const SUBMITTED: number = row('TO_SWITCH_SUBMITTED_SUCCESS');
export const NOT_SUBMITTED: number = row('TO_SWITCH_SUBMITTED_FAILURE');

const DROPS = CHECKPOINTS.length * TYPE_NAMES.length;
const CELLS = DROPS + DROP_REASONS.length;

/** One worker's counts. They are in shared memory: only the worker writes, anyone reads, and they outlive a crash. */
export class Counters {
  readonly memory: SharedArrayBuffer;
  readonly cells: Float64Array;

  constructor(memory: SharedArrayBuffer = new SharedArrayBuffer(CELLS * Float64Array.BYTES_PER_ELEMENT)) {
    this.memory = memory;
    this.cells = new Float64Array(memory);
  }

  drop(reason: DropReason, count = 1): void {
    this.cells[DROPS + DROP_REASONS.indexOf(reason)] += count;
  }

  dropped(reason: DropReason): number {
    return this.cells[DROPS + DROP_REASONS.indexOf(reason)];
  }

  messageCounts(worker: number): MessageCount[] {
    return CHECKPOINTS.flatMap((checkpoint) =>
      TYPE_NAMES.map((type, index) => ({ worker, checkpoint, type, count: this.cells[row(checkpoint) + index] })),
    ).filter(({ count }) => count > 0);
  }
}
