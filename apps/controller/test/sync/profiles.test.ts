import { flowMod } from '@weir/openflow';
import { ethernet, until } from '@weir/testkit';
import t from 'tap';
import { group, modsAt, route, routes, startStage } from './stage.ts';

const stage = await startStage(t, ['--stats-interval', '50', '--sync-mode', 'exclusive', '--sync-bundles']);
const { weir } = stage;
const gapsOf = async (api) => (await api.send('GET', '')).gaps.join('\n');
const prefix = (id, text) => route(id, 0, { match: { ...route('', 0).match, 'ipv4-destination': text } });

/** Reconnects, and returns how many messages that has cost. */
async function costOfReconnect({ sw, api, leave, connect, rounds }) {
  await leave();
  sw.clearLog();
  await connect();
  await api.idle();
  await rounds(2);
  return modsAt(sw);
}

t.test('the reference switch', async (t) => {
  await t.test('lists flows its own way, and each shows once in its configured table', async (t) => {
    const device = await stage.connected(t, { profile: 'reference' });
    const { sw, api, rounds } = device;
    const ethernetMatch = (type, more) => ({ 'ethernet-match': { 'ethernet-type': { type }, ...more } });
    const addresses = {
      'ethernet-source': { address: '02:00:00:00:00:01' },
      'ethernet-destination': { address: '02:00:00:00:00:02' },
    };
    const vlan = { 'vlan-match': { 'vlan-id': { 'vlan-id-present': true, 'vlan-id': 5 }, 'vlan-pcp': 0 } };
    const flow = [
      route('ipv4', 1),
      route('ipv6', 0, { priority: 1022, out: 2, match: ethernetMatch(0x86dd) }),
      route('layer2', 0, { priority: 1040, match: { 'in-port': '1', ...ethernetMatch(0x88b5, addresses), ...vlan } }),
      route('layer2-ipv6', 0, {
        priority: 1041,
        match: { 'in-port': '1', ...ethernetMatch(0x86dd, addresses), ...vlan },
      }),
    ];
    await api.merge({ flow });
    sw.receive(1, ethernet({ src: '02:00:00:00:00:01', dst: '02:00:00:00:00:02', vlan: 5 }));
    await rounds(4);
    await api.shows(flow.map(({ id }) => id));
    const listed = await weir.get(`${api.node}/table=0/flow=layer2?content=nonconfig`);
    t.match([listed.status, listed.text], [200, /"packet-count":"?1\b/]);
    t.same([await costOfReconnect(device), sw.flowCount, (await api.summary()).installed], [0, 4, 4]);
    await device.leave();
    await api.replace({ flow: flow.slice(0, 1) });
    await api.send('PUT', '/policy', { mode: 'keep' });
    await device.connect();
    await until(() => sw.flowCount === 1, 'the deletions that it missed');
  });

  await t.test('reports no link that comes up, until a packet from it has the ports read', async (t) => {
    const { sw, api } = await stage.connected(t, { profile: 'reference' });
    const isUp = async () => (await api.send('GET', '/ports')).find(({ number }) => number === 2).up;
    sw.setLinkUp(2, false);
    await until(async () => !(await isUp()), 'the link to go down');
    sw.setLinkUp(2, true);
    await until(() => sw.packetIn(2, ethernet()) ?? isUp(), 'the link to come up', { timeout: 25_000 });
    t.match(await gapsOf(api), /does not report every link/);
  });

  await t.test('lists 43 flows without end, and is dropped with an alarm', async (t) => {
    const hasty = await startStage(t, ['--request-timeout', '500', '--max-multipart-bytes', '100000']);
    const { sw, connect } = hasty.absent(t, { profile: 'reference' });
    for (let priority = 0; priority < 43; priority++) sw.apply(flowMod('add', { priority }));
    await connect();
    await until(() => sw.connections[0].connects > 1, 'the drop');
    t.match(JSON.stringify(await hasty.weir.json('/api/alarms')), /endless-reply.*never ends/);
  });
});

t.test('BOFUSS', async (t) => {
  await t.test('lets two prefixes evict each other, which is never confirmed and comes to rest', async (t) => {
    const { sw, api } = await stage.connected(t, { profile: 'bofuss' });
    const { outcome, devices } = await api.merge({ flow: [prefix('a', '10.0.0.0/8'), prefix('b', '192.168.0.0/16')] });
    t.match([outcome, devices[0].entries], ['failed', [{ reason: /keeps disappearing/ }, { state: 'installed' }]]);
    t.ok(modsAt(sw) <= 16, `${modsAt(sw)} adds`);
  });

  // Entries of 64 bytes make the wrapped length end exactly between two of them.
  for (const [name, flow] of [
    ['within an entry', routes(1500)],
    [
      'between two entries',
      routes(1500).map(({ id }, n) => ({ id, table_id: 0, match: { 'in-port': String(n + 1) } })),
    ],
  ]) {
    await t.test(`sends a dump whose length wraps ${name}, and no flow is written twice`, async (t) => {
      const device = await stage.connected(t, { profile: 'bofuss' });
      await device.api.merge({ flow });
      t.same([await costOfReconnect(device), (await device.api.operationalIds()).length], [0, 1500]);
      t.match(await gapsOf(device.api), /more than 65,535 bytes as one message/);
    });
  }
});

t.test('Lagopus keeps the cookie and timeouts under an add, so the flow is deleted first', async (t) => {
  const { sw, api } = await stage.connected(t, { profile: 'lagopus' });
  await api.merge({ flow: [route('f', 1, { cookie: 1 })] });
  t.equal((await api.merge({ flow: [route('f', 1, { cookie: 2, 'hard-timeout': 1 })] })).outcome, 'confirmed');
  t.match(sw.flows(), [{ cookie: 2n, hardTimeout: 1 }]);
  t.same(
    sw.accepted.map(({ change }) => change.command),
    ['add', 'add', 'deleteStrict', 'add'],
  );
  await until(() => sw.flows()[0].durationSec >= 3, 'the timeout to be long past');
  await api.reaches('f', 'installed');
  t.equal(sw.flowCount, 1, 'a flow that is still listed has not expired');
});

t.test('Trema ignores roles and bundles without holding anything up, and omits empty buckets', async (t) => {
  const patient = await startStage(t, ['--request-timeout', '600000', '--sync-bundles', '--stats-interval', '50']);
  const device = await patient.connected(t, { profile: 'trema' });
  const withEmpty = group(1);
  withEmpty.buckets.bucket.push({ 'bucket-id': 9 });
  t.equal((await device.api.merge({ flow: routes(1), group: [withEmpty] })).outcome, 'confirmed');
  t.match(await gapsOf(device.api), /ignores the roleRequest.*no ONF bundles/s);
  t.equal(await costOfReconnect(device), 0);
});

t.test('the Zodiac FX lists only 20 flows, and the others are said to be confirmed but not listed', async (t) => {
  const { sw, api, rounds, leave, connect } = await stage.connected(t, { profile: 'zodiac-fx' });
  await api.merge({ flow: routes(30) });
  await rounds(4);
  const { entries } = await api.send('GET', '/status?state=installed');
  t.same(
    [entries.length, entries.filter(({ reason }) => /leaves it out of its listing/.test(reason)).length, modsAt(sw)],
    [30, 10, 30],
  );
  t.match(await gapsOf(api), /lists only its first 20 flows/);
  await leave();
  await api.replace({ flow: routes(5) });
  await connect();
  await until(() => sw.flowCount === 5, 'hidden flows to be deleted too');
});

t.test('POX refuses a newer HELLO, and is offered plain 1.0 next time, unlike its neighbours', async (t) => {
  const { sw, api } = await stage.connected(t, { profile: 'pox' });
  t.same(
    [
      (await api.send('GET', '')).version,
      sw
        .messages('hello')
        .map(({ version }) => version)
        .at(-1),
    ],
    ['1.0', 1],
  );
  const neighbour = await stage.connected(t);
  t.equal((await neighbour.api.send('GET', '')).version, '1.3');
});
