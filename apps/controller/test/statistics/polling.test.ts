import { CAPABILITY, flowMod, match } from '@weir/openflow';
import { ethernet, until } from '@weir/testkit';
import t from 'tap';
import { route, routes, startStage } from '../sync/stage.ts';

const stage = await startStage(t, ['--stats-interval', '20', '--request-timeout', '1000']);
const kindsAsked = (sw) => [...new Set(sw.messages('multipartRequest').map(({ kind }) => kind))].sort();
const rpc = (name, input) => stage.weir.post(`/rests/operations/${name}`, { input });
const nodeOf = (sw) => `/opendaylight-inventory:nodes/node[id='${sw.id}']`;

t.test('a switch is asked only for what it is capable of', async (t) => {
  for (const [options, kinds] of [
    [{}, ['flow', 'group', 'groupDescription', 'meter', 'meterConfig', 'port', 'queue', 'table']],
    [{ version: '1.0', tables: 1 }, ['flow', 'port', 'queue', 'table']],
    [{ capabilities: CAPABILITY.PORT_STATS, maxMeters: 0 }, ['port']],
  ]) {
    const { sw, rounds } = await stage.connected(t, options);
    sw.clearLog();
    await rounds(2, 'multipart:port');
    t.same(kindsAsked(sw), kinds);
  }
});

t.test('counters follow the traffic while the table stays as it is', async (t) => {
  const { sw, api } = await stage.connected(t);
  await api.merge({ flow: [route('f', 1, { match: { 'in-port': '1' }, out: 2 })] });
  for (const count of ['1', '2']) {
    sw.receive(1, ethernet({ src: '02:00:00:00:00:01', dst: '02:00:00:00:00:02' }));
    const counted = async () => (await api.operationalFlows())[0]['opendaylight-flow-statistics:flow-statistics'];
    t.ok(await until(async () => (await counted())['packet-count'] === count, `packet ${count}`));
  }
});

t.test('alien ids are unique across switches, and stay with their flows as the table changes', async (t) => {
  const devices = [await stage.connected(t), await stage.connected(t)];
  const alien = (command, inPort, fields?) => flowMod(command, { tableId: 2, match: match({ inPort }), ...fields });
  const idsByPort = async ({ api, rounds }) => {
    await rounds(1);
    return Object.fromEntries((await api.operationalFlows()).map((flow) => [flow.match['in-port'], flow.id]));
  };
  for (const { sw } of devices) for (const port of [1, 2, 3]) sw.apply(alien('add', port));
  const [first, second] = await Promise.all(devices.map(idsByPort));
  const all = [...Object.values(first), ...Object.values(second)];
  t.equal(new Set(all.filter((id) => /^#UF\$TABLE\*2-\d+$/.test(id))).size, 6);

  devices[0].sw.apply(alien('deleteStrict', 1));
  devices[0].sw.apply(alien('add', 2, { idleTimeout: 100 }));
  devices[0].sw.apply(alien('add', 4));
  const later = await idsByPort(devices[0]);
  t.same([later[1], later[2], later[3], all.includes(later[4])], [undefined, first[2], first[3], false]);
});

t.test('a flow takes a config id when config adopts it, and the id it was given by RPC', async (t) => {
  const { sw, api } = await stage.connected(t);
  const { id, ...flow } = route('adopted', 1);
  await rpc('sal-flow:add-flow', { node: nodeOf(sw), ...flow });
  const ref = `${nodeOf(sw)}/flow-node-inventory:table[id='0']/flow[id='named']`;
  await rpc('sal-flow:add-flow', { node: nodeOf(sw), 'flow-ref': ref, ...flow, priority: 5 });
  await until(async () => /^#UF.*,named$/.test(String(await api.operationalIds())), 'both flows');
  await api.merge({ flow: [{ id, ...flow }] });
  await api.shows(['adopted', 'named']);
  t.equal(sw.count('flowMod'), 2);
});

t.test('rounds never overlap, and the pause stretches for a slow switch', async (t) => {
  const { sw } = await stage.connected(t);
  const asked = [];
  sw.quirks.delay = { 'multipart:flow': 200 };
  sw.quirks.intercept = ({ kind }) => void (kind === 'flow' && asked.push(performance.now()));
  await until(() => asked.length >= 5, 'five rounds');
  const gaps = asked.slice(1).map((time, index) => time - asked[index]);
  t.ok(Math.min(...gaps) >= 200, 'each round begins after the last has ended');
  t.ok(gaps[3] >= 350, 'the pause has grown towards the length of a round');
});

for (const fault of ['refuse', 'ignore']) {
  t.test(`a kind that meets '${fault}' is a gap, is asked ever less often, and holds up no other`, async (t) => {
    const { sw, api, rounds } = await stage.connected(t, { quirks: { [fault]: ['multipart:queue'] } });
    await api.merge({ flow: routes(1) });
    const gaps = await until(async () => (await api.send('GET', '')).gaps.join(), 'the gap');
    t.match(gaps, /queue statistics/);
    await api.shows(['f1']);
    sw.clearLog();
    await rounds(20);
    t.ok(sw.count('multipart:queue') < sw.count('multipart:flow') / 3);
    sw.quirks[fault] = undefined;
    await rounds(10, 'multipart:queue');
  });
}

t.test('the work mode stops and starts polling, and config still gets through', async (t) => {
  const { sw, api } = await stage.connected(t);
  const setMode = (mode) => rpc('statistics-manager-control:change-statistics-work-mode', { mode });
  await api.merge({ flow: routes(1) });
  await api.shows(['f1']);
  await setMode('FULLY_DISABLED');
  // The new mode reaches the worker before this write does.
  await api.merge({ flow: routes(2) });
  sw.clearLog();
  for (let count = 3; count <= 9; count++) await api.merge({ flow: routes(count).slice(-1) });
  t.same([kindsAsked(sw), sw.flowCount], [[], 9]);
  await setMode('COLLECT_ALL');
  await api.shows(routes(9).map(({ id }) => id));
});

t.test('with polling off, nothing is read until somebody asks', async (t) => {
  const quiet = await startStage(t, ['--stats-interval', '0']);
  const { sw, api } = await quiet.connected(t);
  await api.idle();
  t.equal(sw.count('multipart:flow'), 0);
  await api.merge({ flow: routes(1) });
  sw.apply(flowMod('add', { priority: 1 }));
  const ask = async (store) => {
    const input = { node: nodeOf(sw), 'store-stats': store };
    const { text } = await quiet.weir.post('/rests/operations/opendaylight-direct-statistics:get-flow-statistics', {
      input,
    });
    return [...text.matchAll(/"flow-id":"(.*?)"/g)].map((found) => found[1]).sort();
  };
  const ids = await ask(false);
  t.same([ids.length, ids[1], await api.operationalIds()], [2, 'f1', []]);
  t.same([await ask(true), await api.operationalIds()], [ids, ids]);
});
