import { type Action, type Flow, type Instruction, matchValue, TRAITS, type Version, VLAN } from '@weir/openflow';
import { type Pattern, patternOf } from './pattern.ts';

export type Conjunction = Extract<Action, { type: 'conjunction' }>;

/** A flow, prepared for lookups. */
export interface Rule {
  id: string;
  flow: Flow;
  pattern: Pattern;
  /** The priority by which the switch ranks it. */
  rank: number;
  /** Set for a flow that is only a part of conjunctive matches. */
  conjunctions: Conjunction[] | undefined;
  /** Whether it matches on a field that the codec does not know. */
  opaque: boolean;
}

const ABOVE_ALL = 0x10000;
const FIXED_MATCH_FIELDS = 12;

/** OpenFlow 1.0 ranks a flow without wildcards above all others. An untagged frame has no VLAN priority to match. */
function isExact({ match }: Flow): boolean {
  const expected = FIXED_MATCH_FIELDS - Number(matchValue(match, 'vlanVid') === VLAN.NONE);
  return match.length >= expected && match.every(({ mask }) => mask === undefined);
}

export function actionsIn(instructions: Instruction[]): Action[] {
  return instructions.flatMap((instruction) => ('actions' in instruction ? instruction.actions : []));
}

export function ruleOf(id: string, flow: Flow, version: Version): Rule {
  let conjunctions: Conjunction[] | undefined;
  for (const instruction of flow.instructions) {
    for (const action of instruction.type === 'applyActions' ? instruction.actions : []) {
      if (action.type === 'conjunction') conjunctions = [...(conjunctions ?? []), action];
    }
  }
  return {
    id,
    flow,
    pattern: patternOf(flow.match),
    rank: !TRAITS[version].oxm && isExact(flow) ? ABOVE_ALL : flow.priority,
    conjunctions,
    opaque: flow.match.some(({ field }) => field === 'unknown'),
  };
}

/** The actions, each followed by those that it holds. */
export function withNested(actions: Action[]): Action[] {
  if (!actions.some((action) => 'actions' in action)) return actions;
  return actions.flatMap((action) => ('actions' in action ? [action, ...withNested(action.actions)] : action));
}
