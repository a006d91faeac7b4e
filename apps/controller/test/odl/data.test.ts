import t from 'tap';
import {
  apply,
  errorOf,
  flow,
  flowUrl,
  messageOf,
  NODES,
  nodeUrl,
  output,
  refusal,
  startAlone,
  XML,
} from './harness.ts';

const weir = await startAlone(t);
const TABLE = `${nodeUrl()}/table=0`;
const DRAFT = '/restconf/config/opendaylight-inventory:nodes/node/openflow:1';
const status = async (reply) => (await reply).status;
const read = async (url) => Object.values(await weir.json(url))[0];
const group = (id) => ({ 'group-id': id, 'group-type': 'group-all' });

t.afterEach(() => weir.delete(NODES));

t.test('each dialect has its own status codes', async (t) => {
  for (const [table, entry, codes] of [
    [TABLE, `${TABLE}/flow=7`, [201, 204, 409, 204, 404, 404, 201]],
    [
      TABLE.replace('rests', 'restconf'),
      `${TABLE.replace('rests', 'restconf')}/flow=7`,
      [201, 204, 409, 204, 404, 404, 201],
    ],
    [`${DRAFT}/table/0`, `${DRAFT}/table/0/flow/7`, [201, 200, 409, 200, 404, 404, 204]],
  ]) {
    const body = { flow: [flow(7)] };
    const replies = [await weir.put(entry, body), await weir.put(entry, body), await weir.post(table, body)];
    replies.push(
      await weir.delete(entry),
      await weir.delete(entry),
      await weir.get(entry),
      await weir.post(table, body),
    );
    t.same(
      replies.map(({ status }) => status),
      codes,
    );
    t.same(
      [2, 4, 5].map((index) => errorOf(replies[index])['error-tag']),
      ['data-exists', 'data-missing', 'data-missing'],
    );
    t.same(await read(new URL(replies[6].headers.location).pathname), [flow(7)]);
    await weir.delete(entry);
  }
});

t.test('a setting gives 409 for absent data, outside the draft', async (t) => {
  const other = await startAlone(t, ['--missing-data-status', '409']);
  t.same(refusal(await other.get(flowUrl(1))), [409, 'data-missing']);
  t.same(refusal(await other.delete(flowUrl(1))), [409, 'data-missing']);
  t.equal(await status(other.get(`${DRAFT}/table/0`)), 404);
});

t.test('replies are compact, and prefix a key where its module changes', async (t) => {
  await weir.put(flowUrl('a'), { 'flow-node-inventory:flow': { 'flow-node-inventory:id': 'a', cookie: 5 } });
  const inner = '[{"id":"openflow:1","flow-node-inventory:table":[{"id":0,"flow":[{"id":"a","cookie":"5"}]}]}]';
  t.equal((await weir.get(`${NODES}?content=config`)).text, `{"opendaylight-inventory:nodes":{"node":${inner}}}`);
  t.equal((await weir.get(DRAFT)).text, `{"node":${inner.replace('"5"', '5')}}`);
  t.equal((await weir.get(`${flowUrl('a')}/cookie/`)).text, '{"flow-node-inventory:cookie":"5"}');
  t.equal(
    (await weir.get(nodeUrl(), XML)).text,
    '<node xmlns="urn:opendaylight:inventory"><id>openflow:1</id><table xmlns="urn:opendaylight:flow:inventory">' +
      '<id>0</id><flow><id>a</id><cookie>5</cookie></flow></table></node>',
  );
  t.equal(await status(weir.get(flowUrl('a'), { headers: { accept: 'text/csv' } })), 406);
  t.equal(await status(weir.get(`${flowUrl('a')}?content=nonconfig`)), 404);
});

