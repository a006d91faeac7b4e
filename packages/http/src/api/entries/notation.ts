import { isDeepStrictEqual } from 'node:util';
import type { SyncKind } from '@weir/engine/control';
import type { Data } from '@weir/model';
import { configCompiler, describeGroup, describeMeter, flowConfig } from '@weir/model/compile';
import { type Flow, formatFlow, formatGroup, formatMeter, type Group, type Meter, type Version } from '@weir/openflow';

/** How the config of a switch that is not connected is read and shown: as OpenFlow 1.3. */
export const ASSUMED_VERSION: Version = 4;

export interface Stored {
  kind: SyncKind;
  table: number;
  document: string;
}

/** A stored entry as a switch gets it. A flow of config can be two there. */
export type Compiled =
  { kind: 'flow'; flows: Flow[] } | { kind: 'group'; group: Group } | { kind: 'meter'; meter: Meter };

export interface Notation {
  /** In ovs-ofctl notation; empty when there is a problem. */
  text: string;
  flow?: Flow;
  /** Why the entry cannot be sent. */
  problem?: string;
}

export function compile({ kind, table, document }: Stored, version: Version): Compiled | { problem: string } {
  try {
    if (kind === 'group') return { kind, group: configCompiler.group(document, version) };
    if (kind === 'meter') return { kind, meter: configCompiler.meter(document, version) };
    return { kind, flows: configCompiler.flow(document, table, version) };
  } catch (error) {
    return { problem: (error as Error).message };
  }
}

export function format(compiled: Compiled): string {
  if (compiled.kind === 'group') return formatGroup(compiled.group);
  if (compiled.kind === 'meter') return formatMeter(compiled.meter);
  return compiled.flows.map((flow) => formatFlow(flow)).join('\n');
}

export function notationOf(entry: Stored, version: Version): Notation {
  const compiled = compile(entry, version);
  if ('problem' in compiled) return { text: '', problem: compiled.problem };
  return { text: format(compiled), flow: compiled.kind === 'flow' ? compiled.flows[0] : undefined };
}

/** How config holds an entry that was written in notation: with its defaults spelled out, as in the operational tree. */
export function configOf(compiled: Compiled, version: Version, id?: string): Data {
  if (compiled.kind === 'group') return describeGroup(compiled.group);
  if (compiled.kind === 'meter') return describeMeter(compiled.meter);
  const data = flowConfig(compiled.flows[0], version);
  return {
    id,
    table_id: data.table_id,
    priority: data.priority,
    'idle-timeout': data['idle-timeout'] ?? 0,
    'hard-timeout': data['hard-timeout'] ?? 0,
    cookie: data.cookie ?? '0',
    cookie_mask: '0',
    flags: data.flags ?? '',
    match: data.match,
    instructions: data.instructions,
  };
}

/**
 * Whether a document is the one that its notation would be stored as. People who write the model leave defaults out,
 * so this tells which way an entry was written.
 */
export function hasNotationForm({ document }: Stored, compiled: Compiled, version: Version): boolean {
  const { id: _id, ...stored } = JSON.parse(document);
  return isDeepStrictEqual(stored, JSON.parse(JSON.stringify(configOf(compiled, version))));
}
