import { DatastoreError } from '@weir/datastore';
import { DeviceError } from '@weir/engine/control';
import t from 'tap';
import { HTTP_LIMITS } from '../src/common/limits.ts';
import { addDevice, messageOf, startServer } from './harness.ts';

const DEVICE = '/api/devices/openflow:1';
const flow = (id, priority = 1, table = 0) => ({ id, table_id: table, priority });
const node = (id, ...flows) => ({ id, table: [{ id: 0, flow: flows }] });
const idsOf = async (server, query = '', device = DEVICE) =>
  (await server.get(`${device}/flows${query}`)).json.entries.map(({ id }) => id);

t.test('replace, merge and remove, for a switch that is absent', async (t) => {
  const server = await startServer(t);
  t.equal((await server.get(`${DEVICE}/flows`)).status, 404);
  await server.request('PUT', `${DEVICE}/config`, { flow: [flow('a'), flow('b/#', 5), flow('c', 9, 1)] });
  t.same(await idsOf(server), ['b/#', 'a', 'c']);
  await server.request('PATCH', `${DEVICE}/config`, { flow: [flow('a', 7), flow('d', 0)] });
  t.same(await idsOf(server), ['a', 'b/#', 'd', 'c']);
  t.equal((await server.request('DELETE', `${DEVICE}/flows/0/b%2F%23`)).status, 200);
  t.equal((await server.request('DELETE', `${DEVICE}/flows/0/b%2F%23`)).status, 404);

  t.same(await idsOf(server, '?table=0&offset=1&limit=1'), ['d']);
  t.same(await idsOf(server, '?search=PRIORITY%3D9'), ['c']);
  t.same(await idsOf(server, '?state=installed'), []);
  t.match((await server.get(`${DEVICE}/summary`)).json, { connected: false, pending: 3, installed: 0 });
  t.match((await server.get('/api/summaries')).json, [{ node: 'openflow:1', pending: 3 }]);
  t.match((await server.get(`${DEVICE}/status?table=1`)).json, {
    total: 1,
    entries: [{ id: 'c', state: 'pending', reason: /not connected/ }],
  });
  await server.request('PUT', `${DEVICE}/config`, { flow: [flow('z')] });
  t.same(await idsOf(server), ['z']);
});

t.test('a dry run, a bad body and a misspelt parameter change nothing', async (t) => {
  const server = await startServer(t);
  await server.request('PUT', `${DEVICE}/config`, { flow: [flow('a'), flow('b', 2), flow('c', 3)] });
  const wanted = { flow: [flow('a'), flow('b', 4), flow('d', 5)] };
  const [plan] = (await server.request('PUT', `${DEVICE}/config?dry-run`, wanted)).json.devices;
  t.same(plan.config, { added: 1, changed: 1, removed: 1, unchanged: 1 });
  t.same(
    plan.stages.flat().map(({ action, id }) => `${action} ${id}`),
    ['add d', 'update b', 'remove c'],
  );
  t.equal((await server.request('POST', `${DEVICE}/plan?merge`, wanted)).json.devices[0].config.removed, 0);

  t.match(messageOf(await server.request('PUT', `${DEVICE}/config?dryrun`, wanted)), 'did you mean "dry-run"');
  t.equal((await server.request('PUT', `${DEVICE}/config`)).status, 400, 'no body is not an empty config');
  t.equal((await server.request('PUT', `${DEVICE}/config`, { node: [node('openflow:2')] })).status, 400);
  const halfBad = { node: [node('openflow:1', flow('x')), node('openflow:2', flow('y', 70_000))] };
  t.equal((await server.request('PUT', '/api/config', halfBad)).status, 400);
  t.same(await idsOf(server), ['c', 'b', 'a']);
});

t.test('a whole export touches other devices only when pruning', async (t) => {
  const server = await startServer(t);
  const nodes = async () => (await server.get('/api/summaries')).json.map((summary) => summary.node);
  await server.request('PUT', '/api/config', { nodes: { node: [node('openflow:10'), node('openflow:2', flow('a'))] } });
  const xml = '<nodes xmlns="urn:opendaylight:inventory"><node><id>openflow:1</id></node></nodes>';
  await server.request('PUT', '/api/config', xml);
  t.same(await nodes(), ['openflow:1', 'openflow:2', 'openflow:10']);
  t.match(
    (await server.request('POST', '/api/plan?prune', xml)).json.devices.find(({ node }) => node === 'openflow:2'),
    {
      config: { removed: 1 },
    },
  );
  await server.request('PUT', '/api/config?prune', xml);
  t.same(await nodes(), ['openflow:1']);
});

