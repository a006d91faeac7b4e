import type { Item } from '../entries/item.ts';
import { failed, foreign, installed, mayHaveExpired, pending, retired, unknown, unverified } from './build.ts';
import { type ListedEntry, listed, missing, notLocated, omitted } from './listing.ts';
import {
  ABSENT,
  type Failure,
  type History,
  type Hold,
  NO_HISTORY,
  type Observed,
  observedOf,
  type SlotState,
  tombstoneOf,
  VACANT,
} from './state.ts';
import { removalFlagChanged } from './tombstone.ts';

/** All that can happen to a slot. */
export type SlotEvent =
  // From config.
  | { type: 'claimed'; item: Item }
  | { type: 'released'; revision: number }
  /** The datastore remembers a version that config lost while no synchronizer was there to act on it. */
  | { type: 'retired'; item: Item; revision: number }
  /** The item is to be written again, although nothing shows that it is gone. */
  | { type: 'renewed' }
  // From readings and flow-removed messages.
  | { type: 'listed'; entry: ListedEntry; intactAt: number | undefined }
  | { type: 'missing'; intactAt: number | undefined }
  | { type: 'omitted' }
  /** The switch lists the item under another match, with this content. */
  | { type: 'located'; content: string; since: number }
  | { type: 'not-located' }
  | { type: 'reported-removed'; timedOut: boolean }
  // From pushes. `verify` says that the switch's silence is not proof enough.
  | { type: 'written'; item: Item; sentAt: number; verify: boolean }
  | { type: 'failed'; item: Item; failure: Failure }
  | { type: 'removed'; verify: boolean }
  /** The outcome of a message is unknown. */
  | { type: 'lost' }
  /** The switch refused an add because the entry exists, or a modify because it does not. */
  | { type: 'contradicted'; exists: boolean }
  // From planning.
  | { type: 'held'; hold: Hold | undefined }
  /** The tombstone has nothing to remove: the slot is empty, or holds somebody else's entry. */
  | { type: 'dropped' }
  /** The cause of a failure may have gone. */
  | { type: 'retried' };

/** The state that follows an event. It returns the same object if the event makes no difference. */
export function transition(state: SlotState, event: SlotEvent, now: number): SlotState {
  switch (event.type) {
    case 'claimed':
      return claimed(state, event.item, now);
    case 'released':
      return released(state, event.revision);
    case 'retired':
      return withTombstone(state, event.item, event.revision);
    case 'renewed':
      if (state.tag === 'installed') return pending(state.item, unknown(state.item), undefined, state.history);
      return state.tag === 'expired' ? pending(state.item, state.observed, undefined, state.history) : state;
    case 'listed':
      return listed(state, event.entry, event.intactAt, now);
    case 'missing':
      return missing(state, event.intactAt, now);
    case 'omitted':
      return omitted(state, now);
    case 'located':
      if (state.tag !== 'failed') return state;
      return installed(state.item, event.since, {
        ...state.history,
        spelling: { type: 'own', content: event.content },
      });
    case 'not-located':
      return notLocated(state, now);
    case 'reported-removed':
      if (state.tag !== 'installed') return state;
      if (event.timedOut) return { tag: 'expired', history: state.history, item: state.item, observed: ABSENT };
      return unverified(state.item, state.since, 'reported-removed', undefined, state.history);
    case 'written':
      return written(state, event.item, event.sentAt, event.verify);
    case 'failed':
      return state.tag === 'pending' && state.item === event.item ? failed(state, event.failure) : state;
    case 'removed':
      return removed(state, event.verify, now);
    case 'lost':
      // A foreign entry stays as it was listed. The reading that follows a lost message corrects that.
      return state.tag === 'foreign' ? state : observe(state, unknown(observedOf(state)));
    case 'contradicted':
      return observe(state, event.exists ? unknown(ABSENT) : ABSENT);
    case 'held':
      return 'hold' in state && state.hold !== event.hold ? { ...state, hold: event.hold } : state;
    case 'dropped':
      return dropped(state);
    case 'retried':
      if (state.tag === 'failed') return pending(state.item, state.observed, state.tombstone, state.history);
      return transition(state, { type: 'held', hold: undefined }, now);
  }
}

