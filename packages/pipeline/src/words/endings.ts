import type { Leg, Outcome } from '../network/conversation.ts';
import { type Ending, isTunnelled, lastWriter, wrongTurn } from '../network/endings.ts';
import type { Network } from '../network/network.ts';
import { linkMismatch, type Mismatch, mismatch, type Station } from '../network/station.ts';
import { type Departure, MAX_PATH_LENGTH, type Stop, type Walk } from '../network/walk.ts';
import { isTagged } from '../packet/fields.ts';
import type { PacketState } from '../packet/state.ts';
import { MAX_STEPS } from '../switch/alternatives.ts';
import type { Rule } from '../switch/rule.ts';
import { discardPhrase, flowPhrase, listPhrase, PORT_FAULTS } from './phrases.ts';

/** The flow that is responsible for an ending, if one is. */
export function ruleOfEnding(ending: Ending): Rule | undefined {
  if (ending.type === 'exit') return ending.departure.output.rule;
  if (ending.type === 'loop') return ending.loop[0].output.rule;
  return ending.type === 'stop' ? undefined : ending.rule;
}

function mismatchPhrase(field: Mismatch, packet: PacketState): string {
  switch (field) {
    case 'vlanVid':
      return isTagged(packet) ? `with a tag for VLAN ${packet.number(field) & 0xfff}` : 'without a VLAN tag';
    case 'mplsLabel':
      return `with MPLS label ${packet.number(field)}`;
    case undefined:
      return 'changed';
    default:
      return `addressed to ${packet.get(field)}`;
  }
}

function exitPhrase(network: Network, departure: Departure, to: Station | undefined, by: string): string {
  const { from, output } = departure;
  const port = network.topology.labels.portLabel(from.node, from.port);
  if (to && from === to.at) {
    const field = linkMismatch(to, output.packet) ?? mismatch(to, output.packet);
    const writer = field && lastWriter(departure, field);
    const blame =
      writer && writer.rule !== output.rule
        ? `; ${flowPhrase(writer.rule)} on ${network.topology.labels.deviceLabel(writer.node)} made it so`
        : '';
    return `is sent out of ${port}${by} ${mismatchPhrase(field, output.packet)}, so ${to.label} ignores it${blame}`;
  }
  if (from.hosts.length > 0) {
    const hosts = listPhrase(
      from.hosts.map(({ addresses, mac }) => addresses[0] ?? mac),
      3,
    );
    return `is sent out of ${port}${by}, which leads to ${hosts} instead`;
  }
  const beyond = isTunnelled(network, departure)
    ? 'into a tunnel whose far end is not known'
    : 'where no link or host is known';
  return `is sent out of ${port}${by}, ${beyond}`;
}

function stopPhrase(stop: Stop, node: string, port: string): string {
  switch (stop.type) {
    case 'ingress':
      return `is dropped on ${node}: it comes in by ${port}, which ${PORT_FAULTS[stop.fault]}`;
    case 'unreadable':
      return `gets to ${node}, whose tables cannot be read: ${stop.reason}`;
    case 'deadEnd':
      return `is flooded on ${node}, which has no other port than ${port}`;
    case 'unread':
      return `gets to ${node}, and is not followed further`;
    case 'limit':
      return `is still on its way at ${node} after ${MAX_PATH_LENGTH} switches in a row or ${MAX_STEPS} steps in all`;
  }
}

function loopPhrase({ topology: { labels } }: Network, loop: Departure[]): string {
  const steps = loop.map(
    ({ hop, output: { rule } }) => `${labels.deviceLabel(hop.at.node)}${rule ? ` (flow ${rule.id})` : ''}`,
  );
  return `goes round a loop through ${listPhrase(steps, 8)}`;
}

/** What happens to a packet, as the predicate of a sentence: "is dropped on s1 by flow block (table 0, priority 9)". */
export function endingPhrase(network: Network, ending: Ending, to?: Station): string {
  const { labels } = network.topology;
  const { at } = ending.hop;
  const node = labels.deviceLabel(at.node);
  const rule = ruleOfEnding(ending);
  const by = rule ? ` by ${flowPhrase(rule)}` : '';
  switch (ending.type) {
    case 'lookup':
      return `is dropped on ${node}${by || `: no flow in table ${ending.table} matches`}`;
    case 'refused': {
      const port = `${labels.portLabel(at.node, ending.port)}, which ${PORT_FAULTS[ending.fault]}`;
      if (ending.flooded) return `is flooded on ${node}, but not to ${port}`;
      return `is dropped on ${node}: ${rule ? `${flowPhrase(rule)} sends it` : 'it is sent'} to ${port}`;
    }
    case 'discard':
      return `is dropped on ${node}${by}: ${discardPhrase(ending.discard)}`;
    case 'controller': {
      const then =
        network.assumptions.controller === 'drop' ? 'no application forwards it' : 'an application may forward it';
      return `goes to the controller from ${node}${by || ', since no flow matches'}, where ${then}`;
    }
    case 'normal':
      return `goes to NORMAL on ${node}${by}, which is assumed to drop it`;
    case 'bridge': {
      const why = ending.decision === 'sameSide' ? 'leads to its destination' : PORT_FAULTS.blocked;
      return `is dropped on ${node} by the learning switch: it comes in by ${labels.portLabel(at.node, at.port)}, which ${why}`;
    }
    case 'exit':
      return exitPhrase(network, ending.departure, to, by);
    case 'stop':
      return stopPhrase(ending.stop, node, labels.portLabel(at.node, at.port));
    case 'loop':
      return loopPhrase(network, ending.loop);
  }
}

/** Where a request for an unknown address goes. A host that has never spoken may be on a port that seems empty. */
function unansweredPhrase({ topology }: Network, { exits }: Walk): string {
  const empty = [...new Set(exits.map(({ from }) => from))].filter(({ hosts }) => hosts.length === 0);
  if (empty.length === 0) return 'gets only to ports with other hosts';
  return `gets to ${listPhrase(
    empty.map(({ node, port }) => topology.labels.portLabel(node, port)),
    4,
  )}, where no host is known`;
}

/** A sentence, without its full stop, on a leg that is not simply delivered. */
export function failurePhrase(network: Network, leg: Leg, { verdict, ending }: Required<Outcome>): string {
  const { name, from, to, arrivals } = leg;
  const { labels } = network.topology;
  const subject = `${name} from ${from.label} to ${to.label}`;
  const turn = to.at && wrongTurn(network, ending, to.at);
  const after = turn
    ? `, after ${flowPhrase(turn.output.rule as Rule)} on ${labels.deviceLabel(turn.from.node)} sent it away from ${to.label}`
    : '';
  const what = `${endingPhrase(network, ending, to)}${after}`;
  if (arrivals.length > 0) {
    return verdict === 'loop'
      ? `The ${subject} arrives, but also ${what}`
      : `The ${subject} arrives on some branches, but on another it ${what}`;
  }
  if (!to.at) {
    const fate = leg.kind === 'request' && ending.type === 'exit' ? unansweredPhrase(network, leg.walk) : what;
    return `No known host is ${to.label}, and the ${name} from ${from.label} ${fate}`;
  }
  const isApart = !network.topology.distancesTo(to.at.node).has(ending.hop.at.node);
  return `The ${subject} ${what}${isApart ? `; no known link leads from there to ${labels.deviceLabel(to.at.node)}` : ''}`;
}