t.test('a waiting write reports each outcome', async (t) => {
  const server = await startServer(t);
  const outcome = async (query = 'wait') => {
    const { status, json } = await server.request('PATCH', `${DEVICE}/config?${query}`, { flow: [flow('a')] });
    return `${status} ${json.outcome}`;
  };
  const answer = (settled, state) => {
    server.engine.devices['openflow:1'] = {
      settle: () => ({ settled, total: 1, entries: [{ kind: 'flow', table: 0, id: 'a', state }] }),
    };
  };
  t.equal(await outcome(), '202 not-connected');
  answer(true, 'installed');
  t.equal(await outcome(`wait=${HTTP_LIMITS.maxWaitMs}`), '200 confirmed');
  t.equal(await outcome(`wait=${HTTP_LIMITS.maxWaitMs + 1}`), '400 undefined');
  t.equal(await outcome('wait=false'), '200 undefined');
  answer(true, 'failed');
  t.equal(await outcome(), '422 failed');
  answer(false, 'pending');
  t.equal(await outcome(), '202 pending');
  server.engine.devices['openflow:1'].settle = () => {
    answer(true, 'installed');
    throw new DeviceError('not-owner', 'ownership moved');
  };
  t.equal(await outcome(), '200 confirmed', 'the wait goes on at the next owner');
});

t.test('an outcome lists up to 100 entries, the refused ones first', async (t) => {
  const server = await startServer(t);
  for (const total of [100, 101]) {
    const stateOf = (n) => (n === total - 1 ? 'failed' : 'installed');
    const all = Array.from({ length: total }, (_, n) => ({ kind: 'flow', table: 0, id: `${n}`, state: stateOf(n) }));
    const status = ({ state, limit }) => ({
      total,
      entries: all.filter((entry) => entry.state === (state ?? entry.state)).slice(0, limit),
    });
    server.engine.devices['openflow:1'] = { status, settle: (_, query) => ({ ...status(query), settled: true }) };
    const [device] = (await server.request('PUT', `${DEVICE}/config?wait`, {})).json.devices;
    t.same([device.outcome, device.entries.length, device.entries[0].id], ['failed', 100, `${total - 1}`]);
  }
});

t.test('listings stay current for more devices than are indexed at once', async (t) => {
  const server = await startServer(t);
  const devices = [1, 2, 3, 4, 5].map((dpid) => `/api/devices/openflow:${dpid}`);
  for (const id of ['first', 'second']) {
    for (const device of devices.reverse()) {
      await server.request('PUT', `${device}/config`, { flow: [flow(id)] });
      t.same(await idsOf(server, '', device), [id]);
    }
  }
});

t.test('deletions that wait for a switch can be forgotten', async (t) => {
  const server = await startServer(t);
  const retired = async () => {
    const { promise, resolve } = Promise.withResolvers();
    const unfollow = server.datastore.config.follow('openflow:1', { snapshot: resolve, change() {} });
    return (await promise.finally(unfollow)).retired.map(({ id }) => id);
  };
  await server.request('PUT', `${DEVICE}/config`, { flow: [flow('a')] });
  await server.request('PUT', `${DEVICE}/config`, {});
  t.same(await retired(), ['a']);
  t.equal((await server.request('DELETE', `${DEVICE}/retired`)).status, 204);
  t.same(await retired(), []);
});

t.test('a datastore that cannot write gives 503 or 507', async (t) => {
  const server = await startServer(t);
  for (const [code, status] of Object.entries({ unavailable: 503, full: 507 })) {
    server.datastore.config.commit = () => Promise.reject(new DatastoreError(code, 'the cause'));
    const reply = await server.request('PUT', `${DEVICE}/config`, {});
    t.same([reply.status, messageOf(reply)], [status, 'the cause']);
  }
});

