import type { Flow, Group, Meter, Version } from '@weir/openflow';

/**
 * Turns config documents into what a switch of one version should hold. The engine is handed one, since it knows
 * nothing of OpenDaylight's model. Each method throws an error naming the cause for an entry that cannot be sent.
 */
export interface ConfigCompiler {
  /** Usually one flow; OpenDaylight's `set-vlan-id-action` can make two. `table` is the table that holds the entry. */
  flow(document: string, table: number, version: Version): Flow[];
  group(document: string, version: Version): Group;
  meter(document: string, version: Version): Meter;
}
