import { needs, startMininet, until } from '@weir/testkit';
import t from 'tap';

async function network(t, topo, version) {
  const net = await startMininet({ topo, version, weir: { args: ['--app', 'l2switch'] } });
  t.teardown(() => net.stop());
  await net.weir.waitForDevices(net.switches.length);
  return net;
}

const linkCount = (net, count) =>
  until(async () => (await net.weir.json('/api/topology')).links.length === count, `${count} one-way links`);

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
      t.same(await net.pingAll(), { sent: 72, received: 72, lost: [] }, 'before the links are known');
      await linkCount(net, 36);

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
      t.same(await net.pingAll(), { sent: 72, received: 72, lost: [] });
    },
  );
}
