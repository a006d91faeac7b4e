import {
  decodeFlowStats,
  FLOW_FLAG,
  type Flow,
  type FlowMod,
  flowMod,
  formatFlow,
  formatGroup,
  formatMeter,
  type GroupMod,
  type MeterMod,
  TRAITS,
  type Version,
} from '@weir/openflow';
import { tableOf, unpack } from '../entries/item.ts';
import { groupMessage, meterMessage } from '../entries/messages.ts';
import type { SyncKind } from '../entries/names.ts';
import { referenceId } from '../entries/references.ts';
import type { Slot } from '../slot/slot.ts';
import { tombstoneOf } from '../slot/state.ts';
import type { SlotMod } from './planner.ts';

type ModMessage = FlowMod | GroupMod | MeterMod;

/** A message of a plan, as a dry run shows it. */
export interface PlannedChange {
  action: SlotMod['action'];
  kind: SyncKind;
  table?: number;
  /** Absent for an entry that config never held. */
  id?: string;
  /** The entry in ovs-ofctl notation. */
  text: string;
}

/** The message for a mod: the bytes that its item holds, where they can go out as they are. */
export function modOutput(mod: SlotMod, version: Version): ModMessage | Uint8Array {
  const replacesFlow = mod.action === 'update' && mod.item.kind === 'flow';
  if (mod.action === 'add' || (replacesFlow && !(mod.item.flags & FLOW_FLAG.CHECK_OVERLAP))) {
    return Buffer.from(mod.item.wire, 'latin1');
  }
  return modMessage(mod, version);
}

export function modMessage(mod: SlotMod, version: Version): ModMessage {
  if (mod.action === 'remove') return removal(mod.slot, version);
  const message: ModMessage = unpack(mod.item);
  if (mod.action === 'add') return message;
  // Deleting a group or meter would take its flows along, so it is modified.
  if (message.type !== 'flowMod') return { ...message, command: 'modify' };
  // An add replaces a flow in one step, cookie and timeouts included. It must not count as overlapping itself.
  return { ...message, flags: message.flags & ~FLOW_FLAG.CHECK_OVERLAP };
}

function removal(slot: Slot, version: Version): ModMessage {
  if (slot.kind === 'flow') {
    const { tableId, priority, match } = flowIn(slot, version) as Flow;
    // A 1.0 switch picks the table itself, and its flow-mods cannot name one.
    return flowMod('deleteStrict', { tableId: TRAITS[version].pipeline ? tableId : 0, priority, match });
  }
  const id = referenceId(slot.key);
  if (slot.kind === 'group') return groupMessage('delete', { groupId: id, groupType: 'all', buckets: [] });
  return meterMessage('delete', { meterId: id, flags: 0, bands: [] });
}

/** A flow with the slot's table, priority and match, if any is known. */
export function flowIn(slot: Slot, version: Version): Flow | undefined {
  const { state } = slot;
  const item = tombstoneOf(state)?.item ?? slot.item;
  if (item) return unpack(item) as FlowMod;
  const listing = state.tag === 'foreign' ? state.observed.listing : undefined;
  return listing ? decodeFlowStats(version, Buffer.from(listing, 'latin1'), 0) : undefined;
}

export function describeMod(mod: SlotMod, version: Version): PlannedChange {
  const { action, slot } = mod;
  const item = mod.action === 'remove' ? (tombstoneOf(slot.state)?.item ?? slot.item) : mod.item;
  const foreignText = (): string =>
    slot.kind === 'flow' ? formatFlow(flowIn(slot, version) as Flow) : `${slot.kind}_id=${referenceId(slot.key)}`;
  return {
    action,
    kind: slot.kind,
    ...(slot.kind === 'flow' && { table: tableOf((item ?? slot).place) }),
    ...(item && { id: item.id }),
    text: item ? format(unpack(item)) : foreignText(),
  };
}

function format(message: ModMessage): string {
  if (message.type === 'flowMod') return formatFlow(message);
  return message.type === 'groupMod' ? formatGroup(message) : formatMeter(message);
}
