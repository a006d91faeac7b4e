import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runWeir, startWeir, tempDir, until } from '@weir/testkit';
import { SimulatedSwitch } from '@weir/testkit/switch';

export function file(name, content) {
  const path = join(tempDir('cli'), name);
  writeFileSync(path, typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content));
  return path;
}

export function flow(id, port, more = {}) {
  const action = [{ order: 0, 'output-action': { 'output-node-connector': '2' } }];
  const instructions = { instruction: [{ order: 0, 'apply-actions': { action } }] };
  return { id, table_id: 0, priority: 10, match: { 'in-port': String(port) }, instructions, ...more };
}

export function tree(flowsByDevice) {
  const node = Object.entries(flowsByDevice).map(([dpid, flow]) => ({
    id: `openflow:${dpid}`,
    'flow-node-inventory:table': [{ id: 0, flow }],
  }));
  return { 'opendaylight-inventory:nodes': { node } };
}

/** A controller with one simulated switch, and `cli` to run a command against it. */
export async function setUp(t, switchOptions = {}) {
  const weir = await startWeir({ workers: 1, args: ['--stats-interval', '200', '--no-lldp'] });
  t.teardown(() => weir.stop());
  const device = new SimulatedSwitch({ dpid: 1n, ...switchOptions });
  t.teardown(() => device.stop());
  await device.connect(weir.openflowPort);
  await until(async () => (await weir.json(`/api/devices/${device.id}`)).statistics, 'a statistics round');
  const cli = (...args) => runWeir(args, { env: { WEIR_URL: weir.url } });
  return { weir, device, cli };
}
