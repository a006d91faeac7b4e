import { httpRequest, makeCertificates, needs } from '@weir/testkit';
import t from 'tap';
import { checkBindAddress } from '../src/access/origin.ts';
import { ADMIN, basic, credentials, startServer } from './harness.ts';

t.test('without credentials only loopback may be bound', async (t) => {
  const none = { users: [], tokens: [] };
  for (const host of ['127.0.0.1', '127.8.9.1', '::1', '0:0:0:0:0:0:0:1', 'localhost']) {
    t.doesNotThrow(() => checkBindAddress({ ...none, host }), host);
  }
  for (const host of ['0.0.0.0', '::', '', '192.0.2.1', '127.0.0.1.example']) {
    t.throws(() => checkBindAddress({ ...none, host }), /needs credentials/, host);
    t.doesNotThrow(() => checkBindAddress({ ...none, host, tokens: [{}] }));
  }
});

t.test('without credentials, Authorization is ignored and other sites are refused', async (t) => {
  const server = await startServer(t, { settings: { allowedHosts: ['Weir.example'] } });
  const status = async (headers) => (await server.get('/api/devices', headers)).status;
  const { port } = server;
  t.equal(await status(basic('admin:admin')), 200);
  for (const host of [`localhost:${port}`, 'LOCALHOST', `[::1]:${port}`, 'weir.example:443']) {
    t.equal(await status({ host }), 200, host);
  }
  for (const host of ['other.example', 'localhost.other.example', '127.0.0.1.example', 'other.example@localhost']) {
    t.equal(await status({ host }), 403, host);
  }
  for (const origin of [server.url, `http://localhost:${port}`, 'https://weir.example']) {
    t.equal(await status({ origin }), 200, origin);
  }
  for (const origin of ['null', `http://other.example:${port}`, `http://localhost:${port + 1}`, 'file://']) {
    t.equal(await status({ origin }), 403, origin);
  }
});

t.test('with credentials any Host will do, but the Origin has to be that host', async (t) => {
  const server = await startServer(t, { settings: credentials() });
  const status = async (headers) => (await server.get('/api/devices', { ...ADMIN, ...headers })).status;
  t.equal(await status({ host: 'weir.example' }), 200);
  t.equal(await status({ host: 'weir.example', origin: 'https://weir.example' }), 200);
  t.equal(await status({ host: 'weir.example', origin: 'https://other.example' }), 403);
});

t.test('HTTPS', { skip: needs('openssl') }, async (t) => {
  const { ca, server: own } = await makeCertificates();
  const tls = { cert: own.certPem, key: own.keyPem };
  const server = await startServer(t, { settings: { ...credentials(), tls } });
  t.match(server.url, /^https:/);
  const reply = await httpRequest(server.url, 'POST', '/api/session', undefined, { ca: ca.certPem, headers: ADMIN });
  t.match(reply.headers['set-cookie'][0], /; Secure$/);
  await t.rejects(httpRequest(server.url.replace('https', 'http'), 'GET', '/healthz'));
});

t.test('the console is served under a strict policy', async (t) => {
  const server = await startServer(t);
  const { headers, text } = await server.get('/console/main.js');
  t.equal(text, 'export {};');
  t.match(headers['content-security-policy'], /default-src 'none'; script-src 'self';.*frame-ancestors 'none'/);
  t.notMatch(headers['content-security-policy'], 'unsafe');
  t.equal(headers['x-content-type-options'], 'nosniff');
  t.equal((await server.get('/console/../package.json')).status, 404);
});
