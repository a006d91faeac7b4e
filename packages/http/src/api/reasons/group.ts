import { type Bucket, GROUP, GROUP_CAPABILITY, GROUP_TYPES, type Group, PORT } from '@weir/openflow';
import { checkActions } from './actions.ts';
import { checkPort, type Finding, refusal, type SwitchFacts, warning } from './finding.ts';
import type { Vocabulary } from './vocabulary.ts';

type StandardType = (typeof GROUP_TYPES)[number];

function watches({ watchPort, watchGroup }: Bucket): boolean {
  return watchPort !== PORT.ANY || watchGroup !== GROUP.ANY;
}

function* checkBuckets(
  type: StandardType,
  buckets: Bucket[],
  facts: SwitchFacts,
  { term }: Vocabulary,
): Generator<Finding> {
  // The specification says only that these members are unused there. Open vSwitch insists that they are unset.
  const strict = facts.isOpenVswitch ?? true;
  const watch = `${term('watchPort')} or ${term('watchGroup')}`;
  if (type === 'indirect' && buckets.length !== 1) {
    const message = `${term(type)} takes exactly one bucket, not ${buckets.length}; leave one, or use ${term('all')}`;
    yield refusal('INVALID_GROUP OUT_OF_BUCKETS', message);
  }
  if (type !== 'select' && buckets.some(({ weight }) => weight > 0)) {
    const message = `${term('weight')} belongs only in ${term('select')}; remove it from the buckets, or change the type`;
    yield refusal('INVALID_GROUP WEIGHT_UNSUPPORTED BAD_BUCKET', message, strict);
  }
  if ((type === 'all' || type === 'indirect') && buckets.some(watches)) {
    const message = `${term(type)} watches nothing; remove ${watch} from the buckets, or use ${term('fastFailover')}`;
    yield refusal('WATCH_UNSUPPORTED BAD_WATCH', message, strict);
  }
  if (type === 'fastFailover' && !buckets.every(watches)) {
    yield refusal(
      'INVALID_GROUP BAD_WATCH BAD_BUCKET',
      `${term(type)} needs to know what is live: add ${watch} to every bucket`,
    );
  }
  if (type === 'select' && buckets.length > 0 && buckets.every(({ weight }) => weight === 0)) {
    yield warning(`every ${term('weight')} is 0, so the group forwards nothing; give a bucket a weight of 1 or more`);
  }
}

function* checkFeatures(
  type: StandardType,
  buckets: Bucket[],
  facts: SwitchFacts,
  { term }: Vocabulary,
): Generator<Finding> {
  if (!facts.groupFeatures) return;
  const { types, capabilities } = facts.groupFeatures;
  // A switch that lists no type at all may only have left its features blank.
  const certain = types !== 0;
  if ((types & (1 << GROUP_TYPES.indexOf(type))) === 0) {
    const others = GROUP_TYPES.filter((_, bit) => types & (1 << bit)).map((other) => term(other));
    const mend = others.length > 0 ? `use ${others.join(' or ')}` : 'it lists no type of group at all';
    yield refusal('BAD_TYPE', `the switch does not support ${term(type)}; ${mend}`, certain);
  }
  const isWeighted = type === 'select' && buckets.some(({ weight }) => weight !== buckets[0].weight);
  if (isWeighted && !(capabilities & GROUP_CAPABILITY.SELECT_WEIGHT)) {
    yield refusal(
      'WEIGHT_UNSUPPORTED',
      `the switch shares load only equally; give all buckets one ${term('weight')}`,
      certain,
    );
  }
  const isChained = buckets.some(({ actions }) => actions.some((action) => action.type === 'group'));
  if (isChained && !(capabilities & GROUP_CAPABILITY.CHAINING)) {
    const message = "the switch cannot lead from one group to another; put the other group's actions in the bucket";
    // Open vSwitch chains groups without saying so.
    yield refusal('CHAINING_UNSUPPORTED', message, certain && !facts.isOpenVswitch);
  }
}

export function* checkGroup(
  { groupId, groupType, buckets }: Group,
  facts: SwitchFacts,
  words: Vocabulary,
): Generator<Finding> {
  if (groupId > GROUP.MAX) {
    yield refusal('INVALID_GROUP', `${words.term('groupId')} ${groupId} is reserved; use one up to ${GROUP.MAX}`);
  }
  if (typeof groupType !== 'number') {
    yield* checkBuckets(groupType, buckets, facts, words);
    yield* checkFeatures(groupType, buckets, facts, words);
  }
  for (const { watchPort, actions } of buckets) {
    yield* checkPort(watchPort, words.term('watchPort'), 'BAD_WATCH', facts);
    yield* checkActions(actions, facts, words);
  }
}
