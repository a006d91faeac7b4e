import type { PacketState } from '../packet/state.ts';
import type { ConnectionTracker } from './conntrack.ts';
import type { PipelineEvent } from './events.ts';
import { runTables } from './execution.ts';
import type { Switch } from './switch.ts';

/** How many combinations of choices are followed for one packet on one switch. */
export const MAX_ALTERNATIVES = 256;

/** Runs the tables once for each combination of the choices that the packet meets. */
export function alternatives(
  device: Switch,
  packet: PacketState,
  tracker: () => ConnectionTracker,
): { runs: PipelineEvent[][]; isComplete: boolean } {
  const runs: PipelineEvent[][] = [];
  // The choices of the run before, which count up like the digits of a number.
  const digits: { taken: number; of: number }[] = [];
  do {
    let position = 0;
    const choose = (of: number): number => {
      digits[position] ??= { taken: 0, of };
      return Math.min(digits[position++].taken, of - 1);
    };
    runs.push(runTables(device, packet, { choose, tracker }));
    while (digits.length > 0 && ++digits[digits.length - 1].taken === digits[digits.length - 1].of) digits.pop();
  } while (digits.length > 0 && runs.length < MAX_ALTERNATIVES);
  return { runs, isComplete: digits.length === 0 };
}
