import { type Reference, referenceKind } from '../entries/references.ts';
import { notInstalled, type SlotMod, type SlotRemoval, type SlotWrite, type Surroundings } from '../plan/planner.ts';
import type { Slot } from '../slot/slot.ts';
import { isOccupied, observedOf, type SwitchError } from '../slot/state.ts';
import type { SlotTable } from './slot-table.ts';

export interface Refused {
  reason: string;
  /** Absent if the message could not be encoded. */
  error?: SwitchError;
}

const EXISTS = new Set(['GROUP_EXISTS', 'METER_EXISTS']);
const ABSENT = new Set(['UNKNOWN_GROUP', 'UNKNOWN_METER']);

/** Follows mods from the moment they go out until it is known what became of them. */
export class Outcomes {
  /** The tick at which a flow was last added where none was. */
  flowAddedAt = 0;
  readonly #table: SlotTable;
  readonly #surroundings: () => Surroundings;

  constructor(table: SlotTable, surroundings: () => Surroundings) {
    this.#table = table;
    this.#surroundings = surroundings;
  }

  /** A stage was planned on the hope that those before it succeed. Returns the mods that may still go out. */
  viable(stage: SlotMod[]): SlotMod[] {
    const surroundings = this.#surroundings();
    // Only a group can be used by an entry that leaves in the same stage.
    const removed = new Set(
      stage.flatMap(({ action, slot }) => (action === 'remove' && slot.kind === 'group' ? slot : [])),
    );
    const outlook = { written: new Set<Slot>(), removed };
    return stage.filter((mod) => {
      const { slot } = mod;
      if (mod.action !== 'remove')
        return slot.state.tag === 'pending' && slot.item === mod.item && this.#hasAllItUses(mod);
      if (mod.makesWay) return slot.state.tag === 'pending';
      if (!('hold' in slot.state) || !surroundings.isUnwanted(slot)) return false;
      const hold = surroundings.holdOn(slot, outlook);
      if (hold) this.#table.apply(slot, { type: 'held', hold });
      return !hold;
    });
  }

  begin(mods: SlotMod[]): void {
    const now = this.#table.now();
    for (const mod of mods) {
      mod.slot.inFlight = true;
      if (mod.action !== 'remove') mod.sentAt = now;
    }
  }

  /** A barrier has followed the mods. `refusals` is by index. */
  confirm(mods: SlotMod[], refusals?: ReadonlyMap<number, Refused>): void {
    const now = this.#table.now();
    for (const [index, mod] of mods.entries()) {
      const refused = refusals?.get(index);
      this.#land(mod.slot);
      if (mod.action === 'remove') this.#removalEnded(mod, refused, false);
      else if (refused) this.#writeRefused(mod, refused);
      else this.#written(mod, false, now);
    }
  }

  /** The mods went out, but the switch has no barriers, so only a reading tells what it took. */
  assume(mods: SlotMod[]): void {
    const now = this.#table.now();
    for (const mod of mods) {
      this.#land(mod.slot);
      if (mod.action === 'remove') this.#removalEnded(mod, undefined, true);
      else this.#written(mod, true, now);
    }
  }

  /** Takes the mods as applied without their being sent, for a dry run. */
  pretend(mods: SlotMod[]): void {
    this.confirm(mods);
    for (const { slot } of mods) if (slot.state.tag === 'unverified') this.#table.apply(slot, { type: 'omitted' });
  }

  /** The switch is known to have applied none of the mods. */
  withdraw(mods: SlotMod[]): void {
    for (const { slot } of mods) this.#land(slot);
  }

  /** Any of the mods may or may not have been applied. */
  lose(mods: SlotMod[]): void {
    for (const { slot } of mods) {
      this.#land(slot);
      this.#table.apply(slot, { type: 'lost' });
      this.#table.review(slot);
    }
  }

  #land(slot: Slot): void {
    slot.inFlight = false;
    this.#table.touch(slot);
  }

  #hasAllItUses({ slot, item }: SlotWrite): boolean {
    const lacking = item.uses.find((use) => this.#lacks(use));
    if (lacking)
      this.#table.apply(slot, { type: 'failed', item, failure: { type: 'blocked', reason: notInstalled(lacking) } });
    return !lacking;
  }

  #lacks(reference: Reference): boolean {
    const used = this.#table.find(reference);
    return used?.item !== undefined && !isOccupied(used.state);
  }

  #written({ action, slot, item, sentAt = 0 }: SlotWrite, unconfirmed: boolean, now: number): void {
    if (action === 'add' && slot.kind === 'flow') this.flowAddedAt = slot.changedAt;
    const mayReplace = this.#table.listener.mayHaveWritten?.(slot) ?? false;
    const verify = this.#table.trust.doubts(item, observedOf(slot.state), mayReplace, slot.changedAt) || unconfirmed;
    this.#table.apply(slot, { type: 'written', item, sentAt, verify }, now);
  }

  #writeRefused({ action, slot, item }: SlotWrite, refused: Refused): void {
    const code = slot.kind === 'flow' ? '' : (refused.error?.code ?? '');
    if (action === 'add' ? EXISTS.has(code) : ABSENT.has(code)) {
      this.#table.apply(slot, { type: 'contradicted', exists: action === 'add' });
      return;
    }
    this.#table.apply(slot, { type: 'failed', item, failure: { type: 'refused', ...refused } });
    // Somebody may have deleted what it uses.
    for (const reference of item.uses) this.#table.markStale(referenceKind(reference));
  }

  #removalEnded({ slot, makesWay }: SlotRemoval, refused: Refused | undefined, unconfirmed: boolean): void {
    const table = this.#table;
    if (refused && !ABSENT.has(refused.error?.code ?? '')) {
      const failure = { type: 'refused', ...refused } as const;
      table.apply(
        slot,
        makesWay && slot.item ? { type: 'failed', item: slot.item, failure } : { type: 'held', hold: failure },
      );
      return;
    }
    // Deleting a group or meter also deletes the flows that use it.
    const takenAlong = slot.kind === 'flow' ? [] : [...table.usersOf(slot)].filter(({ kind }) => kind === 'flow');
    // The delete of a foreign entry is made from its listing, which the switch may not recognise.
    table.apply(slot, { type: 'removed', verify: unconfirmed || slot.state.tag === 'foreign' });
    for (const user of takenAlong) table.apply(user, { type: 'removed', verify: false });
  }
}
