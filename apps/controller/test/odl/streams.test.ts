import { ethernet, link, SimulatedSwitch, until } from '@weir/testkit';
import t from 'tap';
import { flow, flowUrl, messageOf, NODES, nodeUrl, reference, startAlone } from './harness.ts';

const weir = await startAlone(t, ['--stats-interval', '50', '--app', 'table-miss']);
const TABLE = `${reference()}/flow-node-inventory:table[id='0']`;
const call = (name, input, root = 'rests') => weir.post(`/${root}/operations/sal-remote:${name}`, { input });

/** Reads a stream until the test ends. `next` waits for the first event not yet taken that `wanted` accepts. */
async function listen(t, location) {
  const stop = new AbortController();
  t.teardown(() => stop.abort());
  const response = await fetch(location, { signal: stop.signal });
  t.match(response.headers.get('content-type'), 'text/event-stream');
  let text = '';
  const sink = new WritableStream({ write: (chunk) => (text += chunk) });
  response.body
    .pipeThrough(new TextDecoderStream())
    .pipeTo(sink)
    .catch(() => {});
  let taken = 0;
  return async function next(wanted = '') {
    const events = () => [...text.matchAll(/^data: (.*)\n\n/gm)].map(([, data]) => data);
    taken = await until(
      () => events().findIndex((event, index) => index >= taken && event.includes(wanted)) + 1,
      `an event with ${wanted}`,
    );
    const event = events()[taken - 1];
    return event.startsWith('<') ? event : JSON.parse(event)['ietf-restconf:notification'];
  };
}

async function subscribe(t, name, input, encoding = 'json') {
  const stream = (await call(name, input)).json['sal-remote:output']['stream-name'];
  t.match(stream, /^urn:uuid:[\da-f-]{36}$/);
  const [{ access }] = Object.values(
    await weir.json(`/rests/data/ietf-restconf-monitoring:restconf-state/streams/stream=${stream}`),
  )[0];
  return listen(t, access.find((each) => each.encoding === encoding).location);
}

async function changes(t, path, datastore, scope = 'SUBTREE') {
  const input = { path, 'sal-remote-augment:datastore': datastore, 'sal-remote-augment:scope': scope };
  const next = await subscribe(t, 'create-data-change-event-subscription', input);
  return async (wanted) => (await next(wanted))['sal-remote:data-changed-notification']['data-change-event'][0];
}

async function connect(t, dpid) {
  const device = new SimulatedSwitch({ dpid, version: '1.3', ports: 2 });
  t.teardown(() => device.stop());
  await device.connect(weir.openflowPort);
  await until(() => device.flowCount > 0, 'the table-miss flow');
  return device;
}

t.test('config changes reach each scope that covers them', async (t) => {
  t.teardown(() => weir.delete(NODES));
  const path = `${TABLE}/flow[id='1']`;
  const table = await changes(t, TABLE, 'CONFIGURATION', 'ONE');
  const node = await changes(t, reference(), 'CONFIGURATION', 'BASE');
  const leaf = await changes(t, `${path}/priority`, 'CONFIGURATION');
  await weir.put(flowUrl(1, 0, 'openflow:2'), { flow: [flow(1)] });
  await weir.put(flowUrl(1), { flow: [flow(1)] });
  await weir.put(flowUrl(1), { flow: [flow(1, { priority: 2 })] });
  await weir.delete(nodeUrl());

  t.same(await table('/flow['), { path, operation: 'created', data: { 'flow-node-inventory:flow': [flow(1)] } });
  t.has(await table('/flow['), { path, operation: 'updated' });
  t.same(await table('/flow['), { path, operation: 'deleted' });
  t.same(
    [await node(), await node()].map((event) => [event.path, event.operation]),
    [
      [reference(), 'created'],
      [reference(), 'deleted'],
    ],
  );
  t.same(await leaf(), { path: `${path}/priority`, operation: 'created', data: { 'flow-node-inventory:priority': 2 } });
  t.has(await leaf(), { operation: 'deleted' });
});

