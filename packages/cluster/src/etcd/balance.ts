import { isDevice } from '../cluster.ts';
import { addLoad, type Election } from './roster.ts';

export interface Move {
  device: string;
  from: string;
  to: string;
}

/** The candidate that owns the fewest devices. Ties go the same way on every member. */
export function leastLoaded(candidates: Iterable<string>, loads: Map<string, number>): string | undefined {
  let best: string | undefined;
  for (const lease of candidates) {
    const order = best === undefined ? -1 : (loads.get(lease) ?? 0) - (loads.get(best) ?? 0);
    if (order < 0 || (order === 0 && lease < (best as string))) best = lease;
  }
  return best;
}

/**
 * Moves that even out the whole cluster. Each member works them all out and makes only its own, so that two of them do
 * not overfill a third. A device moves only to a member with at least two fewer, so no move invites a move back.
 * `isSteady` tells from when a candidate appeared whether it may be given a device.
 */
export function planMoves(devices: Map<string, Election>, isSteady: (since: number) => boolean): Move[] {
  const loads = new Map<string, number>();
  const untried = new Map<string, [string, Election][]>();
  for (const [device, election] of devices) {
    if (election.owner === undefined || !isDevice(device)) continue;
    addLoad(loads, election.owner.lease, 1);
    untried.getOrInsertComputed(election.owner.lease, () => []).push([device, election]);
  }
  const load = (lease: string): number => loads.get(lease) ?? 0;
  const moves: Move[] = [];
  while (untried.size > 0) {
    const from = untried.keys().reduce((a, b) => (load(a) > load(b) || (load(a) === load(b) && a < b) ? a : b));
    const next = untried.get(from)?.pop();
    if (next === undefined) {
      untried.delete(from);
      continue;
    }
    const [device, { candidates }] = next;
    const steady = candidates.entries().filter(([, since]) => isSteady(since));
    const to = leastLoaded(
      steady.map(([lease]) => lease),
      loads,
    );
    if (to === undefined || load(from) - load(to) < 2) continue;
    addLoad(loads, from, -1);
    addLoad(loads, to, 1);
    moves.push({ device, from, to });
  }
  return moves;
}
