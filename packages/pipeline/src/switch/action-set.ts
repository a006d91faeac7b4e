import type { Action, ActionType } from '@weir/openflow';

/** Of each of these an action set runs the one that was written last, in this order. */
const ONE_EACH: ActionType[] = [
  ...(['copyTtlIn', 'popVlan', 'popPbb', 'popMpls', 'decap', 'encap', 'pushMpls', 'pushPbb', 'pushVlan'] as const),
  ...(['copyTtlOut', 'decNwTtl', 'decMplsTtl', 'decNshTtl'] as const),
];

/** Of these it runs only the first type that it holds. Without any, it does nothing. */
const FINAL: ActionType[] = ['group', 'output', 'resubmit', 'ctClear', 'conntrack'];

const WRITES_A_FIELD = /^(set|reg(Load|Move))/;

/** The list that an action set or a group's bucket runs, given its actions in the order in which they were written. */
export function actionSetOrder(written: readonly Action[]): readonly Action[] {
  if (written.length === 0) return written;
  const last = (type: ActionType): Action[] => written.filter((action) => action.type === type).slice(-1);
  const final = FINAL.find((type) => written.some((action) => action.type === type));
  if (!final) return [];
  if (written.length === 1) return written;
  return [...ONE_EACH.flatMap(last), ...written.filter(({ type }) => WRITES_A_FIELD.test(type)), ...last(final)];
}
