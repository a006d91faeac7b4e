import { once } from 'node:events';
import { createServer } from 'node:http';
import { CHECKOUT, Child, freePort, makeCertificates, needs, runWeir, startWeir } from '@weir/testkit';
import t from 'tap';
import { file, tree } from './setup.ts';

async function serve(t, handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.teardown(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

t.test(
  'the credential commands make a settings file that lets their holders in',
  { skip: needs('openssl') },
  async (t) => {
    const user = await runWeir(['hash-password', 'ann'], { input: 'pass: wörd\n' });
    const made = await runWeir(['new-token', 'monitor', '--read-only']);
    const token = made.stderr.trim().split(' ').at(-1);
    t.notMatch(user.stdout + made.stdout, new RegExp(`wörd|${token}`));

    const { ca, server } = await makeCertificates();
    const args = [
      '--config',
      file('weir.yaml', user.stdout + made.stdout),
      '--http-cert',
      server.cert,
      '--http-key',
      server.key,
    ];
    const weir = await startWeir({ workers: 1, args, ca: ca.certPem });
    t.teardown(() => weir.stop());
    const cli = (env, ...rest) => runWeir(rest, { env: { WEIR_URL: weir.url, WEIR_CA: ca.cert, ...env } });

    t.match(await cli({ WEIR_CA: undefined }, 'devices'), { code: 3, stderr: /not trusted.*--ca/ });
    t.match(await cli({}, 'devices'), { code: 4, stderr: /needs credentials/ });
    t.match(await cli({}, 'devices', '--user', 'ann:wrong'), { code: 4, stderr: /refused the credentials/ });
    t.match(await cli({ WEIR_USER: 'ann', WEIR_PASSWORD: 'pass: wörd' }, 'devices'), { code: 0 });
    const path = file('net.json', tree({ 1: [] }));
    t.match(await cli({ WEIR_TOKEN: token }, 'diff', path), { code: 0 });
    t.match(await cli({ WEIR_TOKEN: token }, 'apply', path), { code: 4 });
  },
);

t.test('an address where no Weir answers is one line and status 3', async (t) => {
  const cases = [
    [`127.0.0.1:${await freePort()}`, /^weir: cannot talk to Weir at .*nothing listens there.*\n$/],
    [await serve(t, (_request, response) => response.end('<html>')), /^weir: .* does not answer as Weir does.*\n$/],
  ];
  for (const [url, stderr] of cases) t.match(await runWeir(['devices', '--url', url]), { code: 3, stderr });
  const silent = await serve(t, () => {});
  t.match(await runWeir(['devices', '--url', silent, '--timeout', '1']), { code: 3, stderr: /no answer in 1 s/ });
});

t.test('long work reports its progress on standard error', async (t) => {
  const url = await serve(t, (request, response) => {
    if (request.url === '/api/summaries') response.end('[{"connected":true,"pending":42}]');
    if (request.url.startsWith('/api/progress')) response.writeHead(404).end('{}');
  });
  const child = new Child(process.execPath, [`${CHECKOUT}/apps/controller`, 'apply', '--url', url, file('x.json', {})]);
  t.teardown(() => child.stop());
  await child.until(() => child.stderr.includes('\n'), 'a progress line');
  t.match(child, { stdout: /^$/, stderr: /^Applying, 42 entries to go \(\d+ s\)\n/ });
});

t.test('a wrong argument is one line and status 2', async (t) => {
  t.match(await runWeir(['flows', '--tabel', '1']), { code: 2, stderr: /^weir: unknown option.*--table.*\n$/ });
  t.match(await runWeir(['devics']), { code: 2, stderr: /^weir: unknown command.*"devices".*\n$/ });
  t.match(await runWeir(['diff']), { code: 2, stderr: /^weir: missing required argument 'file'\n$/ });
  t.match(await runWeir(['hash-password', 'ann'], { input: '\n' }), { code: 2, stderr: /password is empty/ });
});

t.test('help lists the commands, and a command its exit statuses', async (t) => {
  const { stdout } = await runWeir(['--help']);
  for (const name of [
    'devices',
    'ports',
    'flows',
    'counters',
    'diff',
    'apply',
    'reconcile',
    'decode',
    'export',
    'demo',
  ]) {
    t.match(stdout, new RegExp(`^ +${name} `, 'm'));
  }
  t.ok(stdout.indexOf('  devices ') < stdout.indexOf('--openflow'), 'commands come before settings');
  t.match(await runWeir(['apply', '--help']), { code: 0, stdout: /Exit status:/ });
});
