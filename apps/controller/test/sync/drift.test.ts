import { applyActions, flowMod, match, output } from '@weir/openflow';
import { until } from '@weir/testkit';
import t from 'tap';
import { group, hostsOn, meter, modsAt, route, routes, startStage } from './stage.ts';

const stage = await startStage(t, ['--stats-interval', '30']);

t.test(
  'an entry deleted while its switch is away is gone after the reconnect, and the deletion is then forgotten',
  async (t) => {
    const { sw, api, leave, connect } = await stage.connected(t);
    await api.merge({ flow: routes(3), group: [group(1)], meter: [meter(1)] });
    const [first] = sw.flows();
    await leave();
    t.equal((await api.replace({ flow: [route('f2', 4), route('f3', 3)] })).outcome, 'not-connected');
    sw.clearLog();
    await connect();
    await api.idle();
    t.same([hostsOn(sw), sw.groups(), sw.meters(), modsAt(sw)], [[3, 4], [], [], 5]);
    await leave();
    sw.apply(flowMod('add', first));
    await connect();
    await api.idle();
    t.same(hostsOn(sw), [1, 3, 4], 'a foreign flow in the same place stays');
  },
);

t.test('config that changes during a slow poll is pushed at once, and the old dump does not undo it', async (t) => {
  const { sw, api, rounds } = await stage.connected(t);
  await api.merge({ flow: routes(3) });
  const dump = Promise.withResolvers();
  sw.quirks.delay = { 'multipart:flow': dump.promise };
  sw.clearLog();
  await until(() => sw.count('multipart:flow') === 1, 'a dump to begin');
  await api.replace({ flow: [route('f2', 2, { out: 2 }), route('f3', 3), route('f4', 4)] }, '');
  await api.idle();
  t.same([hostsOn(sw), sw.count('multipart:flow')], [[2, 3, 4], 1]);
  dump.resolve();
  await rounds(2);
  t.same([hostsOn(sw), modsAt(sw), await api.operationalIds()], [[2, 3, 4], 3, ['f2', 'f3', 'f4']]);
});

t.test('config that changes during the first dump is what reaches the switch', async (t) => {
  const dump = Promise.withResolvers();
  const { sw, api, connect } = stage.absent(t, { quirks: { delay: { 'multipart:flow': dump.promise } } });
  await api.merge({ flow: routes(2) });
  await connect();
  await until(() => sw.count('multipart:flow') === 1, 'the dump to begin');
  await api.replace({ flow: [route('f2', 2), route('f3', 3)] }, '?wait=50');
  dump.resolve();
  await api.idle();
  t.same([hostsOn(sw), modsAt(sw)], [[2, 3], 2]);
});

t.test('groups and meters deleted by hand come back, with the flows that they took along', async (t) => {
  const { sw, api } = await stage.connected(t);
  await api.merge({
    flow: [route('g', 1, { group: 1 }), route('m', 2, { meter: 1 })],
    group: [group(1)],
    meter: [meter(1)],
  });
  sw.apply({ type: 'groupMod', command: 'delete', groupId: 1, groupType: 'all', buckets: [] });
  sw.apply({ type: 'meterMod', command: 'delete', meterId: 1, flags: 0, bands: [] });
  await until(() => sw.flowCount === 2, 'the repair');
  t.match(await api.idle(), { installed: 4 });
});

for (const flags of ['', 'SEND_FLOW_REM']) {
  t.test(`an expired flow says so and is not added again, with flags '${flags}'`, async (t) => {
    const { sw, api, rounds } = await stage.connected(t, { timeouts: true });
    await api.merge({
      flow: [route('idle', 1, { 'idle-timeout': 1, flags }), route('hard', 2, { 'hard-timeout': 1, flags })],
    });
    await until(async () => (await api.summary()).expired === 2, 'both to expire');
    await rounds(3);
    t.same([sw.flowCount, modsAt(sw)], [0, 2]);
    await api.merge({ flow: [route('idle', 1, { 'idle-timeout': 600, flags })] });
    t.same(hostsOn(sw), [1], 'writing it again installs it');
    await api.reconcile();
    t.equal(modsAt(sw), 4, 'and so does a reconciliation on request');
  });
}

const extraInstruction = (flow) => ({ ...flow, instructions: [...flow.instructions, { type: 'clearActions' }] });
const extraField = (flow) => ({ ...flow, match: [...flow.match, { field: 'metadata', value: 0n }] });

for (const [what, respell] of Object.entries({ instructions: extraInstruction, match: extraField })) {
  for (const mode of ['keep', 'exclusive']) {
    t.test(`${what} in a spelling nobody knows cause no loop and no gap in ${mode} mode`, async (t) => {
      const { sw, api, rounds, leave, connect } = await stage.connected(t, { quirks: { respell } });
      await api.send('PUT', '/policy', { mode });
      await api.merge({ flow: routes(3) });
      await rounds(4);
      await api.shows(['f1', 'f2', 'f3']);
      await leave();
      await connect();
      await rounds(4);
      await api.shows(['f1', 'f2', 'f3']);
      t.match(await api.idle(), { installed: 3 });
      const sent = sw.messages('flowMod').map(({ command }) => command);
      t.same(new Set(sent), new Set(['add']));
      await rounds(4);
      t.equal(modsAt(sw), sent.length);
      await leave();
      await api.remove('flows/0/f1');
      await connect();
      await until(() => String(hostsOn(sw)) === '2,3', 'the deletion');
    });
  }
}

t.test('exclusive mode removes what config never held, except exempt cookies', async (t) => {
  const { sw, api, rounds } = await stage.connected(t);
  const foreign = (inPort, cookie) =>
    flowMod('add', { match: match({ inPort }), cookie, instructions: [applyActions(output(2))] });
  const cookies = () =>
    sw
      .flows()
      .map(({ cookie }) => Number(cookie))
      .sort((a, b) => a - b);
  for (const cookie of [9, 10, 20, 21]) sw.apply(foreign(cookie, BigInt(cookie)));
  sw.apply({ type: 'groupMod', command: 'add', groupId: 5, groupType: 'all', buckets: [] });
  await api.merge({ flow: routes(1) });
  await rounds(2);
  t.same(cookies(), [0, 9, 10, 20, 21]);
  await api.send('PUT', '/policy', { mode: 'exclusive', exemptCookies: [{ from: '10', to: '20' }] });
  await until(() => sw.groups().length === 0, 'the foreign group to go');
  t.same(cookies(), [0, 10, 20]);
  sw.apply(foreign(1, 99n));
  await until(() => sw.flowCount === 3, 'a later foreign flow to go');
  t.equal((await api.summary()).mode, 'exclusive');
});
