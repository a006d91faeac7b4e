import { needs } from '@weir/testkit';
import t from 'tap';
import { openConsole } from './browser.ts';

t.test('the flow editor', { skip: needs('chromium') }, async (t) => {
  const { weir, page, step, connect, sees, visit, tabTo, focused } = await openConsole(t, { args: ['--no-lldp'] });
  const device = await connect();
  const press = (name) => page.getByRole('dialog').getByRole('button', { name, exact: true }).click();
  const choose = async (name) => {
    await tabTo(name);
    await page.keyboard.press('Enter');
  };
  await visit('devices/openflow:1/flows');
  await sees('No flows');

  await step('builds a flow by keyboard, shows the plan, then the answer', async (t) => {
    await choose('New flow');
    await page.keyboard.press('Shift+Tab');
    await page.keyboard.type('web/#1');
    await choose('Add a field');
    await choose('TCP destination port');
    await page.keyboard.type('80');
    await choose('Add an action');
    await choose('Output');
    await page.keyboard.type('3');
    await sees(/tcp.*80 actions=output:3/, '.changes');
    t.equal(device.flowCount, 0, 'the dry run sent nothing');
    await page.keyboard.press('Enter');
    await sees('The switch confirmed the change', 'dialog');
    t.match(device.flows(), [
      {
        priority: 100,
        match: [{ value: 0x800 }, { value: 6 }, { value: 80 }],
        instructions: [{ actions: [{ port: 3 }] }],
      },
    ]);
    await page.keyboard.press('Escape');
    await sees('web/#1', 'tbody');
    t.equal(await focused(), 'New flow');
  });

  await step('keeps 64-bit numbers, and what the form does not know', async (t) => {
    await page.getByRole('button', { name: 'New flow' }).click();
    const json = '{"flow":[{"id":"wide","table_id":0,"cookie":18446744073709551613,"flags":"SEND_FLOW_REM"}]}';
    await page.getByLabel('JSON').fill(json);
    await page.getByLabel('Priority').fill('7');
    await press('Apply');
    await sees('confirmed', 'dialog');
    await press('Close');
    await page.getByRole('button', { name: 'Edit wide' }).click();
    await page.getByLabel('Priority').fill('8');
    await press('Apply');
    await sees('confirmed', 'dialog');
    t.match(
      device.flows().filter(({ priority }) => priority < 100),
      [{ priority: 8, cookie: 18446744073709551613n, flags: 1 }],
    );
  });

  await step('names what is wrong', async () => {
    await page.getByLabel('Priority').fill('high');
    await sees(/priority/, '.result .notice.bad');
    await page.getByLabel('JSON').fill('{');
    await sees('The JSON cannot be read', 'dialog');
    await page.getByLabel('JSON').fill('{"id":"web/#1","table_id":0}');
    await sees('Applying replaces it', 'dialog');
  });

  await step("shows the switch's refusal", async () => {
    await page.getByLabel('JSON').fill('{"id":"bad","table_id":0,"match":{"ipv4-source":"10.0.0.0/8"}}');
    await press('Apply');
    await sees(/BAD_MATCH.*BAD_PREREQ/, '.result');
    await press('Close');
  });

  await step('deletes only after showing the plan', async (t) => {
    await page.getByRole('button', { name: 'Edit web/#1' }).click();
    await press('Delete');
    await sees('remove', '.changes');
    t.equal(device.flowCount, 2);
    await press('Confirm delete');
    await sees('confirmed', 'dialog');
    t.equal(device.flowCount, 1);
    await press('Close');
  });

  await step('takes notation, and keeps it in line with the form', async (t) => {
    await page.getByRole('button', { name: 'New flow' }).click();
    await page.getByLabel('Notation').fill('priority=300,udp,tp_dts=53 actions=output:eth2');
    await sees(/column 18.*tp_dst/, '.result');
    await page.getByLabel('Notation').fill('priority=300,udp,tp_dst=53 actions=output:eth2');
    await page.getByLabel('Id', { exact: true }).fill('dns');
    await sees('actions=output:2', '.changes');
    await page.getByLabel('UDP destination port', { exact: true }).fill('54');
    await sees('tp_dst=54', '.changes');
    t.match(await page.getByLabel('Notation').inputValue(), 'tp_dst=54');
    await page.getByLabel('Notation').press('Enter');
    await sees('confirmed', 'dialog');
    t.equal(device.flowCount, 2);
  });

  await step('does not write over what somebody else has changed', async (t) => {
    await weir.patch('/api/devices/openflow:1/config?wait', { flow: [{ id: 'dns', table_id: 0, priority: 301 }] });
    await page.getByLabel('Priority').fill('302');
    await press('Apply');
    await sees('Somebody else has changed or removed this flow, so nothing was written', 'dialog');
    t.same(
      device
        .flows()
        .map(({ priority }) => priority)
        .sort(),
      [301, 8],
    );
    await press('Load what config holds now');
    await sees('Nothing would be sent', 'dialog');
    t.equal(await page.getByLabel('Priority').inputValue(), '301');
    await press('Close');
  });

  for (const [kind, text, changed] of [
    ['group', 'group_id=5,type=all,bucket=output:1', 'group_id=5,type=all,bucket=output:1,bucket=output:2'],
    ['meter', 'meter=5 kbps bands=type=drop rate=100', 'meter=5 kbps bands=type=drop rate=100 type=drop rate=200'],
  ]) {
    await step(`adds, changes and deletes a ${kind}`, async (t) => {
      const parts = () => device[`${kind}s`]().map(({ buckets, bands }) => (buckets ?? bands).length);
      await visit(`devices/openflow:1/${kind}s`);
      for (const [button, notation, expected] of [
        [`New ${kind}`, text, 1],
        ['Edit 5', changed, 2],
      ]) {
        await page.getByRole('button', { name: button }).click();
        await page.getByLabel('Notation').fill(notation);
        await press('Apply');
        await sees('confirmed', 'dialog');
        t.same(parts(), [expected]);
        if (expected === 1) await press('Close');
      }
      await press('Delete');
      await press('Confirm delete');
      await sees('confirmed', 'dialog');
      t.same(parts(), []);
    });
  }
});
