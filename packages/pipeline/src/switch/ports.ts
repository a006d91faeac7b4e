import { type Bucket, GROUP, type Group, isUp, PORT, PORT_CONFIG, PORT_STATE, type Port } from '@weir/openflow';
import type { PacketState } from '../packet/state.ts';
import type { EventOf, PortFault } from './events.ts';
import type { Rule } from './rule.ts';
import type { Switch } from './switch.ts';

/** How long a chain of groups that watch each other may be, as in Open vSwitch. */
const MAX_WATCH_DEPTH = 128;

/** By a spanning tree protocol that the switch itself runs. */
export function isBlocked({ state }: Port): boolean {
  return (state & PORT_STATE.BLOCKED) !== 0 || (state & PORT_STATE.STP_MASK) === PORT_STATE.STP_BLOCK;
}

/** What keeps a port from carrying packets in either direction. */
export function portFault(port: Port | undefined): PortFault | undefined {
  if (!port) return 'absent';
  if (port.config & PORT_CONFIG.PORT_DOWN) return 'disabled';
  if (!isUp(port)) return 'linkDown';
  return isBlocked(port) ? 'blocked' : undefined;
}

export type Transmission = EventOf<'output' | 'refused'>;

export function transmit(
  device: Switch,
  port: number,
  packet: PacketState,
  rule: Rule | undefined,
  flooded = false,
): Transmission {
  const description = device.port(port);
  const fault = portFault(description) ?? ((description as Port).config & PORT_CONFIG.NO_FWD ? 'noForward' : undefined);
  return fault ? { type: 'refused', rule, port, fault, flooded } : { type: 'output', rule, port, packet, flooded };
}

/** To every port but the ingress port. Unless `all` is set, ports that are configured not to flood are left out. */
export function flood(device: Switch, packet: PacketState, rule: Rule | undefined, all = false): Transmission[] {
  const sent: Transmission[] = [];
  for (const { portNo: port, config } of device.ports()) {
    if (port === packet.inPort) continue;
    if (all || !(config & PORT_CONFIG.NO_FLOOD)) sent.push(transmit(device, port, packet, rule, true));
    else sent.push({ type: 'refused', rule, port, fault: 'noFlood', flooded: true });
  }
  return sent;
}

function isLive(device: Switch, { watchPort, watchGroup }: Bucket, visiting: number[]): boolean {
  if (watchPort === PORT.ANY && watchGroup === GROUP.ANY) return true;
  if (watchPort === PORT.CONTROLLER || !portFault(device.port(watchPort))) return true;
  const watched = device.group(watchGroup);
  if (!watched || visiting.includes(watchGroup) || visiting.length >= MAX_WATCH_DEPTH) return false;
  return liveBuckets(device, watched, visiting).length > 0;
}

/** The indexes of the buckets that the group can use. A select group never uses one of weight 0, unless all are. */
export function liveBuckets(device: Switch, group: Group, visiting: number[] = []): number[] {
  const { groupId, groupType, buckets } = group;
  const weighted = groupType === 'select' && buckets.some(({ weight }) => weight > 0);
  const path = [...visiting, groupId];
  const live: number[] = [];
  for (let index = 0; index < buckets.length; index++) {
    if (!(weighted && buckets[index].weight === 0) && isLive(device, buckets[index], path)) live.push(index);
  }
  return live;
}
