import {
  BUNDLE_FLAGS,
  BUNDLE_REQUESTS,
  bits,
  container,
  type Data,
  each,
  enumeration,
  flowMembers,
  groupMembers,
  list,
  type Members,
  mandatory,
  oneOf,
  reference,
  textToBits,
  u32,
} from '@weir/model';
import { CompileError, listIn, required } from '@weir/model/compile';
import type { BundleProperty, MessageBody } from '@weir/openflow';
import { type DeviceCall, deviceRpc, keysOf, type Rpcs } from '../rpc-definition.ts';
import { addFlowMessages, flowsToAdd, flowsToRemove, groupMessage, removeFlowMessages } from './changes.ts';
import { portChange, portMessages } from './ports.ts';

const EXPERIMENTER_PROPERTY = 0xffff;

const bundleMembers: Members = {
  'bundle-id': mandatory(u32),
  flags: bits(BUNDLE_FLAGS),
  'bundle-property': list(undefined, {
    type: enumeration(['ONF_ET_BPT_EXPERIMENTER']),
    ...each(['experimenter', 'exp-type'], u32),
  }),
};

const MESSAGES: Record<string, (data: Data, call: DeviceCall) => MessageBody[] | Promise<MessageBody[]>> = {
  'add-flow-case-data': (data, { version }) => addFlowMessages(flowsToAdd(data, version)),
  'update-flow-case-data': (data, { version }) => addFlowMessages(flowsToAdd(data, version)),
  'remove-flow-case-data': (data, { version }) => removeFlowMessages(flowsToRemove(data, version)),
  'add-group-case-data': (data, { version }) => [groupMessage('add', data, version)],
  'update-group-case-data': (data, { version }) => [groupMessage('modify', data, version)],
  'remove-group-case-data': (data, { version }) => [groupMessage('delete', data, version)],
  'update-port-case-data': portMessages,
};

const messageList = list(undefined, {
  node: reference,
  ...oneOf({
    ...each(['add-flow-case-data', 'update-flow-case-data', 'remove-flow-case-data'], container(flowMembers)),
    ...each(['add-group-case-data', 'update-group-case-data', 'remove-group-case-data'], container(groupMembers)),
    'update-port-case-data': portChange,
  }),
});

function bundleOf(input: Data): { bundleId: number; flags: number; properties: BundleProperty[] } {
  const properties = ((input['bundle-property'] ?? []) as Data[]).map((property) => {
    const data = new DataView(new ArrayBuffer(8));
    data.setUint32(0, required(property, 'experimenter', 'a bundle property'));
    data.setUint32(4, required(property, 'exp-type', 'a bundle property'));
    return { code: EXPERIMENTER_PROPERTY, data: new Uint8Array(data.buffer) };
  });
  const flags = textToBits(input.flags as string | undefined, BUNDLE_FLAGS);
  return { bundleId: input['bundle-id'] as number, flags, properties };
}

export const BUNDLE_RPCS: Rpcs = {
  'sal-bundle:control-bundle': deviceRpc({
    input: { ...bundleMembers, type: mandatory(enumeration(BUNDLE_REQUESTS)) },
    async run(input, { device }) {
      const command = BUNDLE_REQUESTS[input.type as keyof typeof BUNDLE_REQUESTS];
      await device.request({ type: 'bundleControl', command, ...bundleOf(input) });
    },
  }),
  'sal-bundle:add-bundle-messages': deviceRpc({
    input: { ...bundleMembers, messages: container({ message: messageList }) },
    async run(input, call) {
      const bundle = bundleOf(input);
      const messages: MessageBody[] = [];
      for (const { node, ...content } of (listIn(input.messages, 'message') ?? []) as Data[]) {
        const [name] = Object.keys(content);
        if (!name) throw new CompileError('a "message" holds no change');
        if (node !== undefined && keysOf(node, ['node'])[0] !== call.node) {
          throw new CompileError(`a bundle for ${call.node} cannot hold a message for another node`);
        }
        for (const message of await MESSAGES[name](content[name] as Data, call)) {
          messages.push({ type: 'bundleAdd', ...bundle, message });
        }
      }
      await call.device.change(messages);
    },
  }),
};
