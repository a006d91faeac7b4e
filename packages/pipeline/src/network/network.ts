import type { SwitchTables } from '../switch/switch.ts';
import type { Topology } from './topology.ts';

/** What to take for the things that flow tables do not show. */
export interface Assumptions {
  /** What becomes of a packet-in. `learning` forwards it as a learning switch would. */
  controller: 'learning' | 'drop' | 'unknown';
  normal: 'learning' | 'drop';
  /** The `ct_state` of every tracked packet. By default it follows from the packets of the trace itself. */
  conntrack?: number;
}

/** A switch whose tables could not be read. */
export interface Unreadable {
  reason: string;
}

export interface Network {
  topology: Topology;
  /** A switch that is not listed has not been read yet, and a walk stops in front of it. */
  switches: ReadonlyMap<string, SwitchTables | Unreadable>;
  assumptions: Assumptions;
}

export function isReadable(device: SwitchTables | Unreadable | undefined): device is SwitchTables {
  return device !== undefined && !('reason' in device);
}
