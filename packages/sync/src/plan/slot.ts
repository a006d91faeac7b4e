import { sameCookie } from '../entries/content.ts';
import type { Item } from '../entries/item.ts';
import type { SyncKind } from '../entries/names.ts';
import { NO_REFERENCES, type Reference } from '../entries/references.ts';
import type { Retirement } from './retirement.ts';

/** An OpenFlow error by name, such as BAD_MATCH and BAD_PREREQ. */
export interface SwitchError {
  type: string;
  code: string;
}

/** Why a slot is left as it is, although it differs from config. */
export type Setback =
  /** Something it uses is missing. */
  | { type: 'held'; reason: string }
  | { type: 'refused'; reason: string; error?: SwitchError }
  /** The switch accepts it but does not list it. */
  | { type: 'unlisted'; reason: string }
  | { type: 'expired'; reason: string };

/** What is known of an entry that config never held. */
export interface Foreign {
  /** The id it shows under, once it has one. */
  id: string | undefined;
  /** A flow's entry in the dump, one character a byte, or '' for a group or meter. Absent if no delete can name it. */
  listing: string | undefined;
}

/** How the switch lists the wanted item. Once that is known, any other difference is somebody's edit. */
export type Spelling = Readonly<
  | { type: 'unseen' }
  | { type: 'faithful' }
  /** Never yet as it was written. `listed` is the last content, or absent if the entry was not listed at all. */
  | { type: 'doubted'; listed: string | undefined; rewrites: number }
  /** In its own way; without `content`, differently each time. */
  | { type: 'own'; content: string | undefined }
>;

export const UNSEEN: Spelling = { type: 'unseen' };
export const FAITHFUL: Spelling = { type: 'faithful' };

/** `changedAt` while a write is on its way. A negative tick, because infinity would box the field of every slot. */
export const WRITING = -1;

/** One identity on a switch: what config wants there, and what is there. */
export class Slot {
  readonly kind: SyncKind;
  readonly key: string;
  readonly place: number;

  wanted: Item | undefined;
  /** Other config entries with the same identity, next in line first. */
  rivals: Item[] | undefined;
  retired: Retirement | undefined;

  /** The content on the switch, `UNKNOWN`, or absent if nothing is there. */
  actual: string | undefined;
  /** What the content on the switch refers to. */
  uses: readonly Reference[] = NO_REFERENCES;
  foreign: Foreign | undefined;
  /** When the entry went onto the switch, in milliseconds. */
  since = 0;

  setback: Setback | undefined;
  spelling = UNSEEN;

  /** The ticks of the last reading that listed it, and of the last change that no reading brought. */
  listedAt = 0;
  changedAt = 0;

  constructor(kind: SyncKind, key: string, place: number) {
    this.kind = kind;
    this.key = key;
    this.place = place;
  }

  /** Whether nothing has happened to it since a reading listed it. */
  get asListed(): boolean {
    return !this.changedSince(this.listedAt);
  }

  /** Whether a reading found an entry here that config did not hold, and config has not replaced or adopted it. */
  get holdsForeign(): boolean {
    return this.foreign?.listing !== undefined;
  }

  /** The id of the config entry, unless another flow sits in its place for good. */
  get configId(): string | undefined {
    const { wanted, actual } = this;
    if (!wanted || (this.setback && actual && !sameCookie(actual, wanted.content))) return undefined;
    return listedId(wanted);
  }

  /** The id of the config entry that the slot has lost. */
  get formerId(): string | undefined {
    return this.wanted || !this.retired ? undefined : listedId(this.retired.item);
  }

  changedSince(tick: number): boolean {
    return this.changedAt >= tick || this.changedAt === WRITING;
  }
}

function listedId({ id, part }: Item): string {
  return part === 0 ? id : `${id}#${part + 1}`;
}
