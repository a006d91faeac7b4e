import { tableOf } from '../entries/item.ts';
import { NameMap } from '../entries/names.ts';
import type { Slot } from '../slot/slot.ts';
import { type Failure, type Hold, holdOf, type SlotState } from '../slot/state.ts';
import type { Tombstone } from '../slot/tombstone.ts';

const NO_ROOM = new Set([
  'TABLE_FULL',
  'ALL_TABLES_FULL',
  'OUT_OF_GROUPS',
  'OUT_OF_BUCKETS',
  'OUT_OF_METERS',
  'OUT_OF_BANDS',
]);

export function lacksRoom(failure: Failure): boolean {
  return failure.type === 'refused' && NO_ROOM.has(failure.error?.code ?? '');
}

/** What has happened since retries were last looked for. */
interface News {
  references: Set<string>;
  /** How many entries have left each flow table, the groups and the meters. */
  room: Map<number | string, number>;
  /** The config entries whose old versions were among those. */
  madeRoom: NameMap<true>;
  places: Set<number>;
  port: boolean;
}

/** What is due: another write of these slots, and another look at whether these may be emptied. */
export interface Due {
  writes: Slot[];
  removals: Slot[];
}

/** Why the slot's repair is waiting, and until when, if it is. */
export function pauseOf(state: SlotState): { reason: string; retryAt?: number } | undefined {
  const cause = state.tag === 'failed' ? state.failure : holdOf(state);
  return cause && 'retryAt' in cause ? cause : undefined;
}

function retryTime(state: SlotState): number {
  return pauseOf(state)?.retryAt ?? Number.POSITIVE_INFINITY;
}

/** Decides when a failed write or a removal that is held back deserves another try: only once its cause may have gone. */
export class Retries {
  /** The slots that are `failed` or have a hold. */
  readonly troubled = new Set<Slot>();
  /** When the earliest pause of an unstable entry ends. */
  nextAt = Number.POSITIVE_INFINITY;
  #news: News | undefined;

  hasDue(now: number): boolean {
    return this.#news !== undefined || now >= this.nextAt;
  }

  track(slot: Slot): void {
    const { state } = slot;
    if (state.tag === 'failed' || holdOf(state)) {
      this.troubled.add(slot);
      this.nextAt = Math.min(this.nextAt, retryTime(state));
    } else if (this.troubled.size > 0) {
      this.troubled.delete(slot);
    }
  }

  /** Config has changed, or a write has an outcome, so a successor may be confirmed or a group unused. */
  progressed(): void {
    this.#record();
  }

  referenceChanged(slot: Slot): void {
    this.#record()?.references.add(slot.key);
  }

  roomFreed(slot: Slot, tombstone: Tombstone | undefined): void {
    const news = this.#record();
    if (!news) return;
    news.room.set(roomOf(slot), (news.room.get(roomOf(slot)) ?? 0) + 1);
    if (tombstone) news.madeRoom.set(tombstone.item, true);
    if (slot.kind === 'flow') news.places.add(slot.place);
  }

  portAdded(): void {
    const news = this.#record();
    if (news) news.port = true;
  }

  takeDue(now: number): Due {
    const due: Due = { writes: [], removals: [] };
    if (!this.hasDue(now)) return due;
    const news = this.#news ?? noNews();
    this.#news = undefined;
    this.nextAt = Number.POSITIVE_INFINITY;
    // The room that an old version leaves goes to its successor.
    const comesFirst = ({ item }: Slot): number => Number(item !== undefined && news.madeRoom.get(item) === true);
    const slots = [...this.troubled];
    if (news.madeRoom.size > 0) slots.sort((a, b) => comesFirst(b) - comesFirst(a));
    for (const slot of slots) {
      const { state } = slot;
      const hold = holdOf(state);
      if (state.tag === 'failed' && isDue(slot, state.failure, news, now)) due.writes.push(slot);
      else if (hold && isDue(slot, hold, news, now)) due.removals.push(slot);
      if (retryTime(state) > now) this.nextAt = Math.min(this.nextAt, retryTime(state));
    }
    return due;
  }

  #record(): News | undefined {
    if (this.troubled.size === 0) return undefined;
    this.#news ??= noNews();
    return this.#news;
  }
}

function noNews(): News {
  return { references: new Set(), room: new Map(), madeRoom: new NameMap(), places: new Set(), port: false };
}

function roomOf(slot: Slot): number | string {
  return slot.kind === 'flow' ? tableOf(slot.place) : slot.kind;
}

function isDue(slot: Slot, cause: Failure | Hold, news: News, now: number): boolean {
  switch (cause.type) {
    // Planning these again sends nothing unless the way is clear.
    case 'successor':
    case 'in-use':
      return true;
    case 'blocked':
      return news.references.size > 0;
    case 'unstable':
    case 'unlisted':
      return cause.retryAt !== undefined && now >= cause.retryAt;
    case 'refused':
      return mayBeAccepted(slot, cause, news);
    default:
      return false;
  }
}

function mayBeAccepted(slot: Slot, refusal: Extract<Failure, { type: 'refused' }>, news: News): boolean {
  const code = refusal.error?.code ?? '';
  if (code === 'CHAINED_GROUP') return news.references.size > 0;
  if (code === 'OVERLAP') return news.places.has(slot.place);
  if (lacksRoom(refusal)) {
    // One try for each entry that left, however many are waiting.
    const room = news.room.get(roomOf(slot)) ?? 0;
    news.room.set(roomOf(slot), room - 1);
    return room > 0;
  }
  if (news.port && (code === 'BAD_OUT_PORT' || code === 'BAD_WATCH')) return true;
  return slot.item?.uses.some((reference) => news.references.has(reference)) ?? false;
}
