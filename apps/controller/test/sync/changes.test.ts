import { until } from '@weir/testkit';
import t from 'tap';
import { group, hostsOn, meter, modsAt, route, routes, startStage } from './stage.ts';

const stage = await startStage(t, ['--stats-interval', '0']);

t.test('the worst order, against a switch that reorders between barriers, draws no error', async (t) => {
  for (const together of [true, false]) {
    const { sw, api } = await stage.connected(t, { quirks: { reorder: 7 } });
    const flow = routes(5, { group: 1, meter: 1 });
    const writes = [{ flow }, { group: [group(1, [2])] }, { group: [group(2)] }, { meter: [meter(1)] }];
    if (together) await api.merge({ flow, group: [group(1, [2]), group(2)], meter: [meter(1)] });
    else for (const body of writes) await api.merge(body);
    t.match(await api.idle(), { installed: 8, failed: 0 });
    await api.replace({ flow: [route('other', 9)] });
    t.same([hostsOn(sw), sw.groups(), sw.meters(), sw.errors], [[9], [], [], []]);
  }
});

t.test('a group cycle is reported, and holds up only what depends on it', async (t) => {
  const { sw, api } = await stage.connected(t);
  const flow = [route('stuck', 1, { group: 1 }), route('free', 2, { group: 3 })];
  t.equal((await api.merge({ flow, group: [group(1, [2]), group(2, [1]), group(3)] })).outcome, 'failed');
  t.match(await api.status(1, 'group'), { state: 'failed', reason: /cycle/ });
  t.match(await api.status('stuck'), { state: 'failed', reason: /group 1/ });
  t.same([hostsOn(sw), sw.errors], [[2], []]);
  await api.merge({ group: [group(2)] });
  t.same(hostsOn(sw), [1, 2]);
});

t.test('a group that exists is modified or left alone, and a delete carries no buckets', async (t) => {
  const { sw, api } = await stage.connected(t);
  const rpc = { input: { node: `/opendaylight-inventory:nodes/node[id='${sw.id}']` } };
  await api.merge({ group: [group(9)] });
  for (const id of [1, 2]) {
    await stage.weir.post('/rests/operations/sal-group:add-group', { input: { ...rpc.input, ...group(id) } });
  }
  t.equal((await api.merge({ flow: [route('f', 1, { group: 1 })] })).outcome, 'confirmed', 'added by RPC, and usable');
  sw.clearLog();
  await api.merge({ group: [group(1, [], 2), group(2)] });
  await api.remove('groups/2');
  t.same(
    sw.messages('groupMod').map(({ command, groupId, buckets }) => [command, groupId, buckets.length]),
    [
      ['modify', 1, 1],
      ['delete', 2, 0],
    ],
  );
  t.same(hostsOn(sw), [1]);
});

t.test('a group that appeared unseen is modified when the add is refused', async (t) => {
  const { sw, api } = await stage.connected(t);
  await api.merge({ group: [group(1)] });
  sw.apply({ type: 'groupMod', command: 'add', groupId: 2, groupType: 'all', buckets: [] });
  t.equal((await api.merge({ group: [group(2)] })).outcome, 'confirmed');
  t.equal(sw.groups()[1].buckets.length, 1);
});

for (const version of ['1.3', '1.0']) {
  t.test(`on ${version}, a change of only one part leaves exactly the new flow, with no gap`, async (t) => {
    const { sw, api } = await stage.connected(t, { version, tables: 1 });
    let leaves = {};
    await api.merge({ flow: [route('f', 1)] });
    const counts = [];
    sw.quirks.intercept = () => void counts.push(sw.flowCount);
    const changes = [
      [{ 'idle-timeout': 500 }, { idleTimeout: 500 }],
      [{ 'hard-timeout': 600 }, { hardTimeout: 600 }],
      [{ cookie: '18446744073709551615' }, { cookie: 2n ** 64n - 1n }],
      [{ priority: 7 }, { priority: 7 }],
      [{ match: { 'in-port': '3' } }, { match: [{ field: 'inPort', value: 3 }] }],
    ];
    for (const [change, expected] of changes) {
      leaves = { ...leaves, ...change };
      await api.merge({ flow: [route('f', 1, leaves)] });
      t.equal(sw.flowCount, 1);
      t.has(sw.flows()[0], expected);
    }
    t.equal(Math.min(...counts), 1);
    sw.clearLog();
    await api.merge({ flow: [route('f', 1, { ...leaves, 'flow-name': 'renamed' })] });
    t.equal(modsAt(sw), 0, 'a name is no change to the switch');
  });
}

t.test('two ids with one identity clash, and deleting either leaves the other installed', async (t) => {
  const { sw, api } = await stage.connected(t);
  const outPort = () => sw.flows().map((flow) => flow.instructions[0].actions[0].port);
  await api.merge({ flow: [route('first', 1)] });
  await api.merge({ flow: [route('a', 1, { out: 2 }), route('b', 1, { out: 3 })] });
  t.match(await api.status('a'), { state: 'failed', reason: /same table, priority and match as flow 'first'/ });
  await api.remove('flows/0/a');
  t.same(outPort(), [1]);
  await api.remove('flows/0/first');
  t.same([outPort(), (await api.status('b')).state], [[3], 'installed']);
});

