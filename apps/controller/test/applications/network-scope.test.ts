import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Metrics, tempDir } from '@weir/testkit';
import t from 'tap';
import { ethernet, simulate, until } from '../../src/library/testkit.ts';

const PROBE = new URL('./network-probe.ts', import.meta.url);
const [ORDERED, SECRET, LEARNED, STALLED] = [0x88b5, 0x88b6, 0x88b7, 0x88b8];

const after = join(tempDir('application'), 'after.js');
writeFileSync(
  after,
  `export default { name: 'after', start(app) {
    app.on('packet-received', ({ packet, inPort }) => inPort === 1 && app.log.info({ saw: packet.ethPayload[0] }, 'after'), { ethType: ${SECRET} });
    app.on('port-status', () => app.log.info({ saw: 'port' }, 'after'));
    app.route('GET', '/', () => app.worker);
    const { topology } = app;
    app.route('GET', '/sizes', () => [topology.switches(), topology.links(), topology.hosts()].map(({ length }) => length));
  } };`,
);

const net = await simulate({
  apps: ['host-tracker', PROBE, after, 'l2switch'],
  topo: 'ring,4',
  settings: { probe: { limit: 7 } },
  args: ['--workers', '3'],
});
process.env.PROBE_INTERCEPTS = 'no';
const args = ['--workers', '1', '--no-lldp', '--packet-backlog', '100'];
const [old, current] = await Promise.all(['1.0', '1.3'].map((version) => simulate({ apps: [PROBE], version, args })));
t.teardown(() => Promise.all([net, old, current].map((each) => each.stop())));
const get = async (path) => (await net.request('GET', `/apps/probe${path}`)).body;
const metric = async (...wanted) => new Metrics((await net.request('GET', '/metrics')).body).sum(...wanted);
// l2switch passes these frames on, so the applications count only those that come in at a host's port.
const frame = (type, number) => ethernet({ type, payload: Uint8Array.of(number) });
const allConnected = () => until(async () => (await get('/devices')).length === 4, 'four devices');
await allConnected();

t.test('one instance has the settings, a timer and the topology', async (t) => {
  await until(async () => (await get('/state')).topologyEvents.length === 8, 'the links');
  t.same(await net.pingAll(60_000), []);
  const state = await until(async () => {
    const now = await get('/state');
    return now.ticks > 1 && now.topologyEvents.filter((type) => type === 'host-added').length === 4 && now;
  });
  t.same(state.settings, { limit: 7, tags: ['a'] });
  const hops = async () => (await get('/path/10.0.0.1/10.0.0.2')).hops.map(Object.values).map(String);
  t.same(await hops(), ['openflow:1,1,2', 'openflow:2,2,1']);
  t.equal((await get('/path/10.0.0.1/10.0.0.2')).edges, 4);
  t.ok(
    await until(async () => `${(await net.request('GET', '/apps/after/sizes')).body}` === '4,8,4'),
    'so has a worker',
  );
  net.setLink(1, 2, false);
  await until(async () => (await get('/state')).topologyEvents.includes('link-removed'));
  t.same(await hops(), ['openflow:1,1,3', 'openflow:4,3,2', 'openflow:3,3,2', 'openflow:2,3,1']);
});

t.test("each device's events come in wire order", async (t) => {
  const numbers = Array.from({ length: 200 }, (_, index) => index);
  const sent = numbers.flatMap((number) => (number % 50 === 0 ? [`port ${100 + number}`, number] : [number]));
  for (const sw of net.switches.slice(2)) {
    for (const item of sent) {
      if (typeof item === 'string') sw.addPort(Number(item.slice(5)));
      else sw.packetIn(1, frame(ORDERED, item));
    }
  }
  for (const { id } of net.switches.slice(2)) {
    const seen = await until(
      async () => (await get('/state')).seen[id].includes(199) && (await get('/state')).seen[id],
    );
    t.same(seen, ['device-connected', ...sent]);
  }
});

t.test('a stopped packet reaches no later application, whose other events keep their order', async (t) => {
  const [sw] = net.switches;
  const seen = () => net.logs.filter(({ msg }) => msg === 'after').map(({ saw }) => saw);
  await until(() => seen().length === 10, 'the earlier port events');
  for (const number of [1, 2, 3, 4]) sw.packetIn(1, frame(SECRET, number));
  sw.addPort(50);
  sw.packetIn(1, frame(SECRET, 5));
  await until(() => seen().includes(5));
  t.same(seen().slice(10), [1, 3, 'port', 5]);
});

