// The states of a slot. docs/synchronizer.md draws them, and `transition` is the only way from one to another.
import type { Item } from '../entries/item.ts';
import { NO_REFERENCES, type Reference } from '../entries/references.ts';
import type { Tombstone } from './tombstone.ts';

/** An OpenFlow error by name, such as BAD_MATCH and BAD_PREREQ. */
export interface SwitchError {
  type: string;
  code: string;
}

/** Why a configured entry is not on the switch, and is not being written. */
export type Failure = Readonly<
  /** A group or meter that it uses is missing, so it has not been sent. */
  | { type: 'blocked'; reason: string }
  | { type: 'refused'; reason: string; error?: SwitchError }
  /** The switch accepts it, and then does not list it. `retryAt` is set once a search by its match has failed too. */
  | { type: 'unlisted'; reason: string; retryAt?: number }
  /** The switch accepts it, and then lists something else. */
  | { type: 'altered'; reason: string }
  /** It has been repaired too often in a row. */
  | { type: 'unstable'; reason: string; retryAt: number }
>;

/** Why an entry that config does not want stays on the switch. */
export type Hold =
  /** It is the old version of an entry whose new version is not confirmed. */
  | Readonly<{ type: 'successor' }>
  /** It is a group or meter, and removing it would take along an entry that has to stay. */
  | Readonly<{ type: 'in-use'; reason: string }>
  | Extract<Failure, { type: 'refused' | 'unstable' }>;

export interface Present {
  readonly type: 'present';
  readonly content: string;
  readonly uses: readonly Reference[];
  /** When it went onto the switch, in milliseconds. */
  readonly since: number;
  /** Whether it was there without config having put it there. */
  readonly foreign: boolean;
  /** A flow's entry in the dump, one character a byte; '' for a group or meter. Absent if no delete can name it. */
  readonly listing: string | undefined;
}

/** What the switch holds under the slot's identity. */
export type Observed =
  | Readonly<{ type: 'absent'; uses: readonly Reference[] }>
  /** Anything or nothing. `uses` is what the last known entry used. */
  | Readonly<{ type: 'unknown'; uses: readonly Reference[] }>
  | Present;

export const ABSENT: Observed = { type: 'absent', uses: NO_REFERENCES };

/** How the switch lists the wanted item. Once that is known, any other difference is somebody's edit. */
export type Spelling = Readonly<
  | { type: 'unseen' }
  | { type: 'faithful' }
  /** No listing has equalled the item. `listed` is the last content, or absent if the entry was not listed at all. */
  | { type: 'doubted'; listed: string | undefined; rewrites: number }
  /** The switch lists the item in its own way; without `content`, differently each time. */
  | { type: 'own'; content: string | undefined }
  /** The switch lists only some of its flows, and not this one. */
  | { type: 'omitted' }
  /** An add left the cookie or timeouts of the flow that it replaced, so that flow has to be deleted first. */
  | { type: 'unreplaced'; deleted: boolean }
>;

/** What has been learned about one content in one slot. */
export interface History {
  readonly spelling: Spelling;
  /** Repairs in a row, each of which failed to last. */
  readonly repairs: number;
  /** When the latest of them was due, in milliseconds. */
  readonly repairedAt: number;
}

export const NO_HISTORY: History = { spelling: { type: 'unseen' }, repairs: 0, repairedAt: 0 };

type State<Tag extends string, Fields> = Readonly<{ tag: Tag; history: History } & Fields>;
type MaybeTombstone = { tombstone: Tombstone | undefined };

/** Config wants the item, and it has to be written. */
export type Pending = State<'pending', { item: Item; observed: Observed } & MaybeTombstone>;
/** The switch should hold the item, but only a reading will tell. */
export type Unverified = State<
  'unverified',
  { item: Item; since: number; cause: 'written' | 'adopted' | 'reported-removed' } & MaybeTombstone
>;
/** The switch holds the item. */
export type Installed = State<'installed', { item: Item; since: number }>;
/** Config wants the item, and the switch does not hold it. `hold` is why the tombstone's version stays instead. */
export type Failed = State<
  'failed',
  { item: Item; observed: Observed; failure: Failure; hold: Hold | undefined } & MaybeTombstone
>;
/** The switch removed the item when its timeout ran out. */
export type Expired = State<'expired', { item: Item; observed: Observed }>;
/** Config has replaced or deleted the entry, which goes from the switch unless there is a `hold`. */
export type Retired = State<'retired', { tombstone: Tombstone; observed: Observed; hold: Hold | undefined }>;
/** The switch holds an entry that config did not put there. */
export type Foreign = State<'foreign', { observed: Present; hold: Hold | undefined }>;
/** A delete went out at the time `at`, and the next reading will show whether it worked. */
export type Deleted = State<'deleted', { former: Retired | Foreign; at: number }>;
export type Vacant = State<'vacant', object>;

export type SlotState = Vacant | Foreign | Pending | Unverified | Installed | Failed | Expired | Retired | Deleted;

export const VACANT: Vacant = { tag: 'vacant', history: NO_HISTORY };

/** What config wants in the slot. */
export function itemOf(state: SlotState): Item | undefined {
  const { tag } = state;
  return tag === 'vacant' || tag === 'foreign' || tag === 'retired' || tag === 'deleted' ? undefined : state.item;
}

export function tombstoneOf(state: SlotState): Tombstone | undefined {
  const { tag } = state;
  if (tag === 'deleted') return tombstoneOf(state.former);
  return tag === 'pending' || tag === 'retired' || tag === 'unverified' || tag === 'failed'
    ? state.tombstone
    : undefined;
}

export function holdOf(state: SlotState): Hold | undefined {
  const { tag } = state;
  return tag === 'retired' || tag === 'foreign' || tag === 'failed' ? state.hold : undefined;
}

export function observedOf(state: SlotState): Observed {
  const { tag } = state;
  if (tag === 'vacant' || tag === 'deleted') return ABSENT;
  if (tag !== 'installed' && tag !== 'unverified') return state.observed;
  const { content, uses } = state.item;
  return { type: 'present', content, uses, since: state.since, foreign: false, listing: undefined };
}

/** The same as `observedOf(state).uses`, without making an object. */
export function usesOf(state: SlotState): readonly Reference[] {
  return state.tag === 'installed' || state.tag === 'unverified' ? state.item.uses : observedOf(state).uses;
}

/** Whether the switch holds, or may hold, anything in the slot. */
export function isOccupied(state: SlotState): boolean {
  return state.tag === 'installed' || state.tag === 'unverified' || observedOf(state).type !== 'absent';
}

/** Whether the slot holds a version of a config entry, or is about to. An application may then not write to it. */
export function isHeldByConfig(state: SlotState): boolean {
  switch (state.tag) {
    case 'pending':
    case 'unverified':
    case 'installed':
    case 'retired':
      return true;
    case 'failed':
      return state.tombstone !== undefined || (state.failure.type !== 'refused' && state.failure.type !== 'blocked');
    default:
      return false;
  }
}
