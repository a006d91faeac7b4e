import { hashPassword, hashToken } from '@weir/http/credentials';
import { makeCertificates, needs, run, startWeir, tempDir } from '@weir/testkit';
import t from 'tap';

const CONTROLLER = new URL('../..', import.meta.url).pathname;
const NODES = '/rests/data/opendaylight-inventory:nodes';

t.test('credentials, HTTPS and the body limit come from the settings', { skip: needs('openssl') }, async (t) => {
  const { ca, server } = await makeCertificates();
  const weir = await startWeir({
    ca: ca.certPem,
    args: ['--http-cert', server.cert, '--http-key', server.key, '--max-body-bytes', '1000', '--log-level', 'debug'],
    env: { WEIR_USERS: `ops:admin:${hashPassword('open sesame')}`, WEIR_TOKENS: `ci:read-only:${hashToken('s3cret')}` },
  });
  t.teardown(() => weir.stop());
  const admin = { headers: { authorization: `Basic ${btoa('ops:open sesame')}` } };
  const viewer = { headers: { authorization: 'Bearer s3cret' } };
  const body = '{"nodes":{"node":[{"id":"openflow:1"}]}}';

  for (const path of ['/', '/metrics', '/api/devices', NODES]) t.equal((await weir.get(path)).status, 401, path);
  t.equal((await weir.put(NODES, body, viewer)).status, 403);
  t.equal((await weir.put(NODES, body.padEnd(1001), admin)).status, 413);
  t.ok((await weir.put(NODES, body.padEnd(1000), admin)).status < 300);
  for (const path of ['/', '/metrics', '/api/devices', NODES])
    t.equal((await weir.get(path, viewer)).status, 200, path);

  await weir.stop();
  t.match(weir.stdout, '"caller":"ops"');
  t.notMatch(weir.stdout + weir.stderr, /sesame|s3cret|scrypt:|sha256:|PRIVATE KEY/);
});

t.test('an address beyond loopback needs credentials', { skip: needs('root') }, async (t) => {
  // In a network namespace of its own, nobody could reach it even if it did start.
  const flags = ['--http', '0.0.0.0:0', '--openflow', '127.0.0.1:0', '--workers', '1', '--data', tempDir('data')];
  const script = 'ip link set lo up && exec "$@"';
  const { code, stderr } = await run('unshare', [
    '-n',
    'sh',
    '-c',
    script,
    'sh',
    process.execPath,
    CONTROLLER,
    ...flags,
  ]);
  t.not(code, 0);
  t.match(stderr, /^[^\n]*needs credentials[^\n]*\n$/);
});
