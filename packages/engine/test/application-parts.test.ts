import * as fc from 'fast-check';
import t from 'tap';
import { settingsOf } from '../src/application/settings.ts';
import { TopologyView } from '../src/application/topology.ts';

t.test('settings take the types of their defaults', async (t) => {
  const settings = {
    maxPorts: 1,
    on: false,
    cookie: 1n,
    name: 'a',
    ports: [1],
    servers: [{ ip: '', port: 1 }],
    any: {},
  };
  const read = (given) => settingsOf({ name: 'mine', settings }, given);
  t.strictSame(read(), settings);
  t.strictSame(
    read({
      'max-ports': ' 0x10',
      on: 'Yes',
      cookie: '18446744073709551615',
      name: '007',
      ports: '2, 3',
      any: { a: '1' },
    }),
    { ...settings, maxPorts: 16, on: true, cookie: 2n ** 64n - 1n, name: '007', ports: [2, 3], any: { a: '1' } },
  );
  for (const [given, message] of [
    [{ maxPort: '1' }, /mine has no setting "maxPort"; it has maxPorts, on/],
    [{ maxPorts: '' }, /mine.maxPorts: expected a number/],
    [{ maxPorts: '1,5' }, /expected a number, got "1,5"/],
    [{ maxPorts: '1', max_ports: '2' }, /set twice/],
    [{ name: null }, /mine.name: expected a single value, got nothing/],
    [{ ports: ['1', 'x'] }, /mine.ports\[1\]: expected a number/],
    [{ servers: [{ ip: 'a' }] }, /mine.servers\[0\] lacks port/],
  ]) {
    t.throws(() => read(given), message);
  }
  const checked = ({ n }) => (n === '1' ? { n: 1 } : JSON.parse('no'));
  t.same(settingsOf({ name: 'mine', settings: checked }, { n: '1' }), { n: 1 });
  t.throws(() => settingsOf({ name: 'mine', settings: checked }, {}), /^app-settings: mine: /);
});

t.test('a path is a cheapest one, and uses no port that is down', async (t) => {
  const NODES = 7;
  const node = fc.nat(NODES - 1);
  const links = fc.array(fc.record({ from: node, to: node, cost: fc.nat(5), up: fc.nat(5) }), {
    maxLength: 25,
    size: 'max',
  });
  const property = fc.property(links, (given) => {
    const switches = new Map(Array.from({ length: NODES }, (_, id) => [`${id}`, { ports: new Map() }]));
    const view = new TopologyView(switches);
    // The reference is the Floyd-Warshall algorithm.
    const least = Array.from({ length: NODES }, (_, a) =>
      Array.from({ length: NODES }, (_, b) => (a === b ? 0 : Infinity)),
    );
    for (const [port, { from, to, cost, up }] of given.entries()) {
      for (const end of [from, to]) switches.get(`${end}`).ports.set(port, { state: up ? 0 : 1, config: 0 });
      view.addLink({ source: { node: `${from}`, port }, destination: { node: `${to}`, port } });
      if (up) least[from][to] = Math.min(least[from][to], cost);
    }
    for (const via of least.keys()) {
      for (const row of least) for (const b of row.keys()) row[b] = Math.min(row[b], row[via] + least[via][b]);
    }
    const costOf = ({ source }) => given[source.port].cost;
    return least.every((row, a) =>
      row.every((cost, b) => {
        const path = view.path(`${a}`, `${b}`, costOf);
        if (path === undefined) return cost === Infinity;
        const isJoined =
          [`${a}`, ...path.map((link) => link.destination.node)].join() ===
          [...path.map((link) => link.source.node), `${b}`].join();
        return isJoined && path.reduce((sum, link) => sum + costOf(link), 0) === cost;
      }),
    );
  });
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 200 }));
});

t.test('a host is found by any of its addresses, however they are spelt', async (t) => {
  const view = new TopologyView(new Map());
  const put = (mac, ...ips) => view.setHost(mac, { mac, addresses: ips.map((ip) => ({ ip })) });
  const [a, b] = ['02:00:00:00:00:0a', '02:00:00:00:00:0b'];
  put(a, '10.0.0.1', '2001:db8::1');
  t.same(
    ['02:00:00:00:00:0A', '10.0.0.1', '2001:DB8:0::0:1', '10.0.0.2'].map((text) => view.host(text)?.mac),
    [a, a, a, undefined],
  );
  put(b, '10.0.0.1');
  put(a, '10.0.0.1');
  t.same([view.host('10.0.0.1').mac, view.host('2001:db8::1')], [b, undefined]);
  view.setHost(b, undefined);
  t.equal(view.host('10.0.0.1').mac, a);
});
