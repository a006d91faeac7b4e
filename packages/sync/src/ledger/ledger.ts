import { cookieOf } from '../entries/content.ts';
import { type Item, nameOf, priorityOf } from '../entries/item.ts';
import { SYNC_KINDS, type SyncKind } from '../entries/names.ts';
import { type Plan, plan, type SlotMod } from '../plan/planner.ts';
import { AGE_SLACK_MS } from '../slot/build.ts';
import type { ListedEntry } from '../slot/listing.ts';
import type { Slot } from '../slot/slot.ts';
import { isHeldByConfig, tombstoneOf } from '../slot/state.ts';
import { type Tombstone, versionsOf } from '../slot/tombstone.ts';
import { Claims } from './claims.ts';
import { Outcomes } from './outcomes.ts';
import { Reading } from './reading.ts';
import { type ForeignPolicy, KEEP_FOREIGN, Removals } from './removals.ts';
import { type LedgerListener, SlotTable } from './slot-table.ts';
import { Verdicts } from './status.ts';

/** How many readings in a row the removal of foreign entries waits for newly added flows to show. */
export const MAX_POSTPONEMENTS = 3;

/** A flow-removed message. */
export interface RemovalReport {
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

  constructor(now: () => number, listener: LedgerListener = {}) {
    this.now = now;
    this.#table = new SlotTable(now);
    this.#table.listener = listener;
    this.claims = new Claims(this.#table);
    this.outcomes = new Outcomes(this.#table, () => this.#removals());
  }

  setPolicy(policy: ForeignPolicy): void {
    this.#policy = policy;
    this.#table.exclusive = policy.exclusive;
    for (const slot of this.#allSlots()) if (slot.state.tag === 'foreign') this.#table.review(slot);
  }

  /** Whether there is anything to plan, locate or read. */
  get hasWork(): boolean {
    const { dirty, retries, unlocated } = this.#table;
    if (dirty.size > 0 || unlocated !== undefined || retries.hasDue(this.now())) return true;
    return SYNC_KINDS.some((kind) => this.needsReading(kind));
  }

  /** When the next repair that has had to wait is due. Infinity if there is none. */
  get nextRetryAt(): number {
    return this.#table.retries.nextAt;
  }

  isStale(kind: SyncKind): boolean {
    const { staleAt, readAt } = this.#table.kinds[kind];
    return staleAt > readAt;
  }

  /** A kind that nothing depends on can stay unread. */
  needsReading(kind: SyncKind): boolean {
    return this.isStale(kind) && (this.#policy.exclusive || this.#table.kinds[kind].slots.size > 0);
  }

  /** Asks for a reading that begins after this moment. */
  markStale(kind: SyncKind): void {
    this.#table.kinds[kind].staleAt = this.#table.tick();
  }

  /** Goes on without a reading, from what has been written. */
  doWithoutReading(kind: SyncKind): void {
    const known = this.#table.kinds[kind];
    known.staleAt = 0;
    known.blind = true;
    for (const slot of [...known.slots.values()]) {
      const { tag } = slot.state;
      if (tag !== 'installed' && tag !== 'foreign') this.#table.apply(slot, { type: 'omitted' });
    }
  }

  /** For a kind that the switch's version does not have. */
  assumeNone(kind: SyncKind): void {
    this.openReading(kind).finish();
  }

  openReading(kind: SyncKind): Reading {
    return new Reading(this.#table, this.claims, kind);
  }

  /** The plan for every slot that may differ from config. Nothing is sent or settled until it is accepted. */
  draft(): Plan {
    const table = this.#table;
    const { writes, removals } = table.retries.takeDue(this.now());
    for (const slot of writes) table.apply(slot, { type: 'retried' });
    for (const slot of removals) table.apply(slot, { type: 'held', hold: undefined });
    return plan(table.dirty, this.#removals());
  }

  /** Takes on the latest draft, and returns the stages to send. */
  accept(draft: Plan): SlotMod[][] {
    const table = this.#table;
    table.dirty.clear();
    for (const [slot, reason] of draft.blocked) {
      table.apply(slot, { type: 'failed', item: slot.item as Item, failure: { type: 'blocked', reason } });
    }
    for (const [slot, hold] of draft.held) table.apply(slot, { type: 'held', hold });
    for (const slot of draft.moot) table.apply(slot, { type: 'dropped' });
    return this.#postponeForeign(draft.stages);
  }

  /** Takes on only the writes that these slots need and that nothing holds up, ahead of the plan for the rest. */
  acceptEarly(slots: Slot[]): SlotMod[][] {
    const wanted = slots.filter(({ state }) => state.tag === 'pending');
    const { stages } = plan(wanted, this.#removals());
    for (const stage of stages) for (const { slot } of stage) this.#table.dirty.delete(slot);
    return stages;
  }

  /** Puts stages that were accepted, but not all sent, up for planning again. */
  abandon(stages: SlotMod[][]): void {
    for (const stage of stages) for (const { slot } of stage) this.#table.review(slot);
  }

  /** Gives every failed and expired entry another try. What cannot be read is written again. */
  retryAll(): void {
    const table = this.#table;
    for (const slot of this.#allSlots()) {
      const { tag, history } = slot.state;
      const isUnseen = table.kinds[slot.kind].blind || history.spelling.type === 'omitted';
      table.apply(slot, { type: tag === 'expired' || (tag === 'installed' && isUnseen) ? 'renewed' : 'retried' });
    }
  }

  portAdded(): void {
    this.#table.retries.portAdded();
  }

  flowRemoved({ key, cookie, ageMs, timedOut }: RemovalReport): void {
    const slot = this.flowSlot(key);
    if (slot?.state.tag !== 'installed' || slot.inFlight) return;
    // The message may be late, and be about a flow that has since been replaced.
    const { item, since } = slot.state;
    if (cookie !== cookieOf(item.content) || ageMs > this.now() - since + AGE_SLACK_MS) return;
    this.#table.apply(slot, { type: 'reported-removed', timedOut });
    // Deleting a group or meter is one way to remove a flow.
    if (!timedOut && item.uses.length > 0) for (const kind of SYNC_KINDS) this.#table.markStale(kind);
  }

  /** The flows that the switch should be asked for by their match, to learn how it spells them. */
  takeUnlocated(): Item[] {
    const items = [...(this.#table.unlocated ?? [])].flatMap((slot) => slot.item ?? []);
    this.#table.unlocated = undefined;
    return items;
  }

  /** Takes the first entry that has the item's priority and content, and is not config's, as its spelling. */
  locate(item: Item, entries: ListedEntry[]): void {
    const slot = this.claims.slotOf(item);
    const entry = entries.find(({ key, place, content }) => {
      const isTaken = key !== item.key && this.flowSlot(key)?.item !== undefined;
      return priorityOf(place) === priorityOf(item.place) && content === item.content && !isTaken;
    });
    if (slot?.item !== item || slot.state.tag !== 'failed') return;
    if (!entry) {
      this.#table.apply(slot, { type: 'not-located' });
      return;
    }
    if (entry.key !== item.key) this.#table.setAlias(slot, entry.key);
    this.#table.apply(slot, { type: 'located', content: entry.content, since: this.now() - entry.ageMs });
  }

  /** The slot of the flow that the switch lists under this key. */
  flowSlot(key: string): Slot | undefined {
    return this.#table.listedAs('flow', key);
  }

  /** Whether config holds any flow of this priority. It spares most callers of `holdsFlow` the making of a key. */
  holdsPriority(priority: number): boolean {
    return this.#table.holdsPriority(priority);
  }

  /** Whether the flow with this key is a version of a config entry, or is about to be. */
  holdsFlow(key: string): boolean {
    const slot = this.flowSlot(key);
    return slot !== undefined && isHeldByConfig(slot.state);
  }

  verdicts(): Verdicts {
    return new Verdicts(this.#table);
  }

  /** Whether any entry may be `failed`, without a look at each. */
  get hasFailures(): boolean {
    return this.claims.invalid > 0 || this.claims.rivals.size > 0 || this.#table.retries.troubled.size > 0;
  }

  /** Whether exclusive mode would remove anything, had it been on. */
  hasForeignEntries(policy: ForeignPolicy): boolean {
    const removals = new Removals(this.#table, this.claims, policy);
    return this.#allSlots().some((slot) => slot.state.tag === 'foreign' && removals.isUnwanted(slot));
  }

  /** Once there is no work: the old versions that the switch may still hold, which the datastore has to remember. */
  tombstones(): Tombstone[] {
    return [...this.#table.retries.troubled].flatMap(({ state }) => versionsOf(tombstoneOf(state)));
  }

  /** A copy to try edits on. It does not postpone removals, since its flows never reach a switch. */
  fork(): Ledger {
    const fork = new Ledger(this.now);
    fork.setPolicy(this.#policy);
    fork.#isFork = true;
    fork.claims.invalid = this.claims.invalid;
    for (const compiled of this.claims.entries.values()) fork.claims.entries.set(nameOf(compiled), compiled);
    for (const kind of SYNC_KINDS) fork.#table.kinds[kind].blind = this.#table.kinds[kind].blind;
    for (const slot of this.#allSlots()) {
      const copy = fork.#table.copy(slot, this.#table.aliasOf(slot));
      const rivals = this.claims.rivals.get(slot);
      if (rivals) fork.claims.rivals.set(copy, rivals.slice());
    }
    return fork;
  }

  *#allSlots(): Generator<Slot> {
    for (const kind of SYNC_KINDS) yield* this.#table.kinds[kind].slots.values();
  }

  #removals(): Removals {
    return new Removals(this.#table, this.claims, this.#policy);
  }

  /** A flow that seems foreign may be one just added, in the switch's own spelling. A reading will tell. */
  #postponeForeign(stages: SlotMod[][]): SlotMod[][] {
    const isForeign = ({ slot }: SlotMod): boolean => slot.state.tag === 'foreign';
    const foreign = this.#policy.exclusive ? stages.flatMap((stage) => stage.filter(isForeign)) : [];
    if (foreign.length === 0) return stages;
    const addsFlows = stages.some((stage) =>
      stage.some(({ action, slot }) => action === 'add' && slot.kind === 'flow'),
    );
    const unseenFlows = addsFlows || this.outcomes.flowAddedAt > this.#table.kinds.flow.readAt;
    if (!unseenFlows || this.#postponements >= MAX_POSTPONEMENTS || this.#isFork) {
      this.#postponements = 0;
      return stages;
    }
    this.#postponements++;
    this.abandon([foreign]);
    this.markStale('flow');
    return stages.map((stage) => stage.filter((mod) => !isForeign(mod))).filter((stage) => stage.length > 0);
  }
}
