import { cookieOf, sameCookie, UNKNOWN } from '../entries/content.ts';
import { type Compiled, type Item, nameOf } from '../entries/item.ts';
import { SYNC_KINDS, type SyncKind } from '../entries/names.ts';
import { type Change, needsWrite, type Plan, plan } from '../plan/planner.ts';
import type { Retirement } from '../plan/retirement.ts';
import { type Slot, WRITING } from '../plan/slot.ts';
import { Claims } from './claims.ts';
import { Outcomes } from './outcomes.ts';
import { type ForeignPolicy, KEEP_FOREIGN, PolicyView } from './policy.ts';
import { AGE_SLACK_MS, EXPIRED, Reading, type Sighting } from './reading.ts';
import { SlotTable } from './slot-table.ts';
import { type EntryStatus, stuckStatus, type Verdict, verdictOf } from './status.ts';

/** How many readings in a row the removal of foreign entries waits for newly added flows to show. */
export const MAX_POSTPONEMENTS = 3;

/** A flow-removed message. */
export interface Removal {
  key: string;
  cookie: bigint;
  ageMs: number;
  timedOut: boolean;
}

/** What config wants on one device and what is known to be there. It does no I/O, and is handed the time. */
export class Ledger {
  readonly claims: Claims;
  readonly outcomes: Outcomes;
  readonly now: () => number;
  readonly #table: SlotTable;
  #policy = KEEP_FOREIGN;
  #postponements = 0;
  #isFork = false;

