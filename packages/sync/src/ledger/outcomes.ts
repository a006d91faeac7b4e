import { UNKNOWN } from '../entries/content.ts';
import { type Reference, referenceKind } from '../entries/references.ts';
import { type Change, notInstalled, type Write } from '../plan/planner.ts';
import { type Slot, type SwitchError, WRITING } from '../plan/slot.ts';
import type { SlotTable } from './slot-table.ts';

export interface Refused {
  reason: string;
  /** Absent if the message could not be encoded. */
  error?: SwitchError;
}

const EXISTS = new Set(['GROUP_EXISTS', 'METER_EXISTS']);
const ABSENT = new Set(['UNKNOWN_GROUP', 'UNKNOWN_METER']);

/** Follows changes from the moment they go out until it is known what became of them. */
export class Outcomes {
  /** The tick at which a flow was last added where none was. */
  flowAddedAt = 0;
  readonly #table: SlotTable;

  constructor(table: SlotTable) {
    this.#table = table;
  }

  /** Drops, and holds up, the writes that use something which an earlier stage failed to install. */
  viable(changes: Change[]): Change[] {
    return changes.filter((change) => {
      const lacking = change.action === 'remove' ? undefined : change.item.uses.find((use) => this.#lacks(use));
      if (lacking) this.#table.setSetback(change.slot, { type: 'held', reason: notInstalled(lacking) });
      return !lacking;
    });
  }

  begin(changes: Change[]): void {
    const now = this.#table.now();
    for (const change of changes) {
      change.slot.changedAt = WRITING;
      if (change.action !== 'remove') change.sentAt = now;
    }
  }

  /** A barrier has followed the changes. `refusals` is by index. */
  confirm(changes: Change[], refusals?: ReadonlyMap<number, Refused>): void {
    const removed = new Set<string>();
    for (const [index, change] of changes.entries()) {
      const { slot } = change;
      const refused = refusals?.get(index);
      this.#table.touch(slot);
      if (change.action !== 'remove') {
        if (refused) this.#writeRefused(change, refused);
        else this.#written(change);
      } else if (refused && !ABSENT.has(refused.error?.code ?? '')) {
        this.#table.setSetback(slot, { type: 'refused', ...refused });
      } else {
        if (slot.kind !== 'flow' && this.#table.isUsed(slot)) removed.add(slot.key);
        this.#removed(slot);
      }
    }
    if (removed.size > 0) this.#cascade(removed);
  }

  /** The switch is known to have applied none of the changes. */
  withdraw(changes: Change[]): void {
    for (const { slot } of changes) this.#table.touch(slot);
  }

  /** Any of the changes may or may not have been applied. */
  lose(changes: Change[]): void {
    for (const { slot } of changes) {
      this.#table.touch(slot);
      this.#table.setActual(slot, UNKNOWN, slot.uses);
      if (slot.wanted) slot.foreign = undefined;
      this.#table.dirty.add(slot);
    }
  }

  #lacks(reference: Reference): boolean {
    const used = this.#table.find(reference);
    return used?.wanted !== undefined && used.actual === undefined;
  }

  #written({ action, slot, item, sentAt = 0 }: Write): void {
    this.#table.setActual(slot, item.content, item.uses);
    slot.since = sentAt;
    slot.foreign = undefined;
    if (slot.wanted === item) slot.retired = undefined;
    if (action === 'add' && slot.kind === 'flow') this.flowAddedAt = slot.changedAt;
    if (slot.spelling.type === 'doubted') {
      // Only a look straight after the rewrite tells the switch's spelling from somebody's edit.
      slot.spelling = { ...slot.spelling, rewrites: slot.spelling.rewrites + 1 };
      this.#table.distrust(slot.kind);
    }
  }

  #writeRefused({ action, slot, item }: Write, refused: Refused): void {
    const code = slot.kind === 'flow' ? '' : (refused.error?.code ?? '');
    if (action === 'add' ? EXISTS.has(code) : ABSENT.has(code)) {
      this.#table.setActual(slot, action === 'add' ? UNKNOWN : undefined);
      this.#table.dirty.add(slot);
    } else if (slot.wanted === item) {
      this.#table.setSetback(slot, { type: 'refused', ...refused });
      // Somebody may have deleted what it uses.
      for (const reference of item.uses) this.#table.distrust(referenceKind(reference));
    }
  }

  #removed(slot: Slot): void {
    if (slot.kind === 'flow' && slot.foreign) {
      this.#table.foreignDeletions ??= new Map();
      this.#table.foreignDeletions.set(slot.key, this.#table.now());
    }
    this.#table.setActual(slot, undefined);
    slot.retired = undefined;
    slot.foreign = undefined;
    this.#table.sweep(slot);
  }

  /** Deleting a group or meter also deletes the flows that use it. */
  #cascade(removed: Set<string>): void {
    for (const slot of this.#table.shelves.flow.slots.values()) {
      if (!slot.uses.some((reference) => removed.has(reference))) continue;
      this.#table.touch(slot);
      if (slot.wanted) {
        this.#table.setActual(slot, undefined);
        this.#table.dirty.add(slot);
      } else {
        this.#removed(slot);
      }
    }
  }
}
