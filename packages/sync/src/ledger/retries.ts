import { tableOf } from '../entries/item.ts';
import type { Slot } from '../plan/slot.ts';

const NO_ROOM = new Set([
  'TABLE_FULL',
  'ALL_TABLES_FULL',
  'OUT_OF_GROUPS',
  'OUT_OF_BUCKETS',
  'OUT_OF_METERS',
  'OUT_OF_BANDS',
]);

/** What has happened since the last look. */
interface News {
  references: Set<string>;
  /** How many entries have left each flow table, the groups and the meters. */
  room: Map<number | string, number>;
  places: Set<number>;
  port: boolean;
}

/** Decides when an entry that was refused or held up deserves another try: only once its cause may have gone. */
export class Retries {
  readonly troubled = new Set<Slot>();
  #news: News | undefined;

  get hasNews(): boolean {
    return this.#news !== undefined;
  }

  track(slot: Slot): void {
    if (slot.setback && slot.setback.type !== 'expired') this.troubled.add(slot);
    else this.troubled.delete(slot);
  }

  referenceChanged(slot: Slot): void {
    this.#record()?.references.add(slot.key);
  }

  roomFreed(slot: Slot): void {
    const news = this.#record();
    news?.room.set(roomOf(slot), (news.room.get(roomOf(slot)) ?? 0) + 1);
    if (slot.kind === 'flow') news?.places.add(slot.place);
  }

  portAdded(): void {
    const news = this.#record();
    if (news) news.port = true;
  }

  takeDue(): Slot[] {
    const news = this.#news;
    this.#news = undefined;
    return news ? [...this.troubled].filter((slot) => isDue(slot, news)) : [];
  }

  #record(): News | undefined {
    if (this.troubled.size === 0) return undefined;
    this.#news ??= { references: new Set(), room: new Map(), places: new Set(), port: false };
    return this.#news;
  }
}

function roomOf(slot: Slot): number | string {
  return slot.kind === 'flow' ? tableOf(slot.place) : slot.kind;
}

function isDue(slot: Slot, news: News): boolean {
  const { setback, wanted } = slot;
  // Planning a held entry again sends nothing unless the way is clear.
  if (setback?.type === 'held') return news.references.size > 0;
  if (setback?.type !== 'refused') return false;
  const code = setback.error?.code ?? '';
  if (code === 'CHAINED_GROUP') return news.references.size > 0;
  if (code === 'OVERLAP') return news.places.has(slot.place);
  if (code === 'BAD_OUT_PORT' || code === 'BAD_WATCH') {
    if (news.port) return true;
  } else if (NO_ROOM.has(code)) {
    // One try for each entry that left, however many are waiting.
    const room = news.room.get(roomOf(slot)) ?? 0;
    news.room.set(roomOf(slot), room - 1);
    return room > 0;
  }
  return wanted?.uses.some((reference) => news.references.has(reference)) ?? false;
}
