import { RestconfError } from '@weir/model';
import type { Match } from '@weir/openflow';
import {
  converse,
  type Departure,
  endingPhrase,
  failurePhrase,
  type Hop,
  isTunnelled,
  judge,
  type Leg,
  listPhrase,
  type Outcome,
  outcomeOf,
  packetOf,
  packetPhrase,
  pathTo,
  ruleOfEnding,
  type Station,
  type Walk,
  walk,
} from '@weir/pipeline';
import type { Services } from '../../common/services.ts';
import { refusingBadNames } from '../naming.ts';
import type { Api } from '../types.ts';
import { findStations } from './ends.ts';
import { readPacket } from './packet-text.ts';
import type { NetworkReader } from './reader.ts';
import { hopsThatMatter, Reporter } from './report.ts';

/** Once a broadcast has arrived, its other copies are followed only until this much has been read. */
const SIDE_BRANCHES = { switches: 32, flows: 4000 };
const SWITCHES_PER_ROUND = 8;

function unreadIn({ hops }: Walk): string[] {
  return [...new Set(hops.flatMap(({ stop, at }) => (stop?.type === 'unread' ? at.node : [])))];
}

/** A broadcast could take every switch to follow, so those nearest to its target are read first. */
function toReadFor(network: NetworkReader, { kind, walk: walked, arrivals, to }: Leg): string[] {
  const unread = unreadIn(walked);
  if (kind !== 'request' || !to.at) return unread;
  if (arrivals.length > 0) {
    const mayGoOn = network.switches.size < SIDE_BRANCHES.switches && network.flowCount < SIDE_BRANCHES.flows;
    return mayGoOn ? unread.slice(0, SWITCHES_PER_ROUND) : [];
  }
  const distances = network.topology.distancesTo(to.at.node);
  const distanceOf = (node: string): number => distances.get(node) ?? Number.MAX_SAFE_INTEGER;
  const nearest = unread.reduce((least, node) => Math.min(least, distanceOf(node)), Number.MAX_SAFE_INTEGER);
  return unread.filter((node) => distanceOf(node) === nearest).slice(0, SWITCHES_PER_ROUND);
}

/** Tries again with more flows decoded and more switches read, until the result asks for none. */
async function whenRead<Result>(
  network: NetworkReader,
  attempt: () => Result,
  wanted: (result: Result) => string[],
): Promise<Result> {
  for (;;) {
    const result = attempt();
    if (await network.decodeMissed()) continue;
    const nodes = wanted(result);
    if (nodes.length === 0) return result;
    await network.read(nodes);
  }
}

/** Completes the sentence on a failure, and says where it is. */
async function failure(
  network: NetworkReader,
  reporter: Reporter,
  phrase: string,
  { ending }: Required<Outcome>,
): Promise<Pick<Api<'Trace'>, 'summary' | 'end'>> {
  const { node } = ending.hop.at;
  const rule = ruleOfEnding(ending);
  const unsent = await reporter.unsentBefore(ending.hop);
  return {
    summary: `${phrase}${unsent ? `; ${unsent}` : ''}.`,
    end: { node, flow: rule && (await network.owners.describe(node, rule)) },
  };
}

function routePhrase({ topology }: NetworkReader, { hop }: Departure): string {
  const hops: Hop[] = [...pathTo(hop).map((step) => step.hop), hop];
  return listPhrase(
    hops.map(({ at }) => topology.labels.deviceLabel(at.node)),
    8,
  );
}

function standIns(station: Station, match: Match, [macField, ...ipFields]: string[]): string[] {
  const isGiven = (...names: string[]): boolean => match.some(({ field }) => names.includes(field));
  const lacking = [
    !station.mac && !isGiven(macField) && 'MAC',
    !station.address && !isGiven(...ipFields) && 'IP',
  ].filter(Boolean);
  if (!station.at || lacking.length === 0) return [];
  return [
    `No flow depends on the ${lacking.join(' or ')} address of ${station.label}, which is not known; a match can give it.`,
  ];
}

export interface HostQuery {
  from: string;
  to: string;
  match?: string;
  arp?: boolean;
}

