import {
  actionList,
  binary,
  boolean,
  container,
  type Data,
  each,
  list,
  mandatory,
  PORT_CONFIGURATION,
  PORT_FEATURES,
  portConfiguration,
  portMembers,
  reference,
  text,
  textToBits,
  u32,
  type Value,
} from '@weir/model';
import { CompileError, compileActions, listIn, portNumber, required, sortedBy } from '@weir/model/compile';
import { type Action, NO_BUFFER, output, PORT, type PortMod } from '@weir/openflow';
import {
  bytesOf,
  type DeviceCall,
  deviceRpc,
  keysOf,
  nextTransaction,
  type Rpcs,
  TRANSACTION_OUTPUT,
} from '../rpc-definition.ts';

const ALL_CONFIGURATION = Object.keys(PORT_CONFIGURATION).join(' ');

export const portChange = container({
  port: container({
    port: list('port-mod-order', {
      'port-mod-order': u32,
      ...portMembers,
      mask: portConfiguration,
      ...each(['port-name', 'container-name'], text),
      barrier: boolean,
    }),
  }),
});

/** One message for each entry. The hardware address, which a switch checks, defaults to the port's own. */
export async function portMessages(change: Value | undefined, call: DeviceCall): Promise<PortMod[]> {
  const entries = sortedBy('port-mod-order', listIn(listIn(change, 'port'), 'port'));
  if (entries.length === 0) throw new CompileError('the change names no port');
  const needsAddress = entries.some((entry) => entry['hardware-address'] === undefined);
  const snapshot = needsAddress ? await call.services.inventory.device(call.node, { flows: false }) : undefined;
  return entries.map((entry) => {
    const portNo = portNumber(String(required(entry, 'port-number', 'a port')), call.version);
    const hwAddr =
      (entry['hardware-address'] as string) ?? snapshot?.ports.find((port) => port.portNo === portNo)?.hwAddr;
    if (!hwAddr) throw new CompileError(`${call.node} has no port ${entry['port-number']}`);
    return {
      type: 'portMod',
      portNo,
      hwAddr: hwAddr.toLowerCase(),
      config: textToBits(entry.configuration as string | undefined, PORT_CONFIGURATION),
      mask: textToBits((entry.mask as string | undefined) ?? ALL_CONFIGURATION, PORT_CONFIGURATION),
      advertise: textToBits(entry['advertised-features'] as string | undefined, PORT_FEATURES),
    };
  });
}

function referencedPort(given: Value | undefined, { node, version }: DeviceCall): number {
  const [owner, connector] = keysOf(given, ['node', 'node-connector']);
  if (owner !== node) throw new CompileError(`the port ${connector} is given for ${owner}, not for ${node}`);
  return portNumber(connector, version);
}

function packetActions(input: Data, call: DeviceCall): Action[] {
  if ((input.action as Data[] | undefined)?.length)
    return compileActions(input.action, { version: call.version, match: [] });
  return [output(referencedPort(required(input, 'egress', 'a packet without actions'), call))];
}

export const PORT_RPCS: Rpcs = {
  'sal-port:update-port': deviceRpc({
    input: { 'original-port': portChange, 'updated-port': mandatory(portChange) },
    output: TRANSACTION_OUTPUT,
    async run(input, call) {
      await call.device.change(await portMessages(input['updated-port'], call));
      return nextTransaction();
    },
  }),
  'packet-processing:transmit-packet': deviceRpc({
    input: {
      ...each(['egress', 'ingress'], reference),
      ...each(['buffer-id', 'connection-cookie'], u32),
      payload: binary,
      action: actionList,
    },
    async run(input, call) {
      const bufferId = (input['buffer-id'] as number | undefined) ?? NO_BUFFER;
      if (bufferId === NO_BUFFER) required(input, 'payload', 'a packet without a "buffer-id"');
      const inPort = input.ingress === undefined ? PORT.CONTROLLER : referencedPort(input.ingress, call);
      const actions = packetActions(input, call);
      await call.device.change([{ type: 'packetOut', bufferId, inPort, actions, data: bytesOf(input.payload) }]);
    },
  }),
};
