import { boolean, type Data, flowMembers, id, LazyList, list, type Members, statistics, u32 } from '@weir/model';
import { compileMatch, describeFlow, portId, portNumber } from '@weir/model/compile';
import {
  type FlowFilter,
  GROUP,
  METER,
  type MultipartKind,
  type MultipartReplyOf,
  type MultipartRequest,
  type MultipartRequestOf,
  PORT,
  QUEUE,
  TABLE,
  type Version,
} from '@weir/openflow';
import * as describe from '../read/statistics.ts';
import { type DeviceCall, deviceRpc, type Rpc, type Rpcs } from '../rpc-definition.ts';
import { flowSelectors } from './changes.ts';

const DIRECT = 'opendaylight-direct-statistics';

/** A call whose output is one list. */
function listRpc(
  input: Members,
  name: string,
  members: Members,
  read: (input: Data, call: DeviceCall) => Promise<Iterable<Data>>,
): Rpc {
  return deviceRpc({
    input: { 'store-stats': boolean, ...input },
    output: { [name]: list(undefined, members) },
    harmless: true,
    run: async (given, call) => ({ [name]: new LazyList(await read(given, call)) }),
  });
}

async function ask<Kind extends MultipartKind>(
  input: Data,
  { device }: DeviceCall,
  kind: Kind,
  body: Omit<MultipartRequestOf<Kind>, 'type' | 'kind'>,
): Promise<MultipartReplyOf<Kind>> {
  const reply = await device.request({ type: 'multipartRequest', kind, ...body } as MultipartRequest);
  if (input['store-stats']) await device.refreshStatistics();
  return reply as unknown as MultipartReplyOf<Kind>;
}

function filterOf(input: Data, version: Version): FlowFilter {
  return {
    tableId: (input.table_id as number | undefined) ?? TABLE.ALL,
    cookie: BigInt((input.cookie as string | undefined) ?? 0),
    match: compileMatch(input.match, version),
    ...flowSelectors(input, version),
  };
}

function portOf({ 'node-connector-id': connector }: Data, { version }: DeviceCall): number {
  return connector === undefined ? PORT.ANY : portNumber(connector as string, version);
}

export const STATISTICS_RPCS: Rpcs = {
  [`${DIRECT}:get-flow-statistics`]: listRpc(
    flowMembers,
    'flow-and-statistics-map-list',
    { 'flow-id': id, ...flowMembers, ...statistics.flowStatistics },
    async (input, { device, version, node }) => {
      const request = { type: 'multipartRequest', kind: 'flow', ...filterOf(input, version) } as const;
      const flows = await device.flowStatistics(request, input['store-stats'] === true);
      return flows.values().map((flow) => ({
        'flow-id': flow.id,
        ...describeFlow(flow.stats, version, node),
        ...describe.describeFlowStats(flow.stats),
      }));
    },
  ),
  [`${DIRECT}:get-group-statistics`]: listRpc(
    { 'group-id': u32 },
    'group-stats',
    statistics.groupStatistics,
    async (input, call) => {
      const groupId = (input['group-id'] as number | undefined) ?? GROUP.ALL;
      return (await ask(input, call, 'group', { groupId })).entries.map(describe.describeGroupStats);
    },
  ),
  [`${DIRECT}:get-meter-statistics`]: listRpc(
    { 'meter-id': u32 },
    'meter-stats',
    statistics.meterStatistics,
    async (input, call) => {
      const meterId = (input['meter-id'] as number | undefined) ?? METER.ALL;
      return (await ask(input, call, 'meter', { meterId })).entries.map(describe.describeMeterStats);
    },
  ),
  [`${DIRECT}:get-node-connector-statistics`]: listRpc(
    { 'node-connector-id': id },
    'node-connector-statistics-and-port-number-map',
    { 'node-connector-id': id, ...statistics.portStatistics },
    async (input, call) =>
      (await ask(input, call, 'port', { portNo: portOf(input, call) })).entries.map((stats) => ({
        'node-connector-id': portId(call.node, stats.portNo),
        ...describe.describePortStats(stats),
      })),
  ),
  [`${DIRECT}:get-queue-statistics`]: listRpc(
    { 'node-connector-id': id, 'queue-id': u32 },
    'queue-id-and-statistics-map',
    { 'queue-id': u32, 'node-connector-id': id, ...statistics.queueStatistics },
    async (input, call) => {
      const queueId = (input['queue-id'] as number | undefined) ?? QUEUE.ALL;
      return (await ask(input, call, 'queue', { portNo: portOf(input, call), queueId })).entries.map((stats) => ({
        'queue-id': stats.queueId,
        'node-connector-id': portId(call.node, stats.portNo),
        ...describe.describeQueueStats(stats),
      }));
    },
  ),
  'opendaylight-flow-statistics:get-aggregate-flow-statistics-from-flow-table-for-given-match': listRpc(
    flowMembers,
    'aggregated-flow-statistics',
    statistics.aggregateStatistics,
    async (input, call) => {
      const reply = await ask(input, call, 'aggregate', filterOf(input, call.version));
      return [{ ...describe.describeCounters(reply), 'flow-count': reply.flowCount }];
    },
  ),
};
