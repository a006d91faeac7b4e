import {
  decode,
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
import { type Item, tableOf } from '../entries/item.ts';
import { groupMessage, meterMessage } from '../entries/messages.ts';
import type { SyncKind } from '../entries/names.ts';
import { referenceId } from '../entries/references.ts';
import type { Change } from './planner.ts';
import type { Slot } from './slot.ts';

type Mod = FlowMod | GroupMod | MeterMod;

export interface PlannedChange {
  action: Change['action'];
  kind: SyncKind;
  table?: number;
  /** Absent for an entry that config never held. */
  id?: string;
  /** The entry in ovs-ofctl notation. */
  text: string;
}

export function unpack(item: Item): Mod {
  return decode(Buffer.from(item.wire, 'latin1')) as Mod;
}

/** The message for a change: the bytes that its item holds, where they can go out as they are. */
export function changeOutput(change: Change, version: Version): Mod | Uint8Array {
  const replacesFlow = change.action === 'update' && change.item.kind === 'flow';
  if (change.action === 'add' || (replacesFlow && !(change.item.flags & FLOW_FLAG.CHECK_OVERLAP))) {
    return Buffer.from(change.item.wire, 'latin1');
  }
  return changeMessage(change, version);
}

export function changeMessage(change: Change, version: Version): Mod {
  if (change.action === 'remove') return removal(change.slot, version);
  const message = unpack(change.item);
  if (change.action === 'add') return message;
  // Deleting a group or meter would take its flows along, so it is modified.
  if (message.type !== 'flowMod') return { ...message, command: 'modify' };
  // An add replaces a flow in one step, cookie and timeouts included. It must not count as overlapping itself.
  return { ...message, flags: message.flags & ~FLOW_FLAG.CHECK_OVERLAP };
}

function removal(slot: Slot, version: Version): Mod {
  if (slot.kind === 'flow') {
    const { tableId, priority, match } = outgoingFlow(slot, version);
    // A 1.0 switch picks the table itself, and its flow-mods cannot name one.
    return flowMod('deleteStrict', { tableId: TRAITS[version].pipeline ? tableId : 0, priority, match });
  }
  const id = referenceId(slot.key);
  if (slot.kind === 'group') return groupMessage('delete', { groupId: id, groupType: 'all', buckets: [] });
  return meterMessage('delete', { meterId: id, flags: 0, bands: [] });
}

function outgoingFlow({ retired, foreign }: Slot, version: Version): Flow {
  if (retired) return unpack(retired.item) as FlowMod;
  return decodeFlowStats(version, Buffer.from(foreign?.listing ?? '', 'latin1'), 0);
}

export function describeChange(change: Change, version: Version): PlannedChange {
  const { action, slot } = change;
  const item = change.action === 'remove' ? slot.retired?.item : change.item;
  const foreignText = (): string =>
    slot.kind === 'flow' ? formatFlow(outgoingFlow(slot, version)) : `${slot.kind}_id=${referenceId(slot.key)}`;
  return {
    action,
    kind: slot.kind,
    ...(slot.kind === 'flow' && { table: tableOf(slot.place) }),
    ...(item && { id: item.id }),
    text: item ? format(unpack(item)) : foreignText(),
  };
}

function format(message: Mod): string {
  if (message.type === 'flowMod') return formatFlow(message);
  return message.type === 'groupMod' ? formatGroup(message) : formatMeter(message);
}
