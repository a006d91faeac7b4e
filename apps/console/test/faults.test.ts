import { needs, until } from '@weir/testkit';
import { arpFrame, ethernet, link } from '@weir/testkit/switch';
import t from 'tap';
import { openConsole } from './browser.ts';

const host = (n) => ({ mac: `02:00:00:00:00:0${n}`, ip: `10.0.0.${n}` });

t.test('finding a fault in the console', { skip: needs('chromium') }, async (t) => {
  const args = ['--app', 'l2switch', '--app', 'host-tracker'];
  const { weir, page, step, connect, sees, visit } = await openConsole(t, { args });
  const switches = await Promise.all([1, 2, 3].map((dpid) => connect({ dpid, description: { datapath: `s${dpid}` } })));
  for (const [at, device] of switches.entries()) link(device, 2, switches[(at + 1) % 3], 3);
  await until(async () => (await weir.json('/api/topology')).links.length === 6, 'the ring');
  await until(async () => {
    for (const n of [1, 2]) switches[n - 1].receive(1, arpFrame(host(n)));
    return (await weir.json('/api/hosts')).length === 2;
  }, 'the hosts');

  const drawn = (selector, member) =>
    page.evaluate(
      ([selector, member]) =>
        document
          .querySelector('.canvas')
          ._cyreg.cy.elements(selector)
          .map((each) => each.data(member)),
      [selector, member],
    );
  async function clickOn(label) {
    const place = (label) =>
      document.querySelector('.canvas')._cyreg.cy.nodes(`[label = "${label}"]`).renderedPosition();
    await page.locator('.canvas').click({ position: await page.evaluate(place, label) });
  }

  await step('the graph has names, hosts and the blocked link, and two clicks trace a path', async (t) => {
    await visit('topology');
    await sees('3 switches, 3 links, 2 hosts');
    t.same(await drawn('node', 'label'), ['s1', 's2', 's3', '10.0.0.1', '10.0.0.2']);
    t.same((await drawn('edge', 'kind')).sort(), ['access', 'access', 'blocked', 'cable', 'cable']);
    await clickOn('10.0.0.1');
    await until(async () => (await page.getByLabel('From').inputValue()) === '10.0.0.1', 'the sender');
    await clickOn('10.0.0.2');
    await sees('10.0.0.1 reaches 10.0.0.2 by s1');
    t.ok((await drawn('edge.on-path', 'kind')).includes('cable'));
  });

  await step('the editor tells what a flow would cut off', async () => {
    await visit('devices/openflow:2/flows');
    await page.getByRole('button', { name: 'New flow' }).click();
    await page.getByLabel('Id', { exact: true }).fill('astray');
    await page.getByLabel('Notation').fill('ip,nw_dst=10.0.0.2 actions=output:9');
    await sees('2 pairs of hosts would lose ping', '.result');
    await page.getByRole('button', { name: 'Apply' }).click();
    await sees('confirmed', 'dialog');
    await page.getByRole('button', { name: 'Close' }).click();
  });

  await step('findings are on their flow and on their own page, which leads to the trace', async (t) => {
    await sees('absent port', 'tr[data-key="0 astray"]');
    await page.getByRole('link', { name: 'Check' }).click();
    await page.getByRole('link', { name: '2 pairs' }).click();
    await sees(/dropped on s2: flow astray .* does not exist/, '.notice');
    await until(async () => (await drawn('.failing', 'label')).join() === 's2', 'the mark');
    await page.getByRole('link', { name: 'Show the flow' }).click();
    await sees(/^1 flow$/);
    t.equal(await page.locator('tbody tr').getAttribute('data-key'), '0 astray');
  });

  await step("fifteen of l2switch's flows fit a window of 900 pixels, under its name", async (t) => {
    await until(() => {
      for (let n = 10; n < 30; n++) switches[0].receive(4, ethernet({ src: `02:00:00:00:01:${n}`, dst: host(1).mac }));
      switches[0].receive(1, arpFrame(host(1)));
      return switches[0].flowCount > 20;
    }, 'learned flows');
    await visit('devices/openflow:1/flows');
    const rows = page.getByRole('row').filter({ hasText: 'dl_src' }).filter({ hasText: 'l2switch' });
    for (const width of [1360, 900]) {
      await page.setViewportSize({ width, height: 900 });
      const { y, height } = await rows.nth(14).boundingBox();
      t.ok(y + height <= 900, `the fifteenth ends at ${y + height} in a window ${width} wide`);
    }
  });

  await step('the log decodes packet-ins and errors', async () => {
    await visit('log');
    await until(async () => {
      switches[0].receive(1, arpFrame({ ...host(1), peer: '10.0.0.77' }));
      return (await page.getByText('arp_tpa=10.0.0.77').count()) > 0;
    }, 'a packet-in');
    await page.getByLabel('Type').selectOption('error');
    switches[0].connections[0].send({ type: 'error', errorType: 5, code: 1, data: new Uint8Array() }, 0);
    await sees('FLOW_MOD_FAILED TABLE_FULL');
  });
});
