import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { RawPeer, run, runWeir, SimulatedSwitch, startWeir, tempDir, until } from '@weir/testkit';
import t from 'tap';

const CONTROLLER = fileURLToPath(new URL('../..', import.meta.url));
const LOOPBACK = ['--openflow', '127.0.0.1:0', '--http', '127.0.0.1:0', '--workers', '1'];

async function refusal(t, args, message) {
  const { code, stderr } = await runWeir([...LOOPBACK, '--data', tempDir('data'), ...args]);
  t.equal(code, /unknown option/.test(stderr) ? 2 : 1);
  t.match(stderr, /^weir: [^\n]+\n$/, 'one line');
  t.match(stderr, message);
}

t.test('a port in use, a bad setting or a bad application is one line and a failure', async (t) => {
  const server = createServer().listen(0, '127.0.0.1');
  t.teardown(() => server.close());
  await once(server, 'listening');
  const taken = `127.0.0.1:${server.address().port}`;
  await refusal(t, ['--openflow', taken], new RegExp(`(?=.*${taken}).*in use`));
  await refusal(t, ['--http', taken], new RegExp(`(?=.*${taken}).*in use`));
  await refusal(t, ['--stats-interval', 'soon'], /--stats-interval: expected a whole number/);
  await refusal(t, ['--wrokers', '2'], /unknown option '--wrokers'.*--workers/);

  const file = join(tempDir('application'), 'mine.ts');
  for (const [source, message] of [
    ['export default {', /cannot load .*mine.ts/],
    ['export const name = 1;', /default export of .*mine.ts must be an object/],
    [
      "export default { name: 'mine', start() { throw new Error('no luck'); } };",
      /application mine failed to start: no luck/,
    ],
  ]) {
    writeFileSync(file, source);
    await refusal(t, ['--app', file], message);
  }
});

t.test('SIGTERM lets an open change finish, closes connections and exits with 0', async (t) => {
  const weir = await startWeir();
  const sw = new SimulatedSwitch();
  t.teardown(() => Promise.all([weir.stop(), sw.stop()]));
  t.same([(await weir.get('/healthz')).status, (await weir.get('/readyz')).status], [200, 200]);
  const [connection, halfway] = await Promise.all([sw.connect(weir.openflowPort), RawPeer.connect(weir.openflowPort)]);
  await weir.waitForDevice(sw.id);

  sw.quirks.delay = { barrierRequest: weir.waitForLog(/shutting down/) };
  const node = `/opendaylight-inventory:nodes/node[id='${sw.id}']`;
  const open = weir.post('/rests/operations/sal-flow:add-flow', { input: { node, table_id: 0 } });
  await until(() => sw.flowCount === 1, 'the change to be open');
  t.same(await weir.stop(), { code: 0, signal: null });
  t.equal((await open).status, 204);
  await until(() => connection.closed && halfway.closed, 'the connections to close');
  t.equal(sw.flowCount, 1);
  t.equal(weir.stderr, '');
  t.same(
    weir.logs.filter(({ level }) => level >= 40),
    [],
  );
});

t.test('a service that fails to start drops the connection', async (t) => {
  const weir = await startWeir();
  const refuseIf = ({ role }) => role === 'master' && ['ROLE_REQUEST_FAILED', 'STALE'];
  const sw = new SimulatedSwitch({ quirks: { refuseIf } });
  t.teardown(() => Promise.all([weir.stop(), sw.stop()]));
  const connection = await sw.connect(weir.openflowPort);
  await until(() => connection.closed, 'the close');
  await weir.waitForLog(/the role service failed to start/);
  t.equal(sw.messages('roleRequest').filter(({ role }) => role === 'master').length, 5);
  t.equal(sw.count('multipart:flow'), 0, 'later services never started');
  t.same(await weir.waitForDevices(0), []);
});

async function olderNode() {
  for (const folder of process.env.PATH.split(delimiter)) {
    const node = join(folder, 'node');
    const { stdout } = await run('sh', ['-c', '"$0" --version', node]);
    if (Number.parseInt(stdout.slice(1), 10) < 22) return node;
  }
}

t.test('an older Node hands over to the pinned one', async (t) => {
  // Where the machine has none, this Node is made to look like one.
  const disguise =
    "Object.defineProperty(process.versions, 'node', { value: '20.0.0' }); delete process.execve; process.execArgv = [];";
  const node = await olderNode();
  const command = [...(node ? [node] : [process.execPath, '--import', `data:text/javascript,${disguise}`]), CONTROLLER];
  const weir = await startWeir({ command });
  t.teardown(() => weir.stop());
  t.not((await weir.waitForLog(({ msg }) => msg === 'ready')).pid, weir.pid);
  t.same(await weir.stop(), { code: 0, signal: null }, 'the signal and the status are passed on');
  t.equal(weir.logs.at(-1).msg, 'stopped');

  await weir.restart();
  await weir.kill('SIGKILL');
  await until(
    () =>
      weir.get('/healthz').then(
        () => false,
        () => true,
      ),
    'no orphan to be left',
  );
  t.equal((await run(command[0], [...command.slice(1), ...LOOPBACK, '--workers', 'x'])).code, 1);
});
