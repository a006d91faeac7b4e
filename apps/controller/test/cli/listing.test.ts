import { until } from '@weir/testkit';
import { ethernet } from '@weir/testkit/switch';
import t from 'tap';
import { flow, setUp, tree } from './setup.ts';

const HOSTILE = '\x1b[2Jwiped\x07\nline';
const { weir, device, cli } = await setUp(t, { description: { datapath: HOSTILE } });
const refused = flow('refused', 3, { match: { 'ipv4-destination': '10.0.0.0/8' } });
const flows = [flow('big', 1, { cookie: '18446744073709551614' }), flow('odd\u009b\u202e', 4), refused];
await weir.put('/api/config?wait', tree({ 1: flows, 9: [flow('away', 1)] }));
device.receive(1, ethernet());
await until(
  async () => (await weir.json('/api/devices/openflow:1/flows?id=big')).entries[0].counters.packets === '1',
  'a poll',
);

t.test('devices', async (t) => {
  const { code, stdout, stderr } = await cli('devices');
  t.equal(code, 0);
  t.match(stdout, /^DEVICE +VERSION .*\nopenflow:1 +1\.3 +127\.0\.0\.1:\d+ +master .* 2 installed, 1 failed .*\n$/);
  t.match(stdout, '\\u001b[2Jwiped\\u0007\\u000aline', 'terminal escapes are spelled out');
  t.match(stderr, 'not connected: 1');
  t.match(JSON.parse((await cli('devices', '--json')).stdout), [
    { id: 'openflow:1', description: { datapath: HOSTILE } },
  ]);
});

t.test('ports', async (t) => {
  await until(async () => (await weir.json('/api/devices/openflow:1/ports'))[0].counters.rxPackets === '1', 'a poll');
  t.match((await cli('ports')).stdout, /^openflow:1 +1 .* up +\d+ +1 +0 +60 +0 +0 +0$/m);
  t.equal(JSON.parse((await cli('ports', '0x1', '--json')).stdout).length, 4);
  t.match(await cli('ports', '7'), { code: 2, stdout: /^$/, stderr: /^weir: .*openflow:7.*\n$/ });
});

t.test('flows', async (t) => {
  const { stdout } = await cli('flows', 'openflow:1');
  t.match(stdout, /^big +installed +1 +60 .*cookie=0xfffffffffffffffe.*priority=10,in_port=1 actions=output:2$/m);
  t.match(stdout, /^refused +failed .*# .*BAD_PREREQ/m);
  t.match(stdout, 'odd\\u009b\\u202e');
  t.match(
    (await cli('flows', '--state', 'installed', '--search', 'in_port=4', '--plain')).stdout,
    /^[^\n]*in_port=4 actions=output:2\n$/,
  );
  t.match(await cli('flows', '9'), { code: 0, stdout: /away +pending/, stderr: /not connected/ });
  t.match(await cli('flows', '7'), { code: 2, stderr: 'weir: openflow:7 is neither connected nor configured\n' });
  t.match(await cli('groups'), { code: 0, stdout: /^$/, stderr: 'No groups.' });
});

t.test('JSON is exact, and as harmless as the tables', async (t) => {
  const { stdout } = await cli('flows', '--json');
  t.notMatch(stdout, /[\u009b\u202e]/);
  const byId = Object.fromEntries(JSON.parse(stdout).map((entry) => [entry.id, entry]));
  t.match(byId, {
    big: { node: 'openflow:1', cookie: '18446744073709551614' },
    'odd\u009b\u202e': { state: 'installed' },
  });
});

t.test('counters', async (t) => {
  t.match((await cli('counters', '--by-worker')).stdout, /^TO_SWITCH_SUBMITTED_SUCCESS +FlowMod +([1-9]\d*) +\1$/m);
  t.equal(JSON.parse((await cli('counters', '--json')).stdout).checkpoints.length, 10);
});

t.test('a table of more than one page comes whole', async (t) => {
  const many = Array.from({ length: 10_001 }, (_, index) => flow(`f${index}`, index + 1));
  await weir.put('/api/config', tree({ 9: many }));
  const lines = (await cli('flows', '9', '--plain')).stdout.trimEnd().split('\n');
  t.equal(lines.length, 10_001);
  t.equal(new Set(lines).size, 10_001);
});
