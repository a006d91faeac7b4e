import { needs } from '@weir/testkit';
import t from 'tap';
import { openConsole } from './browser.ts';

t.test('a device with 100,000 flows', { skip: needs('chromium') }, async (t) => {
  const { weir, page, step, sees, visit, focused } = await openConsole(t);
  const flow = Array.from({ length: 100_000 }, (_, n) => ({ id: `f${n}`, table_id: n % 2, priority: n >> 1 }));
  t.equal((await weir.put('/api/devices/openflow:1/config', { flow })).status, 200);

  await step('is shown a page at a time', async (t) => {
    await visit('devices/openflow:1/flows');
    await sees('1–100 of 100,000');
    t.equal(await page.locator('tbody tr').count(), 100);
    await page.getByRole('button', { name: 'Last' }).click();
    await sees('99,901–100,000 of 100,000');
    await sees(/^f1$/);
    t.equal(await focused(), 'Last', 'the focus stays through a refresh');
  });

  await step('can be filtered, and the address keeps the filter', async (t) => {
    await page.getByLabel('Table', { exact: true }).fill('1');
    await sees('1–100 of 50,000');
    await page.getByRole('heading', { level: 1 }).click();
    await page.keyboard.type('/f77777');
    await sees(/^1 flow$/);
    await page.reload();
    await sees(/^f77777$/);
    t.equal(await page.locator('tbody tr').count(), 1);
    await page.getByLabel('Status').selectOption('failed');
    await sees('No flow matches');
  });
});
