import { type ActionType, formatActions } from '@weir/openflow';
import type { BridgeEvent, HopEvent } from '../network/bridge.ts';
import { isReadable, type Network } from '../network/network.ts';
import type { PortRef } from '../network/topology.ts';
import { ACTION_SET_HAS_GROUP } from '../packet/layout.ts';
import { CT_STATE } from '../switch/conntrack.ts';
import type { EventOf } from '../switch/events.ts';
import { discardPhrase, flowPhrase, listPhrase, PORT_FAULTS } from './phrases.ts';

const DECISIONS: Record<BridgeEvent['decision'], string> = {
  forward: 'forwards it towards its destination',
  flood: 'floods it',
  blockedIngress: 'drops it, since it came in by a blocked port',
  sameSide: 'drops it, since it came from the side of its destination',
};

const UNMODELLED: Partial<Record<ActionType, string>> = {
  learn: 'The flows that learn actions would add make no difference.',
  checkPktLarger: 'The packet is shorter than any check_pkt_larger asks.',
  controller: 'A controller resumes a paused packet unchanged.',
};

function statePhrase({ packet }: EventOf<'conntrack'>): string {
  const flags = Object.entries(CT_STATE).filter(([, bit]) => packet.number('ctState') & bit);
  return flags.map(([name]) => `+${name}`).join('');
}

function choicePhrase({ choice, taken, of }: EventOf<'choice'>): string {
  const branch = `branch ${taken + 1} of ${of}`;
  if (choice.type === 'hash') return `${branch} among the results of ${formatActions([choice.action])}`;
  return choice.type === 'tie' ? `${branch} among flows of equal priority` : branch;
}

/** One line of a trace. */
export function eventPhrase({ topology }: Network, node: string, event: HopEvent): string {
  const portOf = ({ port }: { port: number }): string => topology.labels.portLabel(node, port);
  switch (event.type) {
    case 'lookup':
      return event.rule ? flowPhrase(event.rule) : `no flow in table ${event.table} matches`;
    case 'group':
      return `group ${event.group.groupId}`;
    case 'bucket':
      return `bucket ${event.index} of group ${event.group.groupId}: ${formatActions(event.group.buckets[event.index].actions)}`;
    case 'meter':
      return `meter ${event.meterId}`;
    case 'choice':
      return choicePhrase(event);
    case 'output': {
      const { peers, hosts, blocked } = topology.at(node, event.port);
      const beyond = [
        ...peers.map((peer) => topology.labels.portLabel(peer.node, peer.port)),
        ...hosts.map(({ addresses, mac }) => addresses[0] ?? mac),
      ];
      const to = beyond.length > 0 ? ` to ${listPhrase(beyond, 3)}` : '';
      return `out of ${portOf(event)}${to}${blocked ? ', although the spanning tree blocks that port' : ''}`;
    }
    case 'refused':
      return `not out of ${portOf(event)}, which ${PORT_FAULTS[event.fault]}`;
    case 'controller':
      return 'to the controller';
    case 'normal':
      return 'to NORMAL';
    case 'bridge':
      return `the learning switch ${DECISIONS[event.decision]}`;
    case 'discard':
      return discardPhrase(event.discard);
    case 'conntrack':
      return `connection tracking gives ct_state=${statePhrase(event)}`;
    case 'unmodelled':
      return `${formatActions([event.action])} is not modelled`;
    case 'opaque':
      return `${flowPhrase(event.opaque)} is skipped`;
  }
}

function linkAssumption(
  { topology, switches }: Network,
  node: string,
  { port, packet }: EventOf<'output'>,
): string | undefined {
  const { peers, patch } = topology.at(node, port);
  const label = ({ node, port }: PortRef): string => topology.labels.portLabel(node, port);
  if (peers.length > 1)
    return `What joins ${label({ node, port })} to several switches passes every frame to all of them.`;
  if (peers.length === 0 || !packet.number(ACTION_SET_HAS_GROUP)) return undefined;
  const readable = switches.values().filter(isReadable);
  if (!readable.some((device) => device.isOpenVswitch && device.matchesActionSet)) return undefined;
  const ends = [label({ node, port }), label(peers[0])];
  return `${ends.join(' and ')} are ${patch ? '' : 'not '}patch ports, across which a group in the action set keeps actset_output unset (patch=${ends}).`;
}

/** What an event takes for granted that the tables do not show, as a sentence. */
export function assumptionOf(network: Network, node: string, event: HopEvent): string | undefined {
  const { topology, assumptions } = network;
  switch (event.type) {
    case 'bridge':
      return event.by === 'controller'
        ? 'The controller forwards packet-ins as l2switch does, along its spanning tree (controller=learning).'
        : 'NORMAL acts as a learning switch without VLAN settings, and has learned the known hosts (normal=learning).';
    case 'normal':
      return assumptions.normal === 'drop' ? 'NORMAL drops every packet (normal=drop).' : undefined;
    case 'controller':
      return assumptions.controller === 'drop' ? 'No application forwards packet-ins (controller=drop).' : undefined;
    case 'conntrack':
      return event.isAssumed
        ? `Every tracked packet has ct_state=${statePhrase(event)} (ct=…).`
        : 'The connection is new to every connection tracker, and NAT takes the first address of its range (ct=auto).';
    case 'meter':
      return `The traffic is within the rate of meter ${event.meterId} on ${topology.labels.deviceLabel(node)}.`;
    case 'unmodelled':
      return (
        UNMODELLED[event.action.type] ??
        `The action ${formatActions([event.action]).replace(/\(.*/, '')}, which Weir does not model, makes no difference.`
      );
    case 'opaque':
      return `On ${topology.labels.deviceLabel(node)}, ${flowPhrase(event.opaque)} does not match; Weir does not know one of its fields.`;
    case 'output':
      return linkAssumption(network, node, event);
    default:
      return undefined;
  }
}
