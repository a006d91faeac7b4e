import {
  decode,
  encodeInto,
  type Flow,
  flowKey,
  flowMod,
  type Group,
  groupKey,
  type MessageBody,
  type MessageOf,
  type Meter,
  meterKey,
  type Version,
  Writer,
} from '@weir/openflow';
import { flowContent } from './content.ts';
import { checkListable } from './listable.ts';
import { groupMessage, meterMessage } from './messages.ts';
import type { EntryName, SyncKind } from './names.ts';
import { flowReferences, groupReferences, NO_REFERENCES, type Reference } from './references.ts';
import { flowVariant, groupVariant, type Masks, masksOf, type Variant } from './variants.ts';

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
  /** Another way in which switches are known to list it. */
  readonly variant: Variant | undefined;
  readonly masks: Masks | undefined;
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

export function priorityOf(place: number): number {
  return place & 0xffff;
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

/** Like `packGroup` and `packMeter`, throws an error that names what the version cannot express or a dump cannot hold. */
export function packFlows(name: EntryName, flows: Flow[], version: Version): Item | Item[] {
  if (flows.length === 1) return packFlow(name, flows[0], version, 0);
  return flows.map((flow, part) => packFlow(name, flow, version, part));
}

function packFlow(name: EntryName, flow: Flow, version: Version, part: number): Item {
  const wire = toWire(flowMod('add', flow), version);
  const { key, place, content, uses } = flowShape(flow, version);
  const variant = flowVariant(flow, version, wire);
  const { table, id } = name;
  const { flags } = flow;
  const masks = masksOf(flow.match);
  return { kind: 'flow', table, id, part, key, place, content, uses, flags, wire, variant, masks };
}

export function packGroup(name: EntryName, group: Group, version: Version): Item {
  const wire = toWire(groupMessage('add', group), version);
  return pack('group', name, groupShape(group), wire, groupVariant(group));
}

export function packMeter(name: EntryName, meter: Meter, version: Version): Item {
  const wire = toWire(meterMessage('add', meter), version);
  return pack('meter', name, meterShape(meter), wire, undefined);
}

function pack(kind: SyncKind, { table, id }: EntryName, shape: Shape, wire: string, variant: Item['variant']): Item {
  const { key, place, content, uses } = shape;
  return { kind, table, id, part: 0, key, place, content, uses, flags: 0, wire, variant, masks: undefined };
}

/** The message that adds the item. */
export function unpack(item: Item): MessageOf<'flowMod' | 'groupMod' | 'meterMod'> {
  return decode(Buffer.from(item.wire, 'latin1')) as MessageOf<'flowMod' | 'groupMod' | 'meterMod'>;
}

const scratch = new Writer();

function toWire(body: MessageBody, version: Version): string {
  scratch.reset();
  encodeInto(scratch, body, version, 0);
  checkListable(body, scratch.length, version);
  return scratch.buffer.toString('latin1', 0, scratch.length);
}
