import {
  type Action,
  FLOW_FLAG,
  type Flow,
  type FlowFilter,
  type FlowMod,
  type FlowRemovedReason,
  GROUP,
  type Group,
  type GroupMod,
  METER,
  type Meter,
  type MeterMod,
  PORT,
  TABLE,
  TRAITS,
  type Version,
} from '@weir/openflow';
import { actionsOf, FlowEntry, Usage } from './flow-entry.ts';
import { checkPrerequisites, covers, overlaps, type Pattern, patternKey, toPattern } from './pattern.ts';
import type { QuirksOf } from './quirks.ts';
import { Refusal } from './refusal.ts';

export interface TableSizes {
  tables: number;
  maxFlows: number;
  maxGroups: number;
  maxMeters: number;
}

export type RemovalListener = (entry: FlowEntry, reason: FlowRemovedReason) => void;

type TableQuirks = Pick<QuirksOf<unknown>, 'confusesMasks' | 'keepsSettings'>;

export function groupsIn(actions: Action[]): number[] {
  return actions.flatMap((action) => (action.type === 'group' ? [action.groupId] : []));
}

export function metersIn(flow: Flow): number[] {
  return flow.instructions.flatMap((instruction) => (instruction.type === 'meter' ? [instruction.meterId] : []));
}

export function childGroups(group: Group): number[] {
  return groupsIn(group.buckets.flatMap((bucket) => bucket.actions));
}

function keyOf({ tableId, priority }: Flow, pattern: Pattern): string {
  return [tableId, priority, patternKey(pattern)].join(' ');
}

/** Whether two matches have the same fields, and differ in the mask of one that both have a mask on. */
function differInMasks(one: Flow, other: Flow): boolean {
  const fields = ({ match }: Flow): string =>
    String(match.map(({ field, mask }) => `${field} ${mask === undefined}`).sort());
  const masks = ({ match }: Flow): string => String(match.map(({ field, mask }) => `${field} ${mask}`).sort());
  return fields(one) === fields(other) && masks(one) !== masks(other);
}

function passes(entry: FlowEntry, filter: FlowFilter): boolean {
  const { tableId, cookie, cookieMask, outPort, outGroup } = filter;
  if (tableId !== TABLE.ALL && tableId !== entry.tableId) return false;
  if (cookieMask !== 0n && ((entry.flow.cookie ^ cookie) & cookieMask) !== 0n) return false;
  if (outGroup !== GROUP.ANY && !groupsIn(actionsOf(entry.flow)).includes(outGroup)) return false;
  return (
    outPort === PORT.ANY ||
    actionsOf(entry.flow).some(
      (action) => (action.type === 'output' || action.type === 'enqueue') && action.port === outPort,
    )
  );
}

/** Flows, groups and meters, changed by the rules of the specification. A refused change throws a `Refusal`. */
export class Tables {
  flows = new Map<string, FlowEntry>();
  groups = new Map<number, { group: Group; usage: Usage }>();
  meters = new Map<number, { meter: Meter; usage: Usage }>();
  readonly sizes: TableSizes;
  readonly #version: Version;
  readonly #quirks: () => TableQuirks;
  #onRemoval: RemovalListener;
  #newest: FlowEntry | undefined;

  constructor(version: Version, sizes: TableSizes, onRemoval: RemovalListener, quirks: () => TableQuirks = () => ({})) {
    this.#quirks = quirks;
    this.#version = version;
    this.sizes = sizes;
    this.#onRemoval = onRemoval;
  }

  clear(): void {
    this.flows.clear();
    this.groups.clear();
    this.meters.clear();
  }

  /** Undoes all that `work` did if it throws. */
  atomically(work: () => void): void {
    const before = { flows: new Map(this.flows), groups: new Map(this.groups), meters: new Map(this.meters) };
    const report = this.#onRemoval;
    const removals: Parameters<RemovalListener>[] = [];
    this.#onRemoval = (...removal) => removals.push(removal);
    try {
      work();
    } catch (error) {
      Object.assign(this, before);
      throw error;
    } finally {
      this.#onRemoval = report;
    }
    for (const removal of removals) report(...removal);
  }

