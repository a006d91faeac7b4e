import t from 'tap';
import { addDevice, startServer } from './harness.ts';

t.test('readiness follows the engine', async (t) => {
  const server = await startServer(t);
  t.equal((await server.get('/readyz')).status, 200);
  server.engine.isReady = false;
  t.equal((await server.get('/readyz')).status, 503);
  t.equal((await server.get('/healthz')).status, 200);
});

t.test('metrics sum the workers', async (t) => {
  const server = await startServer(t);
  const count = { checkpoint: 'FROM_SWITCH_ENQUEUED', type: 'PacketIn' };
  server.engine.counts = [3, 4].map((n, worker) => ({ ...count, worker, count: n }));
  server.engine.figures = [{ name: 'weir_x', help: 'X.', kind: 'gauge', labels: { app: 'a"b' }, value: -2 }];
  addDevice(server.datastore, 1);
  addDevice(server.datastore, 2, { owned: false });
  await server.get('/metrics');
  const lines = (await server.get('/metrics')).text.split('\n');
  for (const line of [
    '# TYPE weir_messages_total counter',
    'weir_messages_total{checkpoint="FROM_SWITCH_ENQUEUED",type="PacketIn"} 7',
    'weir_x{app="a\\"b"} -2',
    'weir_devices 2',
    'weir_devices_owned 1',
    'weir_http_replies_total{status="200"} 1',
  ]) {
    t.ok(lines.includes(line), line);
  }
  t.match(lines.join('\n'), /^process_resident_memory_bytes \d{7,}$/m);
});

t.test('failures have one shape, and an internal one keeps its cause to the log', async (t) => {
  const server = await startServer(t);
  server.engine.alarms = () => Promise.reject(new Error('a private detail'));
  for (const [method, path, status] of [
    ['GET', '/api/alarms', 500],
    ['GET', '/api/nothing', 404],
    ['POST', '/api/devices', 405],
    ['GET', '/api/devices/%zz', 400],
    ['GET', '/api/devices/openflow:x', 400],
    ['GET', '/api/devices/openflow:18446744073709551616', 400],
    ['GET', '/api/devices/openflow:18446744073709551615', 404],
    ['POST', '/api/devices/openflow%3A1/reconcile', 409],
  ]) {
    const reply = await server.request(method, path);
    t.match({ status: reply.status, ...reply.json }, { status, errors: { error: [{ 'error-tag': String }] } }, path);
    t.notMatch(reply.text, 'private');
  }
  t.match(server.lines.join(''), 'a private detail');
});
