import { isDeepStrictEqual } from 'node:util';
import * as fc from 'fast-check';
import t from 'tap';
import { Hosts } from '../src/operational/hosts.ts';
import { Inventory } from '../src/operational/inventory.ts';
import { MAX_LINKS_PER_PORT } from '../src/operational/links.ts';
import { HOSTS_LEFT_PER_SECOND } from '../src/operational/network.ts';
import { networkCalls } from '../src/operational/network-calls.ts';

const LONG = 600_000;
const port = (portNo, state = 0) => ({ portNo, config: 0, state });
const at = (node, number) => ({ node, port: number });
const seen = (mac, node, number, time, ip) => ({ mac, ...at(node, number), time, ip });
const report = (mac, number, time, ...ips) => {
  const times = { firstSeen: time, lastSeen: time };
  return { mac, attachment: at('a', number), addresses: ips.map((ip) => ({ ip, ...times })), ...times };
};

/** A member's store with devices a and b, of which it owns those named. */
function member(t, owned = 'ab', clustered = false) {
  const events = [];
  const inventory = new Inventory((event) => 'host' in event && events.push(event.type), clustered);
  t.teardown(() => inventory.close());
  const ports = Array.from({ length: 20 }, (_, index) => port(index + 1));
  for (const id of 'ab') inventory.putDevice({ id, epoch: 1, owned: owned.includes(id) }, ports, {});
  const calls = networkCalls(inventory.network);
  const places = () => calls.hosts().map(({ mac, attachment }) => `${mac} ${attachment.node}${attachment.port}`);
  return { inventory, events, places, ...calls };
}

function table(limits) {
  const hosts = new Hosts(
    () => true,
    () => {},
    limits,
  );
  return { hosts, macs: () => hosts.list().map(({ mac }) => mac) };
}

t.test('of the hosts that leave a device, only so many a second are told to the workers', async (t) => {
  let now = 5000;
  t.capture(Date, 'now', () => now);
  const left = [];
  const inventory = new Inventory((event) => event.type === 'host-left' && left.push(event.node), false);
  t.teardown(() => inventory.close());
  for (const id of 'ab') inventory.putDevice({ id, epoch: 1, owned: true }, [port(1)], {});
  const macs = Array.from({ length: HOSTS_LEFT_PER_SECOND + 1 }, (_, index) => `host${index}`);
  const moveAll = (node, time) => {
    inventory.network.observe(macs.map((mac) => seen(mac, node, 1, time)));
    return left.splice(0).join('');
  };
  const full = (node) => node.repeat(HOSTS_LEFT_PER_SECOND);
  t.same([moveAll('a', 1), moveAll('b', 2), moveAll('a', 3), moveAll('b', 4)], ['', full('a'), full('b'), '']);
  now += 1000;
  t.equal(moveAll('a', 5), full('b'));
});

t.test('a host is followed, and goes with its port or switch', async (t) => {
  const { inventory, events, places, observeHosts } = member(t);
  observeHosts([seen('x', 'a', 1, 1), seen('x', 'a', 1, 2), seen('x', 'a', 1, 3, '192.0.2.1'), seen('y', 'a', 2, 3)]);
  observeHosts([seen('x', 'b', 1, 5), seen('x', 'a', 1, 4), seen('z', 'a', 99, 5), seen('z', 'c', 1, 5)]);
  t.same(places().sort(), ['x b1', 'y a2']);
  inventory.putPort({ id: 'b', epoch: 1 }, port(1, 1), 'update');
  observeHosts([seen('x', 'b', 1, 6)]);
  t.same(places(), ['y a2']);
  inventory.removeDevice({ id: 'a', epoch: 1 });
  t.same(events, ['host-added', 'host-changed', 'host-added', 'host-moved', 'host-removed', 'host-removed']);
});

t.test('a host whose flood crossed links before they were found ends up at its own port', async (t) => {
  const { inventory, places, observeHosts } = member(t);
  const uplinks = Array.from({ length: 15 }, (_, index) => index + 2);
  observeHosts([
    seen('x', 'a', 1, 0),
    ...uplinks.map((number) => seen('x', 'b', number, number)),
    seen('y', 'b', 2, 9),
  ]);
  for (const number of uplinks.toReversed()) {
    inventory.putLink({ source: at('b', number), destination: at('a', number) }, LONG);
  }
  t.same(observeHosts([seen('x', 'a', 2, 99), seen('x', 'b', 2, 99)]), [at('a', 2), at('b', 2)]);
  t.same(places(), ['x a1']);
});

