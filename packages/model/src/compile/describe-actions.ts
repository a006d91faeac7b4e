import {
  type Action,
  EncodeError,
  formatActions,
  formatInstructions,
  type Instruction,
  instructionsKey,
  type MatchField,
  PORT,
  TRAITS,
  toOpaque,
  UnsupportedError,
  type Version,
  WHOLE_PACKET,
} from '@weir/openflow';
import { UNMODELLED } from '../definitions/vocabulary.ts';
import type { Data } from '../schema/data.ts';
import { ACTION_ROWS } from './action-rows.ts';
import { compileActions } from './actions.ts';
import { describeMatch } from './describe-match.ts';
import { describeNiciraAction } from './describe-nicira.ts';
import { CompileError } from './error.ts';
import { numbered } from './lists.ts';
import { portName } from './ports.ts';

const ROWS = new Map(ACTION_ROWS.map((row) => [row.type, row]));

export function describeActions(actions: Action[], version: Version): Data[] | undefined {
  return numbered(
    'order',
    actions.map((action) => describeStandard(action, version) ?? describeExtension(action, version)),
  );
}

/** The first of these that gives the action back: OpenDaylight's model, notation, and the action's bytes. */
function describeExtension(action: Action, version: Version): Data {
  const text = formatActions([action]);
  const setsPart = action.type === 'regLoad2' ? describeSetField(action) : undefined;
  const forms = [describeNiciraAction(action), setsPart, { [UNMODELLED]: text }];
  const exact = forms.find((form) => form !== undefined && compilesTo(form, action, text, version));
  // An action that has no bytes stays text, so that its entry's status can say why it cannot be sent.
  return exact ?? { [UNMODELLED]: ifSendable(() => formatActions([toOpaque(action, version)])) ?? text };
}

/** The keys are equal for a load and a set-field, but a switch lists each as it was sent, so the text counts too. */
function compilesTo(form: Data, action: Action, text: string, version: Version): boolean | undefined {
  const keyOf = (actions: Action[]): string => instructionsKey([{ type: 'applyActions', actions }], version);
  return ifSendable(() => {
    const compiled = compileActions([form], { version, match: [] });
    return formatActions(compiled) === text && keyOf(compiled) === keyOf([action]);
  });
}

function ifSendable<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof CompileError || error instanceof EncodeError || error instanceof UnsupportedError)
      return undefined;
    throw error;
  }
}

function describeStandard(action: Action, version: Version): Data | undefined {
  switch (action.type) {
    case 'output': {
      const maxLength = action.maxLength ?? (action.port === PORT.CONTROLLER ? WHOLE_PACKET : 0);
      return { 'output-action': { 'output-node-connector': portName(action.port, version), 'max-length': maxLength } };
    }
    case 'setField':
      if (action.mask !== undefined) return undefined;
      return (!TRAITS[version].oxm && describeLegacySet(action)) || describeSetField(action);
    case 'setVlanVid':
      return { 'set-vlan-id-action': { 'vlan-id': action.vlanId } };
    case 'setVlanPcp':
      return { 'set-vlan-pcp-action': { 'vlan-pcp': action.pcp } };
    case 'setNwTos':
      return { 'set-nw-tos-action': { tos: action.tos } };
    case 'setTpSrc':
      return { 'set-tp-src-action': { port: action.port } };
    case 'setTpDst':
      return { 'set-tp-dst-action': { port: action.port } };
  }
  const row = ROWS.get(action.type);
  if (!row || 'controllerIds' in action || ('nicira' in action && !TRAITS[version].oxm)) return undefined;
  const { name, leaf, property } = row;
  return { [name]: leaf && property ? { [leaf]: (action as unknown as Data)[property] } : {} };
}

function describeSetField(field: MatchField): Data | undefined {
  const content = describeMatch([field], 4);
  return UNMODELLED in content ? undefined : { 'set-field': content };
}

function describeLegacySet({ field, value }: MatchField): Data | undefined {
  const side = field.slice(-3).toLowerCase();
  if (field === 'ethSrc' || field === 'ethDst') return { [`set-dl-${side}-action`]: { address: value as string } };
  if (field === 'ipv4Src' || field === 'ipv4Dst')
    return { [`set-nw-${side}-action`]: { 'ipv4-address': `${value}/32` } };
  return undefined;
}

export function describeInstructions(instructions: Instruction[], version: Version): Data | undefined {
  const instruction = numbered(
    'order',
    instructions.map((each) => describeInstruction(each, version)),
  );
  return instruction && { instruction };
}

function describeInstruction(instruction: Instruction, version: Version): Data {
  switch (instruction.type) {
    case 'applyActions':
      return { 'apply-actions': { action: describeActions(instruction.actions, version) } };
    case 'writeActions':
      return { 'write-actions': { action: describeActions(instruction.actions, version) } };
    case 'clearActions':
      return { 'clear-actions': {} };
    case 'gotoTable':
      return { 'go-to-table': { table_id: instruction.tableId } };
    case 'writeMetadata':
      return { 'write-metadata': { metadata: `${instruction.metadata}`, 'metadata-mask': `${instruction.mask}` } };
    case 'meter':
      return { meter: { 'meter-id': instruction.meterId } };
    default:
      return { [UNMODELLED]: formatInstructions([instruction]) };
  }
}
