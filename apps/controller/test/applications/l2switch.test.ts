import { applyActions, flowMod, match, output, PORT } from '@weir/openflow';
import { ethernet, Host, link, SimulatedSwitch, startWeir, until } from '@weir/testkit';
import t from 'tap';

async function start(t, options, count = 1, args = []) {
  const weir = await startWeir({ args: ['--app', 'l2switch', ...args] });
  const switches = Array.from({ length: count }, (_, index) => new SimulatedSwitch({ ...options, dpid: index + 1 }));
  t.teardown(() => Promise.all([weir.stop(), ...switches.map((sw) => sw.stop())]));
  const connect = async () => {
    await Promise.all(switches.map((sw) => sw.connect(weir.openflowPort)));
    await weir.waitForDevices(count);
    await until(() => switches.every((sw) => sw.version === 1 || sw.flowCount > 0), 'the table-miss flows');
  };
  return { weir, switches, connect };
}

async function exchange(one, other) {
  for (const [from, to] of [
    [one, other],
    [other, one],
    [one, other],
  ]) {
    const before = to.from(from).length;
    from.send(to);
    await until(() => to.from(from).length > before, `a frame from ${from.mac} at ${to.mac}`);
  }
}

const learned = (sw) => sw.flows().filter(({ priority }) => priority === 1);

