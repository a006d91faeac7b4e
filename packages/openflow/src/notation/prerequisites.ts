import { inExecutionOrder } from '../actions/instructions.ts';
import { lackOfAction, noteHeaders } from '../actions/prerequisites.ts';
import { describeLack, knownHeaders, lackOfField } from '../match/prerequisites.ts';
import type { Action } from '../model/actions.ts';
import type { Version } from '../model/constants.ts';
import type { Flow } from '../model/entries.ts';
import type { Prerequisite } from '../model/field-rows.ts';
import { FIELDS, type FieldName } from '../model/fields.ts';
import { TRAITS } from '../model/versions.ts';
import { formatActions } from './format.ts';

export interface MissingPrerequisite {
  needs: Prerequisite;
  /** The field that has the need: one of the match, or one that `action` reads or writes. */
  field?: FieldName;
  /** Absent for a field of the match. */
  action?: Action;
  /** In notation, such as `nw_dst needs ip in the match`. */
  message: string;
}

/** The fields and actions of a flow that its match does not justify, by the rules of Open vSwitch. */
export function missingPrerequisites(
  { match, instructions }: Pick<Flow, 'match' | 'instructions'>,
  version: Version = 4,
): MissingPrerequisite[] {
  const known = knownHeaders(match);
  const missing: MissingPrerequisite[] = [];
  for (const { field } of match) {
    // A fixed match can have a VLAN priority without an id.
    if (field === 'unknown' || (field === 'vlanPcp' && !TRAITS[version].oxm)) continue;
    const needs = lackOfField(field, known);
    if (needs !== undefined) missing.push({ needs, field, message: describeLack(FIELDS[field].text, needs, known) });
  }
  const visit = (action: Action): void => {
    const lack = lackOfAction(action, known, version);
    if (lack) missing.push({ ...lack, action, message: describeLack(formatActions([action]), lack.needs, known) });
    else if ('actions' in action) action.actions.forEach(visit);
    noteHeaders(action, known);
  };
  for (const instruction of inExecutionOrder(instructions))
    if ('actions' in instruction) instruction.actions.forEach(visit);
  return missing;
}