t.test('an address belongs to the host that used it last, and the order of reports does not matter', async (t) => {
  const one = fc.tuple(fc.constantFrom('x', 'y', 'z'), fc.nat(3), fc.constantFrom('192.0.2.1', '192.0.2.2', 'fe80::1'));
  const property = fc.property(fc.array(one), (steps) => {
    const reports = steps.map(([mac, number, ip], time) => report(mac, number, time, ip));
    const expected = [...new Set(reports.map(({ mac }) => mac))]
      .sort()
      .map((mac) => [
        mac,
        reports.findLast((each) => each.mac === mac).attachment,
        [...new Map(steps.map(([holder, , ip]) => [ip, holder]))]
          .flatMap(([ip, holder]) => (holder === mac ? [ip] : []))
          .sort(),
      ]);
    return [reports, reports.toReversed()].every((order) => {
      const { hosts } = table();
      for (const each of order) hosts.merge(each);
      const found = hosts.list().map((host) => [host.mac, host.attachment, host.addresses.map(({ ip }) => ip).sort()]);
      return isDeepStrictEqual(found.sort(), expected);
    });
  });
  await t.resolves(fc.assert(property, { seed: 1 }));
});

t.test('invented hosts and addresses push out only their like', async (t) => {
  const { hosts, macs } = table({ hosts: 7, hostsPerPort: 4, addressesPerHost: 3 });
  hosts.merge(report('quiet', 1, 0, 'fe80::1', '2001:db8::1', '192.0.2.1'));
  for (let time = 1; time < 100; time++) hosts.merge(report(`m${time}`, 2, time));
  t.same(macs(), ['quiet', 'm96', 'm97', 'm98', 'm99']);
  for (let time = 100; time < 200; time++) hosts.merge(report(`m${time}`, 3 + (time % 2), time));
  hosts.merge(report('late', 5, 200));
  t.match([macs().length, macs()[0], macs().at(-1)], [7, 'quiet', 'late']);

  const ips = () => hosts.get('quiet').addresses.map(({ ip }) => ip);
  t.same(ips(), ['192.0.2.1', '2001:db8::1', 'fe80::1']);
  for (let time = 1; time < 10; time++) hosts.merge(report('quiet', 1, time, '192.0.2.1', `198.51.100.${time}`));
  t.same(ips(), ['192.0.2.1', '198.51.100.8', '198.51.100.9']);
});

t.test('a port is heard at only so many others', async (t) => {
  const { inventory } = member(t);
  for (let index = 0; index <= MAX_LINKS_PER_PORT; index++) {
    inventory.network.links.put({ source: at('a', 1), destination: at('c', index) }, LONG);
  }
  t.equal(inventory.links(false).length, MAX_LINKS_PER_PORT);
});

t.test('members that exchange their changes agree, and a new owner speaks for the hosts it takes over', async (t) => {
  const [one, two] = [member(t, 'a', true), member(t, 'b', true)];
  const send = (from, to) => to.putMemberHosts(from.hostChanges(0).changes);
  const exchange = () => {
    send(one, two);
    send(two, one);
    t.strictSame(new Set(one.hosts()), new Set(two.hosts()));
    return one.places().sort();
  };
  one.observeHosts([seen('x', 'a', 1, 1, '192.0.2.1'), seen('y', 'a', 2, 1)]);
  two.inventory.putPort({ id: 'a', epoch: 1 }, port(1, 1), 'update');
  t.same(exchange(), ['x a1', 'y a2'], 'though one has yet to hear that a port is up again');
  two.observeHosts([seen('x', 'b', 1, 2)]);
  one.inventory.putPort({ id: 'a', epoch: 1 }, port(1), 'delete');
  one.inventory.putPort({ id: 'a', epoch: 1 }, port(2), 'delete');
  t.same(exchange(), ['x b1']);

  two.inventory.removeDevice({ id: 'b', epoch: 1 });
  one.inventory.updateDevice({ id: 'b', epoch: 1 }, { owned: true });
  const joiner = member(t, '', true);
  send(one, joiner);
  t.same([two.places(), joiner.places()], [['x b1'], ['x b1']]);
});
