import { once } from 'node:events';
import { get } from 'node:http';
import { connect } from 'node:net';
import { MessageChannel } from 'node:worker_threads';
import { connectDatastore } from '@weir/datastore';
import { openDatastore } from '@weir/datastore/server';
import { DEVICE_METHODS, DeviceError } from '@weir/engine/control';
import { httpRequest, tempDir, until } from '@weir/testkit';
import { pino } from 'pino';
import { hashPassword, hashToken } from '../src/access/credentials.ts';
import { startHttpServer } from '../src/index.ts';

export const PASSWORD = 'correct: hörse';
export const ADMIN = { authorization: 'Bearer token-of-the-admin' };
export const VIEWER = { authorization: 'Bearer token-of-the-viewer' };

export function credentials() {
  return {
    users: [{ name: 'ops', passwordHash: hashPassword(PASSWORD), role: 'admin' }],
    tokens: [
      { name: 'deploy', tokenHash: hashToken('token-of-the-admin'), role: 'admin' },
      { name: 'viewer', tokenHash: hashToken('token-of-the-viewer'), role: 'read-only' },
    ],
  };
}

export const basic = (pair, encoding = 'utf8') => ({
  authorization: `Basic ${Buffer.from(pair, encoding).toString('base64')}`,
});

export const messageOf = (reply) => reply.json.errors.error[0]['error-message'];

/** Stands in for the engine: a test puts the calls it wants answered into `devices`. */
export function scriptedEngine(name = 'one', view = { members: [], owners: {} }) {
  const engine = {
    devices: {},
    subscribers: new Set(),
    counts: [],
    figures: [],
    raised: [],
    isReady: true,
    device(id) {
      const call =
        (method) =>
        async (...args) => {
          if (!engine.devices[id]) throw new DeviceError('not-connected', `${id} is not connected`);
          return method === 'version' && !engine.devices[id].version ? 4 : engine.devices[id][method](...args);
        };
      return Object.fromEntries(DEVICE_METHODS.map((method) => [method, call(method)]));
    },
    ready: async () => engine.isReady,
    messageCounts: async () => engine.counts,
    measurements: async () => engine.figures,
    alarms: async () => engine.raised,
    cluster: async () => ({ mode: 'single', self: name, connected: true, ...view }),
    owner: async (id) => view.members.find((member) => member.name === view.owners[id]),
    async subscribe(_filter, listener) {
      engine.subscribers.add(listener);
      return () => engine.subscribers.delete(listener);
    },
    emit(events, missed = 0) {
      for (const listener of engine.subscribers) listener(events, missed);
    },
  };
  return engine;
}

/** The HTTP server on a real datastore, both in this thread. */
export async function startServer(t, { settings, limits, engine = scriptedEngine(), prepare } = {}) {
  const lines = [];
  const log = pino({ level: 'trace' }, { write: (line) => lines.push(line) });
  const store = await openDatastore({ directory: tempDir('http') }, log);
  const { port1, port2 } = new MessageChannel();
  store.attach(port1);
  const datastore = await connectDatastore(port2);
  let server: Awaited<ReturnType<typeof startHttpServer>> | undefined;
  t.teardown(async () => {
    await server?.close();
    datastore.close();
    await store.close();
  });
  await prepare?.(datastore);
  server = await startHttpServer({
    settings: {
      host: '127.0.0.1',
      port: 0,
      users: [],
      tokens: [],
      allowedHosts: [],
      maxBodyBytes: 16 * 2 ** 20,
      missingDataStatus: 404,
      lldpIntervalSeconds: 5,
      member: 'one',
      clustered: false,
      ...settings,
    },
    limits,
    datastore,
    controller: engine,
    log,
    consoleFiles: {
      '/': { contentType: 'text/html', read: async () => '<title>console</title>' },
      '/console/main.js': { contentType: 'text/javascript', read: async () => Buffer.from('export {};') },
    },
  });
  const request = (method, path, body, headers) => httpRequest(server.url, method, path, body, { headers });
  return {
    ...server,
    port: Number(new URL(server.url).port),
    datastore,
    engine,
    lines,
    request,
    get: (path, headers) => request('GET', path, undefined, headers),
  };
}

export function addDevice(datastore, dpid, state = {}) {
  const device = {
    id: `openflow:${dpid}`,
    epoch: 1,
    role: 'master',
    owned: true,
    gaps: [],
    auxiliaryConnections: 0,
    version: 4,
    worker: 0,
    address: '127.0.0.1',
    port: 40000,
    tls: false,
    connectedAt: Date.now(),
    features: { datapathId: BigInt(dpid), bufferCount: 0, tableCount: 2, auxiliaryId: 0, capabilities: 0 },
    ...state,
  };
  datastore.operational.putDevice(device, [port(1), port(2)]);
  return device;
}

export function port(portNo, state = 0) {
  const features = { current: 0, advertised: 0, supported: 0, peer: 0, currentSpeed: 0, maxSpeed: 0 };
  return { portNo, hwAddr: '02:00:00:00:00:01', name: `eth${portNo}`, config: 0, state, ...features };
}

export function packetEvent(node, number, size = 8) {
  const message = { type: 'packetIn', bufferId: number, cookie: 2n ** 64n - 1n, data: new Uint8Array(size) };
  return { type: 'packet-received', node, time: Date.now(), connection: 0, message };
}

/** A connection that sends exactly what the test writes. */
export async function rawClient(t, server) {
  const socket = connect(server.port, '127.0.0.1');
  const client = { socket, text: '', closed: false };
  socket.on('data', (chunk) => (client.text += chunk));
  socket.on('error', () => socket.destroy()).on('close', () => (client.closed = true));
  t.teardown(() => socket.destroy());
  await once(socket, 'connect');
  const status = () => Number([...client.text.matchAll(/HTTP\/1\.1 (\d+)/g)].at(-1)?.[1]);
  return Object.assign(client, {
    head: (line, ...headers) => socket.write([`${line} HTTP/1.1`, 'Host: localhost', ...headers, '', ''].join('\r\n')),
    status: (above = 100) => until(() => status() > above && status(), 'a reply'),
  });
}

export async function openStream(t, server, path, headers) {
  const request = get(server.url + path, { headers, agent: false });
  const [response] = await once(request, 'response');
  const stream = { response, events: [], comments: 0, ended: false, close: () => request.destroy() };
  let rest = '';
  response.setEncoding('utf8').on('data', (chunk) => {
    const frames = (rest + chunk).split('\n\n');
    rest = frames.pop();
    for (const frame of frames) {
      if (frame.startsWith(':')) stream.comments++;
      else stream.events.push({ name: /^event: (.*)/m.exec(frame)?.[1], ...JSON.parse(/^data: (.*)/m.exec(frame)[1]) });
    }
  });
  response.on('error', () => request.destroy()).on('close', () => (stream.ended = true));
  t.teardown(stream.close);
  return stream;
}
