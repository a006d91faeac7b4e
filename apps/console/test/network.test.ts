import { needs, until } from '@weir/testkit';
import { ethernet, link, SimulatedSwitch } from '@weir/testkit/switch';
import t from 'tap';
import { flow, openConsole } from './browser.ts';

const HOSTILE = '<img src=x onerror=alert(1)>';

t.test('the console on a small network', { skip: needs('chromium') }, async (t) => {
  const { weir, page, step, connect, sees, visit, tabTo } = await openConsole(t, { args: ['--app', 'table-miss'] });
  const drawn = () =>
    page.evaluate(() => {
      const { cy } = document.querySelector('.canvas')._cyreg;
      return `${cy.nodes().length} ${cy.edges().length}`;
    });
  let one: SimulatedSwitch;

  await step('says what to do while no switch is connected', async () => {
    await visit('devices');
    await sees('No switch is connected');
    await visit('alarms');
    await sees('No alarms');
    await visit('nowhere');
    await sees('There is no such page');
    await visit('');
    await sees('ovs-vsctl set-controller');
  });

  await step('draws switches and links as they come and go', async () => {
    one = await connect({ dpid: 1n, description: { datapath: HOSTILE } });
    link(one, 4, await connect({ dpid: 2n ** 64n - 1n, version: '1.0' }), 3);
    await sees('2 switches, 1 link');
    await until(async () => (await drawn()) === '2 1', 'the link in the graph');
    await page.getByRole('button', { name: /^openflow:1 / }).click();
    await sees('openflow:18446744073709551615, port 3');
    one.setLinkUp(4, false);
    await sees('2 switches, 0 links');
    await page.reload();
    await page.getByRole('button', { name: /^openflow:1 / }).click();
    const kindOfLink = () => page.evaluate(() => document.querySelector('.canvas')._cyreg.cy.edges().data('kind'));
    await until(async () => (await kindOfLink()) === 'down', 'the link to be drawn as down');
  });

  await step('reaches a device by keyboard, and shows its words as text', async (t) => {
    await tabTo('Open device');
    await page.keyboard.press('Enter');
    await sees(HOSTILE, '.facts');
    t.equal(await page.locator('main img').count(), 0);
    t.equal(await page.title(), 'openflow:1 · Weir');
    await sees('down', 'tr[data-key="openflow:1:4"]');
  });

  await step('plots traffic', async () => {
    await until(async () => {
      one.receive(1, ethernet());
      return /^In [1-9].* k?bit\/s$/.test(await page.locator('.legend').first().textContent());
    }, 'a rate');
    await page.locator('.plot polyline').first().waitFor({ state: 'attached' });
    await page.getByRole('button', { name: 'Plot port 2' }).click();
    await sees('Traffic, port 2');
  });

  await step('lists flows, groups and meters with counters and status', async (t) => {
    const flows = [
      flow(HOSTILE, 2, { cookie: '18446744073709551614' }),
      flow('bad', 1, { match: { 'ipv4-source': '10.0.0.0/8' } }),
    ];
    const group = [{ 'group-id': 7, 'group-type': 'group-all' }];
    const meter = [{ 'meter-id': 9, flags: 'meter-kbps' }];
    await weir.put('/api/devices/openflow:1/config?wait', { table: [{ id: 0, flow: flows }], group, meter });
    await page.getByRole('link', { name: 'Flows' }).click();
    await sees('cookie 0xfffffffffffffffe');
    await sees('BAD_PREREQ', 'tr[data-key="0 bad"]');
    await sees('1 failed', '.heading');
    for (let sent = 0; sent < 17; sent++) one.receive(2, ethernet());
    await page.getByRole('row').filter({ hasText: HOSTILE }).getByText('1,020').waitFor();
    t.equal(await page.locator('main img').count(), 0);
    for (const [name, id] of [
      ['Groups', 7],
      ['Meters', 9],
    ]) {
      await page.getByRole('link', { name }).click();
      await sees('installed', `tr[data-key="${id}"]`);
    }
  });

  await step('reconciles on request', async (t) => {
    one.clearLog();
    await page.getByRole('button', { name: 'Reconcile' }).click();
    await sees('Reconciled.');
    t.match(one.errors, [{ code: 'BAD_PREREQ' }], 'the refused flow was tried again');
  });

  await step('counts messages by checkpoint, type and worker', async (t) => {
    await visit('counters');
    await sees(/^Worker \d/);
    t.equal(await page.locator('tbody tr').count(), 10);
    await page.getByLabel('Detail').selectOption('types');
    await sees(/^[1-9]/, 'tr[data-key="TO_SWITCH_SUBMITTED_SUCCESS FlowMod"]');
  });

  await step('shows members and alarms', async (t) => {
    await visit('cluster');
    await sees('Owns 2 devices');
    const twin = new SimulatedSwitch({ dpid: 1n });
    t.teardown(() => twin.stop());
    await twin.connect(weir.openflowPort);
    await page.getByRole('link', { name: 'Alarms 1' }).click();
    await sees('openflow:1', 'tbody');
  });

  await step('remembers the chosen theme', async (t) => {
    await page.getByRole('button', { name: 'Switch theme' }).click();
    await page.reload();
    await sees('Alarms');
    t.equal(await page.evaluate(() => getComputedStyle(document.documentElement).colorScheme), 'dark');
  });

  await step('says when Weir is gone, and recovers by itself', async () => {
    await visit('devices');
    await sees('openflow:1');
    await weir.stop();
    await sees('What you see may be out of date');
    await sees('Offline', '.sidebar');
    await page.getByRole('link', { name: 'Cluster' }).click();
    await sees('This could not be loaded');
    await weir.restart();
    await sees('Owns');
  });
});
