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

/** Decides which confirmed writes are checked by a reading: those of a doubtful sort, until the switch passes one check. */
export class Trust {
  readonly #standing: Record<Sort, Standing> = { settings: { tag: 'untried' }, masks: { tag: 'untried' } };
  /** By place and masked fields: how many confirmed flows have each set of masks. */
  readonly #masks = new Map<string, Map<string, number>>();

  /** A flow has been confirmed (1), or has ceased to be (-1). */
  count(item: Item, step: 1 | -1): void {
    if (item.masks === undefined || this.#standing.masks.tag === 'trusted') return;
    const family = familyOf(item, item.masks);
    const counts = this.#masks.getOrInsertComputed(family, () => new Map());
    const count = (counts.get(item.masks) ?? 0) + step;
    if (count > 0) counts.set(item.masks, count);
    else if (counts.delete(item.masks) && counts.size === 0) this.#masks.delete(family);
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
    if (this.#standing.masks.tag === 'trusted') this.#masks.clear();
  }

  #hasOtherMasks(item: Item): boolean {
    if (item.masks === undefined || this.#masks.size === 0) return false;
    const counts = this.#masks.get(familyOf(item, item.masks));
    return counts !== undefined && counts.size > Number(counts.has(item.masks));
  }

  #try(sort: Sort, tick: number): boolean {
    if (this.#standing[sort].tag === 'untried') this.#standing[sort] = { tag: 'on-trial', since: tick };
    return this.#standing[sort].tag !== 'trusted';
  }
}

function familyOf({ place }: Item, masks: string): string {
  return `${place} ${masks.slice(0, masks.indexOf('/'))}`;
}