t.test('routes', async (t) => {
  t.same(await net.request('POST', '/apps/probe/echo/a%2Fb?x=1&x=2', { n: [1] }), {
    status: 200,
    body: { params: { word: 'a/b' }, query: { x: '2' }, body: { n: [1] } },
  });
  const refusal = async (...request) => {
    const { status, body } = await net.request(...request);
    return `${status} ${body.errors.error[0]['error-message']}`;
  };
  t.equal(await refusal('POST', '/apps/probe/program/9'), '404 no switch 9');
  t.match(await refusal('GET', '/apps/probe/echo/x'), /^405 .* takes POST/);
  t.match(await refusal('GET', '/apps/probe/other'), /^404 .* has GET \/apps\/probe\/state/);
  t.match(await refusal('GET', '/apps/prove/state'), /^404 .* did you mean "probe"/);
  t.match(await refusal('POST', '/apps/probe/echo/x', 'x'.repeat(4 * 2 ** 20)), /^413 /);
  t.equal((await fetch(`${net.url}/apps/probe/echo/x`, { method: 'POST', body: '{' })).status, 400);
  t.match(await refusal('GET', '/apps/probe/broken'), /^500 application probe failed/);
  t.match(await until(() => net.errors.at(-1)), { application: 'probe', err: { stack: /network-probe\.ts:\d+/ } });

  t.same(await net.request('GET', '/apps/after'), { status: 200, body: 0 }, 'in worker scope, worker 0 answers');
  t.ok(net.logs.some(({ msg }) => /routes of after see only worker 0/.test(msg)));
  const listed = (await net.request('GET', '/api/applications')).body.map(({ name, member }) => `${name} ${member}`);
  t.same(listed, ['topology null', 'host-tracker null', 'probe weir', 'after null', 'l2switch null']);
});

t.test('a refusal that nothing awaits names the application, the device and the flow, and is counted', async (t) => {
  await net.request('POST', '/apps/probe/crash');
  await until(async () => (await metric('weir_application_restarts_total')) === 1, 'a fresh thread');
  await allConnected();
  t.same((await get('/state')).seen['openflow:3'], ['device-connected'], 'a thread that fails starts afresh');
  t.match((await net.request('GET', '/api/alarms')).body, [
    { kind: 'application-failed', message: /network-probe\.ts:\d+/ },
  ]);

  t.equal((await net.request('POST', '/apps/probe/forget/2')).status, 204);
  const line = await until(() => net.errors.find(({ msg }) => /did not await/.test(msg)));
  t.match(line, { application: 'probe', node: 'openflow:2', msg: /priority=3 actions=group:9.*BAD_OUT_GROUP/ });
  t.equal(await metric('weir_application_errors_total', { application: 'probe' }), 1);
});

t.test("flows get the application's own cookie, however they are added, on either version", async (t) => {
  for (const each of [old, current]) {
    const [sw] = each.switches;
    await until(async () => (await each.request('GET', '/apps/probe/devices')).body.length > 0);
    sw.packetIn(1, frame(LEARNED, 0));
    await until(() => sw.flowCount === 1);
    t.match((await each.request('POST', '/apps/probe/program/1')).body, {
      own: [1, 3, 4, 5, 9],
      left: [77],
      ports: 2,
      hardware: 'Simulated switch',
      slip: /^unsupported: table_id is not part of a flow/,
    });
    t.same([sw.flowCount, each.errors], [1, []]);
  }
});

t.test('the application hears that config has displaced its flow', async (t) => {
  const path = '/rests/data/opendaylight-inventory:nodes/node=openflow:1/flow-node-inventory:table=0/flow=a?wait';
  await current.request('PUT', path, { flow: [{ id: 'a', table_id: 0, priority: 3 }] });
  await current.request('POST', '/apps/probe/forget/1');
  const seen = async () => (await current.request('GET', '/apps/probe/state')).body.seen['openflow:1'];
  t.ok(await until(async () => (await seen()).includes('displaced 3')));
});

t.test('what a stalled application has no room for is dropped and counted', async (t) => {
  const dropped = async () =>
    new Metrics((await old.request('GET', '/metrics')).body).sum('weir_dropped_messages_total');
  for (let count = 0; count < 1000; count++) old.switches[0].packetIn(1, frame(STALLED, 0));
  await until(async () => (await dropped()) === 1000 - 101, 'all but the one in the handler and those that wait');
  await old.request('POST', '/apps/probe/release');
  t.ok(await until(async () => (await old.request('GET', '/apps/probe/stalled')).body === 101));
});
