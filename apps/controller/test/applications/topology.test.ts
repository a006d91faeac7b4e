import { ETH_TYPE, flowMod, Packet } from '@weir/openflow';
import { link, SimulatedSwitch, startWeir, until } from '@weir/testkit';
import t from 'tap';

const TOPOLOGY = '/rests/data/network-topology:network-topology/topology=flow%3A1?content=nonconfig';

async function start(t, count, args = []) {
  const weir = await startWeir({ args: ['--app', 'table-miss', '--lldp-interval', '200', ...args] });
  const switches = Array.from(
    { length: count },
    (_, index) => new SimulatedSwitch({ dpid: index + 1, version: index % 2 ? '1.0' : '1.3' }),
  );
  t.teardown(() => Promise.all([weir.stop(), ...switches.map((sw) => sw.stop())]));
  await Promise.all(switches.map((sw) => sw.connect(weir.openflowPort)));
  await weir.waitForDevices(count);
  const links = async () => (await weir.json(TOPOLOGY))['network-topology:topology'][0].link ?? [];
  const waitForLinks = (wanted) => until(async () => (await links()).length === wanted, `${wanted} links`);
  return { weir, switches, links, waitForLinks };
}

const probes = (sw) => sw.messages('packetOut').filter(({ data }) => new Packet(data).ethType === ETH_TYPE.LLDP);

t.test('links are found across workers and versions, and go with their port or node', async (t) => {
  const { switches, links, waitForLinks } = await start(t, 12, ['--lldp-link-lifetime', '3600000']);
  for (let index = 1; index < 12; index++) link(switches[index - 1], 2, switches[index], 1);
  await waitForLinks(22);
  t.same(
    (await links()).find((each) => each['link-id'] === 'openflow:1:2'),
    {
      'link-id': 'openflow:1:2',
      source: { 'source-node': 'openflow:1', 'source-tp': 'openflow:1:2' },
      destination: { 'dest-node': 'openflow:2', 'dest-tp': 'openflow:2:1' },
    },
  );
  // Only one end notices.
  switches[0].port(2).cable = undefined;
  switches[0].setLinkUp(2, false);
  await waitForLinks(20);
  await switches[5].stop();
  await waitForLinks(16);
});

t.test('a link that carries no more probes lapses', async (t) => {
  const {
    switches: [one, two],
    waitForLinks,
  } = await start(t, 2, ['--lldp-link-lifetime', '1500']);
  link(one, 1, two, 1);
  await waitForLinks(2);
  one.port(1).cable = undefined;
  await waitForLinks(1);
  t.pass('the direction that still works stays');
});

t.test('a forged, altered or reflected probe makes no link', async (t) => {
  const [ours, theirs] = await Promise.all([start(t, 2), start(t, 1)]);
  const probeOf = async (sw) =>
    Buffer.from((await until(() => probes(sw).find(({ actions }) => actions[0].port === 1), 'a probe')).data);
  const [one, two] = ours.switches;
  const genuine = await probeOf(one);
  const altered = Buffer.from(genuine);
  altered.write('openflow:1:2', genuine.indexOf('openflow:1:1'));

  two.packetIn(2, await probeOf(theirs.switches[0]));
  two.packetIn(3, altered);
  two.packetIn(4, genuine.subarray(0, -10));
  two.packetIn(1, await probeOf(two));
  await until(
    async () =>
      (await ours.weir.metrics()).sum('weir_messages_total', {
        checkpoint: 'FROM_SWITCH_PUBLISHED_SUCCESS',
        type: 'PacketIn',
      }) === 4,
    'the probes to be handled',
  );
  t.same(await ours.links(), []);
  two.packetIn(1, genuine);
  await ours.waitForLinks(1);
});

t.test('the lldp-speaker RPCs stop and start the probes', async (t) => {
  const {
    weir,
    switches: [one, two],
    waitForLinks,
  } = await start(t, 2, ['--lldp-link-lifetime', '1000']);
  const speaker = (status) =>
    weir.post('/rests/operations/lldp-speaker:change-operational-status', { input: { 'operational-status': status } });
  link(one, 1, two, 1);
  await waitForLinks(2);
  t.equal((await speaker('STANDBY')).status, 204);
  await waitForLinks(0);
  await speaker('RUN');
  await waitForLinks(2);
});

t.test("table-miss keeps OpenDaylight's flow on the switch, also in exclusive mode", async (t) => {
  const {
    weir,
    switches: [sw],
  } = await start(t, 1, ['--sync-mode', 'exclusive']);
  const expected = [
    {
      tableId: 0,
      priority: 0,
      cookie: 10n,
      flags: 1,
      instructions: [{ actions: [{ port: 0xfffffffd, maxLength: 0xffff }] }],
    },
  ];
  await until(() => sw.flowCount === 1, 'the flow');
  sw.apply(flowMod('add', { priority: 5 }));
  await weir.post(`/api/devices/${sw.id}/reconcile`);
  t.has(sw.flows(), expected);
  t.equal(sw.flowCount, 1);
  t.equal(sw.messages('flowMod').filter(({ priority }) => priority === 0).length, 1, 'it was never removed');
  sw.apply(flowMod('delete', {}));
  await until(() => sw.flowCount === 1, 'the flow to be back');
});

t.test('the table-miss flow returns when a configured flow in its place is deleted', async (t) => {
  const { weir, switches } = await start(t, 2);
  for (const sw of switches) {
    const cookies = () => sw.flows().map(({ cookie }) => cookie);
    const path = `/api/devices/${sw.id}`;
    await until(() => sw.flowCount === 1, 'the table-miss flow');
    await weir.patch(`${path}/config?wait`, { flow: [{ id: 'drop', table_id: 0, priority: 0, cookie: 5 }] });
    t.same(cookies(), [5n]);
    await weir.delete(`${path}/flows/0/drop?wait`);
    await until(() => sw.flowCount === 1, 'the table-miss flow to return');
    sw.clearLog();
    await weir.post(`${path}/reconcile`);
    t.same([cookies(), sw.count('flowMod')], [[10n], 0]);
  }
});
