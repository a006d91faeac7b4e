import { boolean, enumeration, id, identity, ipAddress, reference, text, u8, u16, u32, u64 } from '../schema/leaves.ts';
import { type Branch, container, each, inModule, leafList, list, member } from '../schema/schema.ts';
import { flowMembers, groupMembers, meterMembers, portFeatures, portMembers, tableFeatures } from './entries.ts';
import { hostMembers, portUseMembers } from './hosts.ts';
import * as statistics from './statistics.ts';
import * as names from './vocabulary.ts';

const FLOW_NODE = 'flow-node-inventory';

const flows = list('id', {
  id,
  ...flowMembers,
  'opendaylight-flow-statistics:flow-statistics': container(statistics.flowStatistics),
});

export const flowList: Branch = { ...flows, isPacked: true };

export const tableList = list('id', {
  id: u8,
  flow: flowList,
  'stale-flow': flows,
  'flow-hash-id-map': list('hash', { hash: text, 'flow-id': id }),
  'opendaylight-flow-table-statistics:flow-table-statistics': container(statistics.tableStatistics),
  'opendaylight-flow-statistics:aggregate-flow-statistics': container(statistics.aggregateStatistics),
});

export const groupList = list('group-id', {
  ...groupMembers,
  'opendaylight-group-statistics:group-desc': container(groupMembers),
  'opendaylight-group-statistics:group-statistics': container(statistics.groupStatistics),
});

export const meterList = list('meter-id', {
  ...meterMembers,
  'opendaylight-meter-statistics:meter-config-stats': container(meterMembers),
  'opendaylight-meter-statistics:meter-statistics': container(statistics.meterStatistics),
});

const connectorList = list('id', {
  id,
  ...inModule(FLOW_NODE, {
    ...portMembers,
    name: text,
    state: container(each(['link-down', 'blocked', 'live'], boolean)),
    ...each(['current-speed', 'maximum-speed'], u32),
    ...each(['current-feature', 'supported', 'peer-features'], portFeatures),
    reason: enumeration(['add', 'delete', 'update']),
    queue: list('queue-id', {
      'queue-id': u32,
      port: u32,
      property: u16,
      'opendaylight-queue-statistics:flow-capable-node-connector-queue-statistics': container(
        statistics.queueStatistics,
      ),
    }),
  }),
  'opendaylight-port-statistics:flow-capable-node-connector-statistics': container(statistics.portStatistics),
  ...portUseMembers,
});

export const nodeList = list('id', {
  id,
  'node-connector': connectorList,
  ...inModule(FLOW_NODE, {
    ...each(['manufacturer', 'hardware', 'software', 'serial-number', 'description'], text),
    'ip-address': ipAddress,
    'port-number': u16,
    table: tableList,
    // The stale lists are copies, because only the others take text in place of an entry.
    group: groupList,
    'stale-group': { ...groupList },
    meter: meterList,
    'stale-meter': { ...meterList },
    'table-features': tableFeatures,
    'switch-features': container({
      max_buffers: u32,
      max_tables: u8,
      capabilities: leafList(identity(FLOW_NODE, names.SWITCH_CAPABILITIES)),
    }),
    'snapshot-gathering-status-start': container({ begin: text }),
    'snapshot-gathering-status-end': container({ end: text, succeeded: boolean }),
  }),
  'opendaylight-group-statistics:group-features': container({
    'group-types-supported': leafList(identity('opendaylight-group-types', names.GROUP_TYPE_NAMES)),
    'group-capabilities-supported': leafList(identity('opendaylight-group-types', names.GROUP_CAPABILITIES)),
    ...each(['max-groups', 'actions'], leafList(u32)),
  }),
  'opendaylight-meter-statistics:meter-features': container({
    max_meter: u32,
    max_bands: u8,
    max_color: u8,
    'meter-band-supported': leafList(identity('opendaylight-meter-types', names.SUPPORTED_BANDS)),
    'meter-capabilities-supported': leafList(identity('opendaylight-meter-types', names.METER_FLAGS)),
  }),
});

const topologyList = list('topology-id', {
  'topology-id': id,
  node: list('node-id', {
    'node-id': id,
    'opendaylight-topology-inventory:inventory-node-ref': reference,
    'termination-point': list('tp-id', {
      'tp-id': id,
      'opendaylight-topology-inventory:inventory-node-connector-ref': reference,
    }),
    ...hostMembers,
  }),
  link: list('link-id', {
    'link-id': id,
    source: container({ 'source-node': id, 'source-tp': id }),
    destination: container({ 'dest-node': id, 'dest-tp': id }),
  }),
});

const restconfState = container({
  capabilities: container({ capability: leafList(text) }),
  streams: container({
    stream: list('name', { name: id, description: text, access: list('encoding', { encoding: id, location: text }) }),
  }),
});

export const NODES = 'opendaylight-inventory:nodes';
export const TOPOLOGY = 'network-topology:network-topology';
export const RESTCONF_STATE = 'ietf-restconf-monitoring:restconf-state';
export const RECONCILIATIONS = 'reconciliation:reconciliation-counter';

export const nodes = container({ node: nodeList });

export const tree = container({
  [NODES]: nodes,
  [TOPOLOGY]: container({ topology: topologyList }),
  [RESTCONF_STATE]: restconfState,
  [RECONCILIATIONS]: container({
    'reconcile-counter': list('node-id', {
      'node-id': u64,
      ...each(['success-count', 'failure-count'], u32),
      'last-request-time': text,
    }),
  }),
});

/** The datastore resource, which is what an empty path names. */
export const ROOT = member('ietf-restconf:data', tree);
