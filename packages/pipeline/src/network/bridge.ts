import { isMulticast } from '../packet/fields.ts';
import type { EventOf, PipelineEvent } from '../switch/events.ts';
import { flood, transmit } from '../switch/ports.ts';
import type { Rule } from '../switch/rule.ts';
import type { Switch } from '../switch/switch.ts';
import type { Network } from './network.ts';

/** What a learning switch, in the controller or behind NORMAL, is taken to do with a packet. */
export interface BridgeEvent {
  type: 'bridge';
  rule: Rule | undefined;
  by: 'controller' | 'normal';
  decision: 'forward' | 'flood' | 'blockedIngress' | 'sameSide';
}

export type HopEvent = PipelineEvent | BridgeEvent;

/**
 * What follows from handing a packet to the controller or to NORMAL: nothing, or what a learning switch does once it
 * has learned where the known hosts are.
 */
export function bridge(
  network: Network,
  node: string,
  device: Switch,
  event: EventOf<'controller' | 'normal'>,
): HopEvent[] {
  const { type: by, packet, rule } = event;
  if (network.assumptions[by] !== 'learning' || (by === 'controller' && event.reason === 'invalidTtl')) return [];
  const { topology } = network;
  const decide = (decision: BridgeEvent['decision']): BridgeEvent => ({ type: 'bridge', rule, by, decision });
  const isBlocked = (port: number): boolean => by === 'controller' && topology.at(node, port).blocked;
  if (isBlocked(packet.inPort)) return [decide('blockedIngress')];

  const host = isMulticast(packet) ? undefined : topology.addressee(packet);
  const port = host && topology.portTowards(node, host.at);
  if (port === packet.inPort) return [decide('sameSide')];
  if (port !== undefined) return [decide('forward'), transmit(device, port, packet, rule)];
  const copies = flood(device, packet, rule).map((sent): HopEvent => {
    return isBlocked(sent.port) ? { type: 'refused', rule, port: sent.port, fault: 'blocked', flooded: true } : sent;
  });
  return [decide('flood'), ...copies];
}
