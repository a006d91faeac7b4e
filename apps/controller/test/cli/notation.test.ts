import { needs, runWeir, startOvs, startWeir } from '@weir/testkit';
import t from 'tap';
import { file } from './setup.ts';

const FLOWS = `# A comment, and a blank line.

priority=10,in_port=1,actions=output:2
priority=20,ip,nw_dst=10.0.0.0/8,actions=dec_ttl,goto_table:1
priority=30,tcp,nw_dst=10.1.0.0/16,tp_dst=80,cookie=0x17,actions=ct(commit,zone=5,exec(set_field:1->ct_mark)),output:3
table=1,priority=20,ip,nw_dst=10.1.2.3,actions=group:1
table=1,priority=5,reg0=0x1/0x1,actions=meter:1,push:NXM_NX_REG0[],pop:NXM_NX_REG1[],controller(userdata=01.02)
`;
const GROUP = 'group_id=1,type=select,bucket=output:2,bucket=weight:3,output:3';
const METER = 'meter=1,kbps,band=type=drop,rate=1000';

const tables = async (bridge) => [await bridge.flows(), await bridge.groups(), await bridge.meters()];

t.test('notation, with ovs-ofctl on a twin bridge as the judge', { skip: needs('ovs') }, async (t) => {
  const ovs = await startOvs();
  t.teardown(() => ovs.stop());
  const weir = await startWeir({ workers: 1, args: ['--no-lldp'] });
  t.teardown(() => weir.stop());
  const bridge = await ovs.addBridge({ name: 's1', controllers: [weir.openflowPort] });
  const twin = await ovs.addBridge();
  await weir.waitForDevice(bridge.id);
  const cli = (...args) => runWeir(args, { env: { WEIR_URL: weir.url } });
  const text = (method, query, body) =>
    weir.request(method, `/api/devices/s1/config?${query}`, body, { headers: { 'content-type': 'text/plain' } });
  const same = async (t, what) => t.same(await tables(bridge), await tables(twin), what);
  async function both(t, command, ...args) {
    await twin.ofctl(command, ...args);
    const result = await cli(command, 's1', ...args);
    t.equal(result.code, 0, result.stderr);
    await same(t, `${command} ${args.join(' ')}`);
    return result.stdout;
  }

  await t.test('entries are added one by one, and from a file', async (t) => {
    await both(t, 'add-group', GROUP);
    await both(t, 'add-meter', METER);
    const path = file('flows.txt', FLOWS);
    t.match(await cli('diff', path, '--device', 's1'), {
      code: 1,
      stdout: /\+ flow f-\w{16}: .*in_port=1 actions=output:2/,
    });
    await twin.ofctl('add-flows', path);
    t.match(await cli('apply', path, '--device', 's1'), { code: 0, stdout: /confirmed.*\n.*5 added/ });
    await same(t);
    t.match(await both(t, 'add-flow', 'in_port=1,priority=10,actions=drop'), /~ flow f-/, 'one match is one flow');
    t.match(await cli('apply', path), { code: 2, stderr: /names no device; add --device/ });
  });

  await t.test('a flow keeps the name it was given, and ports go by theirs', async (t) => {
    t.match(await cli('add-flow', 's1', '--id', 'to 4', 'in_port=s1p3', 'actions=output:s1p1'), {
      stdout: '+ flow to 4',
    });
    t.match(await both(t, 'add-flow', 'in_port=3,actions=output:4'), '~ flow to 4');
  });

  await t.test('what the switch dumps, and what weir config prints, apply as they are', async (t) => {
    const dump = [await twin.ofctl('dump-meters'), await twin.ofctl('dump-groups'), await twin.ofctl('dump-flows')];
    t.match((await text('PUT', 'dry-run', dump.join(''))).json.devices, [
      { stages: { length: 0 }, config: { added: 0, removed: 0 } },
    ]);
    await weir.patch('/api/devices/s1/config', {
      flow: [{ id: 'model', table_id: 9, cookie: '18446744073709551615' }],
    });
    const { stdout } = await cli('config');
    t.match(stdout, /- '?id="to 4", table=0, in_port=3 actions=output:4/);
    const path = file('saved', stdout);
    t.match(await cli('diff', path), { code: 0, stdout: 'No differences on 1 device' });
    t.match(await cli('del-flows', 's1'), { code: 0, stdout: '7 removed' });
    t.same(await bridge.flows(), []);
    t.match(await cli('apply', path), { code: 0, stdout: '7 added' });
    t.match(await cli('del-flows', 's1', 'table=9'), { stdout: '- flow model in table 9' });
    await same(t);
  });

  await t.test('a change that sends nothing is shown too', async (t) => {
    const renamed = file('renamed.yaml', (await cli('config', 's1')).stdout.replace('"to 4"', 'four'));
    t.match(await cli('diff', renamed), {
      code: 1,
      stdout: /\+ flow four: .*in config only\n.*- flow to 4: .*in config only/,
    });
  });

  await t.test('removal selects as ovs-ofctl does', async (t) => {
    await both(t, 'del-flows', '--strict', 'ip,nw_dst=10.0.0.0/8');
    await both(t, 'del-flows', 'table=0,ip,nw_dst=10.1.0.0/16');
    await both(t, 'del-flows', 'out_port=4');
    await both(t, 'del-flows', '--strict', 'priority=20,ip,nw_dst=10.0.0.0/8');
    t.match(await both(t, 'del-groups', 'group_id=1'), /- group 1.*\n.*- flow .*group:1/);
    await both(t, 'del-meters', 'meter=1');
    t.match(await weir.json('/api/devices/s1/summary'), { installed: 1, failed: 0 });
    t.equal((await weir.delete('/api/devices/s1/flows/')).status, 400, 'all flows go only when that is asked for');

    await bridge.ofctl('add-flow', 'in_port=2,actions=drop');
    t.match(await cli('del-flows', 's1', 'in_port=2'), { code: 0, stdout: '1 foreign flow matches and stays' });
  });

  await t.test('bad notation is refused with its place, and nothing is stored', async (t) => {
    const before = await weir.get('/api/devices/s1/config');
    for (const [body, message] of [
      ['actions=drop\r\nid=x, in_prot=1,actions=drop', /line 2, column 7.*in_port/],
      ['nw_dst=10.0.0.1,actions=drop', /nw_dst.*ip/],
      ['id=a actions=drop\nid=a in_port=1,actions=drop', /line 2: an earlier flow has the id "a"/],
      ['# in_port=1,actions=drop', /holds no flow/],
      ['in_port=eth9,actions=drop', /eth9/],
    ]) {
      t.match(
        await text('PUT', '', body),
        { status: 400, json: { errors: { error: [{ 'error-message': message }] } } },
        body,
      );
    }
    t.match(await weir.put('/api/devices/s1/config', { table: [{ id: 1, flow: ['table=2,actions=drop'] }] }), {
      status: 400,
    });
    const write = (tag) => weir.patch('/api/devices/s1/config', { group: [GROUP] }, { headers: { 'if-match': tag } });
    t.equal((await write(before.headers.etag)).status, 200);
    t.equal((await write(before.headers.etag)).status, 412);
    t.equal((await text('PATCH', 'dry-run', '{"flow": []}')).status, 200, 'JSON may come as text/plain too');
  });
});
