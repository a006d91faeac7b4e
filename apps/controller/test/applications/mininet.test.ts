import { isDeepStrictEqual } from 'node:util';
import { needs, startMininet, until } from '@weir/testkit';
import t from 'tap';

async function network(t, topo, version, ipv6 = false) {
  const net = await startMininet({
    topo,
    version,
    ipv6,
    weir: { args: ['--app', 'l2switch', '--app', 'host-tracker'] },
  });
  t.teardown(() => net.stop());
  await net.weir.waitForDevices(net.switches.length);
  return net;
}

const linkCount = (net, count) =>
  until(async () => (await net.weir.json('/api/topology')).links.length === count, `${count} one-way links`);

const TREES = '/restconf/operational';

/** What OpenDaylight's trees say of hosts and ports, in the form that `expectHosts` compares. */
async function readTrees({ weir }) {
  const [{ node: nodes, link: links = [] }] = (
    await weir.json(`${TREES}/network-topology:network-topology/topology/flow:1`)
  ).topology;
  const ports = (await weir.json(`${TREES}/opendaylight-inventory:nodes`)).nodes.node.flatMap(
    (node) => node['node-connector'],
  );
  const line = (port, addresses = []) => addresses.map(({ mac, ip }) => `${mac} ${ip} ${port}`);
  const count = (status) => ports.filter((port) => port['stp-status-aware-node-connector:status'] === status).length;
  return {
    hosts: nodes
      .flatMap((node) =>
        line(node['host-tracker-service:attachment-points']?.[0]['tp-id'], node['host-tracker-service:addresses']),
      )
      .sort(),
    addresses: ports.flatMap((port) => line(port.id, port['address-tracker:addresses'])).sort(),
    counts: { links: links.length, forwarding: count('forwarding'), discarding: count('discarding') },
  };
}

/** Every host is listed once, at the port that Mininet plugged it into. */
async function expectHosts(t, net, counts) {
  const hosts = net.hosts
    .map(({ name, mac, ip }) => {
      const end = net.links.find((ends) => ends.some(({ node }) => node === name)).find(({ node }) => node !== name);
      return `${mac} ${ip} ${net.switches.find((sw) => sw.name === end.node).id}:${end.port}`;
    })
    .sort();
  const expected = { hosts, addresses: hosts, counts };
  await until(async () => isDeepStrictEqual(await readTrees(net), expected), 'the hosts').catch(() => {});
  t.strictSame(await readTrees(net), expected);
  t.equal((await net.weir.json('/api/hosts')).length, hosts.length);
}

/**
 * A change of the spanning tree can cost a frame that is on its way at that moment, and each host has one ping under way.
 * It must cost no more than that, and no pair may stay cut off.
 */
async function expectReachThroughChange(t, net, when) {
  const senders = (await net.pingAll()).lost.map((pair) => pair.split(' -> ')[0]);
  t.same(senders, [...new Set(senders)], `${when}, no host loses more than one ping`);
  t.same(await net.pingAll(), { sent: 72, received: 72, lost: [] }, 'and then none');
}

for (const [topo, version, links] of [
  ['tree,2', '1.0', 12],
  ['linear,3', '1.3', 10],
]) {
  t.test(`${topo}, with IPv6 on: hosts are listed after pingall`, { skip: needs('mininet') }, async (t) => {
    const net = await network(t, topo, version, true);
    await linkCount(net, 4);
    t.same((await readTrees(net)).hosts, [], 'and none before');
    t.same((await net.pingAll()).lost, []);
    await expectHosts(t, net, { links, forwarding: 4, discarding: 0 });
  });
}

for (const version of ['1.3', '1.0']) {
  t.test(`${version}: every host of a tree reaches every other`, { skip: needs('mininet') }, async (t) => {
    const net = await network(t, 'tree,depth=2,fanout=3', version);
    t.same(await net.pingAll(), { sent: 72, received: 72, lost: [] });
    await linkCount(net, 6);
  });

  t.test(
    `${version}: so does every host of a torus, also after a link in use is cut`,
    { skip: needs('mininet') },
    async (t) => {
      const net = await network(t, 'torus,3,3', version);
      await expectReachThroughChange(t, net, 'while the links are found');
      await linkCount(net, 36);
      await expectHosts(t, net, { links: 54, forwarding: 16, discarding: 20 });

      // A port that learned flows send to, and that leads to another switch, is in use.
      const { links } = await net.weir.json('/api/topology');
      const [{ source, destination }] = await until(async () => {
        await net.pingAll();
        const { entries } = await net.weir.json(`/api/devices/${links[0].source.node}/flows?limit=1000`);
        const inUse = links.filter(
          (each) =>
            each.source.node === links[0].source.node &&
            entries.some(({ actions }) => actions === `output:${each.source.port}`),
        );
        return inUse.length > 0 && inUse;
      }, 'a link in use');
      const nameOf = ({ node }) => net.switches.find(({ dpid }) => node === `openflow:${dpid}`).name;
      await net.setLink(nameOf(source), nameOf(destination), false);
      await linkCount(net, 34);
      await expectReachThroughChange(t, net, 'after the cut');
    },
  );
}
