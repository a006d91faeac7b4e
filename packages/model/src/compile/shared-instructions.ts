import type { Instruction, Version } from '@weir/openflow';
import type { Data } from '../schema/data.ts';
import { compileFlow } from './flow.ts';

/** For each version. When it is full it starts again. */
const MAX_REMEMBERED = 4096;
const MAX_TEXT_LENGTH = 2048;

/** These actions compile differently with different matches. */
const DEPENDS_ON_MATCH = /"(?:set-tp-|set-vlan-id-|push-vlan-)/;

const remembered: Record<Version, Map<string, Instruction[] | null>> = { 1: new Map(), 4: new Map() };

/**
 * The compiled form of `"instructions":{...}}`, the end of a flow's document, unless it depends on the rest. Flows
 * outnumber their distinct instructions by far, so each text is compiled once, and its flows share the result.
 */
export function sharedInstructions(text: string, version: Version): Instruction[] | undefined {
  if (text.length > MAX_TEXT_LENGTH || !text.endsWith(']}}')) return undefined;
  const known = remembered[version];
  let instructions = known.get(text);
  if (instructions === undefined) {
    const { instructions: only, ...others } = JSON.parse(`{${text}`) as Data;
    const standsAlone = Object.keys(others).length === 0 && !DEPENDS_ON_MATCH.test(text);
    instructions = standsAlone ? compileFlow({ instructions: only }, 0, version)[0].instructions : null;
    if (known.size === MAX_REMEMBERED) known.clear();
    known.set(text, instructions);
  }
  return instructions ?? undefined;
}