export async function traceHosts(services: Services, network: NetworkReader, query: HostQuery): Promise<Api<'Trace'>> {
  const match = readPacket(query.match ?? '');
  if (match.some(({ field }) => field === 'inPort')) {
    throw new RestconfError(
      'invalid-value',
      "the sender's port is the ingress port, so the match must not name in_port",
    );
  }
  const [from, to] = findStations(network, query.from, query.to, match);
  const legs = await whenRead(
    network,
    () => converse(network, from, to, { match, resolve: query.arp }),
    (all) => all.flatMap((leg) => toReadFor(network, leg)),
  );

  const reporter = new Reporter(services, network);
  const reports: Api<'Trace'>['legs'] = [];
  for (const leg of legs) {
    const outcome = outcomeOf(network, leg.walk, leg.arrivals, leg.to.at);
    const shown = leg.kind === 'request' ? hopsThatMatter(leg.arrivals, outcome) : undefined;
    const title = `${leg.name[0].toUpperCase()}${leg.name.slice(1)} from ${leg.from.label} to ${leg.to.label}`;
    reports.push({ kind: leg.kind, title, ...(await reporter.path(leg.walk, outcome, shown)) });
  }
  const assumptions = [
    ...standIns(from, match, ['ethSrc', 'ipv4Src', 'ipv6Src']),
    ...standIns(to, match, ['ethDst', 'ipv4Dst', 'ipv6Dst']),
    ...reporter.assumptions,
  ];
  if (unreadIn(legs[0].walk).length > 0) {
    assumptions.push(`The other copies of the ${legs[0].name} do no harm; weir check follows them all.`);
  }

  const judgement = judge(network, legs);
  const there = legs.findIndex(({ kind }) => kind === 'there');
  const { hops, omittedHops, exits } = reports[Math.max(0, there)];
  const common = { verdict: judgement.verdict, hops, omittedHops, exits, legs: reports, assumptions };
  if (judgement.ending) {
    const failed = judgement as Required<typeof judgement>;
    return { ...common, ...(await failure(network, reporter, failurePhrase(network, failed.leg, failed), failed)) };
  }
  const others = legs[there].walk.hasBranches ? ' or by other branches' : '';
  const route = routePhrase(network, legs[there].arrivals[0]);
  return { ...common, summary: `${from.label} reaches ${to.label} by ${route}${others}, and the reply comes back.` };
}

function exitsPhrase(network: NetworkReader, { exits, hasBranches }: Walk): string {
  const places = new Map(exits.map((exit) => [exit.from, exit]));
  const phrases = [...places].map(([{ node, port, hosts }, exit]) => {
    const beyond =
      hosts.length === 1
        ? (hosts[0].addresses[0] ?? hosts[0].mac)
        : hosts.length === 0 && isTunnelled(network, exit) && 'a tunnel whose far end is not known';
    return `${network.topology.labels.portLabel(node, port)}${beyond ? ` (${beyond})` : ''}`;
  });
  return `leaves the network by ${listPhrase(phrases)}${hasBranches && places.size > 1 ? ', depending on the branch' : ''}`;
}

export async function tracePacket(
  services: Services,
  network: NetworkReader,
  device: string,
  text: string,
): Promise<Api<'Trace'>> {
  const node = refusingBadNames(() => network.names.device(device));
  if (!network.devices.has(node)) throw new RestconfError('data-missing', `${node} is not connected`);
  const packet = packetOf(readPacket(text, network.devices.get(node)));
  const walked = await whenRead(network, () => walk(network, node, packet), unreadIn);
  const host = network.topology.addressee(packet);
  const outcome = outcomeOf(network, walked, walked.exits, host && network.topology.at(host.at.node, host.at.port));

  const reporter = new Reporter(services, network);
  const path = await reporter.path(walked, outcome);
  const title = `Packet ${packetPhrase(packet)}`.trim();
  const common = {
    ...path,
    legs: [{ kind: 'there' as const, title, ...path }],
    assumptions: [...reporter.assumptions],
  };
  const leaves = walked.exits.length > 0 && exitsPhrase(network, walked);
  if (!outcome.ending) return { ...common, summary: `The packet ${leaves}.` };
  const but = leaves ? `${leaves}, but ${outcome.verdict === 'loop' ? 'also' : 'on another branch it'} ` : '';
  const phrase = `The packet ${but}${endingPhrase(network, outcome.ending)}`;
  return { ...common, ...(await failure(network, reporter, phrase, outcome as Required<Outcome>)) };
}
