import type { PacketState } from '../packet/state.ts';
import type { ConnectionTracker } from './conntrack.ts';
import { isGivenUp, type PipelineEvent } from './events.ts';
import { MAX_JUMPS, runTables } from './execution.ts';
import type { Switch } from './switch.ts';

/** How many combinations of choices are followed for one packet on one switch. */
const MAX_ALTERNATIVES = 256;
/** How many steps one packet is followed for, with all its copies and branches, in one switch or in all. */
export const MAX_STEPS = 100_000;

/** Runs the tables once for each combination of the choices that the packet meets. */
export function alternatives(
  device: Switch,
  packet: PacketState,
  tracker: () => ConnectionTracker,
): { runs: PipelineEvent[][]; steps: number; isComplete: boolean } {
  const runs: PipelineEvent[][] = [];
  // The choices of the run before, which count up like the digits of a number.
  const digits: { taken: number; of: number }[] = [];
  let steps = 0;
  do {
    let position = 0;
    const choose = (of: number): number => {
      digits[position] ??= { taken: 0, of };
      return Math.min(digits[position++].taken, of - 1);
    };
    const run = runTables(device, packet, { choose, tracker });
    runs.push(run);
    // A run that the switch gives up keeps only the first of its events.
    steps += isGivenUp(run[run.length - 1]) ? MAX_JUMPS : run.length;
    while (digits.length > 0 && ++digits[digits.length - 1].taken === digits[digits.length - 1].of) digits.pop();
  } while (digits.length > 0 && runs.length < MAX_ALTERNATIVES && steps < MAX_STEPS);
  return { runs, steps, isComplete: digits.length === 0 };
}
