import { flowMod } from '@weir/openflow';
import { runWeir } from '@weir/testkit';
import t from 'tap';
import { file, flow, setUp, tree } from './setup.ts';

const { weir, device, cli } = await setUp(t);
const configured = async (dpid) =>
  (await weir.json(`/api/devices/openflow:${dpid}/flows?limit=9`)).entries
    .filter((entry) => entry.configured)
    .map(({ id }) => id)
    .sort();

t.test('diff shows the plan and changes nothing; apply carries it out', async (t) => {
  const path = file('net.json', tree({ 1: [flow('a', 1), flow('b', 3)] }));
  t.match(await cli('diff', path), { code: 1, stdout: /\+ flow a: .*in_port=1 actions=output:2\n.*\+ flow b/ });
  t.equal(device.flowCount, 0);
  t.match(await cli('apply', path), {
    code: 0,
    stdout: 'openflow:1: confirmed by the switch (2 entries)\n  Config: 2 added,',
  });
  t.equal(device.flowCount, 2);
  t.match(await cli('diff', path), { code: 0, stdout: 'No differences' });

  const smaller = file('net.json', tree({ 1: [flow('a', 1)] }));
  t.match(await cli('diff', smaller), { code: 1, stdout: /- flow b/ });
  t.match(await cli('diff', '--merge', smaller), { code: 0 });
});

t.test("an export of the config tree applies as it is, in both of RESTCONF's formats", async (t) => {
  for (const format of ['json', 'xml']) {
    const headers = { accept: `application/${format}` };
    const { text } = await weir.get('/rests/data/opendaylight-inventory:nodes?content=config', { headers });
    await weir.put('/api/config?wait', tree({ 1: [] }));
    t.equal(device.flowCount, 0);
    t.match(await runWeir(['apply', '--url', weir.url, '-'], { input: text }), { code: 0 }, format);
    t.equal(device.flowCount, 2);
  }
});

t.test('YAML for one device is merged, with 64-bit numbers exact', async (t) => {
  const path = file('flow.yaml', 'flow:\n  - {id: c, table_id: 0, priority: 5, cookie: 18446744073709551613}\n');
  t.match(await cli('apply', '--device', '1', path), { code: 0 });
  t.equal(device.flows().find(({ priority }) => priority === 5).cookie, 18446744073709551613n);
  t.same(await configured(1), ['a', 'b', 'c']);
  t.match(await cli('apply', '--device', '1', '--prune', path), { code: 0 });
  t.same(await configured(1), ['c']);
});

t.test('an invalid file is named with its leaf, and changes nothing', async (t) => {
  const result = await cli('apply', file('bad.json', tree({ 1: [flow('a', 1, { priorty: 1 })] })));
  t.match(result, { code: 2, stdout: /^$/, stderr: /^weir: .*bad\.json: .*priorty.*priority.*\n$/ });
  t.same(await configured(1), ['c']);
});

t.test('a switch that is away is said to be', async (t) => {
  const path = file('away.json', tree({ 2: [flow('a', 1)] }));
  t.match(await cli('apply', path), { code: 0, stdout: /openflow:2: stored; the switch is not connected/ });
  t.match(await cli('apply', '--require-connected', path), { code: 5 });
  t.same(await configured(1), ['c'], 'other devices are left alone');
  t.match(await cli('apply', '--prune', file('one.json', tree({ 1: [flow('a', 1)] }))), { code: 0 });
  t.equal((await weir.get('/api/devices/openflow:2/flows')).status, 404, 'unless pruned');
});

t.test('reconcile repairs a switch', async (t) => {
  await weir.post('/rests/operations/statistics-manager-control:change-statistics-work-mode', {
    input: { mode: 'FULLY_DISABLED' },
  });
  device.apply(flowMod('delete', { tableId: 255 }));
  t.match(await cli('reconcile'), { code: 0, stdout: /openflow:1 +1 +0 +0 +equal to config/ });
  t.equal(device.flowCount, 1);
  t.match(await cli('reconcile', '1', '7'), { code: 3, stdout: /openflow:1/, stderr: /^weir: .*openflow:7.*\n$/ });
});

t.test("a refusal comes with the switch's error", async (t) => {
  const path = file('refused.json', tree({ 1: [flow('r', 1, { match: { 'ipv4-source': '10.0.0.0/8' } })] }));
  t.match(await cli('apply', path), { code: 1, stdout: /! flow r: .*BAD_PREREQ/ });
  t.match(await cli('reconcile', '--json'), { code: 1, stdout: '"failed": 1' });
});

t.test('a switch that does not answer in time leaves the change unconfirmed', async (t) => {
  device.quirks.ignore = ['barrierRequest'];
  const result = await cli('apply', '--wait', '1', '--json', file('slow.json', tree({ 1: [flow('s', 1)] })));
  t.equal(result.code, 5);
  t.equal(JSON.parse(result.stdout).outcome, 'pending');
});
