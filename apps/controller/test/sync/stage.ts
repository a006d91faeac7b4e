import { SimulatedSwitch, startWeir, until } from '@weir/testkit';

export const NODES = '/rests/data/opendaylight-inventory:nodes';

export const toPort = (port) => ({ 'output-action': { 'output-node-connector': String(port) } });
export const toGroup = (id) => ({ 'group-action': { 'group-id': id } });
const ordered = (list) => list.map((element, order) => ({ order, ...element }));

/** A flow in OpenDaylight's model that routes the address with this number. */
export function route(id, host, { out = 1, group = 0, meter = 0, ...leaves } = {}) {
  const steps = [{ 'apply-actions': { action: ordered([group ? toGroup(group) : toPort(out)]) } }];
  if (meter) steps.unshift({ meter: { 'meter-id': meter } });
  return {
    id,
    table_id: 0,
    priority: 100,
    match: { 'ethernet-match': { 'ethernet-type': { type: 0x800 } }, 'ipv4-destination': `${address(host)}/32` },
    instructions: { instruction: ordered(steps) },
    ...leaves,
  };
}

export const address = (host) => `10.0.${host >> 8}.${host & 255}`;
export const routes = (count, options?) => Array.from({ length: count }, (_, i) => route(`f${i + 1}`, i + 1, options));

export function group(id, children = [], out = 1) {
  const bucket = [toPort(out), ...children.map(toGroup)].map((action, n) => ({
    'bucket-id': n,
    action: ordered([action]),
  }));
  return { 'group-id': id, 'group-type': 'group-all', buckets: { bucket } };
}

export function meter(id, rate = 100) {
  const band = { 'band-id': 0, 'meter-band-types': { flags: 'ofpmbt-drop' }, 'drop-rate': rate, 'drop-burst-size': 0 };
  return { 'meter-id': id, flags: 'meter-kbps', 'meter-band-headers': { 'meter-band-header': [band] } };
}

/** The last byte pair of the address that a flow on a simulated switch routes. */
export function hostOf(flow) {
  const [, , high, low] = flow.match.find(({ field }) => field === 'ipv4Dst').value.split('.');
  return Number(high) * 256 + Number(low);
}

export const hostsOn = (sw) =>
  sw
    .flows()
    .map(hostOf)
    .sort((a, b) => a - b);
export const modsAt = (sw) => sw.count('flowMod') + sw.count('groupMod') + sw.count('meterMod');

/** One device's part of the HTTP API. Writes wait for the switch unless told otherwise. */
export class Api {
  constructor(weir, id) {
    this.weir = weir;
    this.id = id;
    this.base = `/api/devices/${id}`;
    this.node = `${NODES}/node=${id}`;
  }

  async send(method, path, body?) {
    const reply = await this.weir.request(method, this.base + path, body);
    if (reply.status >= 300 && reply.status !== 422)
      throw new Error(`${method} ${path}: ${reply.status} ${reply.text}`);
    return reply.json;
  }

  merge(body, query = '?wait') {
    return this.send('PATCH', `/config${query}`, body);
  }

  replace(body, query = '?wait') {
    return this.send('PUT', `/config${query}`, body);
  }

  /** `entry` is such as `flows/0/f1` or `groups/1`. */
  remove(entry, query = '?wait') {
    return this.send('DELETE', `/${entry}${query}`);
  }

  summary() {
    return this.send('GET', '/summary');
  }

  reconcile() {
    return this.send('POST', '/reconcile');
  }

  async status(id, kind = 'flow') {
    return (await this.send('GET', `/status?kind=${kind}&id=${id}`)).entries[0];
  }

  reaches(id, state, kind = 'flow') {
    return until(async () => (await this.status(id, kind)).state === state, `${kind} ${id} to be ${state}`);
  }

  idle() {
    return until(async () => {
      const summary = await this.summary();
      return summary.connected && !summary.busy && summary.pending === 0 && summary;
    }, `${this.id} to come to rest`);
  }

  async operational() {
    return (await this.weir.json(`${this.node}?content=nonconfig`))['opendaylight-inventory:node'][0];
  }

  async operationalFlows() {
    return ((await this.operational())['flow-node-inventory:table'] ?? []).flatMap((table) => table.flow ?? []);
  }

  async operationalIds() {
    return (await this.operationalFlows()).map(({ id }) => id).sort();
  }

  shows(ids) {
    return until(async () => String(await this.operationalIds()) === String(ids), `the operational flows to be ${ids}`);
  }
}

/** A controller for a whole test file, whose tests each take a switch of their own. */
export async function startStage(t, args = []) {
  const weir = await startWeir({ args: ['--no-lldp', ...args] });
  t.teardown(() => weir.stop());
  let dpid = 0;
  return {
    weir,
    /** The switch stays away until `connect`. */
    absent(t, options = {}) {
      const sw = new SimulatedSwitch({ dpid: ++dpid, tables: 4, ...options });
      t.teardown(() => sw.stop());
      const api = new Api(weir, sw.id);
      return {
        sw,
        api,
        async connect() {
          await sw.connect(weir.openflowPort, { reconnect: 20 });
          await until(async () => (await api.summary()).connected, `${sw.id} to be owned`);
        },
        async leave() {
          await sw.stop();
          await until(async () => !(await api.summary()).connected, `${sw.id} to leave`);
        },
        /** Waits until this many more whole rounds have been dealt with. */
        async rounds(count, request = 'multipart:flow') {
          const target = sw.count(request) + count + 1;
          await until(() => sw.count(request) >= target, `${count} more rounds`);
        },
      };
    },
    async connected(t, options = {}) {
      const device = this.absent(t, options);
      await device.connect();
      return device;
    },
  };
}