  apply(change: FlowMod | GroupMod | MeterMod): void {
    if (change.type === 'flowMod') this.#changeFlows(change);
    else if (change.type === 'groupMod') this.#changeGroup(change);
    else this.#changeMeter(change);
  }

  select(filter: FlowFilter): FlowEntry[] {
    const pattern = toPattern(filter.match);
    return [...this.flows.values()].filter(
      (entry) => passes(entry, filter) && (pattern.size === 0 || covers(pattern, entry.pattern)),
    );
  }

  /** The flow that was added last, once. */
  takeNewest(): FlowEntry | undefined {
    const newest = this.#newest;
    this.#newest = undefined;
    return newest;
  }

  remove(entry: FlowEntry, reason: FlowRemovedReason): void {
    this.flows.delete(keyOf(entry.flow, entry.pattern));
    this.#onRemoval(entry, reason);
  }

  checkActions(actions: Action[]): void {
    if (actions.some((action) => action.type === 'output' && (action.port === 0 || action.port === PORT.ANY))) {
      throw new Refusal('BAD_ACTION', 'BAD_OUT_PORT');
    }
    if (groupsIn(actions).some((id) => !this.groups.has(id))) throw new Refusal('BAD_ACTION', 'BAD_OUT_GROUP');
  }

  #changeFlows(change: FlowMod): void {
    const deleting = change.command.startsWith('delete');
    if (change.tableId >= this.sizes.tables && !(deleting && change.tableId === TABLE.ALL)) {
      throw new Refusal('FLOW_MOD_FAILED', 'BAD_TABLE_ID');
    }
    const pattern = toPattern(change.match);
    if (TRAITS[this.#version].oxm) checkPrerequisites(pattern);
    if (deleting) {
      for (const entry of this.#targets(change, pattern)) this.remove(entry, 'delete');
      return;
    }
    this.#checkInstructions(change);
    if (change.command === 'add') this.#add(change, pattern);
    else this.#modify(change, pattern);
  }

  #targets(change: FlowMod, pattern: Pattern): FlowEntry[] {
    if (!change.command.endsWith('Strict')) return this.select(change);
    const everyTable = change.tableId === TABLE.ALL;
    const tableIds = everyTable ? Array.from({ length: this.sizes.tables }, (_, id) => id) : [change.tableId];
    return tableIds
      .flatMap((tableId) => this.flows.get(keyOf({ ...change, tableId }, pattern)) ?? [])
      .filter((entry) => passes(entry, change));
  }

  #checkInstructions(flow: Flow): void {
    for (const step of flow.instructions) {
      if (step.type === 'gotoTable' && (step.tableId <= flow.tableId || step.tableId >= this.sizes.tables)) {
        throw new Refusal('BAD_INSTRUCTION', 'BAD_TABLE_ID');
      }
    }
    if (metersIn(flow).some((id) => !this.meters.has(id))) throw new Refusal('METER_MOD_FAILED', 'UNKNOWN_METER');
    this.checkActions(actionsOf(flow));
  }

