import { PORT } from '@weir/openflow';
import {
  assumptionOf,
  type Departure,
  eventPhrase,
  flowPhrase,
  type Hop,
  type HopEvent,
  isReadable,
  type Outcome,
  packetPhrase,
  pathTo,
  type Walk,
  wouldOutrank,
} from '@weir/pipeline';
import type { Services } from '../../common/services.ts';
import type { Api } from '../types.ts';
import { describeRule } from './owners.ts';
import type { NetworkReader } from './reader.ts';
import { type UnsentFlow, unsentFlows, unsentPhrase } from './unsent.ts';

const MAX_LISTED_HOPS = 256;
const MAX_LISTED_STEPS = 512;

type HopReport = Api<'Trace'>['hops'][number];
export type PathReport = Pick<Api<'Trace'>, 'verdict' | 'hops' | 'omittedHops' | 'exits'>;

function eventsOf({ branches }: Hop): HopEvent[] {
  return branches.flatMap(({ events }) => events);
}

/** A bucket names its group. A bridge's own port is down on most switches, and every flood would say so. */
function isNoise(event: HopEvent): boolean {
  return event.type === 'group' || (event.type === 'refused' && event.flooded && event.port === PORT.LOCAL);
}

/** The hops on the way to where the packet arrives or fails. */
export function hopsThatMatter(arrivals: Departure[], { ending }: Outcome): Hop[] {
  const ends = ending?.type === 'loop' ? ending.loop : [...arrivals.slice(0, 1), ...(ending ? [ending] : [])];
  return [...new Set(ends.flatMap(({ hop }) => [...pathTo(hop).map((step) => step.hop), hop]))];
}

/** Puts walks into words, and collects what they assume. */
export class Reporter {
  readonly assumptions = new Set<string>();
  readonly #services: Services;
  readonly #network: NetworkReader;
  readonly #unsent = new Map<string, Promise<UnsentFlow[]>>();

  constructor(services: Services, network: NetworkReader) {
    this.#services = services;
    this.#network = network;
  }

  async path(
    walk: Walk,
    { verdict }: Outcome,
    shown = walk.hops.filter(({ repeats }) => !repeats),
  ): Promise<PathReport> {
    for (const hop of walk.hops) {
      for (const event of eventsOf(hop)) this.assumptions.add(assumptionOf(this.#network, hop.at.node, event) ?? '');
    }
    this.assumptions.delete('');
    if (walk.isCutShort)
      this.assumptions.add('Of the very many branches on one switch, those that were not followed are like the rest.');
    const hops = await Promise.all(shown.slice(0, MAX_LISTED_HOPS).map((hop) => this.#hop(hop)));
    const exits = [...new Set(walk.exits.map(({ from }) => from))].map(({ node, port }) => ({ node, port }));
    return { verdict, hops, omittedHops: walk.hops.length - hops.length, exits };
  }

  /** The nearest flow before the end that would have changed the packet's way, had it been installed. */
  async unsentBefore(end: Hop): Promise<string | undefined> {
    for (const hop of [
      end,
      ...pathTo(end)
        .map((step) => step.hop)
        .reverse(),
    ]) {
      for (const event of eventsOf(hop)) {
        const [unsent] = await this.#unsentAt(hop, event);
        const place = hop === end ? '' : ` on ${this.#network.topology.labels.deviceLabel(hop.at.node)}`;
        if (unsent) return `flow ${unsent.rule.id}${place} ${unsentPhrase(unsent)}`;
      }
    }
    return undefined;
  }

  async #unsentAt({ at: { node } }: Hop, event: HopEvent): Promise<UnsentFlow[]> {
    const device = this.#network.switches.get(node);
    if (event.type !== 'lookup' || !isReadable(device)) return [];
    const all = await this.#unsent.getOrInsertComputed(node, () => unsentFlows(this.#services, node, device.version));
    return all.filter(({ rule }) => wouldOutrank(rule, event)).sort((a, b) => b.rule.rank - a.rule.rank);
  }

  async #hop(hop: Hop): Promise<HopReport> {
    const { node, port } = hop.at;
    const { labels } = this.#network.topology;
    const steps: HopReport['steps'] = [];
    for (const event of distinctEvents(hop)
      .filter((event) => !isNoise(event))
      .slice(0, MAX_LISTED_STEPS)) {
      const flow =
        event.type === 'lookup' && event.rule ? await this.#network.owners.describe(node, event.rule) : undefined;
      steps.push({ type: event.type, text: eventPhrase(this.#network, node, event), flow });
      for (const unsent of await this.#unsentAt(hop, event)) {
        const text = `${flowPhrase(unsent.rule)} ${unsentPhrase(unsent)}`;
        steps.push({ type: 'unsent', text, flow: { ...describeRule(unsent.rule), owner: 'config' } });
      }
    }
    const outputs = new Set(hop.branches.flatMap(({ departures }) => departures.map(({ from }) => from.port)));
    return {
      node,
      name: labels.deviceLabel(node),
      inPort: port,
      inPortName: port === PORT.ANY ? 'no port' : labels.portLabel(node, port),
      packet: packetPhrase(hop.packet),
      steps,
      outputs: [...outputs],
    };
  }
}

/** Each branch from the choice at which it parts from the one before. */
function distinctEvents({ branches }: Hop): HopEvent[] {
  return branches.flatMap(({ events }, index) => {
    const before = branches[index - 1]?.events;
    const differs = (event: HopEvent, at: number): boolean =>
      event.type === 'choice' && (before[at]?.type !== 'choice' || before[at].taken !== event.taken);
    return before ? events.slice(Math.max(0, events.findIndex(differs))) : events;
  });
}
