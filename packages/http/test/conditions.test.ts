import t from 'tap';
import { startServer } from './harness.ts';

const server = await startServer(t);
const NODES = '/rests/data/opendaylight-inventory:nodes';
const NODE = `${NODES}/node=openflow:1`;
const TABLE = `${NODE}/table=0`;
const FLOW = `${TABLE}/flow=a`;
const flow = (priority, id = 'a') => ({ flow: [{ id, table_id: 0, priority }] });
const tagOf = async (url) => (await server.get(`${url}?content=config`)).headers.etag;
const status = async (...request) => (await server.request(...request)).status;
const priority = async () => Object.values((await server.get(`${FLOW}/priority`)).json)[0];

t.beforeEach(() =>
  server.request('PUT', NODES, { nodes: { node: { id: 'openflow:1', table: { id: 0, ...flow(1) } } } }),
);

t.test('a tag changes with the config at and below its URL, and with nothing else', async (t) => {
  const urls = ['/rests/data', NODES, NODE, TABLE, FLOW, `${FLOW}/priority`];
  const changed = async (write) => {
    const before = await Promise.all(urls.map(tagOf));
    await write();
    return (await Promise.all(urls.map(tagOf))).map((tag, index) => Number(tag !== before[index])).join('');
  };
  t.match(await tagOf(FLOW), /^"[^"]+"$/);
  t.equal(await changed(() => server.request('PUT', FLOW, flow(1))), '000000');
  t.equal(await changed(() => server.request('PUT', FLOW, flow(2))), '111111');
  t.equal(await changed(() => server.request('POST', TABLE, flow(1, 'b'))), '111100');
  t.equal(await changed(() => server.request('POST', NODES, { node: { id: 'openflow:2' } })), '110000');
  t.equal((await server.get('/restconf/config/nodes/node/openflow:1')).headers.etag, await tagOf(NODE));
  t.equal((await server.get(NODE)).headers.etag, await tagOf(NODE));
  t.equal((await server.get(`${NODES}?content=nonconfig`)).headers.etag, undefined);
  t.equal(await tagOf(`${FLOW}/cookie`), undefined);
});

t.test('a stale If-Match stops every kind of write', async (t) => {
  const patch = { 'yang-patch': { 'patch-id': 'p', edit: { 'edit-id': 1, operation: 'remove', target: '/flow=a' } } };
  for (const [method, url, body] of [
    ['PUT', FLOW, flow(9)],
    ['PUT', `${FLOW}/priority`, { priority: 9 }],
    ['PATCH', FLOW, flow(9)],
    ['PATCH', TABLE, patch],
    ['POST', TABLE, flow(9, 'new')],
    ['DELETE', FLOW],
    ['DELETE', NODE],
    ['DELETE', '/rests/data'],
  ]) {
    await server.request('PUT', FLOW, flow(1));
    const stale = await tagOf(url);
    await server.request('PUT', FLOW, flow(2));
    const whole = await tagOf(NODES);
    t.equal(await status(method, url, body, { 'if-match': stale }), 412, `${method} ${url}`);
    t.equal(await status(method, url, body, { 'if-match': `W/${await tagOf(url)}` }), 412);
    t.equal(await tagOf(NODES), whole);
    t.ok((await status(method, url, body, { 'if-match': `${stale}, ${await tagOf(url)}` })) < 300);
    t.not(await tagOf(NODES), whole);
  }
});

t.test('* asks whether the target itself exists', async (t) => {
  const [create, replace] = [{ 'if-none-match': '*' }, { 'if-match': '*' }];
  for (const [url, body] of [
    [`${TABLE}/flow=b`, flow(1, 'b')],
    [`${FLOW}/cookie`, { cookie: 1 }],
    [`${NODE}/table=1`, { table: { id: 1 } }],
    [NODES, { nodes: { node: { id: 'n' } } }],
  ]) {
    await server.request('DELETE', url);
    const outcomes = [];
    for (const headers of [replace, create, create, replace]) outcomes.push(await status('PUT', url, body, headers));
    t.same(outcomes, [412, 201, 412, 204], url);
  }
});

t.test('of writers that read the same version, one wins', async (t) => {
  const headers = { 'if-match': await tagOf(FLOW) };
  const outcomes = await Promise.all(
    Array.from({ length: 12 }, (_, index) =>
      index % 2
        ? status('PUT', FLOW, flow(10 + index), headers)
        : status('PUT', `${FLOW}/priority`, { priority: 10 + index }, headers),
    ),
  );
  t.same(outcomes.toSorted(), [204, ...Array(11).fill(412)]);
  t.equal(await priority(), 10 + outcomes.indexOf(204));
});

t.test('a read of unchanged config is 304', async (t) => {
  for (const url of [NODES, TABLE, FLOW, `${FLOW}/priority`]) {
    const headers = { 'if-none-match': `W/${await tagOf(url)}` };
    t.equal((await server.get(`${url}?content=config`, headers)).status, 304);
    t.equal((await server.get(url, headers)).status, 200, 'counters may have changed');
    t.equal((await server.get(`${url}?content=config`, { 'if-none-match': '"other"' })).status, 200);
    t.equal((await server.get(`${url}?content=config`, { 'if-match': '"other"' })).status, 412);
  }
  t.equal((await server.get(`${FLOW}/cookie?content=config`, { 'if-none-match': '*' })).status, 404);
});
