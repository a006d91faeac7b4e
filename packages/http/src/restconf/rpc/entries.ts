import type { BatchFlow } from '@weir/engine/control';
import {
  container,
  type Data,
  flowMembers,
  groupMembers,
  type Members,
  mandatory,
  meterMembers,
  RestconfError,
  reference,
} from '@weir/model';
import type { EntryCommand, MessageBody, Version } from '@weir/openflow';
import { type DeviceCall, deviceRpc, keysOf, type Rpcs } from '../rpc-definition.ts';
import {
  addFlowMessages,
  flowsToAdd,
  flowsToRemove,
  groupMessage,
  meterMessage,
  originalFlows,
  removeFlowMessages,
} from './changes.ts';

const flowReferences = { 'flow-ref': reference, 'flow-table': reference };

/** A `flow-ref` gives the flow its id in the operational tree. */
async function nameFlows(input: Data, flows: BatchFlow[], { device }: DeviceCall): Promise<void> {
  if (input['flow-ref'] === undefined) return;
  const [, , id] = keysOf(input['flow-ref'], ['node', 'table', 'flow']);
  for (const flow of flows) await device.nameFlow(flow, id);
}

const FLOW_RPCS: Rpcs = {
  'sal-flow:add-flow': deviceRpc({
    input: { ...flowReferences, ...flowMembers },
    async run(input, call) {
      const flows = flowsToAdd(input, call.version);
      await nameFlows(input, flows, call);
      await call.device.change(addFlowMessages(flows));
    },
  }),
  'sal-flow:remove-flow': deviceRpc({
    input: { ...flowReferences, ...flowMembers },
    async run(input, { device, version }) {
      await device.change(removeFlowMessages(flowsToRemove(input, version)));
    },
  }),
  'sal-flow:update-flow': deviceRpc({
    input: {
      ...flowReferences,
      'original-flow': mandatory(container(flowMembers)),
      'updated-flow': mandatory(container(flowMembers)),
    },
    async run(input, call) {
      const original = originalFlows(input['original-flow'] as Data, call.version);
      const flow = flowsToAdd(input['updated-flow'] as Data, call.version);
      await nameFlows(input, flow, call);
      // The batch service knows when the original has to be deleted first.
      const { failures } = await call.device.batch({ steps: [{ type: 'updateFlow', items: [{ original, flow }] }] });
      if (failures.length > 0) throw new RestconfError('operation-failed', failures[0].message);
    },
  }),
};

/** The three calls of a group or a meter. */
function entryRpcs(
  kind: 'group' | 'meter',
  members: Members,
  message: (command: EntryCommand, data: Data, version: Version) => MessageBody,
): Rpcs {
  const rpc = (command: EntryCommand, input: Members): Rpcs[string] =>
    deviceRpc({
      input: { [`${kind}-ref`]: reference, ...input },
      async run(given, { device, version }) {
        await device.change([message(command, (given[`updated-${kind}`] ?? given) as Data, version)]);
      },
    });
  const update = { [`original-${kind}`]: container(members), [`updated-${kind}`]: mandatory(container(members)) };
  return {
    [`sal-${kind}:add-${kind}`]: rpc('add', members),
    [`sal-${kind}:remove-${kind}`]: rpc('delete', members),
    [`sal-${kind}:update-${kind}`]: rpc('modify', update),
  };
}

export const ENTRY_RPCS: Rpcs = {
  ...FLOW_RPCS,
  ...entryRpcs('group', groupMembers, groupMessage),
  ...entryRpcs('meter', meterMembers, meterMessage),
};
