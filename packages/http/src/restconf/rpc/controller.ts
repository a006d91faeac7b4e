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
import type { Exchange } from '../exchange.ts';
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
async function reconcile({ services, reconciliations }: Exchange, nodes: string[]): Promise<boolean> {
  const requestedAt = new Date();
  // An absent device fails the call before any other is touched.
  await forDevices(nodes, (node) => services.device(node).version());
  const results = await forDevices(nodes, async (node) => {
    let succeeded = false;
    try {
      succeeded = (await services.device(node).reconcile()).lastError === undefined;
      return succeeded;
    } finally {
      reconciliations.record(node, succeeded, requestedAt);
    }
  });
  return results.every(Boolean);
}

/** The calls that steer the controller itself. */
export const CONTROLLER_RPCS: Rpcs = {
  'frm-reconciliation:reconcile-node': {
    input: { node: reference, nodeId: u64 },
    output: { result: boolean },
    async run({ node, nodeId }, exchange) {
      if (node === undefined && nodeId === undefined)
        throw new RestconfError('missing-element', 'give "nodeId" or "node"');
      return {
        result: await reconcile(exchange, nodeId === undefined ? keysOf(node, ['node']) : [`openflow:${nodeId}`]),
      };
    },
  },
  'reconciliation:reconcile': {
    input: { nodes: leafList(u64), 'reconcile-all-nodes': boolean },
    output: { result: boolean },
    async run(input, exchange) {
      const named = [...new Set((input.nodes ?? []) as string[])].map((datapathId) => `openflow:${datapathId}`);
      const all = input['reconcile-all-nodes'] === true;
      if (all === named.length > 0)
        throw new RestconfError('invalid-value', 'give either "nodes" or "reconcile-all-nodes"');
      return { result: await reconcile(exchange, all ? await exchange.services.inventory.ids() : named) };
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
