import { fileURLToPath } from 'node:url';
import { APPLICATION_COOKIE } from '@weir/engine';
import { flowMod } from '@weir/openflow';
import { SimulatedSwitch, startWeir, until } from '@weir/testkit';
import t from 'tap';

const PROGRAMMER = fileURLToPath(new URL('./programmer.ts', import.meta.url));

t.test('an application programs groups, meters, flows, batches and config', async (t) => {
  const weir = await startWeir({ args: ['--app', PROGRAMMER, '--sync-mode', 'exclusive'] });
  const sw = new SimulatedSwitch({ quirks: { reorder: 1 } });
  t.teardown(() => Promise.all([weir.stop(), sw.stop()]));
  await sw.connect(weir.openflowPort);
  const report = await weir.waitForLog(({ msg, level }) => msg === 'programmed' || level >= 50);
  t.has(report, {
    refused: { code: 'refused', refusal: { type: 'BAD_ACTION', code: 'BAD_OUT_GROUP' } },
    unsupported: { code: 'unsupported' },
    failures: [{ id: 'bad', error: { code: 'BAD_OUT_GROUP' } }],
    status: [{ id: 'from-app', state: 'installed' }],
    hardware: 'Simulated switch',
  });

  sw.apply(flowMod('add', { priority: 99 }));
  await weir.post(`/api/devices/${sw.id}/reconcile`);
  await until(() => !sw.flows().some(({ priority }) => priority === 99), 'the stranger to be removed');
  const flows = sw.flows().map(({ priority, cookie }) => [priority, cookie]);
  t.same(flows.sort(), [
    [1, APPLICATION_COOKIE],
    [2, 77n],
    [4, APPLICATION_COOKIE],
    [6, 0n],
    [7, APPLICATION_COOKIE],
  ]);
  t.has(sw.groups(), [{ groupId: 1, groupType: 'select' }, { groupId: 3 }, { groupId: 4 }]);
  t.has(sw.meters(), [{ meterId: 1, bands: [{ rate: 20 }] }]);
  t.same([sw.groups().length, sw.meters().length], [3, 1]);
});