t.test('page size', async (t) => {
  const server = await startServer(t);
  await server.request('PUT', `${DEVICE}/config`, { flow: Array.from({ length: 101 }, (_, n) => flow(`${n}`, n)) });
  t.equal((await idsOf(server)).length, 100);
  t.equal((await idsOf(server, '?limit=10000')).length, 101);
  t.match(messageOf(await server.get(`${DEVICE}/flows?limit=10001`)), 'from 0 to 10000');
});

t.test('policy', async (t) => {
  const server = await startServer(t);
  const put = (body) => server.request('PUT', `${DEVICE}/policy`, body);
  await put('{"mode":"exclusive","exemptCookies":[{"from":"0x10","to":18446744073709551615}]}');
  const stored = { mode: 'exclusive', exemptCookies: [{ from: '16', to: '18446744073709551615' }] };
  t.match(messageOf(await put({ mode: 'all' })), 'policy.mode');
  t.match(messageOf(await put({ modes: 'keep' })), 'modes');
  t.match(messageOf(await put({ exemptCookies: [{ from: 2, to: 1 }] })), 'greater');
  t.match(messageOf(await put({ exemptCookies: [{ from: 0, to: '18446744073709551616' }] })), '64-bit');
  t.match(messageOf(await put({ exemptCookies: Array(257).fill({ from: 1, to: 1 }) })), 'at most 256');
  t.same((await server.get(`${DEVICE}/policy`)).json, stored);
  t.equal((await put({ exemptCookies: Array(256).fill({ from: 1, to: 1 }) })).status, 200);
  await server.request('DELETE', `${DEVICE}/policy`);
  t.same((await server.get(`${DEVICE}/policy`)).json, {});
});

t.test('a `data` wrapper around something else is not taken for an empty config', async (t) => {
  const server = await startServer(t);
  await server.request('PUT', `${DEVICE}/config`, { flow: [flow('a')] });
  t.match(messageOf(await server.request('PUT', '/api/config?prune', { data: { nodez: {} } })), 'did you mean "nodes"');
  t.equal((await server.request('PUT', `${DEVICE}/config`, { data: { flow: [flow('b')] } })).status, 400);
  const operational = { data: { 'network-topology:network-topology': {} } };
  t.equal((await server.request('PUT', '/api/config?prune', operational)).status, 400);
  t.equal((await server.request('PUT', '/api/config?prune', (await server.get('/rests/data')).json)).status, 200);
  t.same(await idsOf(server), ['a']);
});

t.test('the dry run of a small merge reads only what it names', async (t) => {
  const server = await startServer(t);
  await server.request('PUT', `${DEVICE}/config`, { flow: [flow('a'), flow('b', 2), flow('c', 3)] });
  const reads = t.capture(server.datastore.config, 'read', server.datastore.config.read);
  const wanted = { flow: [flow('a'), flow('b', 4), flow('d', 5)] };
  const [plan] = (await server.request('POST', `${DEVICE}/plan?merge`, wanted)).json.devices;
  t.same(plan.config, { added: 1, changed: 1, removed: 0, unchanged: 1 });
  t.same(reads(), []);
});

t.test('a listing shows what another member has just written', async (t) => {
  const server = await startServer(t);
  const { config } = server.datastore;
  addDevice(server.datastore, 1, { owned: false });
  t.same(await idsOf(server), []);
  // As in a cluster, the write reaches this member's copy only when a read catches up.
  const entry = { node: 'openflow:1', kind: 'flow', table: 0, id: 'a', document: JSON.stringify(flow('a')) };
  t.capture(config, 'get', () => config.commit([{ op: 'put', entries: [entry] }]));
  t.same(await idsOf(server), ['a']);
});

t.test("a dry run over many devices leaves the datastore's open reads to others", async (t) => {
  const server = await startServer(t);
  let open = 0;
  let most = 0;
  t.capture(server.datastore.config, 'read', async function* () {
    most = Math.max(most, ++open);
    yield [];
    open--;
  });
  const wanted = { node: Array.from({ length: 70 }, (_, dpid) => node(`openflow:${dpid}`)) };
  t.equal((await server.request('POST', '/api/plan', wanted)).json.devices.length, 70);
  t.equal(most, 8);
});
