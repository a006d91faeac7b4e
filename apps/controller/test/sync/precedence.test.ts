import { fileURLToPath } from 'node:url';
import { flowMod } from '@weir/openflow';
import { ethernet, needs, SimulatedSwitch, until } from '@weir/testkit';
import t from 'tap';
import { startMembers } from '../cluster/rig.ts';
import { Api, hostsOn, modsAt, route, routes, startStage } from './stage.ts';

const INSISTING = fileURLToPath(new URL('./insisting.ts', import.meta.url));
const RESTORING = fileURLToPath(new URL('./restoring.ts', import.meta.url));
const DENY = { id: 'deny', table_id: 0, priority: 0, cookie: 7 };
const cookieAt = (sw, priority) => sw.flows().find((flow) => flow.priority === priority)?.cookie;

t.test('under l2switch, a restart writes neither a configured default rule nor a table-miss flow', async (t) => {
  const stage = await startStage(t, ['--app', 'l2switch', '--stats-interval', '50']);
  const [denying, plain] = [await stage.connected(t), await stage.connected(t)];
  await denying.api.merge({ flow: [DENY, ...routes(3000)] });
  await until(() => cookieAt(plain.sw, 0) === 10n, 'the table-miss flow');
  for (const { sw } of [denying, plain]) sw.clearLog();
  await stage.weir.restart();
  for (const { api, rounds } of [denying, plain]) await api.idle().then(() => rounds(3));
  t.same([modsAt(denying.sw), modsAt(plain.sw), cookieAt(denying.sw, 0)], [0, 0, 7n]);
  await denying.api.remove('flows/0/deny');
  await until(() => cookieAt(denying.sw, 0) === 10n, 'the table-miss flow to come back');
});

t.test('a table-miss flow that keeps being deleted backs off, with an alarm', async (t) => {
  const stage = await startStage(t, ['--app', 'table-miss']);
  const { sw } = await stage.connected(t);
  const alarms = () => stage.weir.json('/api/alarms');
  for (let deletions = 0; deletions < 6; deletions++) {
    await until(() => cookieAt(sw, 0) === 10n, 'the table-miss flow');
    t.same(await alarms(), []);
    sw.apply(flowMod('deleteStrict', { priority: 0 }));
  }
  const alarm = await until(async () => (await alarms())[0], 'the alarm');
  t.match(alarm, { kind: 'table-miss', node: sw.id, message: /keeps being deleted; it is put back in 5 s/ });
  await sw.stop();
  await until(async () => (await alarms()).length === 0, 'the alarm to end with its switch');
});

t.test('an application does not take the room that an old version leaves for its successor', async (t) => {
  const stage = await startStage(t, ['--app', RESTORING]);
  const { sw, api } = await stage.connected(t);
  const mine = (cookie, match) => ({ id: 'mine', table_id: 0, priority: 5, cookie, match, flags: 'CHECK_OVERLAP' });
  await until(() => sw.flowCount === 1, "the application's flow");
  await api.merge({ flow: [{ ...mine(7, { 'in-port': '1' }), flags: undefined }] });
  const arp = { 'ethernet-match': { 'ethernet-type': { type: 0x0806 } } };
  t.equal((await api.merge({ flow: [mine(8, arp)] })).outcome, 'confirmed');
  await until(() => sw.flowCount === 2, "the application's flow to come back");
  t.ok(sw.flows().some(({ cookie }) => cookie === 8n));
});

t.test('config wins over an application however that writes, and the application hears of it', async (t) => {
  const stage = await startStage(t, ['--app', INSISTING, '--stats-interval', '0']);
  const { sw, api } = await stage.connected(t);
  const heard = () => stage.weir.logs.flatMap((line) => line.heard ?? []);
  const provoke = async (count) => {
    sw.packetIn(1, ethernet());
    await until(() => stage.weir.logs.filter((line) => line.wrote).length === count, 'the application to write');
  };
  await provoke(1);
  t.equal(cookieAt(sw, 5), 55n);
  await api.merge({ flow: [route('mine', 0, { priority: 5, cookie: 7, match: { 'in-port': '1' } }), DENY] });
  sw.clearLog();
  await provoke(2);
  t.same([modsAt(sw), cookieAt(sw, 5), heard()], [0, 7n, ['displaced 5']]);
  await api.replace({ flow: routes(1) });
  await until(() => heard().length === 3, 'the news');
  t.same(heard().sort(), ['displaced 5', 'freed 5', 'table-miss-removed']);
  await provoke(3);
  t.equal(cookieAt(sw, 5), 55n);

  sw.clearLog();
  sw.packetIn(2, ethernet());
  await until(() => sw.count('flowMod') === 2 && sw.flowCount === 1, 'the wide delete, and the repair');
  t.same(hostsOn(sw), [1], 'what a wide delete takes is put back at once, even with polling off');
});

t.test('failed edits keep their old versions across a failover', { skip: needs('etcd') }, async (t) => {
  const { members } = await startMembers(t, { args: ['--no-lldp', '--sync-mode', 'exclusive'] });
  const sw = new SimulatedSwitch();
  t.teardown(() => sw.stop());
  for (const member of members) await sw.connect(member.openflowPort);
  const first = new Api(members[0], sw.id);
  await first.idle();
  await first.merge({ flow: routes(3) });
  const edits = [
    route('f1', 1, { out: 'CONTROLER' }),
    route('f2', 2, { match: { 'ipv4-destination': '10.0.0.2/32' } }),
  ];
  t.equal((await first.merge({ flow: edits })).outcome, 'failed');
  // Deleting a flow makes the owner tell the store which old versions to forget.
  await first.remove('flows/0/f3');

  const owner = (await members[0].json('/api/cluster')).owners[sw.id];
  await members.find(({ name }) => name === owner).stop();
  const api = new Api(
    members.find(({ name }) => name !== owner),
    sw.id,
  );
  await api.idle();
  for (const id of ['f1', 'f2'])
    t.match(await api.status(id), { state: 'failed', reason: /old version is still in place\)?$/ });
  t.same(hostsOn(sw), [1, 2]);
  await api.merge({ flow: [route('f1', 4)] });
  await api.remove('flows/0/f2');
  t.same(hostsOn(sw), [4], 'until a successor is confirmed, or the entry is deleted');
});
