import { runWeir, startWeir, until } from '@weir/testkit';
import { arpFrame, link, SimulatedSwitch } from '@weir/testkit/switch';
import t from 'tap';
import { file } from '../cli/setup.ts';
import { describedClient } from '../http/described.ts';

const BASE = `priority=100,dl_type=0x88cc actions=CONTROLLER
priority=50,arp actions=FLOOD,CONTROLLER
priority=10,ip,in_port=1 actions=output:2
priority=10,ip,in_port=2 actions=output:1
`;

t.test('trace, check and the effect of a change, on a 1.3 and a 1.0 switch', async (t) => {
  const weir = await startWeir({ workers: 1, args: ['--app', 'host-tracker', '--stats-interval', '0'] });
  t.teardown(() => weir.stop());
  const call = await describedClient(weir);
  const cli = (...args) => runWeir(args, { env: { WEIR_URL: weir.url } });
  const trace = async (query) => (await call('GET', `/api/trace?${new URLSearchParams(query)}`)).json;
  const refusal = async (query) => (await trace(query)).errors.error[0]['error-message'];
  const write = (method, path, text) =>
    weir.request(method, `/api/devices/${path}`, text, { headers: { 'content-type': 'text/plain' } });
  const PAIR = { from: '10.0.0.1', to: '10.0.0.2' };

  t.match(await cli('check'), { code: 3, stderr: /no switch is connected/ });
  const switches = ['1.3', '1.0'].map(
    (version, at) => new SimulatedSwitch({ dpid: at + 1, version, description: { datapath: `s${at + 1}` } }),
  );
  link(switches[0], 2, switches[1], 2);
  for (const device of switches) {
    t.teardown(() => device.stop());
    await device.connect(weir.openflowPort);
    await weir.waitForDevice(device.id);
    await write('PUT', `${device.id}/config?wait`, BASE);
  }
  await until(async () => (await weir.json('/api/topology')).links.length === 2, 'the link');

  await t.test('hosts that have not spoken can be given by port', async (t) => {
    t.match(await refusal(PAIR), /no known host is 10.0.0.1; give its port/);
    t.match(await trace({ from: 's1:1', to: 's2:1' }), {
      verdict: 'delivered',
      assumptions: [/MAC or IP address of s1:1/],
    });
    t.match(await trace({ from: 's1:1', to: '10.0.0.2' }), {
      verdict: 'unknown',
      summary: /No known host is 10.0.0.2.* gets to .*s2:1/,
    });
  });
  await until(async () => {
    for (const n of [1, 2]) switches[n - 1].receive(1, arpFrame({ mac: `02:00:00:00:00:0${n}`, ip: `10.0.0.${n}` }));
    return (await weir.json('/api/hosts')).length === 2;
  }, 'the hosts');

  await t.test('a host is an address, a MAC address or a port', async (t) => {
    const exits = [{ node: 'openflow:2', port: 1 }];
    for (const from of [' 10.0.0.1', '02-00-00-00-00-01', '0200.0000.0001', 's1:eth1', 'openflow:1:1']) {
      t.match(await trace({ ...PAIR, from }), {
        exits,
        summary: '10.0.0.1 reaches 10.0.0.2 by s1 and s2, and the reply comes back.',
      });
    }
    const { stdout, code } = await cli('trace', 's1', 'in_port=eth1,tcp,tp_dst=80', '--json');
    t.match(
      [code, JSON.parse(stdout)],
      [0, { exits, hops: [{ node: 'openflow:1', steps: [{ flow: { owner: 'config' } }] }, { node: 'openflow:2' }] }],
    );
  });

  await t.test('bad input is refused with its cause', async (t) => {
    for (const [query, cause] of [
      [{ from: PAIR.from }, /give either/],
      [{ ...PAIR, to: '10.0.0.256' }, /no IP address, MAC address or port/],
      [{ ...PAIR, to: '::1' }, /all be IPv4 or all be IPv6/],
      [{ ...PAIR, to: 's1:1' }, /same port/],
      [{ ...PAIR, match: 'tcp,tp_dts=80' }, /column 5.*tp_dst/],
      [{ ...PAIR, match: 'in_port=1' }, /must not name in_port/],
      [{ ...PAIR, assume: 'ct=old' }, /cannot assume "ct=old"/],
      [{ ...PAIR, assume: 'norml=drop' }, /normal/],
      [{ ...PAIR, assume: 'patch=s1:1' }, /its two ports, as in patch=/],
      [{ device: 's1', packet: 'ip,nw_dst=10.0.0.0/8' }, /without a mask/],
      [{ device: '9', packet: 'ip' }, /not connected/],
    ]) {
      t.match(await refusal(query), cause);
    }
    t.match(await cli('check', '--ignore', 'overlaps'), { code: 2, stderr: /overlap/ });
  });

  await t.test('a dry run tells the effect, and --safe refuses to cut a pair off', async (t) => {
    const change = file('change.txt', 'priority=20,ip,nw_dst=10.0.0.2 actions=drop\n');
    const { stdout } = await cli('diff', change, '--device', 's2', '--effect');
    t.match(
      stdout,
      /- 2 pairs would lose ping: 10.0.0.1 > 10.0.0.2, 10.0.0.2 > 10.0.0.1\n +With flow \S+ .* on s2, the packet/,
    );
    t.match(stdout, /Tried ARP and ping, there and back, for 2 ordered pairs of the 2 known hosts/);
    t.match(await cli('apply', change, '--device', 's2', '--safe'), {
      code: 1,
      stderr: /nothing was stored.* cuts off 2 ordered pairs/,
    });
    t.equal((await weir.json('/api/devices/s2/summary')).installed, 4);

    const { json } = await write('PATCH', 's1/config?dry-run&effect', 'priority=20,tcp,tp_dst=22 actions=drop');
    t.match(json.effect, { lost: 2, changes: [{ traffic: 'tcp,tp_dst=22' }], sampled: /ARP, ping and tcp,tp_dst=22/ });
    const harmless = file('harmless.txt', 'priority=20,ip,nw_dst=192.0.2.1 actions=drop\n');
    t.match(await cli('apply', harmless, '--device', 's1', '--safe'), { code: 0, stdout: /No pair gains or loses/ });
    t.equal((await weir.delete('/api/devices/s1/flows?match=arp&safe')).status, 409);
  });

  await t.test('the switches are read afresh, and check fails on what it finds', async (t) => {
    t.match(await cli('check'), { code: 0, stdout: /Found nothing wrong/ });
    const [stolen] = switches[0].flows().filter(({ priority }) => priority === 10);
    switches[0].apply({
      type: 'flowMod',
      command: 'add',
      ...stolen,
      priority: 11,
      instructions: [],
      bufferId: 0xffffffff,
    });
    t.match(await trace(PAIR), {
      verdict: 'dropped',
      end: { node: 'openflow:1', flow: { owner: 'foreign', priority: 11 } },
    });
    t.match((await call('GET', '/api/check')).json, {
      totals: { error: 0, warning: 1, note: 1 },
      findings: [{ kind: 'never-matches' }, { kind: 'blocked' }],
    });
    const codes = [[], ['--fail-on', 'error'], ['--ignore', 'never-matches'], ['s2']].map(
      async (args) => (await cli('check', ...args)).code,
    );
    t.same(await Promise.all(codes), [1, 0, 0, 0]);
  });
});
