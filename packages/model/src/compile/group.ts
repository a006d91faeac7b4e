import { GROUP, GROUP_TYPES, type Group, PORT, TRAITS, UnsupportedError, type Version } from '@weir/openflow';
import { GROUP_TYPE_NAMES } from '../definitions/vocabulary.ts';
import type { Data } from '../schema/data.ts';
import { compileActions } from './actions.ts';
import { describeActions } from './describe-actions.ts';
import { required } from './error.ts';
import { listIn, numbered, sortedBy } from './lists.ts';

export function compileGroup(data: Data, version: Version): Group {
  if (!TRAITS[version].groups) throw new UnsupportedError(version, 'groups');
  const groupId = required(data, 'group-id', 'a group');
  const groupType = GROUP_TYPES[GROUP_TYPE_NAMES.indexOf(required<string>(data, 'group-type', 'a group'))];
  const buckets = sortedBy('bucket-id', listIn(data.buckets, 'bucket'));
  // A select group never picks a bucket of weight 0, so buckets that all lack a weight share the traffic equally.
  const usualWeight = groupType === 'select' && buckets.every(({ weight }) => weight === undefined) ? 1 : 0;
  return {
    groupId,
    groupType,
    buckets: buckets.map((bucket) => ({
      weight: (bucket.weight as number | undefined) ?? usualWeight,
      watchPort: (bucket.watch_port as number | undefined) ?? PORT.ANY,
      watchGroup: (bucket.watch_group as number | undefined) ?? GROUP.ANY,
      actions: compileActions(bucket.action, { version, match: [] }),
    })),
  };
}

export function describeGroup({ groupId, groupType, buckets }: Group, version: Version = 4): Data {
  const bucket = numbered(
    'bucket-id',
    buckets.map(({ weight, watchPort, watchGroup, actions }) => ({
      weight,
      watch_port: watchPort,
      watch_group: watchGroup,
      action: describeActions(actions, version),
    })),
  );
  return {
    'group-id': groupId,
    'group-type': typeof groupType === 'number' ? undefined : GROUP_TYPE_NAMES[GROUP_TYPES.indexOf(groupType)],
    buckets: bucket && { bucket },
  };
}
