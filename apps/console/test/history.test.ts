import { needs } from '@weir/testkit';
import t from 'tap';
import { flow, openConsole } from './browser.ts';

t.test('the history', { skip: needs('chromium') }, async (t) => {
  const { weir, page, step, connect, sees, visit } = await openConsole(t, { args: ['--no-lldp'] });
  const device = await connect();
  const press = (name) => page.getByRole('button', { name, exact: true }).click();

  await step('lists changes as they come, and shows one in notation', async () => {
    await visit('history');
    await sees('No changes');
    await weir.patch(`/api/devices/${device.id}/config?wait`, { flow: [flow('<b>a</b>', 1), flow('b', 3)] });
    await weir.delete('/rests/data?wait');
    await sees('2 removed', 'tbody');
    await page.getByRole('link', { name: '2', exact: true }).click();
    await sees('flow <b>a</b>', 'tbody');
    await sees(/in_port=3 actions=output:2/, 'tbody');
  });

  await step('undoes one only after showing the plan', async (t) => {
    await press('Undo this and all later changes');
    await sees('2 added', '[role=status]');
    t.equal(device.flowCount, 0);
    await press('Confirm rollback');
    await sees('The switch confirmed the change');
    t.equal(device.flowCount, 2);
    await page.getByRole('link', { name: 'See revision 3' }).click();
    await sees('Rollback to 1');
  });

  await step('says why a revision cannot be shown', async () => {
    await visit('history/9');
    await sees('there is no revision 9');
  });
});
