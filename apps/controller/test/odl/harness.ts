import { startOvs, startWeir, until } from '@weir/testkit';

export const NODES = '/rests/data/opendaylight-inventory:nodes';
export const XML = { headers: { accept: 'application/xml' } };

export const nodeUrl = (id = 'openflow:1') => `${NODES}/node=${encodeURIComponent(id)}`;
export const flowUrl = (id, table = 0, node = 'openflow:1') =>
  `${nodeUrl(node)}/flow-node-inventory:table=${table}/flow=${encodeURIComponent(id)}`;
export const reference = (node = 'openflow:1', port = undefined) =>
  `/opendaylight-inventory:nodes/node[id='${node}']${port ? `/node-connector[id='${node}:${port}']` : ''}`;

export const ordered = (entries) => entries.map((entry, order) => ({ order, ...entry }));
export const apply = (...actions) => ({ instruction: [{ order: 0, 'apply-actions': { action: ordered(actions) } }] });
export const output = (port) => ({ 'output-action': { 'output-node-connector': `${port}` } });
export const ethernet = (type) => ({ 'ethernet-match': { 'ethernet-type': { type } } });
export const ip = (protocol, type = 0x800) => ({ ...ethernet(type), 'ip-match': { 'ip-protocol': protocol } });
export const flow = (id, members = {}) => ({ id: `${id}`, table_id: 0, ...members });
export const group = (id, port) => ({
  'group-id': id,
  'group-type': 'group-all',
  buckets: { bucket: [{ 'bucket-id': 0, action: ordered([output(port)]) }] },
});
export const meter = (rate) => ({
  'meter-id': 1,
  'meter-band-headers': {
    'meter-band-header': [{ 'band-id': 0, 'meter-band-types': { flags: 'ofpmbt-drop' }, 'drop-rate': rate }],
  },
});

export const errorOf = (reply) => reply.json.errors.error[0];
export const refusal = (reply) => [reply.status, errorOf(reply)['error-tag']];
export const messageOf = (reply) => errorOf(reply)['error-message'];

export async function startAlone(t, args = []) {
  const weir = await startWeir({ workers: 1, args });
  t.teardown(() => weir.stop());
  return weir;
}

/** Weir with one Open vSwitch bridge, polled often. `rpc` calls an RPC on that bridge. */
export async function startWithBridge(t, { version = '1.3', dpid = 1n, args = ['--stats-interval', '50'] } = {}) {
  const [weir, ovs] = await Promise.all([startAlone(t, args), startOvs()]);
  t.teardown(() => ovs.stop());
  const bridge = await ovs.addBridge({ dpid, version, controllers: [weir.openflowPort] });
  await weir.waitForDevice(dpid);
  const rpc = (name, input = {}) =>
    weir.post(`/rests/operations/${name}`, { input: { node: reference(bridge.id), ...input } });
  await until(async () => (await rpc('flow-capable-transaction:send-barrier')).status === 204, 'ownership');
  return { weir, ovs, bridge, rpc };
}

/** The one list entry or container at a URL of the operational tree, once it is there and `ready`. */
export function polled(weir, url, ready = () => true) {
  return until(async () => {
    const [entry] = Object.values(await weir.json(`${url}?content=nonconfig`)).flat();
    return ready(entry) && entry;
  }, `${url} in the operational tree`);
}

export function gone(weir, url) {
  return until(
    async () => (await weir.get(`${url}?content=nonconfig`)).status === 404,
    `${url} to leave the operational tree`,
  );
}

/**
 * Installs one flow for each row `[members, expected]`, and compares what ovs-ofctl prints. Then it writes the
 * operational flows back into config, which must describe the very same table.
 */
export async function checkFlows(t, { weir, bridge }, rows) {
  const table = `${nodeUrl()}/table=0`;
  const flows = rows.map(([members], index) => flow(index, { priority: index + 1, ...members }));
  const written = await weir.put(`${table}?wait`, { table: [{ id: 0, flow: flows }] });
  t.same(written.json.devices?.[0].entries.filter(({ state }) => state !== 'installed') ?? written.json, []);

  const dump = await bridge.flows();
  for (const [index, [, expected]] of rows.entries()) {
    const priority = new RegExp(`priority=${index + 1}\\b[, ]`);
    const lines = dump.filter((line) => priority.test(line)).map((line) => line.replace(priority, ''));
    t.equal(lines.join(' + '), expected, expected);
  }

  const operational = await polled(weir, table, (entry) =>
    flows.every(({ id }) => entry.flow?.some((each) => each.id === id)),
  );
  t.notMatch(JSON.stringify(operational), 'unmodelled');
  const plan = await weir.post('/api/devices/openflow:1/plan?merge', { flow: flows });
  t.same(plan.json.devices[0].stages, [], 'the switch holds what config asks for');

  await weir.delete(`${table}?wait`);
  t.same(await bridge.flows(), []);
  await weir.put(`${table}?wait`, { table: [operational] });
  t.same(await bridge.flows(), dump, 'the operational tree describes the same flows');
  await weir.delete(`${table}?wait`);
}

/** Why a flow cannot be installed. */
export async function failureOf(weir, members) {
  const reply = await weir.put(`${flowUrl('x')}?wait`, { flow: [flow('x', members)] });
  await weir.delete(`${flowUrl('x')}?wait`);
  return `${reply.status} ${reply.json.devices[0].entries[0].reason}`;
}
