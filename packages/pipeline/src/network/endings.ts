import { type FieldName, PORT } from '@weir/openflow';
import type { PacketState } from '../packet/state.ts';
import type { EventOf } from '../switch/events.ts';
import type { Rule } from '../switch/rule.ts';
import type { BridgeEvent, HopEvent } from './bridge.ts';
import type { Network } from './network.ts';
import type { Attachment } from './topology.ts';
import { type Branch, type Departure, type Hop, pathTo, type Stop, type Walk } from './walk.ts';

/** A place where a copy of a packet goes no further. A `lookup` is the last of its hop: a miss, or a flow that drops. */
export type Ending = { hop: Hop } & (
  | EventOf<'lookup' | 'refused' | 'discard' | 'controller' | 'normal'>
  | BridgeEvent
  | { type: 'exit'; departure: Departure }
  | { type: 'stop'; stop: Stop }
  | { type: 'loop'; loop: Departure[] }
);

const DISPOSES: HopEvent['type'][] = ['output', 'refused', 'discard', 'controller', 'normal'];

function* endingsOfBranch(hop: Hop, { events, departures }: Branch): Iterable<Ending> {
  // The controller often gets a copy of what is forwarded, and that explains nothing.
  const isForwarded = events.some(({ type }) => type === 'output' || type === 'refused' || type === 'bridge');
  for (const event of events) {
    // A list of ports often includes the ingress port, since the switch leaves that out.
    if (event.type === 'refused' && event.fault === 'ingress' && departures.length > 0) continue;
    if (event.type === 'refused' || event.type === 'discard') yield { hop, ...event };
    if (event.type === 'bridge' && event.decision !== 'forward' && event.decision !== 'flood') yield { hop, ...event };
    const isHandedOver = event.type === 'normal' || (event.type === 'controller' && event.reason !== 'invalidTtl');
    if (isHandedOver && !isForwarded) yield { hop, ...event };
  }
  for (const departure of departures) if (departure.next.length === 0) yield { hop, type: 'exit', departure };
  const last = events.findLast(({ type }) => type === 'lookup' || DISPOSES.includes(type));
  if (last?.type === 'lookup') yield { hop, ...last };
}

function endingsOf(hop: Hop): Ending[] {
  if (hop.stop) return [{ hop, type: 'stop', stop: hop.stop }];
  return hop.branches.flatMap((branch) => [...endingsOfBranch(hop, branch)]);
}

function portOf(ending: Ending): number | undefined {
  if (ending.type === 'exit') return ending.departure.from.port;
  return ending.type === 'refused' ? ending.port : undefined;
}

/** Whether the ending is one of those that every flood has, and so says little about why a host got no copy. */
export function isIncidental(ending: Ending): boolean {
  if (ending.type === 'exit') return ending.departure.output.flooded;
  return ending.type === 'refused' ? ending.flooded : ending.type === 'bridge';
}

/** The lower, the more likely it is to be what the user is looking for. */
function suspicion(ending: Ending, goal: Attachment | undefined): number {
  const port = portOf(ending);
  if (goal && ending.hop.at.node === goal.node && port === goal.port) return 0;
  if (ending.type === 'stop' && ending.stop.type === 'unread') return 6;
  if (!isIncidental(ending)) return ending.type === 'exit' || ending.type === 'controller' ? 2 : 1;
  // A bridge's own port is down on most switches, and nothing is amiss with that.
  if (port === PORT.LOCAL) return 5;
  return ending.type === 'refused' ? 3 : 4;
}

/** Of the places in `hops` where copies of a packet end, other than its arrivals, the one that best explains a loss. */
export function mainEnding(
  network: Network,
  walk: Walk,
  goal: Attachment | undefined,
  hops = walk.hops,
  arrivals: Departure[] = [],
): Ending {
  const distances = goal && network.topology.distancesTo(goal.node);
  const distanceOf = ({ hop }: Ending): number => distances?.get(hop.at.node) ?? Number.MAX_SAFE_INTEGER;
  let best: Ending | undefined;
  for (const ending of hops.flatMap(endingsOf)) {
    if (ending.type === 'exit' && arrivals.includes(ending.departure)) continue;
    const order = best ? suspicion(ending, goal) - suspicion(best, goal) || distanceOf(ending) - distanceOf(best) : -1;
    if (order <= 0) best = ending;
  }
  if (walk.loop && !(best && suspicion(best, goal) === 0)) return loopEnding(walk.loop);
  // A flood ends without a word on a switch that has no other port.
  return best ?? { hop: hops[hops.length - 1], type: 'stop', stop: { type: 'deadEnd' } };
}

export function loopEnding(loop: Departure[]): Ending {
  return { hop: loop[0].hop, type: 'loop', loop };
}

/** The last time that a flow sent the packet further from `goal`, if it then found no way on. */
export function wrongTurn(network: Network, ending: Ending, goal: Attachment): Departure | undefined {
  const isLost =
    ending.type === 'lookup'
      ? !ending.rule?.flow.match.length
      : ending.type === 'refused' && ending.fault === 'ingress';
  const last = ending.hop.cameBy;
  if (!isLost || !last?.output.rule || last.output.flooded) return undefined;
  const distances = network.topology.distancesTo(goal.node);
  const [before, after] = [last.hop, ending.hop].map(({ at }) => distances.get(at.node) ?? 0);
  return after > before ? last : undefined;
}

/** The flow that gave a field the value with which the packet leaves, unless the packet had that from the start. */
export function lastWriter(exit: Departure, field: FieldName): { node: string; rule: Rule } | undefined {
  const differs = (packet: PacketState): boolean => !packet.agrees(field, exit.output.packet);
  for (const { hop, output } of [...pathTo(exit.hop), exit].reverse()) {
    const events = hop.branches.find((branch) => branch.events.includes(output))?.events ?? [];
    const rule = events
      .slice(0, events.indexOf(output))
      .findLast((event) => event.type === 'lookup' && differs(event.packet))?.rule;
    if (rule) return { node: hop.at.node, rule };
  }
  return undefined;
}

/** Whether the packet may well go on from here, in a way that the tables and links do not show. */
export function isUncertain(network: Network, ending: Ending, goal: Attachment | undefined): boolean {
  switch (ending.type) {
    case 'stop':
      return ending.stop.type !== 'ingress' && ending.stop.type !== 'deadEnd';
    case 'controller':
      return network.assumptions.controller === 'unknown';
    case 'exit':
      return ending.departure.from.hosts.length === 0 && (!goal || isTunnelled(network, ending.departure));
    default:
      return false;
  }
}

/** OpenFlow does not say what kind of port it is, so this goes by the packet's tunnel fields and the port's name. */
export function isTunnelled({ topology }: Network, { from, output: { packet } }: Departure): boolean {
  if ((['tunnelId', 'tunDst', 'tunIpv6Dst'] as const).some((field) => packet.integer(field) !== 0n)) return true;
  return /vxlan|gene?ve?|gre\b|gre\d|erspan|tun|ovn-/i.test(topology.labels.portLabel(from.node, from.port));
}