  #add(flow: Flow, pattern: Pattern): void {
    const key = keyOf(flow, pattern);
    const old = this.flows.get(key);
    const clashes = (entry: FlowEntry): boolean =>
      entry.tableId === flow.tableId && entry.flow.priority === flow.priority && overlaps(entry.pattern, pattern);
    if (flow.flags & FLOW_FLAG.CHECK_OVERLAP && this.flows.values().some(clashes)) {
      throw new Refusal('FLOW_MOD_FAILED', 'OVERLAP');
    }
    if (!old && this.flows.size >= this.sizes.maxFlows) throw new Refusal('FLOW_MOD_FAILED', 'TABLE_FULL');
    const usage = new Usage();
    if (old && TRAITS[this.#version].pipeline && !(flow.flags & FLOW_FLAG.RESET_COUNTS)) {
      usage.packets = old.usage.packets;
      usage.bytes = old.usage.bytes;
    }
    const { confusesMasks, keepsSettings } = this.#quirks();
    for (const [otherKey, other] of confusesMasks && flow.match.some(({ mask }) => mask !== undefined)
      ? this.flows
      : []) {
      const isBeside = other.tableId === flow.tableId && other.flow.priority === flow.priority;
      if (isBeside && differInMasks(other.flow, flow)) this.flows.delete(otherKey);
    }
    this.#newest =
      old && keepsSettings
        ? new FlowEntry(this.#version, { ...old.flow, instructions: flow.instructions }, old.usage)
        : new FlowEntry(this.#version, flow, usage);
    this.flows.set(key, this.#newest);
  }

  /** On 1.3 a modify changes instructions alone and never inserts. On 1.0 it also sets the cookie, and inserts. */
  #modify(change: FlowMod, pattern: Pattern): void {
    const targets = this.#targets({ ...change, outPort: PORT.ANY, outGroup: GROUP.ANY }, pattern);
    if (targets.length === 0 && !TRAITS[this.#version].pipeline) this.#add(change, pattern);
    for (const old of targets) {
      const { cookie } = TRAITS[this.#version].cookieFilter ? old.flow : change;
      const flow = { ...old.flow, cookie, instructions: change.instructions };
      const resets = change.flags & FLOW_FLAG.RESET_COUNTS;
      const usage = resets ? Object.assign(new Usage(), { since: old.usage.since }) : old.usage;
      this.flows.set(keyOf(flow, old.pattern), new FlowEntry(this.#version, flow, usage));
    }
  }

  #changeGroup({ command, groupId, groupType, buckets }: GroupMod): void {
    const refuse = (code: string): never => {
      throw new Refusal('GROUP_MOD_FAILED', code);
    };
    if (command === 'delete') {
      if (buckets.length > 0) refuse('INVALID_GROUP');
      const ids = groupId === GROUP.ALL ? [...this.groups.keys()] : [groupId];
      const remaining = this.groups.values().filter(({ group }) => !ids.includes(group.groupId));
      if (remaining.some(({ group }) => childGroups(group).includes(groupId))) refuse('CHAINED_GROUP');
      for (const id of ids) this.groups.delete(id);
      this.#removeFlows((flow) => groupsIn(actionsOf(flow)).some((id) => ids.includes(id)), 'groupDelete');
      return;
    }
    const group = { groupId, groupType, buckets };
    const old = this.groups.get(groupId);
    if (groupId > GROUP.MAX || (groupType === 'indirect' && buckets.length !== 1)) refuse('INVALID_GROUP');
    if (command === 'add' && old) refuse('GROUP_EXISTS');
    if (command === 'modify' && !old) refuse('UNKNOWN_GROUP');
    if (!old && this.groups.size >= this.sizes.maxGroups) refuse('OUT_OF_GROUPS');
    if (this.#leadsTo(group, groupId)) refuse('LOOP');
    for (const bucket of buckets) this.checkActions(bucket.actions);
    this.groups.set(groupId, { group, usage: old?.usage ?? new Usage() });
  }

  #leadsTo(start: Group, groupId: number): boolean {
    const reached = new Set(childGroups(start));
    for (const id of reached) {
      const entry = this.groups.get(id);
      for (const child of entry ? childGroups(entry.group) : []) reached.add(child);
    }
    return reached.has(groupId);
  }

  #changeMeter({ command, meterId, flags, bands }: MeterMod): void {
    const refuse = (code: string): never => {
      throw new Refusal('METER_MOD_FAILED', code);
    };
    if (command === 'delete') {
      const ids = meterId === METER.ALL ? [...this.meters.keys()] : [meterId];
      for (const id of ids) this.meters.delete(id);
      this.#removeFlows((flow) => metersIn(flow).some((id) => ids.includes(id)), 'delete');
      return;
    }
    const old = this.meters.get(meterId);
    if (meterId === 0 || meterId === METER.ALL) refuse('INVALID_METER');
    if (command === 'add' && old) refuse('METER_EXISTS');
    if (command === 'modify' && !old) refuse('UNKNOWN_METER');
    if (!old && this.meters.size >= this.sizes.maxMeters) refuse('OUT_OF_METERS');
    this.meters.set(meterId, { meter: { meterId, flags, bands }, usage: old?.usage ?? new Usage() });
  }

  #removeFlows(doomed: (flow: Flow) => boolean, reason: FlowRemovedReason): void {
    for (const entry of this.flows.values()) if (doomed(entry.flow)) this.remove(entry, reason);
  }
}
