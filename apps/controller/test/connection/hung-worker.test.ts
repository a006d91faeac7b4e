import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ethernet, RawPeer, runWeir, tempDir, until } from '@weir/testkit';
import t from 'tap';
import { BUSY, CRASH, LOOP } from './frame-types.ts';
import { ADD_FLOW, flowInput, recordingWeir } from './setup.ts';

function application(source) {
  const file = join(tempDir('application'), 'mine.js');
  writeFileSync(file, source);
  return file;
}

t.test('a handler that is slow keeps its worker; one that never returns loses it', async (t) => {
  const args = ['--no-lldp', '--worker-timeout', '6000'];
  const { weir, connect, rpc, metric, waitToSee, waitUntilGone } = await recordingWeir(t, args, { workers: 1 });
  const { sw, connection } = await connect(t);
  for (const type of [BUSY, 0x0800]) sw.packetIn(1, ethernet({ type }));
  await waitToSee(sw.id, 'packet-received');
  t.equal(await metric('weir_worker_restarts_total'), 0);

  sw.packetIn(1, ethernet({ type: LOOP }));
  await weir.waitForLog(/looping/);
  const [open, waiting] = [rpc(ADD_FLOW, sw.id, flowInput(1)), await RawPeer.connect(weir.openflowPort)];
  t.match((await weir.waitForLog(/a worker died/)).err.message, /stuck for 6000 ms/);
  t.ok((await open).status >= 400, 'a call on its way to the worker fails');
  await until(() => connection.closed, 'its switch to be let go');
  await until(() => waiting.closed || waiting.socket.bytesRead > 0, 'a socket on its way to be closed or served');
  await waitUntilGone(sw.id);
  t.equal((await rpc(ADD_FLOW, (await connect(t)).sw.id, flowInput(1))).status, 204);
});

t.test('an application that never finishes starting is one line and a failure', async (t) => {
  const loopback = ['--openflow', '127.0.0.1:0', '--http', '127.0.0.1:0', '--workers', '1', '--no-lldp'];
  const cases = [
    ["export default { name: 'mine', start: () => new Promise(() => {}) };", /mine failed to start: .* 6000 ms/],
    ["export default { name: 'mine', start() { for (;;); } };", /stuck for 6000 ms/],
    ['await new Promise(() => {});', /did not load within 6000 ms/],
  ];
  const attempt = async ([source, message]) => {
    const args = ['--data', tempDir('data'), '--worker-timeout', '6000', '--app', application(source)];
    const { code, stderr } = await runWeir([...loopback, ...args], { timeout: 60_000 });
    t.equal(code, 1);
    t.match(stderr, /^weir: [^\n]+\n$/);
    t.match(stderr, message);
  };
  await Promise.all(cases.map(attempt));
});

t.test('a replacement that fails to start is tried again on a fresh thread', async (t) => {
  const good = "export default { name: 'mine', start() {} };";
  const file = application(good);
  const { weir, connect } = await recordingWeir(t, ['--no-lldp', '--app', file], { workers: 1 });
  const { sw } = await connect(t);
  writeFileSync(file, "throw new Error('half saved');");
  sw.packetIn(1, ethernet({ type: CRASH }));
  await weir.waitForLog(/half saved/);
  writeFileSync(file, good);
  const again = await sw.connect(weir.openflowPort, { reconnect: 50 });
  await until(() => again.role === 'master', 'the switch to be served again');
  t.equal((await weir.waitForDevice(sw.id)).role, 'master');
});
