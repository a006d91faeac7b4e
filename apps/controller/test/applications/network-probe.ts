// A network-scope application whose routes let a test see its state and use its devices.
import { applyActions, defineApplication, ETH_TYPE, ForwardingFlow, flowMod, output, RouteError } from 'weir';

const ORDERED = 0x88b5;
const SECRET = 0x88b6;
const LEARNED = 0x88b7;
const STALLED = 0x88b8;

const seen = new Map();
const topologyEvents = [];
let ticks = 0;

export default defineApplication({
  name: 'probe',
  scope: 'network',
  intercepts: process.env.PROBE_INTERCEPTS !== 'no',
  settings: { limit: 1, tags: ['a'] },
  start(app) {
    const note = ({ device, type }, detail) => seen.getOrInsert(device.id, []).push(detail ?? type);
    const flow = new ForwardingFlow({ match: ['inPort'], priority: 9 });
    app.on('device-connected', note);
    app.on('device-disconnected', note);
    app.on('flow-override', (event) => note(event, `${event.change} ${event.flow.priority}`));
    app.on('port-status', (event) => note(event, `port ${event.device.ports.get(event.port.portNo)?.portNo}`));
    app.on('packet-received', (event) => event.inPort === 1 && note(event, event.packet.ethPayload[0]), {
      ethType: ORDERED,
    });
    app.on('packet-received', (event) => event.forward(2, flow), { ethType: LEARNED });
    app.on(
      'packet-received',
      async (event) => {
        await event.device.request({ type: 'barrierRequest' });
        if (event.packet.ethPayload[0] % 2 === 0) event.stop();
      },
      { ethType: SECRET },
    );
    for (const type of ['link-added', 'link-removed', 'host-added'])
      app.on(type, (event) => topologyEvents.push(event.type));
    app.every(5, () => ticks++);

    const device = ({ id }) => app.device(`openflow:${id}`) ?? Promise.reject(new RouteError(404, `no switch ${id}`));
    app.route('GET', '/state', () => ({ seen, ticks, topologyEvents, settings: app.settings, pid: process.pid }));
    app.route('GET', '/devices', () =>
      app
        .devices()
        .map(({ id }) => id)
        .sort(),
    );
    app.route('GET', '/path/:from/:to', ({ params }) => {
      const [from, to] = [params.from, params.to].map((ip) => app.topology.host(ip).attachment);
      return { hops: app.topology.hops(from, to), edges: app.topology.edgePorts().length };
    });
    app.route('POST', '/echo/:word', (request) => request);
    const gate = Promise.withResolvers();
    let stalled = 0;
    app.on('packet-received', () => gate.promise.then(() => stalled++), { ethType: STALLED });
    app.route('GET', '/stalled', () => stalled);
    app.route('POST', '/release', () => gate.resolve());
    app.route('GET', '/broken', () => app.nothing.here);
    app.route('POST', '/crash', () => void setTimeout(() => app.nothing.here));
    app.route('POST', '/forget/:id', async ({ params }) => {
      void (await device(params)).addFlow({ priority: 3, actions: [{ type: 'group', groupId: 9 }] });
    });
    app.route('POST', '/program/:id', async ({ params }) => {
      const target = await device(params);
      await target.addFlow({ priority: 1, match: { ethType: ETH_TYPE.ARP }, actions: [output(1)] });
      await target.addFlow({ priority: 2, cookie: 77n });
      target.send(flowMod('add', { priority: 3, instructions: [applyActions(output(2))] }));
      await target.batch({ steps: [{ type: 'addFlow', items: [{ flow: { priority: 4 } }] }] });
      await app.remote(target.id).change([flowMod('add', { priority: 5 })]);
      const own = (await target.flows({ cookie: app.cookie })).map(({ priority }) => priority).sort();
      await target.removeFlow({ cookie: app.cookie });
      return {
        own,
        left: (await target.flows()).map(({ cookie }) => cookie).filter((cookie) => cookie !== 10n),
        ports: (await target.portStats()).length,
        hardware: (await target.description()).hardware,
        slip: await target.addFlow({ table_id: 1 }).catch(({ code, message }) => `${code}: ${message}`),
      };
    });
  },
});
