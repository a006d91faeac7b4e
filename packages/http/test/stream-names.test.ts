import t from 'tap';
import { MAX_STREAMS } from '../src/restconf/stream-registry.ts';
import { ADMIN, credentials, openStream, startServer, VIEWER } from './harness.ts';

const STREAMS = '/rests/data/ietf-restconf-monitoring:restconf-state/streams';
const nodePath = (id) => `/opendaylight-inventory:nodes/node[id='${id}']`;

async function create(server, rpc, input, headers) {
  const reply = await server.request('POST', `/rests/operations/sal-remote:create-${rpc}`, { input }, headers);
  return reply.json['sal-remote:output']['stream-name'];
}

t.test("the read-only role's streams store nothing, and displace no administrator's", async (t) => {
  const server = await startServer(t, { settings: credentials() });
  const subscribe = (id, headers) => create(server, 'data-change-event-subscription', { path: nodePath(id) }, headers);
  const kept = await subscribe('kept', ADMIN);
  const stored = [];
  server.datastore.values.subscribe((name) => stored.push(name));

  const oldest = await subscribe('oldest', VIEWER);
  const draft = '/restconf/streams/stream/data-change-event-subscription/opendaylight-inventory:nodes/scope=ONE';
  const { location } = (await server.get(draft, VIEWER)).headers;
  t.equal((await openStream(t, server, new URL(location).pathname, VIEWER)).response.statusCode, 200);
  const status = async (name) =>
    (await server.request('HEAD', `/rests/streams/json/${name}`, undefined, VIEWER)).status;
  for (let count = 2; count < MAX_STREAMS; count++) await subscribe(count, VIEWER);
  t.equal(await status(oldest), 200);
  const newest = await create(server, 'notification-stream', { notifications: ['sal-flow:flow-removed'] }, VIEWER);

  t.same(stored, []);
  t.same([await status(kept), await status(oldest), await status(newest)], [200, 404, 200]);
  t.match((await server.get(`${STREAMS}/stream=${newest}`, VIEWER)).text, `/rests/streams/json/${newest}`);
});

t.test('notifications that OpenDaylight models but never sends may be asked for', async (t) => {
  const server = await startServer(t);
  const silent = ['sal-flow:flow-added', 'opendaylight-inventory:node-connector-updated'];
  for (const notifications of [silent, [...silent, 'sal-flow:flow-removed']]) {
    const name = await create(server, 'notification-stream', { notifications });
    t.equal((await openStream(t, server, `/rests/streams/json/${name}`)).response.statusCode, 200);
  }
  t.equal(server.engine.subscribers.size, 1, 'only the second listens to the switches');
});
