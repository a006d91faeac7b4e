import { hashToken } from '@weir/http/credentials';
import { needs, runWeir, startOvs, startWeir } from '@weir/testkit';
import tap from 'tap';
import { flowOf, flowPath, NODES } from '../cluster/rig.ts';
import { describedClient } from '../http/described.ts';

const bearer = (token) => ({ authorization: `Bearer ${token}` });

tap.test('the deletion of all config is seen and undone', { skip: needs('ovs') }, async (t) => {
  const env = { WEIR_TOKENS: `ops:admin:${hashToken('admin')},guest:read-only:${hashToken('guest')}` };
  const [ovs, weir] = await Promise.all([
    startOvs(),
    startWeir({ workers: 1, env, headers: bearer('admin'), args: ['--no-lldp'] }),
  ]);
  t.teardown(() => Promise.all([weir.stop(), ovs.stop()]));
  const bridges = [];
  for (const dpid of [1, 2])
    bridges.push(await ovs.addBridge({ name: `s${dpid}`, dpid, controllers: [weir.openflowPort] }));
  await weir.waitForDevices(2);
  const cli = (...args) => runWeir(args, { env: { WEIR_URL: weir.url, WEIR_TOKEN: 'admin' } });
  const api = await describedClient(weir);
  const dump = () => Promise.all(bridges.map(async (bridge) => (await bridge.flows()).sort()));

  await weir.put(`${flowPath('openflow:1', 10)}?wait`, { flow: [flowOf(10, 1)] });
  await weir.put(`${NODES}/node=openflow:2/table=0?wait`, { table: [{ id: 0, flow: [flowOf(20, 2), flowOf(21, 2)] }] });
  await weir.put(`${flowPath('openflow:1', 10)}?wait`, { flow: [flowOf(10, 3)] });
  const before = await dump();
  await weir.delete('/rests/data?wait');
  t.strictSame(await dump(), [[], []]);
  t.match(await weir.waitForLog(({ revision }) => revision === 4), { msg: 'config changed', user: 'ops', removed: 3 });

  const [all, one, edit, plan] = await Promise.all([
    cli('history'),
    cli('history', 's2'),
    cli('history', '3'),
    cli('rollback', '3', '--dry-run'),
  ]);
  t.match(
    all.stdout,
    /^REVISION.*\n +4 +\S+Z +ops +3 removed +openflow:1, openflow:2\n +3 .* ops +1 changed.*\n +2 .* ops +2 added/,
  );
  t.strictSame(one.stdout.match(/^ +\d/gm).map(Number), [4, 2]);
  t.match(
    edit.stdout,
    /by ops from 127.0.0.1: 1 changed\nopenflow:1\n +- flow 10 .*cookie=0x1\b.*\n +\+ flow 10 .*cookie=0x3\b.*actions=output:1\n$/,
  );
  t.match(plan.stdout, /\+ flow 21 .*priority=21,ip.*\n.*3 added\. Nothing was changed/);
  t.strictSame(await dump(), [[], []]);

  const guest = { headers: bearer('guest') };
  t.equal((await weir.post('/api/history/3/rollback?dry-run', undefined, guest)).status, 200);
  t.equal((await weir.post('/api/history/3/rollback', undefined, guest)).status, 403);
  t.equal((await weir.post('/api/history/3/rollback', undefined, { headers: { 'if-match': '"stale"' } })).status, 412);

  t.match(await cli('rollback', '3', '--device', 's2'), { code: 0, stdout: /^Revision 5 .*\nopenflow:2: confirmed/ });
  t.strictSame(await dump(), [[], before[1]]);
  t.match(await api('POST', '/api/history/3/rollback?wait'), {
    status: 200,
    json: { revision: 6, outcome: 'confirmed' },
  });
  t.strictSame(await dump(), before);
  t.match(await api('POST', '/api/history/3/rollback?dry-run'), { json: { deviceCount: 0, changes: [] } });
  t.match((await api('GET', '/api/history?limit=1')).json.transactions, [
    { action: 'rollback', target: 3, user: 'ops', added: 1 },
  ]);
  t.match((await api('GET', '/api/history/4?offset=2')).json, { total: 3, changes: [{ id: '21', after: null }] });
  t.equal((await api('GET', '/api/history/7')).status, 404);
  t.equal((await api('GET', '/api/history/last')).status, 400);

  await weir.restart({ signal: 'SIGKILL', args: ['--no-lldp', '--history-bytes', '1'] });
  t.match((await api('GET', '/api/history')).json, { revision: 6, oldest: 5 });
  t.equal((await api('POST', '/api/history/3/rollback')).status, 410);
  t.match(await cli('rollback', '3'), {
    code: 2,
    stderr: /revision 3 is no longer in the history.*revision 5 or later/,
  });
});
