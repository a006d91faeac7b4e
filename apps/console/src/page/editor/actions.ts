import { type Data, readList, writeList } from './document.ts';
import type { ActionChoice } from './vocabulary.ts';

const INSTRUCTIONS = 'instructions/instruction';
const APPLY = 'apply-actions';
const ACTIONS = `${APPLY}/action`;

/** The flow's instructions as one list, in which the applied actions stand in place of their instruction. */
export function actionsOf(flow: Data): Data[] {
  return readList(flow, INSTRUCTIONS).flatMap((entry) => (APPLY in entry ? readList(entry, ACTIONS) : [entry]));
}

export function addAction(flow: Data, choice: ActionChoice): Data {
  const entry: Data = { order: 0, [choice.member]: { ...choice.fixed } };
  const instructions = readList(flow, INSTRUCTIONS);
  if (choice.instruction) instructions.push(entry);
  else {
    const apply = instructions.find((instruction) => APPLY in instruction) ?? { order: 0 };
    if (!instructions.includes(apply)) instructions.unshift(apply);
    writeList(apply, ACTIONS, [...readList(apply, ACTIONS), entry]);
  }
  writeList(flow, INSTRUCTIONS, instructions);
  return entry;
}

export function removeAction(flow: Data, entry: Data): void {
  const kept = readList(flow, INSTRUCTIONS).filter((instruction) => {
    if (!(APPLY in instruction)) return instruction !== entry;
    const actions = readList(instruction, ACTIONS).filter((action) => action !== entry);
    writeList(instruction, ACTIONS, actions);
    return actions.length > 0;
  });
  writeList(flow, INSTRUCTIONS, kept);
}
