import t from 'tap';
import { hashPassword, hashToken, isPasswordHash, isTokenHash } from '../src/access/credentials.ts';
import { Passwords } from '../src/access/passwords.ts';
import { HTTP_LIMITS } from '../src/common/limits.ts';
import { ADMIN, basic, credentials, messageOf, PASSWORD, startServer, VIEWER } from './harness.ts';

const settings = credentials();
const FLOW = { flow: [{ id: '1', table_id: 0 }] };
const FLOW_PATH = 'opendaylight-inventory:nodes/node=openflow:1/table=0/flow=1';

const concrete = (path) =>
  path.replace(':id', 'openflow:1').replace(':table', '0').replace(':entry', '1').replace('*', FLOW_PATH);

t.test('every route but the health checks refuses a caller without valid credentials', async (t) => {
  const server = await startServer(t, { settings: { ...settings, clustered: true } });
  const paths = new Set(server.routes.map(({ path }) => path));
  for (const path of ['/', '/metrics', '/api/events', '/api/member/call']) t.ok(paths.has(path), `walks ${path}`);
  t.ok([...paths].some((path) => path.startsWith('/rests')));

  for (const headers of [{}, { authorization: 'Bearer wrong' }, { authorization: 'Member wrong' }, { cookie: 'a=b' }]) {
    const open = [];
    for (const { method, path } of [...server.routes, { method: 'GET', path: '/no/such/route' }]) {
      const { status } = await server.request(method, concrete(path), undefined, headers);
      if (status !== 401) open.push(`${method} ${path} ${status}`);
    }
    t.same(open.sort(), ['GET /healthz 200', 'GET /readyz 200', 'HEAD /healthz 200', 'HEAD /readyz 200']);
  }
  t.equal((await server.request('POST', '/api/member/call', 'x', ADMIN)).status, 401, 'an admin is not a member');
});

t.test('the read-only role changes nothing', async (t) => {
  const server = await startServer(t, { settings });
  const { revision } = (await server.request('PUT', '/api/devices/openflow:1/config', FLOW, ADMIN)).json;

  const allowed = [];
  for (const { method, path } of server.routes.filter(({ method }) => !/GET|HEAD|OPTIONS/.test(method))) {
    const { status } = await server.request(method, concrete(path), {}, VIEWER);
    if (status !== 403) allowed.push(`${method} ${path}`);
  }
  t.same(allowed.sort(), [
    'DELETE /api/session',
    'POST /api/devices/:id/plan',
    'POST /api/devices/:id/translate',
    'POST /api/plan',
    'POST /api/session',
  ]);

  const status = async (method, path, body) => (await server.request(method, path, body, VIEWER)).status;
  t.equal(await status('PUT', '/api/devices/openflow:1/config?dry-run', {}), 200);
  t.equal(await status('DELETE', '/api/devices/openflow:1/flows/0/1?dry-run=true'), 200);
  t.equal(await status('PUT', '/api/devices/openflow:1/config?dry-run=false', {}), 403);
  t.equal(await status('PUT', '/api/devices/openflow:1/config?dry-run&dry-run=false', {}), 400);
  t.equal(await status('DELETE', `/rests/data/${FLOW_PATH}?dry-run`), 403);
  t.equal(await status('POST', '/rests/operations/sal-flow:add-flow', { input: {} }), 403);
  t.equal(await status('POST', '/rests/operations/statistics-manager-control:get-statistics-work-mode'), 200);
  t.equal(await status('GET', '/metrics'), 200);
  t.same((await server.request('PUT', '/api/devices/openflow:1/config', FLOW, ADMIN)).json, { revision });
});

t.test('the read-only role may call only the RPCs that change nothing', async (t) => {
  const server = await startServer(t, { settings });
  const [listing] = Object.values((await server.get('/rests/operations', VIEWER)).json);
  t.ok('sal-flow:add-flow' in listing);
  for (const root of ['/rests', '/restconf']) {
    const allowed = [];
    for (const name of Object.keys(listing)) {
      const { status } = await server.request('POST', `${root}/operations/${name}`, { input: {} }, VIEWER);
      if (status !== 403) allowed.push(name);
    }
    t.same(
      allowed,
      Object.keys(listing).filter((name) => /:(get-|send-(echo|barrier)$)|^sal-remote:create-/.test(name)),
    );
  }
});