t.test('one edit of a large table is one message, with no dump', async (t) => {
  const { sw, api } = await stage.connected(t);
  await api.merge({ flow: routes(2000) });
  sw.clearLog();
  await api.merge({ flow: [route('f700', 700, { out: 2 })] });
  t.same(
    sw.received.map(({ type }) => type),
    ['flowMod', 'barrierRequest'],
  );
});

t.test('a burst of edits behind a slow switch becomes one diff', async (t) => {
  const { sw, api } = await stage.connected(t);
  const barrier = Promise.withResolvers();
  sw.quirks.delay = { barrierRequest: barrier.promise };
  await api.merge({ flow: [route('f', 1)] }, '');
  await until(() => sw.count('flowMod') === 1, 'the first write');
  for (let cookie = 1; cookie <= 10; cookie++)
    await api.merge({ flow: [route('f', 1, { cookie }), route('g', 2)] }, '');
  await api.remove('flows/0/g', '');
  const { outcome, devices } = await api.merge({ flow: [route('f', 1, { cookie: 11 })] }, '?wait=50');
  t.same([outcome, devices[0].entries[0].state], ['pending', 'pending']);
  barrier.resolve();
  await api.idle();
  t.same(
    sw.messages('flowMod').map(({ cookie }) => cookie),
    [0n, 11n],
  );
});

t.test('a large commit that renames, moves and swaps flows rewrites only what changed, removals last', async (t) => {
  const { sw, api } = await stage.connected(t, { quirks: { reorder: 3 } });
  await api.merge({ flow: routes(1000) });
  sw.clearLog();
  const flow = Array.from({ length: 1000 }, (_, i) => route(`f${i + 501}`, 1300 - i, i < 10 ? { group: 1 } : {}));
  t.equal((await api.replace({ flow, group: [group(1)] })).outcome, 'confirmed');
  const commands = sw.accepted.map(({ change }) => change.command);
  t.same(commands, [...Array(301).fill('add'), ...Array(300).fill('deleteStrict')]);
  t.same([sw.flowCount, sw.errors], [1000, []]);
});

t.test('an entry that the version cannot express fails by name, and is not sent', async (t) => {
  const { sw, api } = await stage.connected(t, { version: '1.0', tables: 1 });
  await api.merge({ flow: [route('f', 1), route('metered', 2, { meter: 1 })], group: [group(1)] });
  t.match(await api.status('metered'), { state: 'failed', reason: /1\.0/ });
  t.match(await api.status(1, 'group'), { state: 'failed', reason: /1\.0/ });
  t.same([hostsOn(sw), sw.errors], [[1], []]);
});

t.test('writes wait for a slow role reply, and then go in order', async (t) => {
  const role = Promise.withResolvers();
  const { sw, api } = stage.absent(t, { quirks: { delay: { roleRequest: role.promise } } });
  await sw.connect(stage.weir.openflowPort);
  await until(() => sw.count('roleRequest') > 0, 'the role request');
  await api.merge({ flow: [route('f', 1, { group: 1 })] }, '');
  await api.merge({ group: [group(1)] }, '');
  t.equal(modsAt(sw), 0);
  role.resolve();
  await api.reaches('f', 'installed');
  const writes = sw.received.filter(({ type, role }) => type.endsWith('Mod') || role === 'master');
  t.same(
    writes.map(({ type }) => type),
    ['roleRequest', 'groupMod', 'flowMod'],
  );
});

t.test('whatever generation id the switch starts at, Weir becomes master and programs it', async (t) => {
  for (const generationId of [0n, 2n ** 63n, 2n ** 64n - 1n]) {
    const { sw, api } = await stage.connected(t, { generationId });
    await api.merge({ flow: routes(1) });
    t.same([sw.connections[0].role, sw.flowCount], ['master', 1]);
    t.ok(sw.count('roleRequest') <= 3);
  }
});

t.test("OpenDaylight's reconcile RPCs repair a switch, also when many come at once", async (t) => {
  const { sw, api } = await stage.connected(t);
  await api.merge({ flow: routes(2) });
  const dpid = Number(sw.dpid);
  for (const [name, input] of [
    ['frm-reconciliation:reconcile-node', { nodeId: dpid }],
    ['reconciliation:reconcile', { nodes: [dpid] }],
  ]) {
    sw.tables.clear();
    t.match(await stage.weir.post(`/rests/operations/${name}`, { input }), { status: 200, text: /"result":true/ });
    await until(() => sw.flowCount === 2, 'the repair');
  }
  sw.clearLog();
  const asker = async () => [await api.reconcile(), await api.reconcile(), await api.reconcile()];
  const summaries = (await Promise.all(Array.from({ length: 20 }, asker))).flat();
  t.same([summaries.filter(({ lastError }) => lastError), modsAt(sw)], [[], 0]);
});

t.test('a reconciliation finds the group that was added by hand for a waiting flow', async (t) => {
  const { sw, api } = await stage.connected(t);
  t.equal((await api.merge({ flow: routes(1, { group: 1 }) })).outcome, 'failed');
  sw.apply({ type: 'groupMod', command: 'add', groupId: 1, groupType: 'all', buckets: [] });
  t.match(await api.reconcile(), { installed: 1, failed: 0 });
});
