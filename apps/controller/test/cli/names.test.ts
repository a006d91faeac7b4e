import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Names, numberedDevice } from '@weir/http/names';
import { CHECKOUT, run, runWeir, tempDir } from '@weir/testkit';
import { Command } from 'commander';
import t from 'tap';
import { addCommands } from '../../src/cli/index.ts';
import { addSettingFlags } from '../../src/settings/flags.ts';
import { setUp } from './setup.ts';

const LOCAL = 0xfffffffe;
const device = (dpid, description, ports) => ({
  id: `openflow:${dpid}`,
  description,
  ports: Object.entries(ports).map(([name, number]) => ({ name, number })),
});
const names = new Names([
  device(1, 's1', { s1: LOCAL, 's1-eth1': 1, 's1-eth2': 2 }),
  device(2, 'host pid=7', { tap0: LOCAL, 's2-eth1': 1 }),
  device(3, 'None', { 'br-int': LOCAL, eth0: 1 }),
  device(4, 'edge', { 'br-int': LOCAL, eth0: 7 }),
]);

t.test('a device may be given by number in the usual ways', async (t) => {
  for (const text of ['openflow:26', '26', '0x1A', '000000000000001a', '00:00:00:00:00:00:00:1a']) {
    t.equal(numberedDevice(text), 'openflow:26', text);
  }
  t.equal(numberedDevice('1000000000000000'), 'openflow:1000000000000000');
  t.equal(numberedDevice('18446744073709551615'), 'openflow:18446744073709551615');
  for (const text of ['18446744073709551616', '', '../1', 'None']) t.throws(() => names.device(text), /no connected/);
});

t.test('a name stands for one device or port, or is refused', async (t) => {
  t.same(
    ['s1', 'S2', 'edge'].map((name) => names.device(name)),
    ['openflow:1', 'openflow:2', 'openflow:4'],
  );
  t.throws(() => names.device('br-int'), /ambiguous: it names openflow:3, openflow:4/);
  t.throws(() => names.device('egde'), /did you mean "edge"/);
  for (const text of ['s1-eth2', 's1:2', '1:2', 'openflow:1:2', 's1:s1-eth2']) {
    t.same(names.port(text), { node: 'openflow:1', port: 2 }, text);
  }
  t.same(names.port('edge:eth0'), { node: 'openflow:4', port: 7 });
  t.same(names.port('local', 'openflow:3'), { node: 'openflow:3', port: LOCAL });
  t.throws(() => names.port('eth0'), /ambiguous: it names openflow:3:1, openflow:4:7/);
  t.throws(() => names.port('s2-eth1', 'openflow:1'), /is a port of openflow:2, not of openflow:1/);
  t.throws(() => names.port('openflow:1'), /no connected switch has a port/);
  t.same([names.deviceLabel('openflow:3'), names.portLabel('openflow:4', 7)], ['openflow:3', 'edge:7']);
});

t.test('options may stand before the command, and their values are not taken for it', async (t) => {
  const order = (line) => addCommands(addSettingFlags(new Command('weir')), line.split(' ')).join(' ');
  t.equal(order('--url u --json flows s1'), 'flows --url u --json s1');
  t.equal(order('--user flows devices'), 'devices --user flows');
  t.equal(order('--data=d export'), 'export --data=d');
  t.equal(order('--name devices --help'), '--name devices --help');
});

t.test('with a running controller', async (t) => {
  const { weir, cli } = await setUp(t, { description: { datapath: 'core' } });
  t.match(await runWeir(['--url', weir.url, 'ports', 'core']), { code: 0, stdout: /^1 +eth1 /m });
  t.match(await cli('flows', 'coer'), { code: 2, stderr: /^weir: no connected switch .* did you mean "core"\?\n$/ });
  t.match(await runWeir(['--url', weir.url, 'devics']), { code: 2, stderr: /unknown command "devics"/ });
  t.match(await weir.json('/api/devices/core'), { id: 'openflow:1' });

  const program = join(tempDir('completion'), 'weir');
  writeFileSync(program, `#!/bin/sh\nexec "${process.execPath}" "${CHECKOUT}/apps/controller" "$@"\n`, { mode: 0o755 });
  const script = `${(await runWeir(['completion', 'bash'])).stdout}
    try() { COMP_LINE=$1 COMP_POINT=\${#1}; _weir "${program}" "$2"; echo "\${COMPREPLY[*]}"; }
    try 'weir rec' rec
    try 'weir flows --state f' f
    try 'weir --url ${weir.url} diff --device ' ''
    try 'weir flows --url ${weir.url} openflow:' ''`;
  t.equal((await run('bash', ['-c', script])).stdout, 'reconcile\nfailed\ncore openflow:1\n1\n');
});