function claimed(state: SlotState, item: Item, now: number): SlotState {
  const observed = state.tag === 'deleted' ? unknown(ABSENT) : observedOf(state);
  const tombstone = tombstoneOf(state);
  const history = tombstone?.item.content === item.content ? state.history : NO_HISTORY;
  if (observed.type !== 'present' || observed.content !== item.content || removalFlagChanged(tombstone, item)) {
    return pending(item, observed, tombstone, history);
  }
  if (observed.foreign) return unverified(item, observed.since, 'adopted', undefined, history);
  if (mayHaveExpired(item, observed.since, now)) return pending(item, unknown(item), tombstone, history);
  return installed(item, observed.since, history);
}

function released(state: SlotState, revision: number): SlotState {
  if (!('item' in state)) return state;
  const { item, history } = state;
  const earlier = tombstoneOf(state);
  const isUnlisted = state.tag === 'failed' && state.failure.type === 'unlisted';
  const observed = isUnlisted ? unknown(item) : observedOf(state);
  if (observed.type === 'present' && observed.content !== item.content) {
    // The item never reached the switch, so what is there belongs to whoever had it before.
    if (observed.foreign) return foreign(observed, NO_HISTORY);
    if (earlier) return retired(earlier, observed, NO_HISTORY);
  }
  return retired({ item, revision, earlier }, observed, history);
}

function withTombstone(state: SlotState, item: Item, revision: number): SlotState {
  const tombstone = { item, revision, earlier: tombstoneOf(state) };
  if (state.tag === 'pending') return { ...state, tombstone };
  if (state.tag === 'failed')
    return state.observed.type === 'absent' ? state : { ...state, tombstone, hold: undefined };
  if ('item' in state || state.tag === 'deleted') return state;
  const observed = observedOf(state);
  return retired(tombstone, observed.type === 'present' ? { ...observed, foreign: false } : observed, state.history);
}

function written(state: SlotState, item: Item, sentAt: number, verify: boolean): SlotState {
  if (state.tag !== 'pending' || state.item !== item) {
    // Config changed while the write was on its way.
    const { content, uses } = item;
    return observe(state, { type: 'present', content, uses, since: sentAt, foreign: false, listing: undefined });
  }
  let history: History = state.history;
  const { spelling } = history;
  if (spelling.type === 'doubted') history = { ...history, spelling: { ...spelling, rewrites: spelling.rewrites + 1 } };
  // Only a reading straight after a rewrite tells the switch's doing from somebody's edit.
  const isInDoubt = verify || spelling.type === 'doubted' || spelling.type === 'unreplaced';
  return isInDoubt ? unverified(item, sentAt, 'written', state.tombstone, history) : installed(item, sentAt, history);
}

function removed(state: SlotState, verify: boolean, now: number): SlotState {
  if (state.tag === 'retired' || state.tag === 'foreign') {
    return verify ? { tag: 'deleted', history: state.history, former: state, at: now } : VACANT;
  }
  if (!('item' in state)) return state;
  const { spelling } = state.history;
  const history =
    spelling.type === 'unreplaced' ? { ...state.history, spelling: { ...spelling, deleted: true } } : state.history;
  const emptied = pending(state.item, ABSENT, undefined, history);
  return state.tag === 'failed' ? failed(emptied, state.failure) : emptied;
}

function dropped(state: SlotState): SlotState {
  if (state.tag === 'failed') return { ...state, tombstone: undefined, hold: undefined };
  if (state.tag !== 'retired') return state;
  return state.observed.type === 'present' ? foreign(state.observed, NO_HISTORY) : VACANT;
}

function observe(state: SlotState, observed: Observed): SlotState {
  if (state.tag === 'failed' || state.tag === 'retired') return { ...state, observed };
  return 'item' in state ? pending(state.item, observed, tombstoneOf(state), state.history) : state;
}
