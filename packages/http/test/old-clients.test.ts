import { once } from 'node:events';
import { parseUrlPath } from '@weir/model';
import { httpRequest, makeCertificates, needs, until } from '@weir/testkit';
import t from 'tap';
import { WebSocket as NodeWebSocket } from 'ws';
import { TICKET_MS, Tickets } from '../src/access/tickets.ts';
import { leavesOf, MAX_LEAVES } from '../src/restconf/streams/leaves.ts';
import { addDevice, credentials, messageOf, openStream, port, rawClient, startServer, VIEWER } from './harness.ts';

const TABLE = '/restconf/config/opendaylight-inventory:nodes/node/openflow:1/table/0';
const flow = (id, members) => ({ flow: [{ id, table_id: 0, ...members }] });
const CHANGES = 'data-change-event-subscription/opendaylight-inventory:nodes';

t.test('only a draft PUT answers with the chosen status', async (t) => {
  const server = await startServer(t, { settings: { draftCreateStatus: 200 } });
  t.equal((await server.request('PUT', `${TABLE}/flow/a`, flow('a'))).status, 200);
  t.equal((await server.request('PUT', '/rests/data/nodes/node=openflow:1/table=0/flow=b', flow('b'))).status, 201);
});

t.test('pages of the listed origins may call, with credentials', async (t) => {
  const origin = 'http://app.example:9000';
  const server = await startServer(t, { settings: { ...credentials(), corsOrigins: [origin] } });
  const asking = { 'access-control-request-method': 'PUT', 'access-control-request-headers': 'authorization' };
  t.match(await server.request('OPTIONS', TABLE, undefined, { origin, ...asking }), {
    status: 204,
    headers: {
      'access-control-allow-origin': origin,
      'access-control-allow-headers': 'authorization',
      'access-control-allow-methods': 'PUT',
    },
  });
  for (const [headers, status] of [
    [{}, 401],
    [VIEWER, 200],
  ]) {
    t.match(await server.get('/api/devices', { origin, ...headers }), {
      status,
      headers: { 'access-control-allow-origin': origin },
    });
  }
  t.equal((await server.request('DELETE', TABLE, undefined, { origin, ...asking })).status, 401);
  const refused = await server.request('OPTIONS', TABLE, undefined, { origin: 'http://app.example:9001', ...asking });
  t.equal(refused.status, 403);
  t.match(messageOf(refused), '--cors-origins');
  t.notOk(refused.headers['access-control-allow-origin']);
});

