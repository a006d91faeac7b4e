// What a reading does to a slot: the part of `transition` that compares the switch with config.
import { sameInstructions, sameSettings } from '../entries/content.ts';
import type { Item, Shape } from '../entries/item.ts';
import { AGE_SLACK_MS, failed, foreign, installed, mayHaveExpired, pending, unknown } from './build.ts';
import { nextRepair, PROMPT_REPAIRS } from './repairs.ts';
import {
  ABSENT,
  type Deleted,
  type Failure,
  type History,
  type Installed,
  NO_HISTORY,
  type Observed,
  type Pending,
  type Present,
  type SlotState,
  type Spelling,
  tombstoneOf,
  type Unverified,
  VACANT,
} from './state.ts';
import { hadContent, removalFlagChanged } from './tombstone.ts';

/** An entry as a dump lists it. */
export interface ListedEntry extends Shape {
  /** How long a flow has been there, in milliseconds. */
  ageMs: number;
  /** See `Present`. */
  listing: string | undefined;
}

/** After this many rewrites, whatever instructions the switch lists are taken as its spelling of the entry. */
export const MAX_REWRITES = 3;

const UNLISTED: Failure = { type: 'unlisted', reason: 'the switch accepts it, but does not list it' };
const UNCHANGED: Failure = { type: 'altered', reason: 'the switch accepts it, but does not apply it' };
const OTHER_SETTINGS: Failure = {
  type: 'altered',
  reason: 'the switch lists it with another cookie or timeout than it was written with',
};
const UNDELETABLE = { type: 'refused', reason: 'a strict delete of what the switch lists has no effect' } as const;
const FAITHFUL: History = { ...NO_HISTORY, spelling: { type: 'faithful' } };

function spelled(history: History, spelling: Spelling): History {
  return { ...history, spelling };
}

/** `intactAt` is when a reading last found the slot as its state says, if one has. */
export function listed(state: SlotState, entry: ListedEntry, intactAt: number | undefined, now: number): SlotState {
  const { content, uses, listing } = entry;
  const since = now - entry.ageMs;
  if ('item' in state && isItem(state, state.item, content)) return installed(state.item, since, seen(state.history));
  const present = (isForeign: boolean): Present => ({
    type: 'present',
    content,
    uses,
    since,
    foreign: isForeign,
    listing,
  });
  switch (state.tag) {
    case 'vacant':
      return foreign(present(true), NO_HISTORY);
    case 'foreign':
      return { ...state, observed: present(true) };
    case 'retired':
      return { ...state, observed: present(false) };
    case 'deleted':
      return survivedDelete(state, present(state.former.tag === 'foreign'), now);
    case 'expired':
      return { ...state, observed: present(true) };
    case 'failed': {
      // An entry that was refused or never sent has not put there what has turned up since.
      const wasEmpty = state.observed.type === 'absent' && ['refused', 'blocked'].includes(state.failure.type);
      return { ...state, observed: present(wasEmpty || isForeignEntry(state.observed)) };
    }
    case 'pending': {
      const observed = present(isForeignEntry(state.observed));
      const isExplained = observed.foreign || hadContent(state.tombstone, content);
      return { ...state, observed, history: isExplained ? state.history : doubt(state.history, content) };
    }
    case 'unverified':
      if (state.cause === 'written') return afterWrite(state, present(false), now);
      if (state.cause === 'adopted') return pending(state.item, present(true), undefined, state.history);
      return repair(state, present(false), now, now);
    case 'installed':
      return repair(state, present(false), intactAt, now);
  }
}

/** A complete dump lacks the entry. */
export function missing(state: SlotState, intactAt: number | undefined, now: number): SlotState {
  switch (state.tag) {
    case 'pending':
      return pending(state.item, ABSENT, undefined, state.history);
    case 'failed':
      return failed(pending(state.item, ABSENT, undefined, state.history), state.failure);
    case 'expired':
      return { ...state, observed: ABSENT };
    case 'installed':
    case 'unverified':
      return vanished(state, intactAt, now);
    default:
      return VACANT;
  }
}

/** No dump can show the entry: the switch lists nothing, or only a part of its flows. */
export function omitted(state: SlotState, now: number): SlotState {
  switch (state.tag) {
    case 'installed':
      if (state.history.spelling.type === 'omitted') return state;
      return installed(state.item, state.since, spelled(state.history, { type: 'omitted' }));
    case 'unverified':
      if (state.cause === 'reported-removed') return vanished(state, now, now);
      if (state.cause === 'adopted') return pending(state.item, unknown(state.item), undefined, state.history);
      return installed(state.item, state.since, spelled(state.history, { type: 'omitted' }));
    case 'retired':
      return state.observed.type === 'absent' ? { ...state, observed: unknown(state.tombstone.item) } : state;
    case 'pending':
      // An earlier connection may have left the flow there. For a group or meter, the answer to its add tells.
      if (state.observed.type !== 'absent' || (state.item.kind !== 'flow' && !state.tombstone)) return state;
      return { ...state, observed: unknown(state.tombstone?.item ?? state.item) };
    case 'foreign':
    case 'deleted':
      return VACANT;
    default:
      return state;
  }
}

