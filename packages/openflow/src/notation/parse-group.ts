import { GROUP, GROUP_TYPES, PORT } from '../model/constants.ts';
import type { Bucket, Group } from '../model/entries.ts';
import type { NotationOptions } from '../text/context.ts';
import { parseBetween, parseChoice, parseNumber, parsePort } from '../text/scalars.ts';
import { type Item, readOptions, type Span } from '../text/span.ts';
import { ActionReader } from './parse-actions.ts';

const TYPE_WORDS = ['all', 'select', 'indirect', 'ff', 'fast_failover'];
const BUCKET = /(?:^|[\s,])bucket[=:]/g;

function readBucket(text: Span, { groupType }: Group, reader: ActionReader, options: NotationOptions): Bucket {
  const weight = groupType === 'select' ? 1 : 0;
  const bucket: Bucket = { weight, watchPort: PORT.ANY, watchGroup: GROUP.ANY, actions: [] };
  const checks = options.checkPrerequisites ?? !options.verbatim;
  const actions: Item[] = [];
  for (const item of text.items()) {
    const { key, value } = item;
    if (key.text === 'weight') {
      bucket.weight = parseNumber(value, 16, key.text);
      if (checks && bucket.weight > 0 && groupType !== 'select')
        key.fail('only the buckets of a select group have a weight');
    } else if (key.text === 'watch_port') {
      bucket.watchPort = parsePort(value, options.ports);
    } else if (key.text === 'watch_group') {
      bucket.watchGroup = parseNumber(value, 32, key.text);
    } else if (key.text === 'bucket_id') {
      // Before OpenFlow 1.5 a bucket is known by its place alone.
      parseNumber(value, 32, key.text);
    } else if (/^actions?$/.test(key.text)) {
      actions.push(...value.items());
    } else {
      actions.push(item);
    }
  }
  if (checks && groupType === 'fastFailover' && bucket.watchPort === PORT.ANY && bucket.watchGroup === GROUP.ANY) {
    text.fail('a bucket of a fast-failover group needs watch_port or watch_group');
  }
  bucket.actions = reader.bucket(actions);
  return bucket;
}

export function readGroup(line: Span, options: NotationOptions): Group {
  const starts = [...line.text.matchAll(BUCKET)];
  const given: Partial<Group> = {};
  const only15 = (value: Span): never =>
    value.fail('a selection method needs OpenFlow 1.5; without one the switch chooses');
  readOptions(line.slice(0, starts[0]?.index), 'a group', {
    group_id: (value) => (given.groupId = parseBetween(value, 0, GROUP.MAX, 'group_id')),
    type: (value) => (given.groupType = GROUP_TYPES[Math.min(parseChoice(value, TYPE_WORDS, 'type'), 3)]),
    bucket: (value) => value.fail('a bucket is written as in bucket=output:1'),
    selection_method: only15,
    selection_method_param: only15,
    fields: only15,
  });
  const group: Group = {
    groupId: given.groupId ?? line.fail('a group needs a group_id'),
    groupType: given.groupType ?? line.fail('a group needs a type: all, select, indirect or ff'),
    buckets: [],
  };
  const reader = new ActionReader({ ...options, match: undefined });
  group.buckets = starts.map(({ index, 0: word }, place) =>
    readBucket(line.slice(index + word.length, starts[place + 1]?.index), group, reader, options),
  );
  return group;
}
