import { SHARED_VALUES } from '@weir/engine/control';
import {
  boolean,
  enumeration,
  type Leaf,
  leafList,
  mandatory,
  RestconfError,
  reference,
  u64,
  wideInteger,
} from '@weir/model';
import { forDevices } from '../../common/fan-out.ts';
import type { Services } from '../../common/services.ts';
import { keysOf, type Rpcs } from '../rpc-definition.ts';

const MAX_LLDP_INTERVAL_SECONDS = 86_400n;

interface Setting {
  module: string;
  setter: string;
  getter: string;
  leaf: string;
  type: Leaf;
  /** The shared value that holds it. */
  name: string;
  initial(services: Services): string;
}

/** The pair of calls that change and read one controller-wide value. */
function settingRpcs({ module, setter, getter, leaf, type, name, initial }: Setting): Rpcs {
  return {
    [`${module}:${setter}`]: {
      input: { [leaf]: mandatory(type) },
      async run(input, { services }) {
        await services.datastore.values.set(name, input[leaf] as string);
      },
    },
    [`${module}:${getter}`]: {
      input: {},
      output: { [leaf]: type },
      harmless: true,
      run: async (_input, { services }) => ({ [leaf]: services.datastore.values.get(name) ?? initial(services) }),
    },
  };
}

/** Whether every device's reconciliation ran to its end. */
async function reconcile(services: Services, nodes: string[]): Promise<boolean> {
  // An absent device fails the call before any other is touched.
  await forDevices(nodes, (node) => services.device(node).version());
  const summaries = await forDevices(nodes, (node) => services.device(node).reconcile());
  return summaries.every(({ lastError }) => lastError === undefined);
}

/** The calls that steer the controller itself. */
export const CONTROLLER_RPCS: Rpcs = {
  'frm-reconciliation:reconcile-node': {
    input: { node: reference, nodeId: u64 },
    output: { result: boolean },
    async run({ node, nodeId }, { services }) {
      if (node === undefined && nodeId === undefined)
        throw new RestconfError('missing-element', 'give "nodeId" or "node"');
      return {
        result: await reconcile(services, nodeId === undefined ? keysOf(node, ['node']) : [`openflow:${nodeId}`]),
      };
    },
  },
  'reconciliation:reconcile': {
    input: { nodes: leafList(u64), 'reconcile-all-nodes': boolean },
    output: { result: boolean },
    async run(input, { services }) {
      const named = [...new Set((input.nodes ?? []) as string[])].map((datapathId) => `openflow:${datapathId}`);
      const all = input['reconcile-all-nodes'] === true;
      if (all === named.length > 0)
        throw new RestconfError('invalid-value', 'give either "nodes" or "reconcile-all-nodes"');
      return { result: await reconcile(services, all ? await services.inventory.ids() : named) };
    },
  },
  ...settingRpcs({
    module: 'statistics-manager-control',
    setter: 'change-statistics-work-mode',
    getter: 'get-statistics-work-mode',
    leaf: 'mode',
    type: enumeration(['COLLECT_ALL', 'FULLY_DISABLED']),
    name: SHARED_VALUES.statisticsMode,
    initial: () => 'COLLECT_ALL',
  }),
  ...settingRpcs({
    module: 'lldp-speaker',
    setter: 'change-operational-status',
    getter: 'get-operational-status',
    leaf: 'operational-status',
    type: enumeration(['RUN', 'STANDBY']),
    name: SHARED_VALUES.lldpStatus,
    initial: () => 'RUN',
  }),
  ...settingRpcs({
    module: 'lldp-speaker',
    setter: 'set-lldp-flood-interval',
    getter: 'get-lldp-flood-interval',
    leaf: 'interval',
    type: wideInteger(1n, MAX_LLDP_INTERVAL_SECONDS),
    name: SHARED_VALUES.lldpInterval,
    initial: ({ settings }) => `${Math.ceil(settings.lldpIntervalSeconds)}`,
  }),
};
