import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, needs, runWeir, SimulatedSwitch, startEtcd, startWeir, tempDir, until } from '@weir/testkit';
import tap from 'tap';
import { flowOf, flowPath, NODES } from '../cluster/rig.ts';

const configOf = async (weir) => (await weir.get(`${NODES}?content=config`)).text;

async function configured(t) {
  const weir = await startWeir({ workers: 1 });
  t.teardown(() => weir.stop());
  for (const priority of [1, 2])
    await weir.put(flowPath('openflow:1', priority), { flow: [flowOf(priority, priority)] });
  return weir;
}

tap.test('config moves from SQLite to a running cluster and back', { skip: needs('etcd') }, async (t) => {
  const [single, etcd] = await Promise.all([configured(t), startEtcd()]);
  const member = await startWeir({ workers: 1, args: ['--etcd', etcd.url, '--name', 'a'] });
  const device = new SimulatedSwitch();
  t.teardown(async () => {
    await Promise.all([member.stop(), device.stop()]);
    await etcd.stop();
  });
  await device.connect(member.openflowPort);
  await member.put(flowPath(device.id, 9), { flow: [flowOf(9, 9)] });
  await until(() => device.flowCount === 1, 'the old flow');

  const folder = tempDir('backup');
  const file = join(folder, 'config.jsonl');
  t.match(await runWeir(['export', file, '--data', single.data]), { code: 0, stderr: /^exported 4 entries/ });
  t.strictSame(readdirSync(folder), ['config.jsonl']);
  t.match(await runWeir(['import', file, '--etcd', etcd.url]), { code: 2, stderr: /add --replace/ });
  t.match(await runWeir(['import', file, '--replace'], { env: { WEIR_ETCD: etcd.url } }), { code: 0 });
  t.equal(await configOf(member), await configOf(single));
  await until(
    () =>
      device
        .flows()
        .map(({ priority }) => priority)
        .sort()
        .join() === '1,2',
    'the switch to follow',
  );

  const settings = join(folder, 'weir.yaml');
  writeFileSync(settings, `etcd: ${etcd.url}\nname: a\n`);
  const { stdout } = await runWeir(['export', '--config', settings]);
  const data = join(folder, 'data');
  t.match(await runWeir(['import', '-', '--data', data], { input: stdout }), { code: 0 });
  const restored = await startWeir({ workers: 1, data });
  t.teardown(() => restored.stop());
  t.equal(await configOf(restored), await configOf(single));
});

tap.test('each failure is one line that names the cause, and an earlier backup stays', async (t) => {
  const weir = await configured(t);
  const folder = tempDir('backup');
  const file = join(folder, 'config.jsonl');
  await runWeir(['export', file, '--data', weir.data]);
  const earlier = readFileSync(file, 'utf8');
  const failures = [
    [['export', file, '--data', join(folder, 'none')], 2, /there is no config in/],
    [['export', file, '--etcd', `127.0.0.1:${await freePort()}`], 3, /etcd is out of reach.*ECONNREFUSED/],
    [['export', join(folder, 'no/such'), '--data', weir.data], 2, /cannot write .*no such file/],
    [['import', join(folder, 'absent'), '--data', folder], 2, /cannot read .*absent/],
    [['import', join(weir.data, 'config.db'), '--data', folder], 2, /not valid UTF-8|not made by/],
    [['import', file, '--data', weir.data, '--replace'], 3, /in use by another Weir process/],
  ];
  for (const [args, code, message] of failures) {
    const result = await runWeir(args);
    t.match(result, { code, stderr: message });
    t.match(result.stderr, /^weir: [^\n]+\n$/);
  }
  t.strictSame([readdirSync(folder), readFileSync(file, 'utf8')], [['config.jsonl'], earlier]);
});
