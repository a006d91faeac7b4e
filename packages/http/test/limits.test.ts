import { until } from '@weir/testkit';
import t from 'tap';
import { HTTP_LIMITS } from '../src/common/limits.ts';
import { credentials, messageOf, openStream, rawClient, startServer } from './harness.ts';

const PATH = '/api/devices/openflow:1/config';
const LIMIT = 100_000;
const settings = { maxBodyBytes: LIMIT };
const bodyOf = (size) => '{}'.padEnd(size);

t.test('body size', async (t) => {
  const server = await startServer(t, { settings });
  for (const headers of [{}, { 'content-length': undefined, 'transfer-encoding': 'chunked' }]) {
    t.equal((await server.request('PUT', PATH, bodyOf(LIMIT), headers)).status, 200);
    const reply = await server.request('PUT', PATH, bodyOf(LIMIT + 1), { ...headers, connection: 'keep-alive' });
    t.equal(reply.status, 413);
    t.match(messageOf(reply), `${LIMIT} bytes`);
  }
});

t.test('a refusal does not wait for the body, and the rest of it is not read for long', async (t) => {
  for (const [extra, status] of [
    [{}, 413],
    [credentials(), 401],
  ]) {
    const server = await startServer(t, { settings: { ...settings, ...extra }, limits: { lingerMs: 50 } });
    const client = await rawClient(t, server);
    client.head(`PUT ${PATH}`, 'Content-Length: 99999999999');
    t.equal(await client.status(), status);
    await until(() => client.closed, 'the connection to close');
  }
});

t.test('a client that keeps sending still gets to read the refusal', async (t) => {
  const server = await startServer(t, { settings, limits: { lingerMs: 60_000 } });
  for (const connection of ['close', 'keep-alive']) {
    const client = await rawClient(t, server);
    client.socket.pause();
    client.head(`PUT ${PATH}`, 'Content-Length: 20000000', `Connection: ${connection}`);
    t.error(await new Promise((resolve) => client.socket.write(Buffer.alloc(20_000_000), resolve)), connection);
    client.socket.resume();
    t.equal(await client.status(), 413);
  }
});

t.test('large bodies share one memory budget', async (t) => {
  const server = await startServer(t, { settings });
  const ask = async (size) => {
    const client = await rawClient(t, server);
    client.head(`PUT ${PATH}`, `Content-Length: ${size}`, 'Expect: 100-continue');
    return { client, status: await client.status(0) };
  };
  const [first, second] = [await ask(LIMIT), await ask(LIMIT)];
  t.same([first.status, second.status], [100, 100]);
  t.equal((await ask(HTTP_LIMITS.smallBodyBytes + 1)).status, 503);
  t.equal((await server.request('PUT', PATH, bodyOf(HTTP_LIMITS.smallBodyBytes))).status, 200);

  first.client.socket.write(bodyOf(LIMIT));
  t.equal(await first.client.status(), 200);
  second.client.socket.destroy();
  for (const name of ['finished', 'abandoned']) {
    t.ok(await until(async () => (await ask(LIMIT)).status === 100, `the ${name} body's share`));
  }
});

t.test('any content type gives the route the same bytes', async (t) => {
  const server = await startServer(t);
  for (const type of [undefined, '', 'application/x-www-form-urlencoded', 'application/yang-data+json']) {
    t.equal((await server.request('PUT', PATH, '{}', { 'content-type': type })).status, 200, String(type));
  }
  t.equal((await server.request('PUT', PATH, '{}', { 'content-encoding': 'gzip' })).status, 415);
});

t.test('time limits', async (t) => {
  const stalled = async (limits, write) => {
    const client = await rawClient(t, await startServer(t, { limits }));
    write(client);
    return client;
  };
  const halfBody = (client) => {
    client.head(`PUT ${PATH}`, 'Content-Length: 2');
    client.socket.write('{');
  };
  const patient = await stalled({}, halfBody);
  t.equal(await (await stalled({ bodyIdleMs: 50 }, halfBody)).status(), 408, 'a pause in the body');
  t.equal(await (await stalled({ headersMs: 50, requestMs: 100 }, halfBody)).status(), 408, 'the whole request');
  t.equal(await (await stalled({ headersMs: 50 }, ({ socket }) => socket.write('GET / H'))).status(), 408, 'headers');
  const silent = await stalled({ silentConnectionMs: 50 }, () => {});
  await until(() => silent.closed, 'a silent connection to close');
  const served = await stalled({ betweenRequestsMs: 50 }, (client) => client.head('GET /healthz'));
  t.equal(await served.status(), 200);
  await until(() => served.closed, 'a connection that is kept alive in vain to close');
  patient.socket.write('}');
  t.equal(await patient.status(), 200, 'a pause within the limits');
});

t.test('header size', async (t) => {
  const server = await startServer(t);
  t.equal((await server.get('/healthz', { padding: 'x'.repeat(HTTP_LIMITS.headerBytes - 200) })).status, 200);
  t.equal((await server.get('/healthz', { padding: 'x'.repeat(HTTP_LIMITS.headerBytes) })).status, 431);
});

t.test('connections', async (t) => {
  const server = await startServer(t, { limits: { connections: 2, headersMs: 60_000 } });
  const clients = [await rawClient(t, server), await rawClient(t, server), await rawClient(t, server)];
  await until(() => clients[2].closed, 'the third connection to close');
  for (const client of clients.slice(0, 2)) {
    client.head('GET /healthz');
    t.equal(await client.status(), 200);
  }
});

t.test('shutdown ends streams, finishes open requests and cuts stalled ones', async (t) => {
  const server = await startServer(t);
  const stream = await openStream(t, server, '/api/events');
  const [finishing, stalled] = [await rawClient(t, server), await rawClient(t, server)];
  for (const client of [finishing, stalled]) {
    client.head(`PUT ${PATH}`, 'Content-Length: 2', 'Expect: 100-continue');
    await client.status(0);
  }
  const closing = server.close();
  finishing.socket.write('{}');
  await closing;
  t.equal(await finishing.status(), 200);
  await until(() => stream.ended && stalled.closed, 'the connections to end');
  t.ok(stream.response.complete, 'the stream ended properly');
  t.equal(server.engine.subscribers.size, 0);
});