t.test('PUT replaces everything below its target, and nothing else', async (t) => {
  const node = (id) => ({
    id,
    table: [
      { id: 0, flow: [flow(1), flow(2)] },
      { id: 1, flow: [flow(1)] },
    ],
    group: [group(1)],
  });
  t.equal(await status(weir.put(NODES, { nodes: { node: [node('openflow:1'), node('openflow:2')] } })), 201);
  t.equal(await status(weir.put(TABLE, { table: [{ id: 0, flow: [flow(3)] }] })), 204);
  t.same(await read(`${nodeUrl()}/table`), [
    { id: 0, flow: [flow(3)] },
    { id: 1, flow: [flow(1)] },
  ]);
  await weir.put(nodeUrl(), { node: [{ id: 'openflow:1', description: 'edge', meter: [{ 'meter-id': 4 }] }] });
  t.same(await read(nodeUrl()), [
    { id: 'openflow:1', 'flow-node-inventory:description': 'edge', 'flow-node-inventory:meter': [{ 'meter-id': 4 }] },
  ]);
  t.same(await read(`${nodeUrl('openflow:2')}/group=1`), [group(1)]);

  const whole = await weir.json('/rests/data?content=config');
  t.equal(await status(weir.delete(nodeUrl('openflow:2'))), 204);
  t.equal(await status(weir.put('/rests/data', whole)), 204);
  t.same(await weir.json('/rests/data?content=config'), whole);
  t.equal(await status(weir.delete(NODES)), 204);
  t.equal(await status(weir.get(`${NODES}?content=config`)), 404);
  t.same(await read(NODES), {});
});

t.test('POST creates all of its entries or none', async (t) => {
  t.equal(await status(weir.post(TABLE, { flow: [flow(1), flow(2)] })), 201);
  t.same(refusal(await weir.post(TABLE, { flow: [flow(3), flow(2)] })), [409, 'data-exists']);
  t.same(await read(`${TABLE}/flow`), [flow(1), flow(2)]);
  t.equal(await status(weir.post(nodeUrl(), { group: [group(1)] })), 201);
  t.equal(await status(weir.post(NODES, { node: [{ id: 'openflow:1' }] })), 409);
  t.equal(await status(weir.post('/rests/data', { nodes: {} })), 409);
  t.match(messageOf(await weir.post(flowUrl(9), { flow: [flow(9)] })), 'URL of its parent');
});

t.test('every level inside an entry can be written', async (t) => {
  const url = flowUrl(1);
  const actions = `${url}/instructions/instruction=0/apply-actions`;
  t.equal(await status(weir.put(`${url}/priority`, { priority: 5 })), 201, 'parents are created');
  t.equal(
    await status(weir.put(`${url}/priority`, '<priority xmlns="urn:opendaylight:flow:inventory">6</priority>')),
    204,
  );
  t.equal(await status(weir.put(`${actions}/action=0`, { action: [{ order: 0, ...output(1) }] })), 201);
  t.equal(await status(weir.post(actions, { action: [{ order: 1, ...output(2) }] })), 201);
  t.equal(await status(weir.post(actions, { action: [{ order: 1, ...output(3) }] })), 409);
  t.equal(
    await status(weir.put(`${actions}/action=0/drop-action`, { 'drop-action': {} })),
    201,
    'one case replaces another',
  );
  t.same(await read(url), [{ id: '1', priority: 6, instructions: apply({ 'drop-action': {} }, output(2)) }]);
  t.same(await read(`${actions}/action=1/output-action/output-node-connector`), '2');

  t.equal(await status(weir.delete(`${actions}/action=0`)), 204);
  t.equal(await status(weir.delete(`${url}/priority`)), 204);
  t.same(refusal(await weir.delete(`${url}/match/in-port`)), [404, 'data-missing']);
  t.same(await read(url), [{ id: '1', instructions: apply({ ...output(2), order: 1 }) }]);

  t.equal(await status(weir.put(`${url}/id`, { id: '2' })), 400);
  t.equal(await status(weir.delete(`${actions}/action=1/order`)), 400);
  const mask = `${url}/match/ethernet-match/ethernet-source/mask`;
  t.same(
    refusal(await weir.put(mask, { mask: 'ff:00:00:00:00:00' })),
    [400, 'missing-element'],
    'the whole entry stays valid',
  );
});

t.test('concurrent edits of one entry all count', async (t) => {
  const orders = Array.from({ length: 30 }, (_, order) => order);
  const url = `${flowUrl(1)}/instructions/instruction=0/apply-actions`;
  const replies = await Promise.all(orders.map((order) => weir.post(url, { action: [{ order, ...output(1) }] })));
  t.same(new Set(replies.map(({ status }) => status)), new Set([201]));
  t.same(
    (await read(url)).action.map(({ order }) => order).sort((a, b) => a - b),
    orders,
  );
});

t.test('any string is a flow id', async (t) => {
  for (const id of [
    '#UF$TABLE*0-1',
    'a/b?c=d,e',
    `<&'">`,
    '100%',
    'größe 名前 🌊',
    '__proto__',
    'x\r\nSet-Cookie: y',
  ]) {
    const { headers } = await weir.post(TABLE, { flow: [flow(id)] });
    t.equal(new URL(headers.location).pathname.replace('%27', "'"), flowUrl(id));
    await weir.put(flowUrl(id), (await weir.get(flowUrl(id), XML)).text);
    t.same(await read(flowUrl(id)), [flow(id)]);
  }
});

