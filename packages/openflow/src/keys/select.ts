import { normalizeMatch } from '../match/normalize.ts';
import { fieldToBigInt, ones } from '../match/values.ts';
import type { Action } from '../model/actions.ts';
import { GROUP, PORT, TABLE, type Version } from '../model/constants.ts';
import type { Flow } from '../model/entries.ts';
import { FIELDS } from '../model/fields.ts';
import type { KnownField, MatchField } from '../model/match.ts';
import type { FlowFilter } from '../model/multipart.ts';
import { flowKey } from './keys.ts';

function maskOf({ field, mask }: KnownField): bigint {
  return mask === undefined ? ones(FIELDS[field].bits) : fieldToBigInt(field, mask);
}

/** Whether every packet that meets `narrow` also meets `wide`. */
function implies(narrow: MatchField, wide: MatchField): boolean {
  if (narrow.field !== wide.field) return false;
  if (narrow.field === 'unknown' || wide.field === 'unknown') {
    const [first, second] = [narrow, wide].map((entry) => flowKey({ tableId: 0, priority: 0, match: [entry] }, 4));
    return first === second;
  }
  const mask = maskOf(wide);
  const difference = fieldToBigInt(narrow.field, narrow.value) ^ fieldToBigInt(wide.field, wide.value);
  return (maskOf(narrow) & mask) === mask && (difference & mask) === 0n;
}

function outputsTo(action: Action, port: number): boolean {
  if (action.type === 'controller') return port === PORT.CONTROLLER;
  if (action.type === 'bundle') return action.members.includes(port);
  return (
    (action.type === 'output' || action.type === 'enqueue' || action.type === 'outputTrunc') && action.port === port
  );
}

function hasAction(holders: (Action | Flow['instructions'][number])[], test: (action: Action) => boolean): boolean {
  return holders.some(
    (holder) => 'actions' in holder && (holder.actions.some(test) || hasAction(holder.actions, test)),
  );
}

/**
 * Whether a switch would delete this flow for this filter: one whose match is at least as narrow or, if `strict`, one
 * with the same match and priority.
 */
export function selectsFlow(
  filter: FlowFilter & Pick<Flow, 'priority'>,
  flow: Flow,
  { strict = false, version = 4 }: { strict?: boolean; version?: Version } = {},
): boolean {
  const { tableId, cookie, cookieMask, outPort, outGroup } = filter;
  if ((tableId !== TABLE.ALL && tableId !== flow.tableId) || (cookie ^ flow.cookie) & cookieMask) return false;
  if (outPort !== PORT.ANY && !hasAction(flow.instructions, (action) => outputsTo(action, outPort))) return false;
  const usesGroup = (action: Action): boolean => action.type === 'group' && action.groupId === outGroup;
  if (outGroup !== GROUP.ANY && !hasAction(flow.instructions, usesGroup)) return false;
  const [wanted, held] = [filter, flow].map(({ match }) => normalizeMatch(match, version));
  if (strict && (filter.priority !== flow.priority || wanted.length !== held.length)) return false;
  return wanted.every((wide) => held.some((own) => implies(own, wide) && (!strict || implies(wide, own))));
}