for (const version of ['1.0', '1.3']) {
  for (const buffers of [0, 256]) {
    t.test(`${version}, ${buffers} buffers: floods, learns, and then stays out of the way`, async (t) => {
      const {
        switches: [sw],
        connect,
      } = await start(t, { version, buffers }, 1, ['--no-lldp']);
      const [a, b] = [new Host(sw, 1), new Host(sw, 2)];
      await connect();
      // Weir asks for whole packets, and a switch that sends those need not buffer them.
      await until(() => sw.config.missSendLength > 128, 'the switch to be set up');
      sw.config = { flags: 0, missSendLength: 128 };
      if (version === '1.3')
        sw.apply(flowMod('add', { priority: 0, instructions: [applyActions(output(PORT.CONTROLLER, 128))] }));
      sw.clearLog();
      await exchange(a, b);
      t.equal(sw.messages('packetOut')[0].actions[0].port, PORT.FLOOD);
      t.equal(learned(sw).length, 2);
      t.equal(sw.count('packetOut'), buffers > 0 ? 1 : 3, 'a buffered packet needs one answer');
      await exchange(a, b);
      t.equal(sw.count('flowMod'), 2);
      t.equal(b.from(a).length, 4, 'nothing came twice');
      t.same(sw.errors, []);
    });
  }

  t.test(`${version}: follows a host that moves, and removes no flow but its own`, async (t) => {
    const {
      switches: [sw],
      connect,
    } = await start(t, { version });
    const [a, b] = [new Host(sw, 1), new Host(sw, 2)];
    await connect();
    sw.apply(flowMod('add', { priority: 9, match: match({ inPort: 4, ethDst: b.mac }) }));
    await exchange(a, b);
    const moved = new Host(sw, 3, b.mac);
    moved.send();
    await until(() => learned(sw).length === 0, 'the flows to and from the old port to go');
    await exchange(a, moved);
    sw.setLinkUp(3, false);
    await until(
      () => !learned(sw).some(({ instructions }) => instructions[0].actions[0].port === 3),
      'flows to a dead port to go',
    );
    t.equal(sw.flows().filter(({ priority }) => priority === 9).length, 1);
  });

  t.test(`${version}: replies follow a host that roams and returns, though no port goes down`, async (t) => {
    const { weir, switches, connect } = await start(t, { version }, 2);
    link(switches[0], 3, switches[1], 3);
    const [home, away] = switches.map((sw) => new Host(sw, 1, '02:00:00:00:00:aa'));
    await connect();
    await until(async () => (await weir.json('/api/topology')).links.length === 2, 'the link');
    let serial = 0;
    for (const peer of switches.map((sw) => new Host(sw, 2))) {
      peer.onFrame = (frame) => peer.send(home.mac, frame.subarray(14));
      for (const place of [home, away, home, away]) {
        const before = place.from(peer).length;
        await until(() => {
          place.send(peer, `request ${serial++}`);
          return place.from(peer).length >= before + 3;
        }, 'replies');
      }
    }
    t.pass('each place got its replies');
  });

  t.test(`${version}: the uplinks to one hub are one segment, and stay open`, async (t) => {
    const { weir, switches, connect } = await start(t, { version }, 5, ['--lldp-interval', '100']);
    // The first switch has a second uplink, which closes a loop.
    const uplinks = [...switches.map((sw) => [sw, 2]), [switches[0], 3]];
    const repeat = (frame, from) => {
      for (const each of uplinks) if (each !== from) each[0].receive(each[1], frame);
    };
    for (const uplink of uplinks) uplink[0].port(uplink[1]).cable = { deliver: (frame) => repeat(frame, uplink) };
    const hosts = switches.map((sw) => new Host(sw, 1));
    await connect();
    await until(async () => (await weir.json('/api/topology')).links.length === 30, 'a link for each pair of ports');
    const [{ link: links }] = (
      await weir.json('/restconf/operational/network-topology:network-topology/topology/flow:1')
    ).topology;
    t.same(
      links.filter(({ source }) => source['source-tp'] === 'openflow:2:2').map((each) => each['link-id']),
      ['openflow:2:2', ...['1:3', '3:2', '4:2', '5:2'].map((port) => `openflow:2:2/openflow:${port}`)],
    );
    const [{ ports }, ...others] = await weir.json('/api/segments');
    t.same([ports.filter(({ blocked }) => blocked), others], [[{ node: 'openflow:1', port: 3, blocked: true }], []]);

    const isDropFlow = ({ instructions }) => instructions.every(({ actions }) => actions.length === 0);
    await until(async () => {
      await exchange(hosts[1], hosts[2]);
      return switches.every((sw) => learned(sw).length > 0);
    }, 'the tree to settle');
    t.same(
      switches.map((sw) => learned(sw).every(isDropFlow)),
      [true, false, false, true, true],
      'bystanders drop the frames by themselves',
    );
    for (const host of hosts) host.received.length = 0;
    for (const host of hosts) host.send();
    await until(() => hosts.every(({ received }) => received.length >= 4), 'the broadcasts');
    t.same(
      hosts.map(({ received }) => received.length),
      [4, 4, 4, 4, 4],
    );
    for (const host of hosts.slice(1)) await exchange(hosts[0], host);
  });

  t.test(`${version}: a ring gives each broadcast once, and heals`, async (t) => {
    const { weir, switches, connect } = await start(t, { version }, 4);
    for (const [index, sw] of switches.entries()) link(sw, 2, switches[(index + 1) % 4], 3);
    const hosts = switches.map((sw) => new Host(sw, 1));
    await connect();
    // A flood lists its ports only on the two switches at the spare cable.
    // Each frame differs, or it could be taken for a copy of the last one, which went round before the loop was found.
    let serial = 0;
    const floodsByList = (sw) => {
      sw.clearLog();
      sw.packetIn(4, ethernet({ src: `02:ff:00:00:00:0${sw.dpid}`, dst: '02:ee:00:00:00:00', payload: `${serial++}` }));
      return until(() => sw.messages('packetOut').find(({ inPort }) => inPort === 4), 'a flood').then(
        ({ actions }) => actions[0].port !== PORT.FLOOD,
      );
    };
    const blockedEnds = (count) =>
      until(
        async () => (await Promise.all(switches.map(floodsByList))).filter(Boolean).length === count,
        `${count} blocked ends`,
      );
    await until(async () => (await weir.json('/api/topology')).links.length === 8, 'all links');
    await blockedEnds(2);

    hosts[0].send();
    await until(() => hosts.slice(1).every((host) => host.from(hosts[0]).length > 0), 'the broadcast');
    for (const host of hosts.slice(1)) await exchange(host, hosts[0]);
    t.same(
      hosts.map((host) => host.from(hosts[0]).length),
      [0, 2, 2, 2],
    );

    switches[0].setLinkUp(2, false);
    await blockedEnds(0);
    await until(() => switches.every((sw) => learned(sw).length === 0), 'flows along the old tree to go');
    await exchange(hosts[0], hosts[1]);
  });
}
