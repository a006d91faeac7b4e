// Where the specification leaves room, this does what Open vSwitch does.
import {
  type Action,
  type BundleAction,
  type ConntrackAction,
  type Group,
  type Instruction,
  PACKET_IN_REASONS,
  type PacketInReason,
  PORT,
  TABLE,
  TRAITS,
  WHOLE_PACKET,
} from '@weir/openflow';
import { hasField } from '../packet/fields.ts';
import { ACTION_SET_HAS_GROUP, spanOf } from '../packet/layout.ts';
import { NO_OUTPUT, type PacketState } from '../packet/state.ts';
import { actionSetOrder } from './action-set.ts';
import { type ConnectionTracker, untracked, withOriginalTuple } from './conntrack.ts';
import type { Choice, Discard, PipelineEvent } from './events.ts';
import { lookUp } from './lookup.ts';
import { flood, liveBuckets, portFault, transmit } from './ports.ts';
import { load, readSubfield, rewrite, widePort } from './rewrites.ts';
import type { Rule } from './rule.ts';
import type { Switch } from './switch.ts';

/** Open vSwitch's limits, beyond which it drops the packet with all its copies. */
export const MAX_DEPTH = 64;
export const MAX_JUMPS = 4096;

const ACTIVE_BACKUP = 0;
/** What `bundle_load` stores when no member is live. */
const NO_MEMBER = 0xffff;

const INSTRUCTION_ORDER = ['meter', 'applyActions', 'clearActions', 'writeActions', 'writeMetadata', 'gotoTable'];

/** What the tables do not determine. */
export interface Environment {
  /** Picks one of `count` possibilities, which are at least two. */
  choose(count: number, packet: PacketState): number;
  tracker(): ConnectionTracker;
}

/** What a copy of a packet has for itself. */
interface Copy {
  packet: PacketState;
  actionSet: readonly Action[];
  stack: readonly bigint[];
  /** Set when no more actions run, those of the action set included. */
  hasEnded: boolean;
}

class Execution {
  readonly #device: Switch;
  readonly #environment: Environment;
  #events: PipelineEvent[] = [];
  #copy: Copy;
  #rule: Rule | undefined;
  #table = -1;
  #depth = 0;
  #jumps = 0;
  #isAborted = false;

  constructor(device: Switch, packet: PacketState, environment: Environment) {
    this.#device = device;
    this.#environment = environment;
    this.#copy = { packet, actionSet: [], stack: [], hasEnded: false };
  }

  /** Runs the actions or, without any, the tables; and then the action set. */
  run(actions?: readonly Action[]): PipelineEvent[] {
    if (actions) this.#apply(actions);
    else this.#goTo(0);
    this.#finish();
    return this.#events;
  }

