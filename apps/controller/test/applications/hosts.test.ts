import { buildPacket } from '@weir/openflow';
import { arpFrame, ethernet, link, SimulatedSwitch, startWeir, until } from '@weir/testkit';
import t from 'tap';

const TOPOLOGY = '/rests/data/network-topology:network-topology/topology=flow%3A1';
const DRAFT_TOPOLOGY = '/restconf/operational/network-topology:network-topology/topology/flow:1';
const NODES = '/rests/data/opendaylight-inventory:nodes';
const [ADDRESSES, STATUS] = ['address-tracker:addresses', 'stp-status-aware-node-connector:status'];
const XML = { headers: { accept: 'application/xml' } };
const ONE = { mac: '02:00:00:00:00:0a', ip: '192.0.2.1' };
const NAME = `host:${ONE.mac}`;

/** A ring of three switches, whose ports 1 and 4 are free. */
async function ring(t, apps) {
  const weir = await startWeir({ args: apps.flatMap((app) => ['--app', app]) });
  const switches = [1, 2, 3].map((dpid) => new SimulatedSwitch({ dpid, version: dpid === 2 ? '1.0' : '1.3' }));
  t.teardown(() => Promise.all([weir.stop(), ...switches.map((sw) => sw.stop())]));
  for (const [index, sw] of switches.entries()) link(sw, 2, switches[(index + 1) % 3], 3);
  await Promise.all(switches.map((sw) => sw.connect(weir.openflowPort)));
  await until(async () => (await weir.json('/api/topology')).links.length === 6, 'the links');
  const topology = async () => (await weir.json(TOPOLOGY))['network-topology:topology'][0];
  const connectors = async () =>
    (await weir.json(NODES))['opendaylight-inventory:nodes'].node.flatMap((node) => node['node-connector']);
  return { weir, switches, topology, connectors };
}

/** Collects the data of a stream's events. */
async function listen(t, url) {
  const stopped = new AbortController();
  t.teardown(() => stopped.abort());
  const response = await fetch(url, { signal: stopped.signal, headers: { accept: 'text/event-stream' } });
  let text = '';
  (async () => {
    for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) text += chunk;
  })().catch(() => {});
  return () => Array.from(text.matchAll(/^data: ?(.*)\n/gm), ([, data]) => data);
}

