import {
  encodeInto,
  type Flow,
  flowKey,
  flowMod,
  type Group,
  groupKey,
  type Instruction,
  type MessageBody,
  type Meter,
  meterKey,
  type Version,
  Writer,
} from '@weir/openflow';
import { flowContent } from './content.ts';
import { groupMessage, meterMessage } from './messages.ts';
import type { EntryName } from './names.ts';
import { flowReferences, groupReferences, NO_REFERENCES, type Reference } from './references.ts';

/** A flow, group or meter reduced to what comparing it needs. Equal strings mean equal to the switch. */
export interface Shape {
  /** What the switch tells entries apart by. For a group or meter, its `Reference`. */
  readonly key: string;
  /** A flow's table and priority; see `placeOf`. 0 for groups and meters. */
  readonly place: number;
  readonly content: string;
  readonly uses: readonly Reference[];
}

/** What a config entry puts on the switch. It holds only flat strings, since there may be millions. */
export interface Item extends EntryName, Shape {
  /** Above 0 for the further flows of an entry that makes several. */
  readonly part: number;
  readonly flags: number;
  /** The encoded message that adds it, one character a byte. */
  readonly wire: string;
}

/** A config entry that cannot be sent to this switch. */
export interface Invalid extends EntryName {
  readonly problem: string;
}

export type Compiled = Item | Item[] | Invalid;

export function itemsOf(compiled: Compiled | undefined): Item[] {
  if (Array.isArray(compiled)) return compiled;
  return compiled === undefined || isInvalid(compiled) ? [] : [compiled];
}

export function isInvalid(compiled: Compiled | undefined): compiled is Invalid {
  return compiled !== undefined && 'problem' in compiled;
}

export function nameOf(compiled: Compiled | EntryName): EntryName {
  const { kind, table, id } = Array.isArray(compiled) ? compiled[0] : compiled;
  return { kind, table, id };
}

export function placeOf(flow: Pick<Flow, 'tableId' | 'priority'>): number {
  return (flow.tableId << 16) | flow.priority;
}

export function tableOf(place: number): number {
  return place >> 16;
}

export function flowShape(flow: Flow, version: Version): Shape {
  const uses = flowReferences(flow.instructions);
  return { key: flowKey(flow, version), place: placeOf(flow), content: flowContent(flow, version), uses };
}

export function groupShape(group: Group): Shape {
  return { key: `group ${group.groupId}`, place: 0, content: groupKey(group), uses: groupReferences(group) };
}

export function meterShape(meter: Meter): Shape {
  return { key: `meter ${meter.meterId}`, place: 0, content: meterKey(meter), uses: NO_REFERENCES };
}

/** Like the two below, throws the codec's error for what the version cannot express. */
export function packFlows(name: EntryName, flows: Flow[], version: Version): Item | Item[] {
  if (flows.length === 1) return packFlow(name, flows[0], version, 0);
  return flows.map((flow, part) => packFlow(name, flow, version, part));
}

function packFlow(name: EntryName, flow: Flow, version: Version, part: number): Item {
  const wire = toWire(flowMod('add', flow), version);
  const { content, uses } = effectOf(flow, version);
  return pack(name, { key: flowKey(flow, version), place: placeOf(flow), content, uses }, wire, flow.flags, part);
}

type Effect = Pick<Shape, 'content' | 'uses'> & { flow: Flow; version: Version };

/** A compiler may give many flows the very same instructions, which are then normalised once. */
const effects = new WeakMap<Instruction[], Effect>();

function effectOf(flow: Flow, version: Version): Effect {
  let effect = effects.get(flow.instructions);
  if (effect?.version !== version || !hasSameSettings(effect.flow, flow)) {
    effect = { flow, version, content: flowContent(flow, version), uses: flowReferences(flow.instructions) };
    effects.set(flow.instructions, effect);
  }
  return effect;
}

function hasSameSettings(a: Flow, b: Flow): boolean {
  return (
    a.cookie === b.cookie && a.idleTimeout === b.idleTimeout && a.hardTimeout === b.hardTimeout && a.flags === b.flags
  );
}

export function packGroup(name: EntryName, group: Group, version: Version): Item {
  const wire = toWire(groupMessage('add', group), version);
  return pack(name, groupShape(group), wire, 0, 0);
}

export function packMeter(name: EntryName, meter: Meter, version: Version): Item {
  const wire = toWire(meterMessage('add', meter), version);
  return pack(name, meterShape(meter), wire, 0, 0);
}

function pack(name: EntryName, { key, place, content, uses }: Shape, wire: string, flags: number, part: number): Item {
  // A kind that came from another thread is a string of its own; the literals are shared.
  const kind = name.kind === 'flow' ? 'flow' : name.kind === 'group' ? 'group' : 'meter';
  return { kind, table: name.table, id: name.id, part, key, place, content, uses, flags, wire };
}

const scratch = new Writer();

function toWire(body: MessageBody, version: Version): string {
  scratch.reset();
  encodeInto(scratch, body, version, 0);
  return scratch.buffer.toString('latin1', 0, scratch.length);
}
