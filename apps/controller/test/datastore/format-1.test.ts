import { cpSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { flowMod } from '@weir/openflow';
import { runWeir, SimulatedSwitch, startWeir, tempDir, until } from '@weir/testkit';
import tap from 'tap';
import { NODES } from '../cluster/rig.ts';

// Both were written by the first version with this format. They stand for users' data, so they are never made again.
const FOLDER = fileURLToPath(new URL('../fixtures/format-1/data', import.meta.url));
const EXPORT = fileURLToPath(new URL('../fixtures/format-1/export.jsonl', import.meta.url));

async function opensWhole(t, data) {
  t.equal((await runWeir(['export', '--data', data])).stdout, readFileSync(EXPORT, 'utf8'));
  const weir = await startWeir({ data, workers: 1, args: ['--no-lldp'] });
  const device = new SimulatedSwitch({ dpid: 1 });
  t.teardown(() => Promise.all([weir.stop(), device.stop()]));

  const { text, json } = await weir.get(`${NODES}?content=config`);
  const [first, second] = json['opendaylight-inventory:nodes'].node;
  const ids = (node) => node['flow-node-inventory:table'].map(({ id, flow }) => [id, flow.map((each) => each.id)]);
  t.strictSame(
    [first.id, ids(first)],
    [
      'openflow:1',
      [
        [0, ['2', '10']],
        [3, ['über/flow']],
      ],
    ],
  );
  t.strictSame([second.id, ids(second)], ['openflow:18446744073709551615', [[0, ['far']]]]);
  t.match(text, /"cookie":"?18446744073709551615/);
  t.match(await weir.json('/api/devices/openflow:2/policy'), { mode: 'exclusive' });

  // Config once held the flow of priority 99, and never that of 98.
  for (const priority of [98, 99]) device.apply(flowMod('add', { priority }));
  await device.connect(weir.openflowPort);
  const priorities = () =>
    device
      .flows()
      .map(({ priority }) => priority)
      .sort((a, b) => a - b);
  await until(() => priorities().join() === '2,10,30,98', 'the switch to follow config');
  t.strictSame([device.groups().length, device.meters().length], [1, 1]);
}

tap.test('a data folder of format 1 opens whole', async (t) => {
  const data = tempDir('format-1');
  cpSync(FOLDER, data, { recursive: true });
  await opensWhole(t, data);
});

tap.test('an export of format 1 imports whole', async (t) => {
  const data = tempDir('format-1');
  t.match(await runWeir(['import', EXPORT, '--data', data]), { code: 0 });
  await opensWhole(t, data);
});
