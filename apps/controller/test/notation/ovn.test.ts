import { join } from 'node:path';
import { needs, runWeir, startOvs, startWeir, until } from '@weir/testkit';
import t from 'tap';
import { startOvn } from './ovn.ts';

const SWITCHES = [1, 2, 3];
/** Splits at spaces, except within single quotes. */
const words = (line) => line.match(/'[^']*'|\S+/g).map((word) => word.replace(/^'|'$/g, ''));

function logicalSwitch(n) {
  const machines = [1, 2, 3].flatMap((host) => {
    const addresses = `'02:00:00:00:0${n}:0${host} 10.0.${n}.1${host} fd00:${n}::1${host}'`;
    const port = `vm${n}${host}`;
    return [
      `lsp-add s${n} ${port}`,
      `lsp-set-addresses ${port} ${addresses}`,
      `lsp-set-port-security ${port} ${addresses}`,
    ];
  });
  return [`ls-add s${n}`, ...machines, ...routerPort(`s${n}`, `02:00:00:00:ff:0${n} 10.0.${n}.1/24 fd00:${n}::1/64`)];
}

function routerPort(name, addresses) {
  return [
    `lrp-add r r-${name} ${addresses}`,
    `lsp-add ${name} ${name}-r`,
    `lsp-set-type ${name}-r router`,
    `lsp-set-addresses ${name}-r router`,
    `lsp-set-options ${name}-r router-port=r-${name}`,
  ];
}

const NETWORK = [
  'lr-add r',
  ...SWITCHES.flatMap(logicalSwitch),
  'ls-add public',
  ...routerPort('public', '02:00:00:00:ff:ff 192.0.2.1/24'),
  'lrp-set-gateway-chassis r-public here',
  'lrp-set-options r-public gateway_mtu=1400',
  'lr-route-add r 0.0.0.0/0 192.0.2.254',
  '--ecmp lr-route-add r 198.51.100.0/24 10.0.1.11',
  '--ecmp lr-route-add r 198.51.100.0/24 10.0.2.11',
  'lr-nat-add r snat 192.0.2.1 10.0.0.0/16',
  'lr-nat-add r dnat_and_snat 192.0.2.10 10.0.1.11',
  'meter-add logging drop 10 pktps',
  "acl-add s1 to-lport 1002 'ip4.src == {10.0.2.11, 10.0.2.12, 10.0.3.11} && tcp.dst == {22, 80, 443}' allow-related",
  "--log --meter=logging acl-add s1 to-lport 1001 'ip4 && udp.dst >= 1000 && udp.dst <= 2000' reject",
  "acl-add s1 to-lport 1000 'ip' drop",
  "acl-add s2 from-lport 1000 'ip6 && icmp6' allow-related",
  'lb-add web 10.0.9.1:80 10.0.2.11:8080,10.0.2.12:8080 tcp',
  'set Load_Balancer web options:affinity_timeout=60',
  'lb-add dns [fd00:9::1]:53 [fd00:3::11]:53,[fd00:3::12]:53 udp',
  ...['ls-lb-add s1 web', 'ls-lb-add s3 dns', 'lr-lb-add r web'],
];

t.test("Weir adopts OVN's tables, and restores them without OVN", { skip: needs('ovn') }, async (t) => {
  const ovs = await startOvs();
  t.teardown(() => ovs.stop());
  const { bridge, nbctl, sbctl, sync, stop } = await startOvn(t, ovs);
  await nbctl(NETWORK.map(words));
  await sync('sb');
  // The third machine of each switch is on another chassis, so that there are flows for a tunnel.
  await sbctl(['chassis-add there geneve 127.0.0.2', ...SWITCHES.map((n) => `lsp-bind vm${n}3 there`)].map(words));
  const local = SWITCHES.flatMap((n) => [`vm${n}1`, `vm${n}2`]);
  await ovs.vsctl(
    ...local.flatMap((port) =>
      words(`-- add-port br-int ${port} -- set Interface ${port} type=dummy external_ids:iface-id=${port}`),
    ),
  );
  await nbctl(local.map((port) => words(`wait-until Logical_Switch_Port ${port} up=true`)));
  await sync('hv');
  await stop();

  const tables = async () => ({
    flows: await bridge.flows(),
    groups: await bridge.groups(),
    meters: await bridge.meters(),
  });
  const original = await tables();
  const { flows, groups, meters } = original;
  t.comment(`OVN made ${flows.length} flows, ${groups.length} groups and ${meters.length} meters`);
  t.ok(flows.length > 1000 && groups.length > 2 && meters.length > 0, 'OVN has filled the bridge');
  for (const word of [
    'conjunction(',
    'clone(',
    'push:',
    'userdata=',
    'exec(',
    'nat(src',
    'learn(',
    'TUN_METADATA0',
    'ct_label',
    'check_pkt_larger',
  ]) {
    t.ok(
      flows.some((flow) => flow.includes(word)),
      `with ${word}`,
    );
  }

  const weir = await startWeir({ workers: 1, args: ['--connect', `unix:${join(ovs.folder, 'br-int.mgmt')}`] });
  t.teardown(() => weir.stop());
  await weir.waitForDevice(bridge.id);
  const run = async (...args) => {
    const { code, stdout, stderr } = await runWeir([...args, '--url', weir.url]);
    t.equal(code, 0, `weir ${args[0]} succeeds`, { stderr });
    return stdout + stderr;
  };
  t.notMatch(await run('adopt', bridge.id), 'left out');
  const config = await weir.json(`/rests/data/opendaylight-inventory:nodes/node=${bridge.id}?content=config`);
  const [node] = config['opendaylight-inventory:node'];
  t.equal(
    node['flow-node-inventory:table'].flatMap((table) => table.flow).length,
    flows.length,
    'every flow is in config',
  );
  t.equal(node['flow-node-inventory:group'].length, groups.length, 'and every group');
  t.same(await tables(), original, 'the bridge is as it was');

  const printed = [await run('flows', bridge.id), await run('groups', bridge.id), await run('config', bridge.id)];
  t.ok(printed[0].split('\n').length >= flows.length, 'every flow is printed');
  t.same(
    [...printed, JSON.stringify(config)].join('\n').match(/(?:experimenter|unknown)\w*\(.{40}|field_0x\w+/g),
    null,
    'and nothing as bytes',
  );

  await weir.stop();
  for (const command of ['del-flows', 'del-groups', 'del-meters']) await bridge.ofctl(command);
  t.same(await tables(), { flows: [], groups: [], meters: [] });
  await weir.restart();
  await until(async () => (await bridge.flows()).length === flows.length, 'the flows to be back', { interval: 200 });
  t.same(await tables(), original, 'the identical tables are back');
});
