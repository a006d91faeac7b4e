import { type Group, type Port, TRAITS, type Version } from '@weir/openflow';
import { ACTION_SET_OUTPUT } from '../packet/layout.ts';
import type { PacketState } from '../packet/state.ts';
import { Classifier } from './classifier.ts';
import type { Rule } from './rule.ts';

/** What the pipeline needs to know of a switch. */
export interface Switch {
  readonly version: Version;
  /** Open vSwitch still runs the action set after a table miss or an expired TTL, where the specification drops. */
  readonly isOpenVswitch: boolean;
  /** Every rule of the table that the packet fits, in any order. */
  matching(table: number, packet: PacketState): Rule[];
  group(id: number): Group | undefined;
  port(number: number): Port | undefined;
  ports(): Iterable<Port>;
}

export interface SwitchContents {
  version: Version;
  isOpenVswitch: boolean;
  ports: Port[];
  groups: Group[];
}

/** A switch's tables as they were read at one moment. */
export class SwitchTables implements Switch {
  readonly version: Version;
  readonly isOpenVswitch: boolean;
  readonly rules: Rule[] = [];
  readonly tables = new Map<number, Classifier>();
  readonly groups: ReadonlyMap<number, Group>;
  /** Whether any flow matches on `actset_output`. */
  matchesActionSet = false;
  readonly #ports: Map<number, Port>;

  constructor({ version, isOpenVswitch, ports, groups }: SwitchContents, rules: Iterable<Rule> = []) {
    this.version = version;
    this.isOpenVswitch = isOpenVswitch;
    this.groups = new Map(groups.map((group) => [group.groupId, group]));
    this.#ports = new Map(ports.toSorted((a, b) => a.portNo - b.portNo).map((port) => [port.portNo, port]));
    for (const rule of rules) this.add(rule);
  }

  /** An OpenFlow 1.0 switch may list several tables, but they act as one. Only Open vSwitch can jump between them. */
  tableOf({ flow }: Rule): number {
    return TRAITS[this.version].pipeline || this.isOpenVswitch ? flow.tableId : 0;
  }

  add(rule: Rule): void {
    this.rules.push(rule);
    this.matchesActionSet ||= rule.pattern.words.includes(ACTION_SET_OUTPUT.start >> 5);
    this.tables.getOrInsertComputed(this.tableOf(rule), () => new Classifier()).add(rule);
  }

  matching(table: number, packet: PacketState): Rule[] {
    return this.tables.get(table)?.matching(packet) ?? [];
  }

  group(id: number): Group | undefined {
    return this.groups.get(id);
  }

  port(number: number): Port | undefined {
    return this.#ports.get(number);
  }

  ports(): Iterable<Port> {
    return this.#ports.values();
  }
}