t.test('passwords', async (t) => {
  const server = await startServer(t, { settings, limits: { wrongPasswordMs: 1 } });
  const session = (headers) => server.get('/api/session', headers);
  t.same((await session(basic(`ops:${PASSWORD}`))).json, {
    authentication: true,
    name: 'ops',
    role: 'admin',
    member: 'one',
  });
  t.equal((await session(basic(`ops:${PASSWORD}`, 'latin1'))).status, 200);
  for (const pair of ['ops:wrong', 'ops:', `nobody:${PASSWORD}`, PASSWORD, '']) {
    t.equal((await session(basic(pair))).status, 401, pair);
  }
  t.match((await session()).headers['www-authenticate'], /^Basic /);

  await server.get('/api/devices?token=token-of-the-admin', ADMIN);
  t.match(server.lines.join(''), '"caller":"deploy"');
  const { authorization } = basic(`ops:${PASSWORD}`);
  for (const secret of [PASSWORD, authorization.slice(6), 'token-of-the', 'scrypt:', 'sha256:']) {
    t.notOk(server.lines.join('').includes(secret), `the log does not hold ${secret}`);
  }
});

t.test('guesses wait in a short queue, which known callers bypass', async (t) => {
  const server = await startServer(t, { settings, limits: { passwordChecksPerAddress: 2, wrongPasswordMs: 1000 } });
  const known = () => server.get('/api/session', basic(`ops:${PASSWORD}`));
  const first = await Promise.all(Array.from({ length: 10 }, known));
  t.same(new Set(first.map(({ status }) => status)), new Set([200]), 'equal credentials share one check');

  const guesses = [1, 2, 3].map((n) => server.get('/api/session', basic(`ops:guess${n}`)));
  const refused = await Promise.race(guesses);
  t.match(refused, { status: 429, headers: { 'retry-after': '1' } });
  t.equal((await known()).status, 200);
  t.equal((await server.get('/api/session', VIEWER)).status, 200);
  t.same((await Promise.all(guesses)).map(({ status }) => status).sort(), [401, 401, 429]);
});

t.test('the queue and the memory of passwords are bounded over all addresses', async (t) => {
  const passwords = new Passwords(settings.users, { ...HTTP_LIMITS, passwordChecks: 2, rememberedPasswords: 1 });
  const from = (address) => passwords.check(Buffer.from(`ops:${PASSWORD}`).toString('base64'), address);
  const checks = [from('first'), from('second')];
  t.throws(() => from('third'), { status: 429 });
  await Promise.all(checks);
  t.same(from('second'), { name: 'ops', role: 'admin' }, 'answered without a check');
  t.type(from('first'), Promise, 'forgotten, and checked again');
});

t.test('the console signs in with a cookie', async (t) => {
  const server = await startServer(t, { settings, limits: { sessions: 2 } });
  const page = await server.get('/', { accept: 'text/html' });
  t.equal(page.status, 401);
  t.match(page.text, 'Sign in to Weir');
  t.notMatch(page.headers['www-authenticate'], 'Basic');

  const signIn = async (headers) =>
    (await server.request('POST', '/api/session', undefined, headers)).headers['set-cookie'];
  const cookieOf = ([header]) => ({ cookie: `other=1; ${header.split(';')[0]}` });
  const issued = await signIn(VIEWER);
  t.match(issued[0], /HttpOnly; SameSite=Strict$/);
  const viewer = cookieOf(issued);
  t.match((await server.get('/', viewer)).text, 'console');
  t.equal((await server.request('PUT', '/api/config', {}, viewer)).status, 403);
  t.equal(await signIn(viewer), undefined, 'a cookie does not renew itself');

  const admin = cookieOf(await signIn(ADMIN));
  t.equal((await server.get('/api/session', viewer)).status, 200, 'two sessions fit');
  await signIn(ADMIN);
  t.equal((await server.get('/api/session', viewer)).status, 401, 'a third ends the oldest');

  const otherPort = { ...admin, origin: `http://127.0.0.1:${server.port + 1}` };
  t.match(messageOf(await server.request('PUT', '/api/config', {}, otherPort)), 'Origin');
  t.equal((await server.request('DELETE', '/api/session', undefined, admin)).status, 204);
  t.equal((await server.get('/api/session', admin)).status, 401);
});

t.test('a session ends', async (t) => {
  const server = await startServer(t, { settings, limits: { sessionMs: 0 } });
  const [cookie] = (await server.request('POST', '/api/session', undefined, ADMIN)).headers['set-cookie'];
  t.equal((await server.get('/api/session', { cookie: cookie.split(';')[0] })).status, 401);
});

t.test('hashes are salted and recognisable', async (t) => {
  t.not(hashPassword('a'), hashPassword('a'));
  t.ok(isPasswordHash(hashPassword('a')) && isTokenHash(hashToken('a')));
  t.notOk(isPasswordHash(hashToken('a')) || isTokenHash('a'));
  t.notOk(isPasswordHash(hashPassword('a').replace(':15:', ':30:')), 'a cost that would exhaust memory');
});
