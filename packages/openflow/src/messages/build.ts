import { maxLengthOf } from '../actions/standard.ts';
import { EncodeError } from '../errors.ts';
import { isPlainObject, match } from '../match/build.ts';
import type { Action, Instruction } from '../model/actions.ts';
import { DEFAULT_PRIORITY, GROUP, NO_BUFFER, PORT, TABLE } from '../model/constants.ts';
import type { Flow } from '../model/entries.ts';
import { FIELDS, type FieldName } from '../model/fields.ts';
import type { Match, MatchSpec, ValueOf } from '../model/match.ts';
import type { FlowCommand, FlowMod } from '../model/messages.ts';
import type { FlowFilter } from '../model/multipart.ts';
import { warnOnce } from '../warnings.ts';

/** Any part of a flow, a flow-mod or a filter, with two shorthands. */
export type FlowSpec<Whole = Flow> = Partial<Omit<Whole, 'match'>> & {
  /** A match, or the fields to build one from. */
  match?: Match | MatchSpec;
  /** Short for an `applyActions` instruction. */
  actions?: Action[];
};

const FLOW_KEYS = ['tableId', 'priority', 'cookie', 'idleTimeout', 'hardTimeout', 'flags', 'match', 'actions'];
const MEANINGFUL_KEYS = [...FLOW_KEYS, 'instructions', 'cookieMask', 'bufferId', 'outPort', 'outGroup', 'strict'];

/** A flow may also come from statistics or a decoded message, with all that those hold. */
const KNOWN_KEYS = new Set([
  ...MEANINGFUL_KEYS,
  ...['durationSec', 'durationNsec', 'packetCount', 'byteCount', 'wildcards', 'ignored'],
  ...['type', 'version', 'xid', 'command', 'reason', 'kind', 'more'],
]);

/** A key that is ignored would leave a drop, a wider match or a permanent flow, so each is refused by name. */
function checkKeys(fields: object): void {
  let isEmpty = true;
  for (const key in fields) {
    if (!KNOWN_KEYS.has(key)) throw new EncodeError(key, `is not part of a flow; ${remedyFor(key)}`);
    isEmpty = false;
  }
  if (isEmpty && !isPlainObject(fields)) throw new EncodeError('a flow', `must be a plain object, not ${fields}`);
}

function remedyFor(key: string): string {
  const folded = key.toLowerCase().replace(/[-_]/g, '');
  if (Object.keys(FIELDS).some((name) => name.toLowerCase() === folded)) return 'a match field goes inside match';
  const meant = MEANINGFUL_KEYS.find((name) => folded.length > 3 && name.toLowerCase().startsWith(folded));
  return meant === undefined ? `the keys are ${MEANINGFUL_KEYS.join(', ')}` : `did you mean ${meant}?`;
}

function matchOf(fields: FlowSpec<object>): Match {
  const given = fields.match;
  if (Array.isArray(given)) return given;
  if (given !== undefined && given !== null) return match(given);
  if ('match' in fields) warnOnce(`the match of a flow is ${given}, so it takes every packet`);
  return [];
}

function instructionsOf(fields: FlowSpec): Instruction[] {
  const { actions, instructions } = fields;
  if (actions === undefined && !('actions' in fields)) {
    if (instructions !== undefined && instructions !== null) return instructions;
    if ('instructions' in fields) warnOnce(`the instructions of a flow are ${instructions}, so it drops`);
    return [];
  }
  if (!Array.isArray(actions)) throw new EncodeError('actions', `must be an array, not ${actions}; [] drops`);
  const applied: Instruction[] = actions.length > 0 ? [{ type: 'applyActions', actions }] : [];
  if (instructions === undefined) return applied;
  if (instructions.some(({ type }) => type === 'applyActions')) {
    throw new EncodeError('actions', 'cannot be given beside an applyActions instruction');
  }
  // Instructions run in a fixed order, in which only a meter comes before the applied actions.
  const meters = instructions.filter(({ type }) => type === 'meter');
  return [...meters, ...applied, ...instructions.filter(({ type }) => type !== 'meter')];
}

export function flow(fields: FlowSpec = {}): Flow {
  const { tableId, priority, cookie, idleTimeout, hardTimeout, flags, match, instructions } = flowMod('add', fields);
  return { tableId, priority, cookie, idleTimeout, hardTimeout, flags, match, instructions };
}

export function flowMod(command: FlowCommand, fields: FlowSpec<FlowMod> = {}): FlowMod {
  checkKeys(fields);
  return {
    type: 'flowMod',
    cookie: fields.cookie ?? 0n,
    cookieMask: fields.cookieMask ?? 0n,
    tableId: fields.tableId ?? 0,
    command,
    idleTimeout: fields.idleTimeout ?? 0,
    hardTimeout: fields.hardTimeout ?? 0,
    priority: fields.priority ?? DEFAULT_PRIORITY,
    bufferId: fields.bufferId ?? NO_BUFFER,
    outPort: fields.outPort ?? PORT.ANY,
    outGroup: fields.outGroup ?? GROUP.ANY,
    flags: fields.flags ?? 0,
    match: matchOf(fields),
    instructions: instructionsOf(fields),
  };
}

/** Selects every flow, unless `fields` narrows it. */
export function flowFilter(fields: Omit<FlowSpec<FlowFilter>, 'actions'> = {}): FlowFilter {
  checkKeys(fields);
  return {
    tableId: fields.tableId ?? TABLE.ALL,
    outPort: fields.outPort ?? PORT.ANY,
    outGroup: fields.outGroup ?? GROUP.ANY,
    cookie: fields.cookie ?? 0n,
    cookieMask: fields.cookieMask ?? 0n,
    match: matchOf(fields),
  };
}

/** The action that sets a header field, such as `setField('ethDst', '02:00:00:00:00:01')`. */
export function setField<Name extends FieldName>(field: Name, value: ValueOf<Name>): Action {
  return { type: 'setField', field, value };
}

export function output(port: number, maxLength?: number): Action {
  return { type: 'output', port, maxLength: maxLengthOf({ port, maxLength }) };
}

export function applyActions(...actions: Action[]): Instruction {
  return { type: 'applyActions', actions };
}