/** A flow that the switch does not list under any match has vanished at once, so prompt repairs are of no use. */
export function notLocated(state: SlotState, now: number): SlotState {
  if (state.tag !== 'failed' || state.failure !== UNLISTED) return state;
  const exhausted = { ...state.history, repairs: Math.max(state.history.repairs, PROMPT_REPAIRS) };
  const { history, pause } = nextRepair(exhausted, undefined, now, 'disappearing from the switch');
  const reason = `${UNLISTED.reason}: ${pause?.reason}`;
  return { ...state, history, failure: { type: 'unlisted', reason, retryAt: pause?.retryAt } };
}

function isForeignEntry(observed: Observed): boolean {
  return observed.type === 'present' && observed.foreign;
}

/** Whether the listed content is the item, as it was written or as the switch is known to show it. */
function isItem(state: SlotState, item: Item, content: string): boolean {
  const { spelling } = state.history;
  const tombstone = tombstoneOf(state);
  if (content === item.content) return state.tag === 'unverified' || !removalFlagChanged(tombstone, item);
  if (spelling.type === 'own' && (state.tag === 'installed' || state.tag === 'unverified')) {
    if (spelling.content === undefined ? hasItsSettings(item, content) : spelling.content === content) return true;
  }
  // A flow's variant is of its own making. A group's is a habit of the switch, which one faithful listing disproves.
  if (content !== item.variant?.content || (item.kind !== 'flow' && spelling.type === 'faithful')) return false;
  return state.tag === 'unverified' || !hadContent(tombstone, content);
}

function hasItsSettings(item: Item, content: string): boolean {
  return item.kind !== 'flow' || sameSettings(item.content, content);
}

function seen(history: History): History {
  if (history === NO_HISTORY) return FAITHFUL;
  const { type } = history.spelling;
  return type === 'own' || type === 'faithful' ? history : spelled(history, FAITHFUL.spelling);
}

/** Until the item has been listed as it was written, a difference may be the switch's spelling. */
function doubt(history: History, content: string | undefined): History {
  const { spelling } = history;
  if (spelling.type === 'unseen') return spelled(history, { type: 'doubted', listed: content, rewrites: 0 });
  return spelling.type === 'doubted' ? spelled(history, { ...spelling, listed: content }) : history;
}

/** The first reading after a write shows something else than was written. */
function afterWrite(state: Unverified, observed: Present, now: number): SlotState {
  const { item, tombstone, history } = state;
  const { spelling } = history;
  const { content } = observed;
  const again = pending(item, observed, tombstone, history);
  const tookInstructions = item.kind === 'flow' && sameInstructions(item.content, content);
  if (hadContent(tombstone, content) && !tookInstructions) return failed(again, UNCHANGED);
  if (!hasItsSettings(item, content)) {
    if (spelling.type === 'unreplaced' && spelling.deleted) return failed(again, OTHER_SETTINGS);
    return { ...again, history: spelled(history, { type: 'unreplaced', deleted: false }) };
  }
  if (spelling.type === 'doubted' && (spelling.listed === content || spelling.rewrites >= MAX_REWRITES)) {
    const own = spelling.listed === content ? content : undefined;
    return installed(item, observed.since, spelled(history, { type: 'own', content: own }));
  }
  const fresh = spelling.type === 'unreplaced' ? spelled(history, NO_HISTORY.spelling) : history;
  return repair({ ...state, history: fresh }, observed, undefined, now);
}

function vanished(state: Installed | Unverified, intactAt: number | undefined, now: number): SlotState {
  const { item, history } = state;
  const cause = state.tag === 'unverified' ? state.cause : undefined;
  if (cause === 'adopted') return pending(item, ABSENT, undefined, history);
  if (cause === 'reported-removed') return repair(state, ABSENT, now, now);
  if (mayHaveExpired(item, state.since, now)) return { tag: 'expired', history, item, observed: ABSENT };
  const { spelling } = history;
  const wasNeverListed = spelling.type === 'doubted' && spelling.listed === undefined && spelling.rewrites > 0;
  if (cause === 'written' && wasNeverListed && item.kind === 'flow')
    return failed(pending(item, ABSENT, undefined, history), UNLISTED);
  return repair(state, ABSENT, intactAt, now);
}

/** Every rewrite of an entry that was confirmed once starts here, and so is counted and paced. */
function repair(
  state: Installed | Unverified,
  observed: Observed,
  intactAt: number | undefined,
  now: number,
): SlotState {
  const content = observed.type === 'present' ? observed.content : undefined;
  const symptom = content === undefined ? 'disappearing from the switch' : 'being changed on the switch';
  const { history, pause } = nextRepair(doubt(state.history, content), intactAt, now, symptom);
  const again: Pending = pending(state.item, observed, tombstoneOf(state), history);
  return pause ? failed(again, pause) : again;
}

/** The entry is listed after its delete: the delete had no effect, or somebody has put a foreign entry back. */
function survivedDelete({ former, at }: Deleted, observed: Present, now: number): SlotState {
  if (former.tag === 'retired') return { ...former, observed, hold: UNDELETABLE };
  if (observed.since + AGE_SLACK_MS < at) return { ...former, observed, hold: UNDELETABLE };
  const { history, pause } = nextRepair(former.history, undefined, now, 'coming back after it is removed');
  return { ...foreign(observed, history), hold: pause };
}