t.test('notifications follow the switches', async (t) => {
  const notifications = [
    'packet-processing:packet-received',
    '(urn:opendaylight:flow:service?revision=2013-08-19)flow-removed',
    ...['node-updated', 'node-removed'].map((name) => `opendaylight-inventory:${name}`),
    ...['link-discovered', 'link-removed'].map((name) => `flow-topology-discovery:${name}`),
  ];
  const next = await subscribe(t, 'create-notification-stream', { notifications });
  const nextXml = await subscribe(t, 'create-notification-stream', { notifications: notifications.slice(0, 1) }, 'xml');
  const device = await connect(t, 1n);
  t.match(await next('node-updated'), {
    'event-time': /^20/,
    'opendaylight-inventory:node-updated': { id: 'openflow:1', 'node-ref': reference() },
  });

  device.receive(2, ethernet());
  t.has((await next('packet-received'))['packet-processing:packet-received'], {
    ingress: reference('openflow:1', 2),
    payload: ethernet().toString('base64'),
    'table-id': 0,
    'flow-cookie': '10',
    'packet-in-reason': 'packet-processing:no-match',
    match: { 'in-port': '2' },
  });
  t.match(
    await nextXml(),
    /^<notification .*<\/eventTime><packet-received xmlns="urn:opendaylight:packet:service"><ingress /,
  );

  const other = await connect(t, 2n);
  link(device, 1, other, 1);
  for (const up of [false, true]) other.setLinkUp(1, up);
  t.match((await next('link-discovered'))['flow-topology-discovery:link-discovered'], {
    source: /:1'\]$/,
    destination: /:1'\]$/,
  });
  device.setLinkUp(1, false);
  t.ok((await next('link-removed'))['flow-topology-discovery:link-removed'].source);

  await weir.post('/rests/operations/sal-flow:remove-flow', { input: { node: reference(), table_id: 0 } });
  t.has((await next('flow-removed'))['sal-flow:flow-removed'], {
    node: reference(),
    priority: 0,
    cookie: '10',
    reason: 'OFPRR_DELETE',
  });
  await device.stop();
  t.same((await next('node-removed'))['opendaylight-inventory:node-removed'], { 'node-ref': reference() });
});

t.test('operational changes are reported at and below the path', async (t) => {
  const node = reference('openflow:3');
  const nodes = await changes(t, '/opendaylight-inventory:nodes', 'OPERATIONAL');
  const state = await changes(t, `${reference('openflow:3', 1)}/flow-node-inventory:state/link-down`, 'OPERATIONAL');
  const polledFlow = await changes(t, `${node}/flow-node-inventory:table[id='0']/flow[id='f']`, 'OPERATIONAL');
  const topology = await changes(t, "/network-topology:network-topology/topology[topology-id='flow:1']", 'OPERATIONAL');
  const device = await connect(t, 3n);
  t.has(await nodes('openflow:3'), {
    path: node,
    operation: 'created',
    data: { 'opendaylight-inventory:node': [{ id: 'openflow:3' }] },
  });
  t.has(await topology('openflow:3'), {
    operation: 'created',
    data: { 'network-topology:node': [{ 'node-id': 'openflow:3' }] },
  });
  t.has(await state(), { operation: 'created', data: { 'flow-node-inventory:link-down': false } });

  device.setLinkUp(1, false);
  t.has(await state(), { operation: 'updated', data: { 'flow-node-inventory:link-down': true } });
  await weir.put(flowUrl('f', 0, 'openflow:3'), { flow: [flow('f')] });
  t.has(await polledFlow(), { operation: 'created', data: { 'flow-node-inventory:flow': [{ id: 'f' }] } });
  await device.stop();
  t.same(await nodes('deleted'), { path: node, operation: 'deleted' });
  t.has(await polledFlow('deleted'), { operation: 'deleted' });
});

t.test('a draft stream name leads to server-sent events', async (t) => {
  const input = {
    path: reference('openflow:9'),
    datastore: 'CONFIGURATION',
    scope: 'SUBTREE',
    'notification-output-type': 'JSON',
  };
  const name = (await call('create-data-change-event-subscription', input, 'restconf')).json.output['stream-name'];
  t.match(name, /^data-change-event-subscription\/opendaylight-inventory:nodes\/node\//);
  const { headers } = await weir.get(`/restconf/streams/stream/${name}/datastore=CONFIGURATION/scope=BASE`);
  const next = await listen(t, headers.location);
  await weir.put(nodeUrl('openflow:9'), { node: [{ id: 'openflow:9' }] });
  t.match(JSON.stringify(await next()), '"operation":"created"');
});

t.test('mistakes are explained', async (t) => {
  t.match(
    messageOf(await call('create-notification-stream', { notifications: ['sal-flow:flow-remove'] })),
    'did you mean "sal-flow:flow-removed"',
  );
  t.match(
    messageOf(await call('create-data-change-event-subscription', { path: '/network-topology:network-topology' })),
    'OPERATIONAL',
  );
  t.equal((await weir.get('/rests/streams/json/urn:uuid:0')).status, 404);
});
