import t from 'tap';
import { needs, SimulatedSwitch, startMininet, startWeir } from '../src/index.ts';

t.test('the controller restarts on the same ports, and a switch finds it again', async (t) => {
  const weir = await startWeir();
  t.teardown(() => weir.stop());
  const device = new SimulatedSwitch({ dpid: 7 });
  t.teardown(() => device.stop());
  const connection = await device.connect(weir.openflowPort, { reconnect: true });
  await weir.waitForDevice(7);
  const { pid } = weir;
  await weir.restart({ signal: 'SIGKILL' });
  t.not(weir.pid, pid);
  t.match(await weir.waitForDevice(device.id), { version: '1.3' });
  t.ok(connection.connects > 1);
});

t.test('a controller that cannot start fails the test with its own words', async (t) => {
  await t.rejects(startWeir({ args: ['--no-such-flag'] }), /ended \(\d\).*\n.*no-such-flag/);
});

t.test('Mininet reports the pings that a cut link loses', { skip: needs('mininet') }, async (t) => {
  const net = await startMininet({ topo: 'linear,2' });
  t.teardown(() => net.stop());
  for (const bridge of net.switches) await bridge.ofctl('add-flow', 'actions=flood');
  t.same(await net.pingAll(), { sent: 2, received: 2, lost: [] });
  await net.setLink('s1', 's2', false);
  t.equal((await net.pingAll({ wait: 0.2 })).received, 0);
});
