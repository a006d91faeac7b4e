import { actionList } from '../actions/actions.ts';
import { ENTRY_COMMANDS, GROUP_TYPES } from '../model/constants.ts';
import type { Bucket, Group } from '../model/entries.ts';
import type { GroupMod } from '../model/messages.ts';
import type { GroupFeatures, GroupStats } from '../model/multipart.ts';
import { type Layout, LENGTH, list, nameOrByte, oneOf, pad, struct, tuple, u16, u32, u64 } from '../wire/layout.ts';

const bucket: Layout<Bucket> = struct(
  { length: LENGTH, weight: u16, watchPort: u32, watchGroup: u32, _: pad(4), actions: actionList },
  'bucket',
);

const group = { groupType: nameOrByte(GROUP_TYPES), _: pad(1), groupId: u32, buckets: list(bucket) };

export const groupMod: Layout<Omit<GroupMod, 'type'>> = struct({
  command: oneOf('group command', ENTRY_COMMANDS, u16),
  ...group,
});

export const groupDescription: Layout<Group> = struct({ length: LENGTH, ...group }, 'group');

export const groupStats: Layout<GroupStats> = struct(
  {
    length: LENGTH,
    _: pad(2),
    groupId: u32,
    refCount: u32,
    __: pad(4),
    packetCount: u64,
    byteCount: u64,
    durationSec: u32,
    durationNsec: u32,
    buckets: list(struct({ packetCount: u64, byteCount: u64 })),
  },
  'group entry',
);

export const groupFeatures: Layout<GroupFeatures> = struct({
  types: u32,
  capabilities: u32,
  maxGroups: tuple<number[]>(GROUP_TYPES.length),
  actions: tuple<number[]>(GROUP_TYPES.length),
});
