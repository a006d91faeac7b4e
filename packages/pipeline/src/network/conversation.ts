import type { Match } from '@weir/openflow';
import { DEFAULT_TTL, isIp, isIpv6, withMatch } from '../packet/fields.ts';
import type { PacketState } from '../packet/state.ts';
import { SWAPPED_ENDS } from '../switch/conntrack.ts';
import { type Ending, isIncidental, isUncertain, loopEnding, mainEnding } from './endings.ts';
import type { Network } from './network.ts';
import { ARP, NEIGHBOUR_DISCOVERY, type Resolution } from './resolution.ts';
import { factsOf, linkMismatch, mismatch, type Station, stationOf } from './station.ts';
import type { Attachment } from './topology.ts';
import { type Departure, hopsThatDeliver, type Trackers, type Walk, walk } from './walk.ts';

/** `partly` means on some branches only. `unknown` means that the packet goes where it cannot be followed. */
export type Verdict = 'delivered' | 'partly' | 'loop' | 'dropped' | 'unknown';

/** One packet of a conversation. */
export interface Leg {
  kind: 'request' | 'answer' | 'there' | 'back';
  /** Such as "ARP request". */
  name: string;
  from: Station;
  to: Station;
  walk: Walk;
  /** The exits at which it is taken in. */
  arrivals: Departure[];
}

export interface Outcome {
  verdict: Verdict;
  /** Why it is not `delivered`. */
  ending?: Ending;
}

export interface ConversationOptions {
  /** Written over the echo request that is sent by default. With a `dl_dst` the sender asks for no address. */
  match?: Match;
  /** False for hosts that know each other's Ethernet addresses. */
  resolve?: boolean;
  /** May answer with the walk of a request for another address, if no switch can tell the two apart. */
  walkRequest?(from: Attachment, request: PacketState): Walk;
  /** May stand in for the walk of any other packet, with one that has the same exits and meets no connection tracker. */
  abridgedWalk?(node: string, packet: PacketState): Walk | undefined;
}

const REPLY = { icmpv4Type: 0, icmpv6Type: 129, tcpFlags: 0x12, ipTtl: DEFAULT_TTL };

function resolve(
  network: Network,
  from: Station,
  to: Station,
  packet: PacketState,
  options: ConversationOptions,
): Leg[] {
  const by: Resolution = isIpv6(packet) ? NEIGHBOUR_DISCOVERY : ARP;
  const start = from.at as Attachment;
  const request = by.request(packet);
  const asking = options.walkRequest?.(start, request) ?? walk(network, start.node, request);
  const sent = asking.hops[0].packet;
  const isAnswer = ({ from: at, output: { packet: got } }: Departure): boolean =>
    at === start && by.isAnswer(got) && !linkMismatch(from, got);
  const asksForTarget = !to.address || packet.agrees(by.destination, to.source, by.source);
  const isRequest = ({ from: at, output: { packet: got } }: Departure): boolean =>
    at === to.at &&
    by.isRequest(got) &&
    !linkMismatch(to, got) &&
    (got.agrees(by.asked, sent) ? asksForTarget : got.agrees(by.asked, to.source, by.source));

  // A switch may answer in the host's place.
  const answered = asking.exits.filter(isAnswer);
  const first: Leg = { kind: 'request', name: by.names[0], from, to, walk: asking, arrivals: answered };
  if (answered.length > 0) return [first];
  first.arrivals = asking.exits.filter(isRequest);
  if (!to.at || first.arrivals.length === 0) return [first];
  const answer = by.answer(first.arrivals[0].output.packet, to.source);
  const answering = options.abridgedWalk?.(to.at.node, answer) ?? walk(network, to.at.node, answer);
  const arrivals = answering.exits.filter(isAnswer);
  return [first, { kind: 'answer', name: by.names[1], from: to, to: from, walk: answering, arrivals }];
}

/** The station that takes the packet at this exit. Where `to` is no known host, NAT may lead to any that is. */
function receiver({ topology }: Network, to: Station, { from, output: { packet } }: Departure): Station | undefined {
  if (to.at) return from === to.at && !mismatch(to, packet) ? to : undefined;
  const family = isIpv6(packet) ? 'ipv6' : 'ipv4';
  return from.hosts
    .map((host) => stationOf(topology, factsOf(host, family), family))
    .find((station) => station.address && !mismatch(station, packet));
}

/** A station with the addresses that a match gives in place of its own. */
function overridden(station: Station, match: Match, fields: [string, string, string]): Station {
  const [mac, ipv4, ipv6] = fields.map(
    (name) => match.find(({ field }) => field === name)?.value as string | undefined,
  );
  if (!mac && !ipv4 && !ipv6) return station;
  const source = station.source.with({ ethSrc: mac, ipv4Src: ipv4, ipv6Src: ipv6 });
  return { ...station, mac: mac ?? station.mac, address: ipv4 ?? ipv6 ?? station.address, source };
}

