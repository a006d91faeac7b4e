import { UnsupportedError } from '../errors.ts';
import type { Action, Instruction } from '../model/actions.ts';
import type { Version } from '../model/constants.ts';
import { checkList, type Layout, pad, rest, struct, u8, u32, u64 } from '../wire/layout.ts';
import type { Reader } from '../wire/reader.ts';
import { variants } from '../wire/variants.ts';
import type { Writer } from '../wire/writer.ts';
import { readActions, writeActions } from './actions.ts';

const withActions: Layout<{ actions: Action[] }> = {
  read(reader, version) {
    reader.skip(4);
    return { actions: readActions(reader, version) };
  },
  write(writer, { actions }, version) {
    writer.u32(0);
    writeActions(writer, actions, version);
  },
};

export const instruction: Layout<Instruction> = variants<Instruction>(
  'instruction',
  {
    gotoTable: [1, struct({ tableId: u8, _: pad(3) })],
    writeMetadata: [2, struct({ _: pad(4), metadata: u64, mask: u64 })],
    writeActions: [3, withActions],
    applyActions: [4, withActions],
    clearActions: [5, struct({ _: pad(4) })],
    meter: [6, struct({ meterId: u32 })],
    experimenter: [0xffff, struct({ experimenter: u32, data: rest })],
  },
  { unknown: struct({ data: rest }), padding: 'counted' },
);

/** Reads up to the reader's end. */
export function readInstructions(reader: Reader, version: Version): Instruction[] {
  if (version === 1) return reader.remaining > 0 ? [{ type: 'applyActions', actions: readActions(reader, 1) }] : [];
  const instructions: Instruction[] = [];
  while (reader.offset < reader.end) instructions.push(instruction.read(reader, version));
  return instructions;
}

/** The one action list that 1.0 has in place of instructions. */
export function soleActionList(instructions: Instruction[]): Action[] {
  for (const { type } of instructions) {
    if (type !== 'applyActions') throw new UnsupportedError(1, `the instruction ${type}`);
  }
  if (instructions.length > 1) throw new UnsupportedError(1, 'more than one applyActions');
  return instructions[0]?.type === 'applyActions' ? instructions[0].actions : [];
}

export function writeInstructions(writer: Writer, instructions: Instruction[], version: Version): void {
  checkList(instructions, 'instructions');
  if (version === 1) writeActions(writer, soleActionList(instructions), 1);
  else for (const entry of instructions) instruction.write(writer, entry, version, 'instructions');
}

/** The order in which a switch runs instructions, whatever the order in which they were written. */
const INSTRUCTION_ORDER: readonly Instruction['type'][] = [
  'meter',
  'applyActions',
  'clearActions',
  'writeActions',
  'writeMetadata',
  'gotoTable',
  'experimenter',
  'unknown',
];

export function inExecutionOrder(instructions: Instruction[]): Instruction[] {
  if (instructions.length < 2) return instructions;
  return instructions.toSorted((a, b) => INSTRUCTION_ORDER.indexOf(a.type) - INSTRUCTION_ORDER.indexOf(b.type));
}
