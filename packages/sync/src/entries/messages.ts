import type { EntryCommand, Group, GroupMod, Meter, MeterMod } from '@weir/openflow';

/** A delete carries no buckets: switches refuse one that does. */
export function groupMessage(command: EntryCommand, { groupId, groupType, buckets }: Group): GroupMod {
  return { type: 'groupMod', command, groupId, groupType, buckets: command === 'delete' ? [] : buckets };
}

export function meterMessage(command: EntryCommand, { meterId, flags, bands }: Meter): MeterMod {
  if (command === 'delete') return { type: 'meterMod', command, meterId, flags: 0, bands: [] };
  return { type: 'meterMod', command, meterId, flags, bands };
}
