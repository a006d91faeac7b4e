import { sameSettings } from '../entries/content.ts';
import type { Item } from '../entries/item.ts';
import type { Observed } from '../slot/state.ts';

/**
 * Writes that some switches confirm and yet get wrong:
 * - `settings`: an add that replaces a flow and changes its cookie or timeouts.
 * - `masks`: an add beside a flow of the same priority that has other masks on the same fields.
 */
type Sort = 'settings' | 'masks';

type Standing = { tag: 'untried' } | { tag: 'on-trial'; since: number } | { tag: 'trusted' } | { tag: 'distrusted' };

/** With more kinds of masks than this on the same fields, every such flow is doubted without a look at them. */
const COMPARED_MASKS = 64;

/** Decides which confirmed writes are checked by a reading: those of a doubtful sort, until the switch passes one check. */
export class Trust {
  readonly #standing: Record<Sort, Standing> = { settings: { tag: 'untried' }, masks: { tag: 'untried' } };
  /** By the names of the masked fields, then by their masks: how many confirmed flows each place has. */
  #masks: Map<string, Map<string, Map<number, number>>> | undefined;

  /** A flow has been confirmed (1), or has ceased to be (-1). */
  count({ masks, place }: Item, step: 1 | -1): void {
    if (masks === undefined || this.#standing.masks.tag === 'trusted') return;
    this.#masks ??= new Map();
    const family = this.#masks.getOrInsertComputed(masks.names, () => new Map());
    const counts = family.getOrInsertComputed(masks.values, () => new Map());
    const count = (counts.get(place) ?? 0) + step;
    if (count > 0) counts.set(place, count);
    else counts.delete(place);
    if (counts.size === 0) family.delete(masks.values);
    if (family.size === 0) this.#masks.delete(masks.names);
  }

  /**
   * Whether the write of a flow over `before`, confirmed at the tick, needs a reading. `mayReplace` says that the slot
   * may hold an application's flow which no reading has shown yet.
   */
  doubts(item: Item, before: Observed, mayReplace: boolean, tick: number): boolean {
    if (item.kind !== 'flow') return false;
    // Such a write proves nothing if it comes out right, since there may have been nothing to replace.
    const { tag } = this.#standing.settings;
    const isRisky = tag === 'distrusted' || (tag !== 'trusted' && mayReplace);
    const changesSettings = before.type === 'present' && !sameSettings(before.content, item.content);
    const forSettings = changesSettings && this.#try('settings', tick);
    return (this.#hasOtherMasks(item) && this.#try('masks', tick)) || forSettings || isRisky;
  }

  /** A reading of flows that began at `openedAt` is complete. `driftAt` is when a confirmed flow was last found wrong. */
  judge(openedAt: number, driftAt: number): void {
    for (const sort of ['settings', 'masks'] as const) {
      const standing = this.#standing[sort];
      if (standing.tag !== 'on-trial' || standing.since > openedAt) continue;
      this.#standing[sort] = { tag: driftAt > standing.since ? 'distrusted' : 'trusted' };
    }
    if (this.#standing.masks.tag === 'trusted') this.#masks = undefined;
  }

  #hasOtherMasks({ masks, place }: Item): boolean {
    const family = masks && this.#masks?.get(masks.names);
    if (family === undefined) return false;
    if (family.size > COMPARED_MASKS) return true;
    for (const [values, counts] of family) if (values !== masks?.values && counts.has(place)) return true;
    return false;
  }

  #try(sort: Sort, tick: number): boolean {
    if (this.#standing[sort].tag === 'untried') this.#standing[sort] = { tag: 'on-trial', since: tick };
    return this.#standing[sort].tag !== 'trusted';
  }
}
