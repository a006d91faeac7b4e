import { join } from 'node:path';
import { needs, runWeir, startOvs, startWeir, until } from '@weir/testkit';
import t from 'tap';
import { file } from './setup.ts';

const FLOWS = `priority=10,in_port=1,actions=group:1
cookie=0x5,priority=20,ip,nw_ttl=1,actions=meter:1,controller(userdata=01),clone(dec_ttl,resubmit(,3))
table=3,hard_timeout=900,priority=7,reg0=1,actions=conjunction(1,1/2)
table=3,send_flow_rem,priority=8,vlan_tci=0,actions=mod_vlan_vid:5,output:2
`;

t.test('adopting bridges through their management sockets', { skip: needs('ovs') }, async (t) => {
  const ovs = await startOvs({ logMessages: true });
  t.teardown(() => ovs.stop());
  const [bridge, legacy] = [await ovs.addBridge(), await ovs.addBridge({ version: '1.0' })];
  const targets = [bridge, legacy].map(({ name }) => `unix:${join(ovs.folder, `${name}.mgmt`)}`);
  const args = ['--connect', targets.join(), '--stats-interval', '0', '--no-lldp', '--app', 'table-miss'];
  const weir = await startWeir({ workers: 1, args });
  t.teardown(() => weir.stop());
  const cli = (...words) => runWeir(words, { env: { WEIR_URL: weir.url } });
  const tables = async () => [await bridge.flows(), await bridge.groups(), await bridge.meters()];
  const modifications = () => ovs.log.match(/received: OFPT_(FLOW|GROUP|METER)_MOD/g).length;
  await weir.waitForDevices(2);
  await until(async () => (await bridge.flows()).length === 1, 'the table-miss flow');

  await bridge.ofctl('add-group', 'group_id=1,type=ff,bucket=watch_port:2,output:2');
  await bridge.ofctl('add-meter', 'meter=1,pktps,burst,band=type=drop,rate=10,burst_size=5');
  await bridge.ofctl('add-flows', file('flows.txt', FLOWS));
  const flows =
    'in_port=1,actions=output:2\ntable=1,actions=drop\nin_port=2,actions=drop\nin_port=2,reg0=1,actions=drop';
  await legacy.ofctl('add-flows', file('flows.txt', flows));
  const [before, sent] = [await tables(), modifications()];

  const plan = await cli('adopt', bridge.name, '--dry-run');
  t.match(plan, { code: 1, stdout: /\+ group 1: .*flows of applications, left out: 1.*timeout.*6 added/s });
  t.match(await weir.json(`/api/devices/${bridge.id}/summary`), { installed: 0, pending: 0 });
  t.match(await cli('adopt', bridge.name), { code: 0, stdout: /confirmed by the switch \(6 entries\)/ });
  t.match(await cli('adopt', bridge.name), { code: 0, stdout: /0 added/ });
  const lossy = await cli('adopt', legacy.name);
  t.match(lossy, { code: 0, stdout: /1 added/ });
  t.equal(lossy.stdout.match(/left out, because OpenFlow 1.0 cannot express/g)?.length, 3);
  t.equal(modifications(), sent, 'nothing was sent');
  t.notMatch((await cli('config', bridge.name)).stdout, /instructions/, 'all of it prints as notation');

  await ovs.restart();
  await until(async () => (await bridge.flows()).length === before[0].length, 'the flows to be back');
  t.same(await tables(), before);
  t.match(await cli('adopt', '9'), { code: 3, stderr: /openflow:9/ });
});
