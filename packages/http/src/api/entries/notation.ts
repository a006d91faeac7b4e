import type { SyncKind } from '@weir/engine/control';
import { configCompiler } from '@weir/model/compile';
import { type Flow, formatFlow, formatGroup, formatMeter, type Version } from '@weir/openflow';

/** How the config of a switch that is not connected is shown: as OpenFlow 1.3. */
export const ASSUMED_VERSION: Version = 4;

export interface Notation {
  /** In ovs-ofctl notation; empty when there is a problem. */
  text: string;
  flow?: Flow;
  /** Why the entry cannot be sent. */
  problem?: string;
}

export function notationOf(entry: { kind: SyncKind; table: number; document: string }, version: Version): Notation {
  const { kind, table, document } = entry;
  try {
    if (kind === 'group') return { text: formatGroup(configCompiler.group(document, version)) };
    if (kind === 'meter') return { text: formatMeter(configCompiler.meter(document, version)) };
    const flows = configCompiler.flow(document, table, version);
    return { text: flows.map((flow) => formatFlow(flow)).join('\n'), flow: flows[0] };
  } catch (error) {
    return { text: '', problem: (error as Error).message };
  }
}
