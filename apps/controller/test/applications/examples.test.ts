import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHECKOUT, until } from '@weir/testkit';
import t from 'tap';
import { follow, NEEDS_MININET } from './transcript.ts';

const FOLDER = join(CHECKOUT, 'apps/examples/src');

const EXAMPLES = {
  async 'monitor.ts'(t, { net, next, again }) {
    await until(async () => (await net.weir.json('/apps/monitor/ports')).length === 4, 'the first readings');
    const isBusy = ({ name, rxBitsPerSecond }) => name === 's1-eth1' && rxBitsPerSecond > 8000;
    const busy = until(async () => (await net.weir.json('/apps/monitor/ports')).find(isBusy), 'a rate');
    t.match(await next(), { code: 0 });
    t.ok((await busy).rxBitsPerSecond <= 50 * 1100 * 8 * 2, 'the rate is no more than the pings can make');
    const sender = (ports) => JSON.parse(ports.stdout).find(({ name }) => name === 's1-eth1');
    await next();
    const port = await until(async () => {
      const now = sender(await again());
      return now.rxBytes >= 50 * 1042 && now;
    }, 'the counters to show the pings');
    t.match(port, { node: 'openflow:1', port: 1 });
  },

  async 'router.ts'(t, { next }) {
    for (const step of ['address of h1', 'address of h2', 'the gateway answers'])
      t.match(await next(), { code: 0 }, step);
    t.match(await next(), { code: 0, stdout: /from 192.168.2.10: icmp_seq=1 ttl=63/ }, 'the first packet is routed');
    t.match((await next()).stdout, /From 192.168.1.1 .*Time to live exceeded/);
    t.match((await next()).stdout, /From 192.168.1.1 .*Destination Net Unreachable/);
  },

  async 'shortest-path.ts'(t, { net, next, again }) {
    const linkCount = (count) =>
      until(async () => (await net.weir.json('/api/topology')).links.length === count, `${count} one-way links`);
    /** The switches that have a flow for the first host's frames to the second. */
    async function path() {
      const wanted = `dl_src=${net.hosts[0].mac},dl_dst=${net.hosts[1].mac}`;
      const tables = await Promise.all(net.switches.map((bridge) => bridge.flows()));
      return net.switches.filter((_, at) => tables[at].join().includes(wanted)).map(({ name }) => name);
    }
    /** The application hears of a link a moment after HTTP shows it, and then forgets the paths that the pings made. */
    async function pathAfterPings(length) {
      t.same((await next()).lost, []);
      await until(async () => (await path()).length === length || !(await again()), `a path of ${length} switches`);
      return path();
    }
    await linkCount(36);
    t.same(await pathAfterPings(2), ['s1x1', 's1x2']);
    await next();
    await linkCount(34);
    t.same(await pathAfterPings(3), ['s1x1', 's1x2', 's1x3']);
  },

  async 'load-balancer.ts'(t, { net, next }) {
    const servers = [await next(), await next()];
    for (const host of ['h2', 'h3']) await until(() => /:0050 0{8}:0000 0A/.test(net.readNet(host, 'tcp')), 'a server');
    t.equal((await next()).stdout, '200 '.repeat(20));
    const served = () => servers.map(({ stderr }) => stderr.match(/10\.0\.0\.1 .*"GET/g)?.length ?? 0);
    await until(() => served()[0] + served()[1] === 20, "the servers' logs");
    t.ok(Math.min(...served()) > 0, `both have served: ${served()}`);
  },

  async 'firewall.ts'(t, { net, next }) {
    t.match(await next(), { code: 0, stdout: /^$/ });
    t.same((await next()).lost.sort(), ['h1 -> h3', 'h3 -> h1']);
    await net.weir.restart();
    t.same(JSON.parse((await next()).stdout), { 'no-ping': 'icmp,nw_src=10.0.0.1,nw_dst=10.0.0.3' }, 'after a restart');
    for (const match of ['tp_dst=80', 'nw_sorce=1', '', undefined]) {
      t.equal((await net.weir.put('/apps/firewall/rules/bad', { match })).status, 400, `the rule ${match}`);
    }
    await net.weir.waitForDevices(3);
    t.match(await next(), { code: 0, stdout: /^$/ });
    for (const bridge of net.switches) await until(async () => !/drop/.test(await bridge.flows()), 'the rule to go');
    t.same((await next()).lost, []);
  },
};

t.test('every example is tried', async (t) => t.same(readdirSync(FOLDER).sort(), Object.keys(EXAMPLES).sort()));

for (const [file, check] of Object.entries(EXAMPLES)) {
  t.test(`${file} works on Mininet as its comment says`, NEEDS_MININET, async (t) => {
    const session = await follow(t, readFileSync(join(FOLDER, file), 'utf8'), FOLDER);
    await check(t, session);
    session.end();
  });
}