  get #isRunning(): boolean {
    return !this.#copy.hasEnded && !this.#isAborted;
  }

  #finish(): void {
    const copy = this.#copy;
    if (copy.hasEnded || copy.actionSet.length === 0) return;
    const actions = actionSetOrder(copy.actionSet);
    copy.actionSet = [];
    const caller = this.#rule;
    this.#rule = this.#writerOf(actions.at(-1));
    this.#apply(actions);
    this.#rule = caller;
  }

  /** The flow that put an action into the action set. */
  #writerOf(action: Action | undefined): Rule | undefined {
    const writes = (step: Instruction): boolean =>
      step.type === 'writeActions' && step.actions.includes(action as Action);
    return this.#events.findLast(({ type, rule }) => type === 'lookup' && rule?.flow.instructions.some(writes))?.rule;
  }

  #onCopy(work: () => void): void {
    const original = this.#copy;
    this.#copy = { ...original };
    work();
    this.#copy = original;
  }

  #discard(discard: Discard): void {
    this.#events.push({ type: 'discard', rule: this.#rule, discard });
  }

  #drop(): void {
    if (!this.#device.isOpenVswitch) this.#copy.hasEnded = true;
  }

  #withinLimits(): boolean {
    if (this.#depth < MAX_DEPTH && this.#jumps < MAX_JUMPS) return true;
    this.#events = this.#events.filter(({ type }) => type === 'lookup').slice(0, MAX_DEPTH);
    this.#discard({ type: this.#depth < MAX_DEPTH ? 'tooManyJumps' : 'tooDeep' });
    this.#isAborted = true;
    return false;
  }

  #choose(choice: Choice, of: number): number {
    if (of < 2) return 0;
    // A switch hashes a packet to the same bucket each time that it meets a group.
    const group = choice.type === 'bucket' && choice.group;
    for (const event of group ? this.#events : []) {
      if (event.type === 'choice' && event.choice.type === 'bucket' && event.choice.group === group) return event.taken;
    }
    const taken = this.#environment.choose(of, this.#copy.packet);
    this.#events.push({ type: 'choice', rule: this.#rule, choice, taken, of });
    return taken;
  }

  /** Looks `packet` up, and runs what it finds on the current one. Returns whether it found anything. */
  #enter(table: number, packet: PacketState): boolean {
    if (!this.#withinLimits()) return true;
    const { best, opaque } = lookUp(this.#device, table, packet);
    if (opaque) this.#events.push({ type: 'opaque', rule: this.#rule, opaque });
    const rule: Rule | undefined = best[best.length < 2 ? 0 : this.#choose({ type: 'tie', rules: best }, best.length)];
    this.#events.push({ type: 'lookup', rule, table, packet });
    if (!rule) return false;

    const [caller, callerTable, callerDepth] = [this.#rule, this.#table, this.#depth];
    if (table <= callerTable) this.#depth++;
    this.#jumps++;
    this.#rule = rule;
    this.#table = table;
    this.#follow(rule.flow.instructions);
    [this.#rule, this.#table, this.#depth] = [caller, callerTable, callerDepth];
    return true;
  }

  /** Unlike a resubmit, this has a consequence if no flow matches. */
  #goTo(table: number): void {
    const { packet } = this.#copy;
    if (this.#enter(table, packet)) return;
    if (TRAITS[this.#device.version].tableMissFlow) this.#drop();
    else this.#events.push({ type: 'controller', rule: undefined, reason: 'noMatch', maxLength: undefined, packet });
  }

  #follow(instructions: Instruction[]): void {
    const rank = ({ type }: Instruction): number => INSTRUCTION_ORDER.indexOf(type);
    for (const step of instructions.length < 2 ? instructions : instructions.toSorted((a, b) => rank(a) - rank(b))) {
      const copy = this.#copy;
      if (step.type === 'applyActions') {
        if (!this.#apply(step.actions)) return;
      } else if (step.type === 'meter') this.#events.push({ type: 'meter', rule: this.#rule, meterId: step.meterId });
      else if (step.type === 'clearActions') this.#clearActionSet();
      else if (step.type === 'writeActions') this.#addToActionSet(step.actions);
      else if (step.type === 'writeMetadata')
        copy.packet = copy.packet.write(spanOf('metadata'), step.metadata, step.mask);
      else if (step.type === 'gotoTable') this.#goTo(step.tableId);
      else this.#skip(step);
    }
  }

  #clearActionSet(): void {
    this.#copy.actionSet = [];
    this.#copy.packet = this.#copy.packet.with({ actsetOutput: NO_OUTPUT }).write(ACTION_SET_HAS_GROUP, 0);
  }

  #addToActionSet(actions: Action[]): void {
    const copy = this.#copy;
    copy.actionSet = [...copy.actionSet, ...actions];
    if (actions.some(({ type }) => type === 'group')) {
      copy.packet = copy.packet.with({ actsetOutput: NO_OUTPUT }).write(ACTION_SET_HAS_GROUP, 1);
    } else if (!copy.packet.number(ACTION_SET_HAS_GROUP)) {
      copy.packet = copy.packet.with({ actsetOutput: actions.findLast((action) => action.type === 'output')?.port });
    }
  }

  /** Returns whether the rest of the flow is still to be run. */
  #apply(actions: readonly Action[]): boolean {
    for (const action of actions) if (!this.#isRunning || !this.#attempt(action)) return false;
    return this.#isRunning;
  }

  /** Returns false if the action ends the flow or bucket that it is part of. */
  #attempt(action: Action): boolean {
    if (action.type === 'group') return this.#toGroup(action.groupId);
    if (action.type === 'decNwTtl') return this.#decrement('ipTtl');
    if (action.type === 'decMplsTtl') return this.#decrement('mplsTtl');
    this.#perform(action);
    return true;
  }

  #perform(action: Action): void {
    const copy = this.#copy;
    const { packet } = copy;
    switch (action.type) {
      case 'output':
        this.#output(action.port, action.maxLength);
        break;
      case 'enqueue':
      case 'outputTrunc':
        this.#output(action.port);
        break;
      case 'outputReg':
        this.#output(widePort(Number(readSubfield(packet, action.source))), action.maxLength);
        break;
      case 'resubmit': {
        const { port, tableId = TABLE.ALL } = action;
        const headers = action.conntrack ? withOriginalTuple(packet) : packet;
        const asSeen = port === PORT.IN_PORT ? headers : headers.with({ inPort: port });
        this.#enter(tableId === TABLE.ALL ? Math.max(0, this.#table) : tableId, asSeen);
        break;
      }
      case 'conntrack':
        this.#track(action);
        break;
      case 'clone':
        this.#clone(() => this.#apply(action.actions));
        break;
      case 'exit':
        copy.hasEnded = true;
        break;
      case 'controller':
        this.#toController(PACKET_IN_REASONS[action.reason] ?? action.reason, action.maxLength);
        if (action.pause) this.#skip(action);
        break;
      case 'stackPush':
        copy.stack = [...copy.stack, readSubfield(packet, action.source)];
        break;
      case 'stackPop':
        if (copy.stack.length > 0) copy.packet = load(packet, action.destination, copy.stack[copy.stack.length - 1]);
        copy.stack = copy.stack.slice(0, -1);
        break;
      case 'bundle':
        this.#toBundle(action);
        break;
      case 'checkPktLarger':
        copy.packet = load(packet, action.destination, 0n);
        this.#skip(action);
        break;
      case 'learn':
        if (action.result) copy.packet = load(packet, action.result, 1n);
        this.#skip(action);
        break;
      case 'multipath':
        copy.packet = load(
          packet,
          action.destination,
          BigInt(this.#choose({ type: 'hash', action }, action.maxLink + 1)),
        );
        break;
      default: {
        const rewritten = rewrite(packet, action);
        if (rewritten) copy.packet = rewritten;
        else this.#skip(action);
      }
    }
  }

  #skip(action: Action): void {
    this.#events.push({ type: 'unmodelled', rule: this.#rule, action });
  }

  /** The copy has an action set of its own, which starts as the original's. An `exit` inside ends both. */
  #clone(work: () => void): void {
    let hasExited = false;
    this.#onCopy(() => {
      work();
      hasExited = this.#copy.hasEnded && this.#device.isOpenVswitch;
      this.#finish();
    });
    if (hasExited) this.#copy.hasEnded = true;
  }

  #toBundle(action: BundleAction): void {
    const live = action.members.filter((member) => !portFault(this.#device.port(member)));
    const port = live[action.algorithm === ACTIVE_BACKUP ? 0 : this.#choose({ type: 'hash', action }, live.length)];
    if (action.destination) this.#copy.packet = load(this.#copy.packet, action.destination, BigInt(port ?? NO_MEMBER));
    else if (port !== undefined) this.#output(port);
  }

  #toController(reason: PacketInReason, maxLength?: number): void {
    this.#events.push({ type: 'controller', rule: this.#rule, reason, maxLength, packet: this.#copy.packet });
  }

  #output(port: number, maxLength?: number): void {
    const [device, rule, { packet }] = [this.#device, this.#rule, this.#copy];
    if (port === PORT.CONTROLLER) {
      const isMissFlow = TRAITS[device.version].tableMissFlow && rule?.rank === 0 && rule.pattern.words.length === 0;
      this.#toController(isMissFlow ? 'noMatch' : 'action', maxLength ?? WHOLE_PACKET);
    } else if (port === PORT.FLOOD || port === PORT.ALL) {
      const copies = flood(device, packet, rule, port === PORT.ALL);
      for (const sent of copies) this.#events.push(sent);
    } else if (port === PORT.NORMAL) this.#events.push({ type: 'normal', rule, packet });
    else if (port === PORT.TABLE) this.#goTo(0);
    else if (port === packet.inPort)
      this.#events.push({ type: 'refused', rule, port, fault: 'ingress', flooded: false });
    else this.#events.push(transmit(device, port === PORT.IN_PORT ? packet.inPort : port, packet, rule));
  }

  #decrement(field: 'ipTtl' | 'mplsTtl'): boolean {
    const { packet } = this.#copy;
    // Open vSwitch gives the flow up when a packet has no label to decrement.
    if (!hasField(packet, field)) return field === 'ipTtl' || !this.#device.isOpenVswitch;
    const ttl = packet.number(field);
    if (ttl > 1) this.#copy.packet = packet.write(spanOf(field), ttl - 1);
    else {
      this.#toController('invalidTtl');
      this.#discard({ type: 'ttl' });
      this.#drop();
    }
    return ttl > 1;
  }

  #bucketsToRun(group: Group): number[] {
    if (group.groupType !== 'select' && group.groupType !== 'fastFailover') return [...group.buckets.keys()];
    const live = liveBuckets(this.#device, group);
    const taken = group.groupType === 'select' ? this.#choose({ type: 'bucket', group }, live.length) : 0;
    return live.slice(taken, taken + 1);
  }

  #toGroup(groupId: number): boolean {
    if (!this.#withinLimits()) return false;
    const [group, rule] = [this.#device.group(groupId), this.#rule];
    if (!group) {
      this.#discard({ type: 'absentGroup', groupId });
      return false;
    }
    this.#events.push({ type: 'group', rule, group });
    const indexes = this.#bucketsToRun(group);
    if (indexes.length === 0) this.#discard({ type: 'noLiveBucket', groupId });
    this.#depth++;
    this.#jumps++;
    for (const index of indexes) {
      if (this.#isAborted) break;
      this.#events.push({ type: 'bucket', rule, group, index });
      this.#onCopy(() => this.#apply(actionSetOrder(group.buckets[index].actions)));
    }
    this.#depth--;
    return true;
  }

  /** With a table, a tracked copy goes on there. The packet itself goes on untracked. */
  #track(action: ConntrackAction): void {
    const tracker = this.#environment.tracker();
    const exec = (packet: PacketState): PacketState =>
      action.actions.reduce((current, inner) => rewrite(current, inner) ?? current, packet);
    const packet = tracker.track(this.#copy.packet, action, exec);
    if (action.recircTable !== TABLE.ALL) {
      this.#events.push({ type: 'conntrack', rule: this.#rule, packet, isAssumed: tracker.assumedState !== undefined });
      this.#onCopy(() => {
        this.#copy.packet = packet;
        this.#enter(action.recircTable, packet);
        this.#finish();
      });
    }
    this.#copy.packet = untracked(action.recircTable === TABLE.ALL ? packet : this.#copy.packet);
  }
}

/** What happens to a packet that enters the first table. */
export function runTables(device: Switch, packet: PacketState, environment: Environment): PipelineEvent[] {
  return new Execution(device, packet, environment).run();
}

/** What happens to a packet that the controller sends with these actions. */
export function runActions(
  device: Switch,
  packet: PacketState,
  actions: Action[],
  environment: Environment,
): PipelineEvent[] {
  return new Execution(device, packet, environment).run(actions);
}