/** What `from` and `to` send for one ping: address resolution, the way there and the way back, as far as they get. */
export function converse(network: Network, sender: Station, target: Station, options: ConversationOptions = {}): Leg[] {
  const { match = [] } = options;
  let [from, to] = [sender, target];
  if (match.length > 0) {
    from = overridden(from, match, ['ethSrc', 'ipv4Src', 'ipv6Src']);
    from = { ...from, source: from.source.copy(withMatch(from.source, match), { nxmVlanTci: 'nxmVlanTci' }) };
    if (!to.mac && !to.address) to = overridden(to, match, ['ethDst', 'ipv4Dst', 'ipv6Dst']);
  }
  let packet = withMatch(
    from.source.copy(to.source, { ethDst: 'ethSrc', ipv4Dst: 'ipv4Src', ipv6Dst: 'ipv6Src' }),
    match,
  );

  const namesMac = match.some(({ field }) => field === 'ethDst');
  const legs =
    (options.resolve ?? true) && isIp(packet) && !namesMac ? resolve(network, from, to, packet, options) : [];
  const answer = legs.at(-1)?.arrivals[0]?.output.packet;
  if (answer) packet = packet.copy(answer, { ethDst: (isIpv6(packet) ? NEIGHBOUR_DISCOVERY : ARP).result });
  else if (legs.length > 0 && !to.at) return legs;

  const trackers: Trackers = new Map();
  const follow = (node: string, sent: PacketState): Walk =>
    options.abridgedWalk?.(node, sent) ?? walk(network, node, sent, trackers);
  const going = follow((from.at as Attachment).node, packet);
  const arrivals = going.exits.filter((exit) => receiver(network, to, exit));
  legs.push({ kind: 'there', name: 'packet', from, to, walk: going, arrivals });
  if (arrivals.length === 0) return legs;

  const [{ from: end, output }] = arrivals;
  const replier = receiver(network, to, arrivals[0]) as Station;
  const reply = output.packet
    .enter(end.port)
    .copy(output.packet, { ethDst: 'ethSrc', ...SWAPPED_ENDS })
    .copy(replier.source, { ethSrc: 'ethSrc' })
    .with(REPLY);
  const coming = follow(end.node, reply);
  const returns = coming.exits.filter((exit) => receiver(network, from, exit));
  return [...legs, { kind: 'back', name: 'reply', from: replier, to: from, walk: coming, arrivals: returns }];
}

/** What became of a packet that counts as delivered at these exits. */
export function outcomeOf(network: Network, walked: Walk, arrivals: Departure[], goal?: Attachment): Outcome {
  if (arrivals.length === 0) {
    const ending = mainEnding(network, walked, goal);
    if (ending.type === 'loop') return { verdict: 'loop', ending };
    const mayArrive = !goal && walked.exits.some(({ from }) => from.hosts.length === 0);
    const isUnread = walked.hops.some(({ stop }) => stop && stop.type !== 'ingress');
    return { verdict: mayArrive || isUnread || isUncertain(network, ending, goal) ? 'unknown' : 'dropped', ending };
  }
  if (walked.loop) return { verdict: 'loop', ending: loopEnding(walked.loop) };
  const delivering = walked.hasBranches ? hopsThatDeliver(walked, arrivals) : undefined;
  if (!delivering || delivering.has(walked.hops[0])) return { verdict: 'delivered' };
  const failing = walked.hops.filter((hop) => !delivering.has(hop));
  const ending = mainEnding(network, walked, goal, failing, arrivals);
  return { verdict: isUncertain(network, ending, goal) ? 'unknown' : 'partly', ending };
}

const BY_SEVERITY: Verdict[] = ['dropped', 'loop', 'unknown', 'partly', 'delivered'];

export interface Judgement extends Outcome {
  legs: Leg[];
  /** The leg that decides the verdict. */
  leg: Leg;
  /** Whether every leg arrives, at least on some branches. */
  arrives: boolean;
}

/** The worst of the legs; of equally bad ones the first, unless a later one ends in a more telling place. */
export function judge(network: Network, legs: Leg[]): Judgement {
  const arrives = legs.every(({ arrivals }) => arrivals.length > 0);
  const isVague = ({ ending }: Outcome): boolean => ending !== undefined && isIncidental(ending);
  return legs
    .map((leg): Judgement => ({ legs, leg, arrives, ...outcomeOf(network, leg.walk, leg.arrivals, leg.to.at) }))
    .reduce((worst, next) => {
      const order = BY_SEVERITY.indexOf(next.verdict) - BY_SEVERITY.indexOf(worst.verdict);
      return order < 0 || (order === 0 && isVague(worst) && !isVague(next)) ? next : worst;
    });
}
