import { type Figures, percentile } from '../bench/harness/index.ts';

/** A figure is flat if its level in the last third of the run is at most this many times that in the middle third. */
export const FLAT = 1.1;

/** The first third is left out: heaps and caches are on their way to their working size. */
export function laterThirds(samples: Figures[]): Record<'middle third' | 'last third', Figures[]> {
  const third = Math.ceil(samples.length / 3);
  return { 'middle third': samples.slice(-2 * third, -third), 'last third': samples.slice(-third) };
}

/** The level of the last third over that of the middle one. */
export function growth(samples: Figures[], measure: string): number {
  const [before, after] = Object.values(laterThirds(samples)).map((part) => {
    const values = part.map((sample) => sample[measure]);
    // The lower quartile leaves out garbage that merely has not been collected yet.
    return percentile(values, 0.25);
  });
  return after / before;
}
