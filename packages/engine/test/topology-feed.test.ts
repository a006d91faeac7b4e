import { setImmediate as nextTurn } from 'node:timers/promises';
import t from 'tap';
import { TopologyFeed } from '../src/application/topology-feed.ts';

const port = (portNo) => ({ portNo, state: 0, config: 0 });
const link = (from, to) => ({ source: { node: from, port: 2 }, destination: { node: to, port: 2 } });
const host = (mac, node, ip) => ({ mac, attachment: { node, port: 1 }, addresses: [{ ip }] });

t.test("a worker's topology follows events, and catches up when it has missed some", async (t) => {
  const state = { links: [link('a', 'b')], hosts: [host('m', 'a', '1'), host('n', 'a', '2')], ids: ['a'] };
  let tell = (_events, _missed) => {};
  const tree = {
    subscribe: (_types, listener) => (tell = listener),
    links: async () => state.links,
    hosts: async () => state.hosts,
    devices: async () => state.ids.map((id) => ({ id, ports: [port(1), port(2)] })),
    device: async () => ({ ports: [port(1), port(2)] }),
  };
  const events = [];
  const { view, loaded } = new TopologyFeed(tree, undefined, ({ type }) => events.push(type));
  tell([{ type: 'link-added', link: link('a', 'b') }], 0);
  await loaded;
  t.same(
    events.splice(0),
    ['link-added', 'host-added', 'host-added'],
    'an event that the first read covers is no news',
  );
  t.equal(view.path('a', 'b'), undefined);

  tell(
    [
      { type: 'device-added', node: 'b' },
      { type: 'port-changed', node: 'b', port: port(3), reason: 'add' },
    ],
    0,
  );
  await nextTurn();
  t.same(view.path('a', 'b'), [link('a', 'b')]);
  t.same(
    view.edgePorts('b').map((edge) => edge.port),
    [1, 3],
  );

  Object.assign(state, { links: [link('b', 'a')], hosts: [host('m', 'b', '3')], ids: ['b'] });
  tell([], 5);
  await nextTurn();
  t.same(events, ['link-removed', 'link-added', 'host-removed', 'host-moved', 'host-changed']);
  t.same([view.switches(), view.host('1'), view.host('3').mac], [['b'], undefined, 'm']);
});
