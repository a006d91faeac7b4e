import { sameCookie } from '../entries/content.ts';
import type { Item, Shape } from '../entries/item.ts';
import type { SyncKind } from '../entries/names.ts';
import { itemOf, type SlotState, tombstoneOf, VACANT } from './state.ts';
import { type SlotEvent, transition } from './transition.ts';

/** One identity on a switch: a flow's table, priority and match, or a group's or meter's id. */
export class Slot {
  readonly kind: SyncKind;
  readonly key: string;
  readonly place: number;
  /** The id that a foreign flow shows under in the operational tree, once it has one. */
  foreignId: string | undefined;
  /** The ticks of the last reading that listed the slot, and of the last change that no reading brought. */
  listedAt = 0;
  changedAt = 0;
  /** Whether a message for the slot has gone out and has no outcome yet. */
  inFlight = false;
  #state: SlotState;

  constructor(kind: SyncKind, { key, place }: Pick<Shape, 'key' | 'place'>, state: SlotState = VACANT) {
    this.kind = kind;
    this.key = key;
    this.place = place;
    this.#state = state;
  }

  get state(): SlotState {
    return this.#state;
  }

  /** The only place where the state changes. Call `SlotTable.apply`, which keeps the indexes in step. */
  advance(event: SlotEvent, now: number): SlotState {
    this.#state = transition(this.#state, event, now);
    return this.#state;
  }

  /** What config wants here. */
  get item(): Item | undefined {
    return itemOf(this.#state);
  }

  /** Whether nothing has happened to the slot since a reading listed it. */
  get asListed(): boolean {
    return !this.changedSince(this.listedAt);
  }

  /** The id of the config entry, unless somebody else's flow sits in its place. */
  get configId(): string | undefined {
    const state = this.#state;
    if (!('item' in state)) return undefined;
    if ((state.tag === 'failed' || state.tag === 'expired') && state.observed.type === 'present') {
      const { foreign, content } = state.observed;
      const isOldVersion = state.tag === 'failed' && state.tombstone?.item.id === state.item.id;
      const isAltered = state.tag === 'failed' && state.failure.type === 'altered';
      if (foreign || !(isOldVersion || isAltered || sameCookie(content, state.item.content))) return undefined;
    }
    return listedId(state.item);
  }

  /** The id of the config entry whose old version is here. */
  get formerId(): string | undefined {
    const tombstone = tombstoneOf(this.#state);
    return tombstone && listedId(tombstone.item);
  }

  changedSince(tick: number): boolean {
    return this.inFlight || this.changedAt >= tick;
  }
}

function listedId({ id, part }: Item): string {
  return part === 0 ? id : `${id}#${part + 1}`;
}