t.test('with host-tracker', async (t) => {
  const { weir, switches, topology, connectors } = await ring(t, ['l2switch', 'host-tracker']);
  const hosts = (query = '') => weir.json(`/api/hosts${query}`);
  const allEvents = await listen(t, `${weir.url}/api/events?type=host`);
  const events = () => allEvents().filter((data) => data.includes(ONE.mac));
  const created = await weir.post('/rests/operations/sal-remote:create-data-change-event-subscription', {
    input: { path: '/network-topology:network-topology', datastore: 'OPERATIONAL', scope: 'SUBTREE' },
  });
  const name = encodeURIComponent(created.json['sal-remote:output']['stream-name']);
  const access = await weir.get(`/rests/data/ietf-restconf-monitoring:restconf-state/streams/stream=${name}`, XML);
  const changes = await listen(t, /<encoding>xml<\/encoding><location>(.*?)</.exec(access.text)[1]);

  await t.test('a ring has one blocked port, and two that discard in the inventory', async (t) => {
    const ports = (await weir.json('/api/segments')).flatMap((segment) => segment.ports);
    t.same(
      [ports.length, ports.filter(({ blocked }) => blocked)],
      [6, [{ node: 'openflow:3', port: 3, blocked: true }]],
    );
    const byStatus = Object.groupBy(await connectors(), (connector) => connector[STATUS]);
    t.same(
      [byStatus.forwarding.length, byStatus.discarding.map(({ id }) => id)],
      [4, ['openflow:2:2', 'openflow:3:3']],
    );
    t.match(
      (await weir.get(`${NODES}/node=openflow:2/node-connector=openflow:2:2`, XML)).text,
      '<status xmlns="urn:opendaylight:l2switch:loopremover">discarding</status>',
    );
  });

  await t.test("a host with only a link-local address is not in OpenDaylight's trees", async (t) => {
    switches[1].receive(1, buildPacket({ ethSrc: ONE.mac, ipv6Src: 'fe80::a', ipv6Dst: 'ff02::2', icmpType: 133 }));
    const [host] = await until(async () => (await hosts()).length > 0 && hosts(), 'the host');
    t.match(host, { mac: ONE.mac, vlan: null, attachment: { node: 'openflow:2', port: 1 }, firstSeen: /Z$/ });
    t.equal((await topology()).node.length, 3);
  });

  await t.test('one with an address is, in both dialects and in XML', async (t) => {
    switches[1].receive(1, arpFrame(ONE));
    const [host] = await until(async () => (await hosts('?address=192.0.2.1')).length > 0 && hosts(), 'its address');
    const time = Date.parse(host.addresses[0].firstSeen);
    const [{ node, link: links }] = (await weir.json(DRAFT_TOPOLOGY)).topology;
    const { id } = node[3]['host-tracker-service:addresses'][0];
    t.ok(Number.isInteger(id));
    t.strictSame(node.slice(3), [
      {
        'node-id': NAME,
        'termination-point': [{ 'tp-id': NAME }],
        'host-tracker-service:id': ONE.mac,
        'host-tracker-service:addresses': [{ id, ...ONE, 'first-seen': time, 'last-seen': time }],
        'host-tracker-service:attachment-points': [{ 'tp-id': 'openflow:2:1', 'corresponding-tp': NAME, active: true }],
      },
    ]);
    t.strictSame(links.slice(6), [
      {
        'link-id': `${NAME}/openflow:2:1`,
        source: { 'source-node': NAME, 'source-tp': NAME },
        destination: { 'dest-node': 'openflow:2', 'dest-tp': 'openflow:2:1' },
      },
      {
        'link-id': `openflow:2:1/${NAME}`,
        source: { 'source-node': 'openflow:2', 'source-tp': 'openflow:2:1' },
        destination: { 'dest-node': NAME, 'dest-tp': NAME },
      },
    ]);
    t.equal((await weir.get(`${TOPOLOGY}/link=${encodeURIComponent(links[6]['link-id'])}`)).status, 200);
    t.strictSame(
      (await connectors()).filter((connector) => connector[ADDRESSES]).map((each) => [each.id, each[ADDRESSES]]),
      [['openflow:2:1', [{ id: `${id}`, ...ONE, 'first-seen': `${time}`, 'last-seen': `${time}` }]]],
    );
    const entry = `<id>${id}</id><mac>${ONE.mac}</mac><ip>${ONE.ip}</ip><first-seen>${time}</first-seen>`;
    for (const [path, namespace] of [
      [`${DRAFT_TOPOLOGY}/node/${NAME}`, 'host-tracker'],
      [`${NODES}/node=openflow:2/node-connector=openflow:2:1`, 'address-tracker'],
    ]) {
      t.match((await weir.get(path, XML)).text, `<addresses xmlns="urn:opendaylight:${namespace}">${entry}`);
    }
  });

  await t.test('hosts are found by any spelling of an address', async (t) => {
    for (const [query, count] of [
      ['address=0200.0000.000A', 1],
      ['address=FE80:0::000a%25eth0', 1],
      ['address=192.0.2.2', 0],
      ['node=openflow:1', 0],
    ]) {
      t.equal((await hosts(`?${query}`)).length, count, query);
    }
    t.match(await weir.get('/api/hosts?address=h1'), { status: 400, text: /expected a MAC, IPv4 or IPv6 address/ });
  });

  await t.test('a host that returns to a port is seen there, though a flow had carried its frames', async (t) => {
    const [home, away] = [switches[0], switches[1]];
    const [mac, peer] = ['02:00:00:00:00:0b', '02:00:00:00:00:0c'];
    const udp = { ipv4Src: '0.0.0.0', ipv4Dst: '192.0.2.3', udpSrc: 1, udpDst: 1 };
    const isAt = async (sw) => {
      away.receive(1, ethernet({ src: peer }));
      sw.receive(4, buildPacket({ ethSrc: mac, ethDst: peer, ...udp }));
      return (await hosts(`?address=${mac}&node=${sw.id}`)).length > 0;
    };
    await until(async () => (await isAt(home)) && home.flowCount > 1, 'a flow for its frames');
    await until(() => isAt(away), 'its move');
    await t.resolves(until(() => isAt(home), 'its return'));
    home.setLinkUp(4, false);
    await until(async () => (await hosts()).length === 1, 'it to go');
  });

  await t.test('a move and a departure reach both kinds of stream', async (t) => {
    switches[2].receive(4, arpFrame({ ...ONE, peer: '192.0.2.9' }));
    await until(async () => (await hosts('?node=openflow:3')).length > 0, 'the move');
    switches[2].setLinkUp(4, false);
    const ofHost = () => changes().filter((text) => text.includes(NAME));
    await until(() => events().length === 4 && ofHost().length === 11, 'the events');
    t.match(
      events().map((data) => JSON.parse(data)),
      [
        { type: 'host-added', mac: ONE.mac },
        { type: 'host-changed', addresses: [{ ip: ONE.ip }, { ip: 'fe80::a' }] },
        { type: 'host-moved', from: { node: 'openflow:2', port: 1 }, attachment: { node: 'openflow:3', port: 4 } },
        { type: 'host-removed', node: 'openflow:3' },
      ],
    );
    t.equal(
      ofHost()
        .map((text) => /<operation>(.)/.exec(text)[1])
        .join(''),
      'cccuddccddd',
      'the node and its two links are created, updated and deleted',
    );
    t.same(await hosts(), []);
  });
});

t.test('without it, the trees have no hosts and no tree status', async (t) => {
  const { weir, switches, topology, connectors } = await ring(t, ['table-miss']);
  switches[0].receive(1, arpFrame(ONE));
  t.same([(await topology()).node.length, await weir.json('/api/hosts')], [3, []]);
  t.notOk((await connectors()).some((connector) => connector[STATUS]));
  t.notMatch((await weir.get('/api/segments')).text, 'true', 'and without l2switch no port is blocked');
});

t.test('a flood of invented hosts on one port hides no host on another', async (t) => {
  const weir = await startWeir({ workers: 1, args: ['--app', 'host-tracker'] });
  const sw = new SimulatedSwitch({ dpid: 1, log: false });
  t.teardown(() => Promise.all([weir.stop(), sw.stop()]));
  await sw.connect(weir.openflowPort);
  await weir.waitForDevices(1);
  for (let index = 0; index < 20_000; index++) {
    const mac = (0x0600_0000_0000 + index).toString(16).padStart(12, '0').match(/../g).join(':');
    sw.packetIn(1, arpFrame({ mac, ip: `10.0.${index >> 8}.${index & 255}` }));
  }
  sw.packetIn(2, arpFrame(ONE));
  await until(async () => (await weir.json(`/api/hosts?address=${ONE.ip}`)).length > 0, 'the quiet host');
  const invented = (await weir.json('/api/hosts')).length - 1;
  t.ok(invented >= 4000 && invented <= 4096, `${invented} of the invented ones are kept`);
  await until(async () => {
    sw.packetIn(1, arpFrame({ mac: '02:00:00:00:77:01', ip: '192.0.2.77' }));
    return (await weir.json('/api/hosts?address=192.0.2.77')).length > 0;
  }, 'a host on the flooded port, once the flood is over');
});
