import {
  ALL_ONES_64,
  DEFAULT_PRIORITY,
  type Flow,
  type Instruction,
  type KnownField,
  sortMatch,
  TRAITS,
  UnsupportedError,
  type Version,
  VLAN,
} from '@weir/openflow';
import { FLOW_FLAGS } from '../definitions/vocabulary.ts';
import { bitsToText, type Data, textToBits } from '../schema/data.ts';
import { type ActionContext, compileActions } from './actions.ts';
import { describeInstructions } from './describe-actions.ts';
import { describeMatch } from './describe-match.ts';
import { CompileError, required } from './error.ts';
import { chosenMember, listIn, sortedBy } from './lists.ts';
import { compileMatch } from './match.ts';

/** What a switch has to hold for one flow of the model: one flow, or two where a VLAN id is set on any frame. */
export function compileFlow(data: Data, tableId: number, version: Version): Flow[] {
  const match = compileMatch(data.match, version);
  const entries = sortedBy('order', listIn(data.instructions, 'instruction'));
  if (!TRAITS[version].pipeline) checkLegacyInstructions(entries);
  const flags = textToBits(data.flags as string | undefined, FLOW_FLAGS);
  const flowFor = (context: ActionContext): Flow => ({
    tableId,
    priority: (data.priority as number | undefined) ?? DEFAULT_PRIORITY,
    cookie: data.cookie === undefined ? 0n : BigInt(data.cookie as string),
    idleTimeout: (data['idle-timeout'] as number | undefined) ?? 0,
    hardTimeout: (data['hard-timeout'] as number | undefined) ?? 0,
    flags: flags & TRAITS[version].flowFlags,
    match: context.match,
    instructions: entries.map((entry) => compileInstruction(entry, context)),
  });

  if (!TRAITS[version].pushVlan || !entries.some(setsVlanId) || match.some(({ field }) => field.startsWith('vlan'))) {
    const untagged = match.some(({ field, value }) => field === 'vlanVid' && value === VLAN.NONE);
    return [flowFor({ version, match, needsTag: untagged && !entries.some(pushesVlan) })];
  }
  const withVlan = (vlan: KnownField): KnownField[] => sortMatch([...match, vlan]) as KnownField[];
  return [
    flowFor({ version, match: withVlan({ field: 'vlanVid', value: VLAN.NONE }), needsTag: !entries.some(pushesVlan) }),
    flowFor({ version, match: withVlan({ field: 'vlanVid', value: VLAN.PRESENT, mask: VLAN.PRESENT }) }),
  ];
}

function hasAction(name: string): (instruction: Data) => boolean {
  return (instruction) => {
    const actions = listIn(instruction['apply-actions'] ?? instruction['write-actions'], 'action') as
      | Data[]
      | undefined;
    return actions?.some((action) => name in action) ?? false;
  };
}

const setsVlanId = hasAction('set-vlan-id-action');
const pushesVlan = hasAction('push-vlan-action');

function checkLegacyInstructions(entries: Data[]): void {
  const other = entries.map(chosenMember).find((name) => name && name !== 'apply-actions');
  if (other) throw new UnsupportedError(1, `the instruction ${other}`);
  if (entries.length > 1) throw new UnsupportedError(1, 'more than one apply-actions instruction');
}

function compileInstruction(entry: Data, context: ActionContext): Instruction {
  const name = chosenMember(entry);
  if (!name) throw new CompileError(`the instruction with order ${entry.order} is empty`);
  const data = entry[name] as Data;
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
      return { type: 'writeMetadata', metadata: BigInt(required<string>(data, 'metadata', name)) & mask, mask };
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