t.test('what clients ask for before they begin', async (t) => {
  const server = await startServer(t);
  t.equal((await server.get('/index.html')).text, '<title>console</title>');
  t.same((await server.get('/.well-known/host-meta.json')).json, { links: [{ rel: 'restconf', href: '/rests' }] });
  t.same((await server.get('/rests/yang-library-version')).json, {
    'ietf-restconf:yang-library-version': '2019-01-04',
  });
  const accept = 'text/json, text/html, application/xml, */*';
  t.match((await server.get('/restconf/operational/nodes', { accept })).text, /^<nodes/);
  t.match((await server.get('/restconf/operational/nodes', { accept: 'text/json' })).text, /^\{"nodes/);
});

t.test('what is not even a request gets the usual error body', async (t) => {
  const server = await startServer(t);
  for (const [header, status, tag] of [
    [`x: ${'x'.repeat(17_000)}`, 431, 'too-big'],
    ['no colon', 400, 'malformed-message'],
  ]) {
    const client = await rawClient(t, server);
    client.head('GET /healthz', header);
    await until(() => client.closed, 'the end of the connection');
    t.equal(await client.status(), status);
    t.match(JSON.parse(client.text.split('\r\n\r\n')[1]).errors.error, [{ 'error-tag': tag }]);
  }
});

t.test('reconciliations by RPC are counted', async (t) => {
  const server = await startServer(t);
  const url = '/rests/data/reconciliation:reconciliation-counter';
  t.equal((await server.get(url)).status, 404);
  for (const summary of [{}, { lastError: 'refused' }, {}]) {
    server.engine.devices['openflow:7'] = { reconcile: () => summary };
    await server.request('POST', '/rests/operations/reconciliation:reconcile', { input: { nodes: [7] } });
  }
  t.match((await server.get(`${url}/reconcile-counter=7?content=nonconfig`)).json['reconciliation:reconcile-counter'], [
    { 'node-id': '7', 'success-count': 2, 'failure-count': 1, 'last-request-time': /^20/ },
  ]);
});

const changesOf = (event) =>
  event['ietf-restconf:notification']['sal-remote:data-changed-notification']['data-change-event'];
const brief = ({ path, operation, data }) =>
  `${operation} ${path.split('/').at(-1)} ${data ? JSON.stringify(Object.values(data)[0]) : '-'}`;

t.test("OpenDaylight's stream parameters", async (t) => {
  const server = await startServer(t);
  async function follow(name, query) {
    const { pathname, search } = new URL(
      (await server.get(`/restconf/streams/stream/${CHANGES}/${name}/JSON?${query}`)).json.location,
    );
    const { events } = await openStream(t, server, pathname + search);
    return async () => changesOf(await until(() => events.shift(), query)).map(brief);
  }
  await server.request('PUT', `${TABLE}/flow/a`, flow('a', { priority: 1, cookie: 1 }));
  const streams = [];
  for (const [query, expected] of [
    ['changed-leaf-nodes-only=true', ['updated priority 2', 'created in-port "1"', 'deleted cookie -']],
    [
      'odl-leaf-nodes-only=true',
      ['updated id "a"', 'updated table_id 0', 'updated priority 2', 'created in-port "1"', 'deleted cookie -'],
    ],
    ['odl-child-nodes-only=true&odl-skip-notification-data=true', ["updated flow[id='a'] -"]],
  ]) {
    streams.push([await follow('datastore=CONFIGURATION', query), expected]);
  }
  await server.request('PUT', `${TABLE}/flow/a`, flow('a', { priority: 2, match: { 'in-port': '1' } }));
  for (const [next, expected] of streams) t.same(await next(), expected);

  const device = addDevice(server.datastore, 1);
  const next = await follow('datastore=OPERATIONAL', 'changed-leaf-nodes-only');
  server.datastore.operational.putPort(device, port(1, 1), 'update');
  t.ok((await next()).includes('updated link-down true'));
  server.datastore.operational.putPort(device, port(1, 0), 'update');
  t.same(await next(), ['updated link-down false']);
  t.equal((await server.get(`/restconf/streams/stream/${CHANGES}?odl-leaf-nodes-only&child-nodes-only`)).status, 400);
});

async function openSocket(t, location) {
  const socket = new WebSocket(location);
  const messages = [];
  socket.onmessage = ({ data }) => messages.push(data);
  t.teardown(() => socket.close());
  const isOpen = await new Promise((resolve) => {
    socket.onopen = () => resolve(true);
    socket.onerror = () => resolve(false);
  });
  return { socket, isOpen, next: () => until(() => messages.shift(), 'a message') };
}

t.test('draft streams as WebSockets', async (t) => {
  const server = await startServer(t, { settings: { webSocketPort: 0 }, limits: { streams: 2 } });
  const name = `${CHANGES}/node/openflow:1/table/0/datastore=CONFIGURATION/scope=BASE`;
  await server.request('PUT', `${TABLE}/flow/a`, flow('a'));
  const { json, headers } = await server.get(`/restconf/streams/stream/${name}`);
  t.equal(json.location.replace(/:\d+/, ''), `ws://127.0.0.1/${name}`);
  t.equal(headers.location, json.location);
  t.equal((await server.get(`/${name}`)).status, 426);

  const whole = await openSocket(t, json.location);
  const entries = await openSocket(t, `${json.location}/scope=SUBTREE/JSON?odl-child-nodes-only=true`);
  t.notOk((await openSocket(t, json.location)).isOpen, 'they count as streams');
  await server.request('POST', TABLE, { flow: [{ id: 'b' }, { id: 'c' }] });
  t.match(
    await whole.next(),
    /^<notification .*<operation>updated<.*<table .*<id>a<.*<id>b<.*<id>c<.*<\/notification>$/,
  );
  t.same(changesOf(JSON.parse(await entries.next())).map(brief), [`created flow[id='b'] [{"id":"b"}]`]);
  await server.request('DELETE', TABLE);
  t.match(await whole.next(), '<operation>deleted<', 'one transaction is one message');

  entries.socket.close();
  await until(async () => (await openSocket(t, json.location)).isOpen, 'room for another stream');
  const offer = { connection: 'upgrade', upgrade: 'h2c' };
  t.equal((await server.request('PUT', `${TABLE}/flow/a`, flow('a'), offer)).status, 201, 'other upgrades are ignored');
  const [[{ code }]] = await Promise.all([once(whole.socket, 'close'), server.close()]);
  t.equal(code, 1001);
});

t.test('with credentials, a WebSocket opens only by the ticket in its location', async (t) => {
  const server = await startServer(t, { settings: { ...credentials(), webSocketPort: 0 } });
  const { location } = (await server.get(`/restconf/streams/stream/${CHANGES}`, VIEWER)).json;
  t.ok((await openSocket(t, location)).isOpen);
  t.notOk((await openSocket(t, location.replace(/\?.*/, ''))).isOpen);
  t.notOk((await openSocket(t, location.replace('?', '/node/n?'))).isOpen);
  t.equal((await server.get(`/api/devices${new URL(location).search}`)).status, 401);
  const tickets = new Tickets();
  t.notOk(tickets.opens('/a', tickets.issue('/a', Date.now() - 1)));
  t.notOk(tickets.opens('/a', tickets.issue('/a').replace(/^\d+/, `${Date.now() + 2 * TICKET_MS}`)));
});

t.test('a WebSocket whose reader has lost events is closed, and says so', async (t) => {
  const server = await startServer(t, { settings: { webSocketPort: 0 } });
  const { json } = await server.get(
    '/restconf/streams/stream/create-notification-stream/packet-processing:packet-received',
  );
  const { socket } = await openSocket(t, json.location);
  server.engine.emit([], 3);
  t.match((await once(socket, 'close'))[0], { code: 1013, reason: 'dropped' });
});

t.test('with HTTPS the WebSocket has TLS too', { skip: needs('openssl') }, async (t) => {
  const { ca, server: own } = await makeCertificates();
  const server = await startServer(t, { settings: { webSocketPort: 0, tls: { cert: own.certPem, key: own.keyPem } } });
  const { json } = await httpRequest(server.url, 'GET', `/restconf/streams/stream/${CHANGES}`, undefined, {
    ca: ca.certPem,
  });
  t.match(json.location, /^wss:/);
  const socket = new NodeWebSocket(json.location, { ca: ca.certPem });
  await t.resolves(once(socket, 'open'));
  socket.terminate();
});

t.test('a change with too many leaves has none listed', async (t) => {
  const path = parseUrlPath('nodes/node=n/table=0/flow=a/instructions', 'rfc');
  const withLeaves = (count) => ({ instruction: Array.from({ length: count }, (_, order) => ({ order })) });
  t.equal((await leavesOf(path, withLeaves(MAX_LEAVES))).size, MAX_LEAVES);
  t.equal(await leavesOf(path, withLeaves(MAX_LEAVES + 1)), undefined);
});