  constructor(now: () => number) {
    this.now = now;
    this.#table = new SlotTable(now);
    this.claims = new Claims(this.#table);
    this.outcomes = new Outcomes(this.#table);
  }

  setPolicy(policy: ForeignPolicy): void {
    this.#policy = policy;
    if (policy.exclusive) for (const kind of SYNC_KINDS) this.#reviewForeign(kind);
  }

  /** Whether there is anything to plan, locate or read. */
  get hasWork(): boolean {
    const { dirty, retries, unlocated } = this.#table;
    return (
      dirty.size > 0 || retries.hasNews || unlocated.size > 0 || SYNC_KINDS.some((kind) => this.needsReading(kind))
    );
  }

  isStale(kind: SyncKind): boolean {
    const { distrustedAt, readAt } = this.#table.shelves[kind];
    return distrustedAt > readAt;
  }

  /** A kind that nothing depends on can stay unread. */
  needsReading(kind: SyncKind): boolean {
    return this.isStale(kind) && (this.#policy.exclusive || this.#table.shelves[kind].slots.size > 0);
  }

  /** Asks for a reading that begins after this moment. */
  distrust(kind: SyncKind): void {
    this.#table.shelves[kind].distrustedAt = this.#table.tick();
  }

  /** Goes on without a reading, from what has been written. */
  doWithoutReading(kind: SyncKind): void {
    const shelf = this.#table.shelves[kind];
    shelf.distrustedAt = 0;
    shelf.blind = true;
  }

  /** For a kind that the switch's version does not have. */
  assumeNone(kind: SyncKind): void {
    this.openReading(kind).finish();
  }

  openReading(kind: SyncKind): Reading {
    return new Reading(this.#table, kind, () => this.#policy.exclusive);
  }

  /** The flows have changed, so a group or meter that a spared flow kept in place may be free to go. */
  reviewForeignReferences(): void {
    if (!this.#policy.exclusive) return;
    this.#reviewForeign('group');
    this.#reviewForeign('meter');
  }

  /** The plan for every slot that may differ from config. Nothing is sent or settled until it is accepted. */
  draft(): Plan {
    for (const slot of this.#table.retries.takeDue()) this.#table.reopen(slot);
    return plan(this.#table.dirty, new PolicyView(this.#table, this.#policy));
  }

  /** Takes on the latest draft, and returns the stages to send. */
  accept(draft: Plan): Change[][] {
    const table = this.#table;
    const slots = [...table.dirty];
    table.dirty.clear();
    for (const [slot, reason] of draft.held) table.setSetback(slot, { type: 'held', reason });
    const removals = new Set(draft.stages.flatMap((stage) => (stage[0].action === 'remove' ? stage : [])).map(slotOf));
    for (const slot of slots) {
      if (slot.retired && !slot.setback && !removals.has(slot) && !needsWrite(slot)) this.#release(slot);
    }
    return this.#postponeForeign(draft.stages);
  }

  /** Takes on only the writes that these slots need and that nothing holds up, ahead of the plan for the rest. */
  acceptEarly(slots: Slot[]): Change[][] {
    const wanted = slots.filter((slot) => slot.wanted);
    const { stages } = plan(wanted, new PolicyView(this.#table, this.#policy));
    for (const stage of stages) for (const { slot } of stage) this.#table.dirty.delete(slot);
    return stages;
  }

  /** Puts stages that were accepted, but not all sent, up for planning again. */
  abandon(stages: Change[][]): void {
    for (const stage of stages) {
      for (const { slot } of stage) if (slot.wanted || slot.retired || slot.foreign) this.#table.dirty.add(slot);
    }
  }

  /** Gives every refused and expired entry another try. What cannot be read is written again. */
  retryAll(): void {
    for (const { slots, blind } of Object.values(this.#table.shelves)) {
      for (const slot of slots.values()) {
        if (blind && slot.wanted && slot.actual) this.#table.setActual(slot, UNKNOWN, slot.uses);
        if (slot.setback || blind) this.#table.reopen(slot);
      }
    }
  }

  portAdded(): void {
    this.#table.retries.portAdded();
  }

  flowRemoved({ key, cookie, ageMs, timedOut }: Removal): void {
    const slot = this.flowSlot(key);
    if (!slot?.wanted || !slot.actual || slot.changedAt === WRITING) return;
    // The message may be late, and be about a flow that has since been replaced.
    const isCurrent = cookie === cookieOf(slot.actual) && ageMs <= this.now() - slot.since + AGE_SLACK_MS;
    if (!isCurrent) return;
    this.#table.touch(slot);
    if (timedOut && !needsWrite(slot)) {
      this.#table.setActual(slot, undefined);
      this.#table.setSetback(slot, EXPIRED);
    } else {
      this.#table.setActual(slot, UNKNOWN, slot.uses);
      this.#table.dirty.add(slot);
      for (const kind of SYNC_KINDS) this.distrust(kind);
    }
  }

  /** The flows that the switch should be asked for by their match, to learn how it spells them. */
  takeUnlocated(): Item[] {
    const items = [...this.#table.unlocated].flatMap((slot) => slot.wanted ?? []);
    this.#table.unlocated.clear();
    return items;
  }

  /** Takes the first of the sightings that config does not hold as the switch's spelling of the item. */
  locate(item: Item, sightings: Sighting[]): void {
    const table = this.#table;
    const slot = table.shelves.flow.slots.get(item.key);
    const sighting = sightings.find(({ key, place, content }) => {
      const other = this.flowSlot(key);
      return place === item.place && sameCookie(content, item.content) && !other?.wanted;
    });
    if (slot?.wanted !== item || !sighting) return;
    const double = this.flowSlot(sighting.key);
    if (double) {
      table.touch(double);
      table.setActual(double, undefined);
      double.foreign = undefined;
      table.sweep(double);
    }
    table.setAlias(slot, sighting.key);
    table.touch(slot);
    table.setActual(slot, item.content, item.uses);
    table.setSetback(slot, undefined);
    slot.spelling = { type: 'own', content: sighting.content };
  }

  /** The slot of the flow that the switch lists under this key. */
  flowSlot(key: string): Slot | undefined {
    return this.#table.listedAs('flow', key);
  }

  verdict(compiled: Compiled, now = this.now()): Verdict {
    return verdictOf(this.#table, compiled, now);
  }

  /** Whether any entry is `failed`, without a look at each. */
  get hasFailures(): boolean {
    return this.claims.unsendable > 0 || this.#table.retries.troubled.size > 0;
  }

  /** The retired entries whose removal the switch has refused. */
  stuck(): { retirement: Retirement; status: EntryStatus }[] {
    return [...this.#table.retries.troubled].flatMap((slot) =>
      slot.retired && !slot.wanted ? { retirement: slot.retired, status: stuckStatus(slot, slot.retired.item) } : [],
    );
  }

  /** A copy to try edits on. It does not postpone removals, since its flows never reach a switch. */
  fork(): Ledger {
    const fork = new Ledger(this.now);
    fork.#policy = this.#policy;
    fork.#isFork = true;
    fork.claims.unsendable = this.claims.unsendable;
    for (const compiled of this.claims.entries.values()) fork.claims.entries.set(nameOf(compiled), compiled);
    for (const kind of SYNC_KINDS) {
      fork.#table.shelves[kind].blind = this.#table.shelves[kind].blind;
      for (const slot of this.#table.shelves[kind].slots.values()) {
        const copy = fork.#table.obtain(kind, slot);
        const { wanted, rivals, retired, foreign, since, spelling } = slot;
        Object.assign(copy, { wanted, rivals: rivals?.slice(), retired, foreign, since, spelling });
        fork.#table.setAlias(copy, this.#table.aliasOf(slot));
        fork.#table.setActual(copy, slot.actual, slot.uses);
        fork.#table.setSetback(copy, slot.setback);
        fork.#table.dirty.add(copy);
      }
    }
    fork.#table.retries.takeDue();
    return fork;
  }

  #reviewForeign(kind: SyncKind): void {
    for (const slot of this.#table.shelves[kind].slots.values()) if (slot.foreign) this.#table.dirty.add(slot);
  }

  /** A retirement that leaves nothing to do. Whatever else is in the slot, the next reading looks at it anew. */
  #release(slot: Slot): void {
    slot.retired = undefined;
    if (slot.wanted) return;
    this.#table.touch(slot);
    this.#table.sweep(slot);
  }

  /** A flow that seems foreign may be one just added, in the switch's own spelling. A reading will tell. */
  #postponeForeign(stages: Change[][]): Change[][] {
    const isForeign = ({ action, slot }: Change): boolean => action === 'remove' && !slot.retired;
    const foreign = this.#policy.exclusive ? stages.flatMap((stage) => stage.filter(isForeign)) : [];
    if (foreign.length === 0) return stages;
    const addsFlows = stages.some((stage) =>
      stage.some(({ action, slot }) => action === 'add' && slot.kind === 'flow'),
    );
    const unseenFlows = addsFlows || this.outcomes.flowAddedAt > this.#table.shelves.flow.readAt;
    if (!unseenFlows || this.#postponements >= MAX_POSTPONEMENTS || this.#isFork) {
      this.#postponements = 0;
      return stages;
    }
    this.#postponements++;
    this.abandon([foreign]);
    this.distrust('flow');
    return stages.map((stage) => stage.filter((change) => !isForeign(change))).filter((stage) => stage.length > 0);
  }
}

function slotOf(change: Change): Slot {
  return change.slot;
}
