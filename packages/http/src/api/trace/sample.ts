import { assumptionOf, type HostSample, type Leg, type Network } from '@weir/pipeline';

const MAX_ASSUMPTIONS = 20;

/** Says which pairs were tried, and with what. */
export function samplePhrase({ topology }: Network, { hosts, pairs }: HostSample, traffic: string): string {
  const known = topology.hosts.length;
  if (pairs === 0) {
    return `No pair of hosts was tried: Weir knows no two with IP addresses in one VLAN${known === 0 ? ' (is host-tracker running?)' : ''}.`;
  }
  const which = hosts === known ? `the ${known} known hosts` : `${hosts} of the ${known} known hosts`;
  return `Tried ${traffic}, there and back, for ${pairs} ordered pairs of ${which}, each within its VLAN. No other traffic was tried.`;
}

/** Collects what the walks of many pairs assume. */
export class AssumptionList {
  readonly #network: Network;
  readonly #found = new Set<string>();
  readonly #seen = new WeakSet<Leg['walk']>();

  constructor(network: Network) {
    this.#network = network;
  }

  get sentences(): string[] {
    return [...this.#found];
  }

  readonly note = ({ legs }: { legs: Leg[] }): void => {
    for (const { walk, kind } of legs) {
      // The walk of a request is large, and shared among pairs.
      if (this.#seen.has(walk)) continue;
      if (kind === 'request') this.#seen.add(walk);
      for (const { at, branches } of walk.hops) {
        for (const { events } of branches) {
          for (const event of events) {
            // A line for each meter would drown the others.
            const sentence =
              event.type === 'meter'
                ? 'Traffic is within the rates of all meters.'
                : assumptionOf(this.#network, at.node, event);
            if (sentence && this.#found.size < MAX_ASSUMPTIONS) this.#found.add(sentence);
          }
        }
      }
    }
  };
}
