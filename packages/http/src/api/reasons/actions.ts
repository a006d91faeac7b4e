import { type Action, ETH_TYPE, FIELDS, type FieldName, PORT, standardField, TRAITS } from '@weir/openflow';
import { checkPort, type Finding, refusal, type SwitchFacts } from './finding.ts';
import type { Vocabulary } from './vocabulary.ts';

const MPLS_MULTICAST = 0x8848;

/** The standard fields and actions that Open vSwitch has never had. */
export const FIELDS_OPEN_VSWITCH_LACKS: FieldName[] = ['inPhyPort', 'pbbIsid', 'pbbUca', 'ipv6Exthdr'];
const ACTIONS_OPEN_VSWITCH_LACKS: Action['type'][] = ['copyTtlIn', 'copyTtlOut', 'pushPbb', 'popPbb'];

/** By their bit in a 1.0 features reply. A set-field goes by its field. */
const LEGACY_ACTIONS =
  'output setVlanVid setVlanPcp popVlan ethSrc ethDst ipv4Src ipv4Dst setNwTos setTpSrc setTpDst enqueue'.split(' ');

function writtenField(action: Action): FieldName | undefined {
  if (action.type === 'setField' || action.type === 'regLoad2') {
    return action.field === 'unknown' ? undefined : standardField(action.field);
  }
  return 'destination' in action && action.destination ? standardField(action.destination.field) : undefined;
}

function* checkWrite(action: Action, inConntrack: boolean, facts: SwitchFacts, words: Vocabulary): Generator<Finding> {
  const field = writtenField(action);
  if (field === undefined) return;
  const onOpenVswitch = facts.isOpenVswitch === true;
  if (FIELDS_OPEN_VSWITCH_LACKS.includes(field)) {
    const message = `the switch does not know ${words.field(field)}; remove the action that sets it`;
    yield refusal('BAD_SET_TYPE BAD_FIELD', message, onOpenVswitch);
  } else if (!FIELDS[field].writable) {
    const message = `${words.field(field)} can be matched but not set; remove the action that sets it`;
    yield refusal('BAD_SET_ARGUMENT BAD_SET_TYPE', message, onOpenVswitch);
  } else if ((field === 'ctMark' || field === 'ctLabel') && !inConntrack) {
    const message = `${words.field(field)} can be set only by the actions inside a committing conntrack action; move it there`;
    yield refusal('BAD_SET_ARGUMENT', message);
  }
}

function* checkAction(action: Action, facts: SwitchFacts, words: Vocabulary): Generator<Finding> {
  const name = (): string => words.action(action);
  if (action.type === 'output' || action.type === 'enqueue' || action.type === 'outputTrunc') {
    if (action.port === PORT.ANY) yield refusal('BAD_OUT_PORT', `${name()} names no port; to drop packets, remove it`);
    if (!facts.portNumbers?.has(action.port)) yield* checkPort(action.port, name(), 'BAD_OUT_PORT', facts);
  }
  if (action.type === 'pushVlan' && action.ethType !== ETH_TYPE.VLAN && action.ethType !== ETH_TYPE.QINQ) {
    yield refusal('BAD_ARGUMENT', `${name()} takes the ether type of a tag: use 33024 (0x8100) or 34984 (0x88a8)`);
  }
  if (action.type === 'pushMpls' && action.ethType !== ETH_TYPE.MPLS && action.ethType !== MPLS_MULTICAST) {
    yield refusal('BAD_ARGUMENT', `${name()} takes an MPLS ether type: use 34887 (0x8847) or 34888 (0x8848)`);
  }
  const bit = TRAITS[facts.version].oxm
    ? -1
    : LEGACY_ACTIONS.indexOf(action.type === 'setField' ? action.field : action.type);
  // A switch that lists no action at all has not filled the bitmap in.
  const isUnlisted = bit >= 0 && !!facts.legacyActions && (facts.legacyActions & (1 << bit)) === 0;
  if (isUnlisted || ACTIONS_OPEN_VSWITCH_LACKS.includes(action.type)) {
    yield refusal('BAD_TYPE', `the switch does not support ${name()}; remove it`, isUnlisted || !!facts.isOpenVswitch);
  }
}

/** What is wrong with actions wherever they stand, in a flow or in a bucket. */
export function* checkActions(
  actions: Action[],
  facts: SwitchFacts,
  words: Vocabulary,
  inConntrack = false,
): Generator<Finding> {
  for (const action of actions) {
    yield* checkAction(action, facts, words);
    yield* checkWrite(action, inConntrack, facts, words);
    if ('actions' in action) yield* checkActions(action.actions, facts, words, action.type === 'conntrack');
  }
}
