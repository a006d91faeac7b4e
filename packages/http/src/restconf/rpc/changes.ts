import type { BatchFlow } from '@weir/engine/control';
import type { Data } from '@weir/model';
import { compileFlow, compileGroup, compileMeter, portNumber } from '@weir/model/compile';
import {
  type EntryCommand,
  type FlowMod,
  flowMod,
  GROUP,
  type Group,
  type GroupMod,
  type Meter,
  type MeterMod,
  NO_BUFFER,
  PORT,
  type Version,
} from '@weir/openflow';

// The entries and messages that RPC input stands for, shared by single calls, bundles and flat batches.

/** The members of a flow that select existing flows. */
export function flowSelectors(data: Data, version: Version): Pick<FlowMod, 'cookieMask' | 'outPort' | 'outGroup'> {
  return {
    cookieMask: BigInt((data.cookie_mask as string | undefined) ?? 0),
    outPort: data.out_port === undefined ? PORT.ANY : portNumber(data.out_port as string, version),
    outGroup: (data.out_group as number | undefined) ?? GROUP.ANY,
  };
}

export function flowsToAdd(data: Data, version: Version): BatchFlow[] {
  const bufferId = (data.buffer_id as number | undefined) ?? NO_BUFFER;
  // A buffer can be used once, also where the flow becomes two.
  return originalFlows(data, version).map((flow, index) => (index === 0 ? { ...flow, bufferId } : flow));
}

export function originalFlows(data: Data, version: Version): BatchFlow[] {
  return compileFlow(data, (data.table_id as number | undefined) ?? 0, version);
}

export function flowsToRemove(data: Data, version: Version): BatchFlow[] {
  const options = { ...flowSelectors(data, version), strict: data.strict === true, instructions: [], flags: 0 };
  return originalFlows(data, version).map((flow) => ({ ...flow, ...options }));
}

export function addFlowMessages(flows: BatchFlow[]): FlowMod[] {
  return flows.map((flow) => flowMod('add', flow));
}

export function removeFlowMessages(flows: BatchFlow[]): FlowMod[] {
  return flows.map(({ strict, ...flow }) => flowMod(strict ? 'deleteStrict' : 'delete', flow));
}

/** A removal needs nothing but the id. */
export function groupFor(command: EntryCommand, data: Data, version: Version): Group {
  return compileGroup(
    command === 'delete' ? { 'group-id': data['group-id'], 'group-type': 'group-all' } : data,
    version,
  );
}

export function meterFor(command: EntryCommand, data: Data, version: Version): Meter {
  return compileMeter(command === 'delete' ? { 'meter-id': data['meter-id'] } : data, version);
}

export function groupMessage(command: EntryCommand, data: Data, version: Version): GroupMod {
  return { type: 'groupMod', command, ...groupFor(command, data, version) };
}

export function meterMessage(command: EntryCommand, data: Data, version: Version): MeterMod {
  return { type: 'meterMod', command, ...meterFor(command, data, version) };
}
