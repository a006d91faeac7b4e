import {
  ALL_ONES_64,
  DEFAULT_PRIORITY,
  type Flow,
  type Instruction,
  type KnownField,
  matchValue,
  parseInstructions,
  sortMatch,
  TRAITS,
  UnsupportedError,
  type Version,
  VLAN,
} from '@weir/openflow';
import { FLOW_FLAGS, UNMODELLED } from '../definitions/vocabulary.ts';
import { bitsToText, type Data, textToBits } from '../schema/data.ts';
import { type ActionContext, compileActions } from './actions.ts';
import { describeInstructions } from './describe-actions.ts';
import { describeMatch } from './describe-match.ts';
import { required } from './error.ts';
import { chosenMember, listIn, sortedBy } from './lists.ts';
import { compileMatch } from './match.ts';
import { readUnmodelled } from './unmodelled.ts';

const UNTAGGED: KnownField = { field: 'vlanVid', value: VLAN.NONE };
const ANY_TAG: KnownField = { field: 'vlanVid', value: VLAN.PRESENT, mask: VLAN.PRESENT };

/** What a switch has to hold for one flow of the model: one flow, or two where a VLAN id is set on any frame. */
export function compileFlow(data: Data, tableId: number, version: Version): Flow[] {
  const match = compileMatch(data.match, version);
  const entries = sortedBy('order', listIn(data.instructions, 'instruction'));
  if (!TRAITS[version].pipeline) checkLegacyInstructions(entries);
  if (!TRAITS[version].pushVlan || !hasAction(entries, 'set-vlan-id-action')) {
    return [toFlow(data, tableId, entries, { version, match, needsTag: false })];
  }
  const matches = match.some(({ field }) => field.startsWith('vlan'))
    ? [match]
    : [UNTAGGED, ANY_TAG].map((vlan) => sortMatch([...match, vlan]) as KnownField[]);
  return matches.map((each) => {
    const needsTag = matchValue(each, 'vlanVid') === VLAN.NONE && !hasAction(entries, 'push-vlan-action');
    return toFlow(data, tableId, entries, { version, match: each, needsTag });
  });
}

function toFlow(data: Data, tableId: number, entries: Data[], context: ActionContext): Flow {
  const instructions: Instruction[] = [];
  for (const entry of entries) {
    const name = chosenMember(entry);
    if (name === UNMODELLED) instructions.push(...readUnmodelled(parseInstructions, entry[name] as string, context));
    // OpenDaylight skips an instruction that has only its order.
    else if (name !== undefined) instructions.push(compileInstruction(name, entry[name] as Data, context));
  }
  return {
    tableId,
    priority: (data.priority as number | undefined) ?? DEFAULT_PRIORITY,
    cookie: data.cookie === undefined ? 0n : BigInt(data.cookie as string),
    idleTimeout: (data['idle-timeout'] as number | undefined) ?? 0,
    hardTimeout: (data['hard-timeout'] as number | undefined) ?? 0,
    flags: textToBits(data.flags as string | undefined, FLOW_FLAGS) & TRAITS[context.version].flowFlags,
    match: context.match,
    instructions,
  };
}

function hasAction(instructions: Data[], name: string): boolean {
  for (const instruction of instructions) {
    const actions = listIn(instruction['apply-actions'] ?? instruction['write-actions'], 'action');
    if (actions !== undefined) for (const action of actions as Data[]) if (name in action) return true;
  }
  return false;
}

function checkLegacyInstructions(entries: Data[]): void {
  const names = entries.map(chosenMember).filter((name) => name !== undefined);
  const other = names.find((name) => name !== 'apply-actions' && name !== UNMODELLED);
  if (other) throw new UnsupportedError(1, `the instruction ${other}`);
  if (names.length > 1) throw new UnsupportedError(1, 'more than one apply-actions instruction');
}

function compileInstruction(name: string, data: Data, context: ActionContext): Instruction {
  switch (name) {
    case 'apply-actions':
      return { type: 'applyActions', actions: compileActions(data.action, context) };
    case 'write-actions':
      return { type: 'writeActions', actions: compileActions(data.action, context) };
    case 'clear-actions':
      // The model lets it list actions, and clients do, but it always clears them all.
      return { type: 'clearActions' };
    case 'go-to-table':
      return { type: 'gotoTable', tableId: required(data, 'table_id', name) };
    case 'write-metadata': {
      const mask = BigInt((data['metadata-mask'] as string | undefined) ?? ALL_ONES_64);
      return { type: 'writeMetadata', metadata: BigInt(required<string>(data, 'metadata', name)), mask };
    }
    case 'meter':
      return { type: 'meter', meterId: required(data, 'meter-id', 'the instruction meter') };
    default:
      throw new UnsupportedError(context.version, name);
  }
}

/** A flow as the operational tree shows it, without id and statistics. */
export function describeFlow(flow: Flow, version: Version, node?: string): Data {
  return {
    table_id: flow.tableId,
    priority: flow.priority,
    'idle-timeout': flow.idleTimeout,
    'hard-timeout': flow.hardTimeout,
    cookie: flow.cookie.toString(),
    cookie_mask: '0',
    flags: bitsToText(flow.flags, FLOW_FLAGS),
    match: describeMatch(flow.match, version, node),
    instructions: describeInstructions(flow.instructions, version),
  };
}
