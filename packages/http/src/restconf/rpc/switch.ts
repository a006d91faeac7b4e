import {
  ASYNC_MASKS,
  binary,
  bits,
  bitsToText,
  container,
  type Data,
  each,
  enumeration,
  FRAGMENT_MODES,
  type Members,
  mandatory,
  reference,
  tableFeatures,
  textToBits,
  u16,
} from '@weir/model';
import { CompileError, compileTableFeatures, listIn, sortedBy } from '@weir/model/compile';
import { type AsyncConfig, type MessageOf, WHOLE_PACKET } from '@weir/openflow';
import { bytesOf, deviceRpc, nextTransaction, type Rpcs, TRANSACTION_OUTPUT } from '../rpc-definition.ts';

const ASYNC_MEMBERS = [
  ['packet-in-mask', 'packetInMask'],
  ['port-status-mask', 'portStatusMask'],
  ['flow-removed-mask', 'flowRemovedMask'],
] as const;
const ROLE_MASKS = ['master-mask', 'slave-mask'];

const asyncConfig: Members = Object.fromEntries(
  ASYNC_MEMBERS.map(([name]) => [name, container(each(ROLE_MASKS, bits(ASYNC_MASKS[name])))]),
);

const table = container({ 'table-features': tableFeatures });

/** The calls that concern a switch as a whole. */
export const SWITCH_RPCS: Rpcs = {
  'flow-capable-transaction:send-barrier': deviceRpc({
    input: {},
    harmless: true,
    async run(_input, { device }) {
      await device.request({ type: 'barrierRequest' });
    },
  }),
  'sal-echo:send-echo': deviceRpc({
    input: { data: binary },
    output: { data: binary },
    harmless: true,
    async run(input, { device }) {
      const { data } = (await device.request({
        type: 'echoRequest',
        data: bytesOf(input.data),
      })) as MessageOf<'echoReply'>;
      return { data: Buffer.from(data).toString('base64') };
    },
  }),
  'node-config:set-config': deviceRpc({
    input: { flag: enumeration(FRAGMENT_MODES), 'miss-search-length': u16 },
    output: TRANSACTION_OUTPUT,
    async run(input, { device }) {
      const flags = FRAGMENT_MODES[(input.flag ?? 'FRAGNORMAL') as keyof typeof FRAGMENT_MODES];
      const missSendLength = (input['miss-search-length'] as number | undefined) ?? WHOLE_PACKET;
      await device.change([{ type: 'setConfig', flags, missSendLength }]);
      return nextTransaction();
    },
  }),
  'sal-async-config:set-async': deviceRpc({
    input: asyncConfig,
    async run(input, { device }) {
      const masks = ASYNC_MEMBERS.map(([name, property]) => [
        property,
        ROLE_MASKS.map((role) => textToBits(listIn(input[name], role) as string | undefined, ASYNC_MASKS[name])),
      ]);
      await device.change([{ type: 'setAsync', ...(Object.fromEntries(masks) as AsyncConfig) }]);
    },
  }),
  'sal-async-config:get-async': deviceRpc({
    input: {},
    output: asyncConfig,
    harmless: true,
    async run(_input, { device }) {
      const reply = (await device.request({ type: 'getAsyncRequest' })) as MessageOf<'getAsyncReply'>;
      const output: Data = {};
      for (const [name, property] of ASYNC_MEMBERS) {
        const [master, slave] = reply[property].map((mask) => bitsToText(mask, ASYNC_MASKS[name]));
        output[name] = { 'master-mask': master, 'slave-mask': slave };
      }
      return output;
    },
  }),
  'sal-table:update-table': deviceRpc({
    input: { 'table-ref': reference, 'original-table': table, 'updated-table': mandatory(table) },
    output: TRANSACTION_OUTPUT,
    async run(input, { device }) {
      const entries = sortedBy('table-id', listIn(input['updated-table'], 'table-features')).map(compileTableFeatures);
      if (entries.length === 0) throw new CompileError('"updated-table" needs "table-features"');
      await device.request({ type: 'multipartRequest', kind: 'tableFeatures', entries });
      return nextTransaction();
    },
  }),
};
