import { type Action, GROUP, type Group, type Instruction, METER } from '@weir/openflow';

/** Names a group or meter, such as `group 7`. It is both a map key and what messages say. */
export type Reference = `${'group' | 'meter'} ${number}`;

export const NO_REFERENCES: readonly Reference[] = Object.freeze([]);

export function referenceKind(reference: Reference): 'group' | 'meter' {
  return reference.startsWith('group') ? 'group' : 'meter';
}

export function referenceId(reference: string): number {
  return Number(reference.slice(reference.indexOf(' ') + 1));
}

export function flowReferences(instructions: Instruction[]): readonly Reference[] {
  const found: Reference[] = [];
  for (const instruction of instructions) {
    // The meters above METER.MAX are built into the switch.
    if (instruction.type === 'meter' && instruction.meterId <= METER.MAX) found.push(`meter ${instruction.meterId}`);
    else if ('actions' in instruction) collect(instruction.actions, found);
  }
  return distinct(found);
}

export function groupReferences(group: Group): readonly Reference[] {
  const found: Reference[] = [];
  for (const { actions, watchGroup } of group.buckets) {
    collect(actions, found);
    if (watchGroup <= GROUP.MAX && group.groupType === 'fastFailover') found.push(`group ${watchGroup}`);
  }
  return distinct(found);
}

function collect(actions: Action[], found: Reference[]): void {
  for (const action of actions) if (action.type === 'group') found.push(`group ${action.groupId}`);
}

function distinct(found: Reference[]): readonly Reference[] {
  return found.length === 0 ? NO_REFERENCES : [...new Set(found)];
}
