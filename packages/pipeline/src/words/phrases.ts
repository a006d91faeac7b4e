import { formatMatch } from '@weir/openflow';
import { matchOf } from '../packet/fields.ts';
import type { PacketState } from '../packet/state.ts';
import type { Discard, PortFault } from '../switch/events.ts';
import { MAX_DEPTH, MAX_JUMPS } from '../switch/execution.ts';
import type { Rule } from '../switch/rule.ts';

/** Each follows "which" or a port's name. */
export const PORT_FAULTS: Record<PortFault | 'noReceive', string> = {
  absent: 'does not exist',
  disabled: 'is administratively down',
  linkDown: 'is down',
  blocked: 'is blocked by the spanning tree',
  noForward: 'is set not to forward',
  noFlood: 'is set not to flood',
  noReceive: 'is set not to receive',
  ingress: 'is the port that it came in by',
};

export function flowPhrase({ id, flow }: Rule): string {
  return `flow ${id} (table ${flow.tableId}, priority ${flow.priority})`;
}

export function packetPhrase(packet: PacketState): string {
  return formatMatch(matchOf(packet));
}

export function discardPhrase(discard: Discard): string {
  switch (discard.type) {
    case 'ttl':
      return 'its TTL runs out';
    case 'tooDeep':
      return `jumps and groups nest more than ${MAX_DEPTH} deep`;
    case 'tooManyJumps':
      return `it makes more than ${MAX_JUMPS} jumps between tables`;
    case 'absentGroup':
      return `group ${discard.groupId} does not exist`;
    case 'noLiveBucket':
      return `group ${discard.groupId} has no live bucket`;
  }
}

/** "a, b and c". Beyond `most` items the rest are counted. */
export function listPhrase(items: string[], most = 6): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}
