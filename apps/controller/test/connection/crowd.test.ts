import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { RawPeer, SimulatedSwitch, startWeir, until } from '@weir/testkit';
import t from 'tap';

const ON_LINUX = process.platform === 'linux' ? false : 'needs /proc';

async function start(t, options = {}) {
  const weir = await startWeir(options);
  t.teardown(() => weir.stop());
  return { weir, metric: async (name) => (await weir.metrics()).sum(name) };
}

function fleet(t, count, options = () => ({})) {
  const switches = Array.from(
    { length: count },
    (_, index) => new SimulatedSwitch({ dpid: index + 1, log: false, ...options(index) }),
  );
  t.teardown(() => Promise.all(switches.map((sw) => sw.stop())));
  return switches;
}

t.test('a thousand switches at once, and drops at every step, leave nothing behind', { skip: ON_LINUX }, async (t) => {
  const { weir, metric } = await start(t);
  const descriptors = () => readdirSync(`/proc/${weir.pid}/fd`).length;
  const baseline = { handles: await metric('weir_worker_handles'), descriptors: descriptors() };

  const switches = fleet(t, 1000, (index) => ({ version: index % 2 ? '1.0' : '1.3' }));
  await Promise.all(switches.map((sw) => sw.connect(weir.openflowPort)));
  const devices = await weir.waitForDevices(1000);
  const onFirst = devices.filter(({ worker }) => worker === 0).length;
  t.ok(onFirst > 400 && onFirst < 600, `the hash spreads them: ${onFirst} on the first worker`);
  await Promise.all(switches.map((sw) => sw.stop()));
  await weir.waitForDevices(0);

  // The nth of these hangs up on hearing its nth message.
  const quitters = fleet(t, 200, (index) => {
    let left = index % 10;
    return { quirks: { intercept: (_, connection) => left-- === 0 && !connection.close() } };
  });
  const connections = await Promise.all(quitters.map((sw) => sw.connect(weir.openflowPort)));
  await until(() => connections.every(({ closed }) => closed), 'all to have hung up');
  await weir.waitForDevices(0);
  await until(
    async () => (await metric('weir_connections')) + (await metric('weir_handshakes')) === 0,
    'no connection',
  );
  await until(async () => (await metric('weir_worker_handles')) <= baseline.handles, 'handles and timers to be gone');
  await until(() => descriptors() <= baseline.descriptors + 2, 'descriptors to be closed');
  t.equal((await weir.json('/api/cluster')).members[0].devices, 0);
  t.same(
    weir.logs.filter(({ level }) => level >= 50),
    [],
  );
});

t.test('accepting resumes after descriptors run out', { skip: ON_LINUX }, async (t) => {
  const controller = fileURLToPath(new URL('../..', import.meta.url));
  const command = ['sh', '-c', 'ulimit -n 200 && exec "$@"', 'sh', process.execPath, controller];
  const { weir, metric } = await start(t, { command });
  const switches = fleet(t, 300);
  const connections = await Promise.all(switches.map((sw) => sw.connect(weir.openflowPort, { reconnect: true })));
  await until(() => connections.some(({ connects }) => connects > 1), 'some to be turned away');
  await weir.waitForLog(/out of file descriptors/);
  await Promise.all(switches.slice(0, 250).map((sw) => sw.stop()));
  t.ok(await weir.waitForDevices(50));
  await until(async () => (await metric('weir_connections')) === 50, 'no connection to be left over');
  t.equal(await metric('weir_handshakes'), 0);
});

t.test('the connection limit', async (t) => {
  const { weir, metric } = await start(t, { args: ['--max-connections', '3'] });
  const switches = fleet(t, 4);
  await Promise.all(switches.slice(0, 3).map((sw) => sw.connect(weir.openflowPort)));
  await weir.waitForDevices(3);
  await switches[3].connect(weir.openflowPort, { reconnect: true });
  await weir.waitForLog(/the limit of 3 connections is reached/);
  t.ok((await metric('weir_refused_connections_total')) > 0);
  await switches[0].stop();
  t.ok(await weir.waitForDevice(4));
});

t.test('the limit on unfinished handshakes', async (t) => {
  const { weir } = await start(t, { args: ['--max-handshakes', '2'] });
  const [served] = fleet(t, 1);
  await served.connect(weir.openflowPort);
  await weir.waitForDevice(served.id);
  const peers = [await RawPeer.connect(weir.openflowPort), await RawPeer.connect(weir.openflowPort)];
  t.teardown(() => Promise.all(peers.map((peer) => peer.stop())));
  await Promise.all(peers.map((peer) => peer.next('hello')));
  const excess = await RawPeer.connect(weir.openflowPort);
  await excess.waitForClose();
  t.same(excess.received, []);
  await weir.waitForLog(/the limit of 2 unfinished handshakes/);
  t.equal((await weir.devices()).length, 1);
});
