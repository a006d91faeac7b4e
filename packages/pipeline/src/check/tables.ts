import { type Action, matchValue, PORT, TABLE } from '@weir/openflow';
import type { Labels } from '../network/topology.ts';
import { portFault } from '../switch/ports.ts';
import { actionsIn, type Rule, withNested } from '../switch/rule.ts';
import type { SwitchTables } from '../switch/switch.ts';
import { flowPhrase, listPhrase, PORT_FAULTS } from '../words/phrases.ts';
import type { Finding } from './findings.ts';
import { findOverlaps } from './overlaps.ts';

function jumpsOf(actions: Action[]): number[] {
  return actions.flatMap((action) => {
    const table =
      action.type === 'resubmit' ? action.tableId : action.type === 'conntrack' ? action.recircTable : undefined;
    return table === undefined || table === TABLE.ALL ? [] : table;
  });
}

/** What is wrong with one switch's tables, whatever traffic there is. */
export class TableCheck {
  readonly #node: string;
  readonly #device: SwitchTables;
  readonly #labels: Labels;
  /** The tables that each table jumps to, with the first flow that does so. */
  readonly #jumps = new Map<number, Map<number, Rule>>();
  /** Tables that `learn` actions fill. */
  readonly #learned = new Set<number>();
  #hasOpaqueActions = false;

  constructor(node: string, device: SwitchTables, labels: Labels) {
    this.#node = node;
    this.#device = device;
    this.#labels = labels;
  }

  /** Yields after each small piece of work, with what that piece has found. */
  *findings(): Iterable<Finding | undefined> {
    for (const rule of this.#device.rules) yield this.#checkFlow(rule);
    const groupJumps = yield* this.#checkGroups();
    yield* this.#checkJumps(groupJumps);
    for (const table of this.#device.tables.values()) {
      for (const overlap of findOverlaps(table)) {
        if (overlap?.hiddenBy) {
          const all = overlap.hiddenBy.length > 1 ? 'together take' : 'takes';
          const cause = `${listPhrase(overlap.hiddenBy.map(flowPhrase), 3)} ${all} all its packets`;
          yield this.#about(overlap.rule, 'never-matches', `can never match: ${cause}`);
        } else if (overlap?.tiedWith) {
          const what = `overlaps flow ${overlap.tiedWith.id}, which has the same priority and other actions`;
          yield this.#about(overlap.rule, 'overlap', `${what}; the switch may take either`);
        } else yield undefined;
      }
    }
  }

  #about(rule: Rule, kind: Finding['kind'], what: string): Finding {
    const message = `On ${this.#labels.deviceLabel(this.#node)}, ${flowPhrase(rule)} ${what}.`;
    return { kind, node: this.#node, rule, message };
  }

  #portPhrase(port: number): string {
    return `${this.#labels.portLabel(this.#node, port)}, which ${PORT_FAULTS[portFault(this.#device.port(port)) ?? 'absent']}`;
  }

  /** The first port that these actions send to in vain. */
  #badOutput(actions: Action[], watched?: number): { kind: 'absent-port' | 'down-port'; port: number } | undefined {
    for (const action of actions) {
      if (action.type !== 'output' && action.type !== 'enqueue' && action.type !== 'outputTrunc') continue;
      const { port } = action;
      if ((port > PORT.MAX && port !== PORT.LOCAL) || port === watched) continue;
      const fault = portFault(this.#device.port(port));
      if (fault && fault !== 'blocked') return { kind: fault === 'absent' ? 'absent-port' : 'down-port', port };
    }
    return undefined;
  }

  #checkFlow(rule: Rule): Finding | undefined {
    const { instructions, match } = rule.flow;
    const actions = withNested(actionsIn(instructions));
    const gotos = instructions.flatMap((step) => (step.type === 'gotoTable' ? step.tableId : []));
    for (const to of [...gotos, ...jumpsOf(actions)]) {
      this.#jumps.getOrInsert(this.#device.tableOf(rule), new Map()).getOrInsert(to, rule);
    }
    for (const action of actions) {
      if (action.type === 'learn') this.#learned.add(action.tableId);
      this.#hasOpaqueActions ||= action.type === 'experimenter' || action.type === 'unknown';
    }

    const bad = this.#badOutput(actions);
    if (bad) return this.#about(rule, bad.kind, `sends to ${this.#portPhrase(bad.port)}`);
    const inPort = matchValue(match, 'inPort');
    // Open vSwitch's `resubmit` can look a packet up under any port number, so there this is only likely.
    if (inPort === undefined || inPort > PORT.MAX || this.#device.port(inPort)) return undefined;
    return this.#about(rule, 'never-matches', `can never match: it wants packets from ${this.#portPhrase(inPort)}`);
  }

  /** Returns the tables that buckets jump to. A bucket that watches its own port is meant to outlive it. */
  *#checkGroups(): Generator<Finding | undefined, number[]> {
    const jumps: number[] = [];
    for (const { groupId, buckets } of this.#device.groups.values()) {
      for (const [index, bucket] of buckets.entries()) {
        const actions = withNested(bucket.actions);
        jumps.push(...jumpsOf(actions));
        const bad = this.#badOutput(actions, bucket.watchPort);
        const place = `On ${this.#labels.deviceLabel(this.#node)}, bucket ${index} of group ${groupId}`;
        yield bad && {
          kind: bad.kind,
          node: this.#node,
          groupId,
          message: `${place} sends to ${this.#portPhrase(bad.port)}.`,
        };
      }
    }
    return jumps;
  }

  *#checkJumps(groupJumps: number[]): Iterable<Finding> {
    const { tables, rules } = this.#device;
    for (const [to, rule] of this.#jumps.values().flatMap((targets) => targets.entries())) {
      if (!tables.has(to) && !this.#learned.has(to))
        yield this.#about(rule, 'empty-table', `jumps to table ${to}, which is empty`);
    }
    if (this.#hasOpaqueActions) return;
    const reached = new Set([0, ...groupJumps]);
    for (const table of reached) for (const to of this.#jumps.get(table)?.keys() ?? []) reached.add(to);
    for (const rule of rules) {
      const table = this.#device.tableOf(rule);
      if (!reached.has(table))
        yield this.#about(rule, 'never-matches', `can never match: no jump leads to table ${table}`);
    }
  }
}
