import { until } from '@weir/testkit';
import t from 'tap';
import { addDevice, messageOf, openStream, packetEvent, port, startServer } from './harness.ts';

t.test('events are filtered by type and device', async (t) => {
  const server = await startServer(t);
  const all = await openStream(t, server, '/api/events');
  const some = await openStream(t, server, '/api/events?type=port-changed,link-added&node=openflow:2');
  t.match(all.response.headers['content-type'], /^text\/event-stream/);

  const { operational } = server.datastore;
  const devices = [1, 2].map((dpid) => addDevice(server.datastore, dpid));
  const link = { source: { node: 'openflow:1', port: 1 }, destination: { node: 'openflow:2', port: 1 } };
  operational.putLink(link, 60_000);
  for (const device of devices) operational.putPort(device, port(2, 1), 'update');
  await operational.flush();
  await server.request('PATCH', '/api/devices/openflow:1/config', { flow: [{ id: 'a\nb', table_id: 3 }] });

  await until(() => some.events.length === 2 && all.events.some(({ kind }) => kind === 'flow'), 'the events');
  t.match(some.events, [
    { name: 'link-added', ...link },
    { name: 'port-changed', node: 'openflow:2', port: { portNo: 2, state: 1 }, reason: 'update', time: /^\d{4}-/ },
  ]);
  t.same(
    all.events.slice(0, 5).map(({ type }) => type),
    ['device-added', 'device-added', 'link-added', 'port-changed', 'port-changed'],
  );
  t.match(all.events.at(-1), { name: 'config-changed', kind: 'flow', table: 3, id: 'a\nb', operation: 'created' });
  t.match(messageOf(await server.get('/api/events?type=packet-in')), 'packet-received');
});

t.test('the engine is subscribed to only while somebody reads', async (t) => {
  const server = await startServer(t, { limits: { streams: 2, keepAliveMs: 10 } });
  await openStream(t, server, '/api/events?type=device-added');
  t.equal(server.engine.subscribers.size, 0);
  const packets = await openStream(t, server, '/api/events?type=packet-received');
  t.equal(server.engine.subscribers.size, 1);
  t.equal((await server.get('/api/events')).status, 503, 'one stream more than the limit');
  await until(() => packets.comments > 2, 'keep-alive comments');
  packets.close();
  await until(() => server.engine.subscribers.size === 0, 'the subscription to end');
  t.equal((await server.request('HEAD', '/api/events')).status, 200, 'its place is free');
});

t.test('a slow reader is told exactly what it missed, and others miss nothing', async (t) => {
  const server = await startServer(t, { limits: { streamBacklogBytes: 100_000 } });
  const [slow, quick] = await Promise.all([1, 2].map(() => openStream(t, server, '/api/events?type=packet-received')));
  slow.response.pause();

  let sent = 0;
  const dropping = async () => !/^weir_http_events_missed_total 0$/m.test((await server.get('/metrics')).text);
  while (!(await dropping())) {
    server.engine.emit(Array.from({ length: 10 }, () => packetEvent('openflow:1', sent++, 9000)));
    await until(() => quick.events.length === sent, 'the quick reader', { interval: 1 });
  }
  slow.response.resume();
  await until(() => slow.events.at(-1)?.name === 'missed', 'the slow reader to be told');
  server.engine.emit([packetEvent('openflow:1', sent + 5)], 5);
  await until(() => slow.events.at(-1)?.message?.bufferId === sent + 5, 'events to flow again');

  let expected = 0;
  const misplaced = slow.events.filter((event) => {
    if (event.name !== 'missed') return event.message.bufferId !== expected++;
    expected += event.count;
    return false;
  });
  t.same(misplaced, []);
  t.ok(quick.events.slice(0, sent).every((event, index) => event.message.bufferId === index));
  t.equal(quick.events[0].message.cookie, '18446744073709551615');
});
