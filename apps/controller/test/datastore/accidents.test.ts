import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Child, needs, runWeir, SimulatedSwitch, startWeir, tempDir, until } from '@weir/testkit';
import tap from 'tap';
import { flowOf, flowPath, NODES } from '../cluster/rig.ts';

const FLOWS = Array.from({ length: 50 }, (_, i) => flowOf(i + 1, 7000 + i));
const alarm = (weir, kind) =>
  until(async () => (await weir.json('/api/alarms')).find((each) => each.kind === kind), kind);
const noAlarm = (weir) => until(async () => (await weir.json('/api/alarms')).length === 0, 'the alarms to end');

tap.test('exclusive mode removes nothing for a store that is damaged or lost', async (t) => {
  const weir = await startWeir({
    workers: 1,
    args: ['--no-lldp', '--sync-mode', 'exclusive', '--stats-interval', '100'],
  });
  const device = new SimulatedSwitch({ dpid: 1 });
  t.teardown(() => Promise.all([weir.stop(), device.stop()]));
  await device.connect(weir.openflowPort, { reconnect: true });
  await weir.waitForDevice(device.id);
  await weir.patch(`/api/devices/${device.id}/config?wait`, { flow: FLOWS });
  const settled = () =>
    until(async () => {
      const { reconciledAt, busy } = await weir.json(`/api/devices/${device.id}/summary`);
      return reconciledAt && !busy;
    }, 'a reconciliation');

  const backup = join(tempDir('backup'), 'config.jsonl');
  await runWeir(['export', backup, '--data', weir.data]);
  const good = readFileSync(backup, 'utf8');
  await weir.stop();
  const path = join(weir.data, 'config.db');
  writeFileSync(path, readFileSync(path, 'latin1').replaceAll('7020', '7920'), 'latin1');
  t.match(await runWeir(['export', backup, '--data', weir.data]), { code: 3, stderr: /flow "21".*--skip-damaged/ });
  t.equal(readFileSync(backup, 'utf8'), good, 'the good backup stays');

  await weir.restart();
  t.match(await alarm(weir, 'config-damaged'), { node: device.id, message: /config\.db is damaged: flow "21"/ });
  await settled();
  t.equal(device.flowCount, 50);
  t.match(await weir.get(`${NODES}?content=config`), { status: 200, text: /7049/ });
  await weir.put(`${flowPath(device.id, 21)}?wait`, { flow: [FLOWS[20]] });
  await noAlarm(weir);

  rmSync(weir.data, { recursive: true });
  t.match(await weir.put(flowPath(device.id, 99), { flow: [flowOf(99, 1)] }), { status: 503, text: /was deleted/ });
  await alarm(weir, 'storage-lost');
  t.equal((await weir.get('/readyz')).status, 503);
  const metrics = await weir.metrics();
  t.strictSame(
    [metrics.sum('weir_config_writable'), metrics.sum('weir_alarms_by_kind', { kind: 'storage-lost' })],
    [0, 1],
  );

  await weir.restart();
  t.match(await alarm(weir, 'unknown-to-store'), { node: device.id });
  await weir.put(`/api/devices/${device.id}/policy`, { bundles: false });
  await settled();
  t.equal(device.flowCount, 50, 'a policy that does not name the mode vouches for nothing');
  await weir.post(`/api/devices/${device.id}/reconcile`);
  await until(() => device.flowCount === 0, 'the switch to be emptied on request');
  await noAlarm(weir);
});

tap.test('a write is acknowledged only once the disk has synced it', { skip: needs('strace', 'root') }, async (t) => {
  const weir = await startWeir({ workers: 1, args: ['--no-lldp'] });
  t.teardown(() => weir.stop());
  const write = (priority) => weir.put(flowPath('openflow:1', priority), { flow: [flowOf(priority, 1)] });
  t.equal((await write(1)).status, 201);

  const syncs = 'fsync,fdatasync';
  const tracer = new Child('strace', [
    '-f',
    '-p',
    `${weir.pid}`,
    '-e',
    `trace=${syncs}`,
    '-e',
    `inject=${syncs}:error=EIO`,
  ]);
  t.teardown(() => tracer.stop());
  await tracer.until(() => /attached with \d+ threads/.test(tracer.stderr), 'strace to attach');
  t.match(await write(2), {
    status: 503,
    text: /config\.db: disk I\/O error; the write may or may not have been made/,
  });
  await alarm(weir, 'storage-failing');

  await tracer.stop();
  t.equal((await write(3)).status, 201);
  await noAlarm(weir);
});