t.test('a wrong URL or key is explained', async (t) => {
  for (const [reply, code, message] of [
    [weir.put(flowUrl(1), { flow: [flow(2)] }), 400, '"id" is "2" in the body but "1" in the URL'],
    [weir.put(flowUrl(1), { flow: [flow(1), flow(2)] }), 400, 'the body holds 2'],
    [weir.put(flowUrl(1), flow(1)), 400, 'exactly one member: "flow"'],
    [weir.put(flowUrl(1)), 400, 'the body is empty'],
    [weir.put(TABLE, { flow: [flow(1)] }), 400, 'use POST'],
    [weir.get(`${nodeUrl()}/tabel=0`), 400, 'did you mean "table"'],
    [weir.get(`${nodeUrl()}/table=256`), 400, 'an integer from 0 to 255'],
    [weir.get(`${nodeUrl()}/table/0`), 400, 'table=KEY'],
    [weir.get(`${NODES}?contnet=config`), 400, 'did you mean "content"'],
    [weir.delete(`${TABLE}/flow`), 400, 'name one entry'],
    [weir.delete(`${TABLE}?content=nonconfig`), 400, 'content'],
    [weir.delete(DRAFT.replace('config', 'operational')), 405, 'read-only'],
    [weir.delete('/rests/data/network-topology:network-topology'), 405, 'read-only'],
  ]) {
    t.equal((await reply).status, code);
    t.match(messageOf(await reply), message);
  }
  t.match(
    (await weir.get(flowUrl(1), XML)).text,
    /^<errors xmlns="urn:ietf:params:xml:ns:yang:ietf-restconf"><error><error-type>/,
  );
});

t.test('depth and fields cut a reply down', async (t) => {
  await weir.put(flowUrl(1), {
    flow: [flow(1, { priority: 3, match: { 'in-port': '1', tunnel: { 'tunnel-id': 2 } } })],
  });
  t.same(await read(`${NODES}?depth=1`), {});
  t.same(await read(`${NODES}?depth=2`), { node: [{ id: 'openflow:1' }] });
  t.same(await read(`${flowUrl(1)}?depth=2`), [flow(1, { priority: 3, match: {} })]);
  t.same(await read(`${TABLE}?fields=id;flow(priority;match/in-port)`), [
    { id: 0, flow: [{ priority: 3, match: { 'in-port': '1' } }] },
  ]);
  t.same(await read(`${flowUrl(1)}?fields=match&depth=2`), [{ match: { 'in-port': '1', tunnel: {} } }]);
  t.equal(await status(weir.get(`${TABLE}?depth=65535`)), 200);
  for (const query of [
    'depth=0',
    'depth=65536',
    'depth=1&depth=2',
    'fields=flow(id',
    'fields=id/x',
    'fields=flwo',
    'fields=',
    'content=both',
  ]) {
    t.equal(await status(weir.get(`${TABLE}?${query}`)), 400, query);
  }
});

t.test('a large reply streams, whole', async (t) => {
  const flows = Array.from({ length: 3000 }, (_, id) => flow(id, { instructions: apply(output(id)) }));
  await weir.post(TABLE, { flow: flows });
  const reply = await weir.get(TABLE);
  t.equal(reply.headers['transfer-encoding'], 'chunked');
  t.equal(JSON.stringify(reply.json['flow-node-inventory:table'][0].flow), JSON.stringify(flows));
  await weir.put(NODES, (await weir.get(NODES, XML)).text);
  t.equal((await weir.get(TABLE)).text, reply.text);
  t.match(await weir.request('HEAD', TABLE), { status: 200, text: /^$/ });
});

t.test('the service describes itself', async (t) => {
  t.match((await weir.get('/.well-known/host-meta')).text, 'href="/rests"');
  t.same(await read('/rests'), { data: {}, operations: {}, 'yang-library-version': '2019-01-04' });
  t.same((await read('/rests/operations'))['sal-flow:add-flow'], [null]);
  t.match((await weir.request('OPTIONS', TABLE)).headers, { allow: /PATCH/, 'accept-patch': /yang-patch\+json/ });
  t.match(
    (await read('/rests/data/ietf-restconf-monitoring:restconf-state/capabilities')).capability.join(),
    ':yang-patch:1.0',
  );
});
