import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runOk, SimulatedSwitch, startWeir, tempDir, until } from '@weir/testkit';
import tap from 'tap';

tap.test('a handler that is blocked in a system call does not hold up the exit', async (t) => {
  const folder = tempDir('blocked');
  const [fifo, application] = [join(folder, 'fifo'), join(folder, 'blocked.mjs')];
  await runOk('mkfifo', [fifo]);
  writeFileSync(
    application,
    `import { readFileSync, writeSync } from 'node:fs';
     export default { name: 'blocked', deviceUp() { writeSync(1, 'blocking\\n'); readFileSync(${JSON.stringify(fifo)}); } };`,
  );
  const weir = await startWeir({ workers: 1, args: ['--no-lldp', '--app', application] });
  const device = new SimulatedSwitch({ dpid: 1 });
  t.teardown(() => Promise.all([weir.kill(), device.stop()]));
  await device.connect(weir.openflowPort);
  await weir.waitForLog(/blocking/);

  weir.signal('SIGTERM');
  await until(() => !weir.running, 'Weir to end', { timeout: 30_000 });
  t.strictSame(await weir.exited, { code: 1, signal: null });
  t.match(weir.stderr, /the shutdown did not finish in 15000 ms/);
});
