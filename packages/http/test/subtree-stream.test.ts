import t from 'tap';
import { dataChangeStream } from '../src/restconf/streams/data-changes.ts';

/** A stream of the topology's subtree. Each reading finds the next of these sets of switches. */
async function streamOver(readings) {
  const inventory = {
    devices: async () => readings.shift().map((id) => ({ device: { id }, ports: [] })),
    links: async () => [],
    hosts: async () => [],
  };
  const path = "/network-topology:network-topology/topology[topology-id='flow:1']";
  const subject = { path, datastore: 'OPERATIONAL', scope: 'SUBTREE' };
  const { render } = await dataChangeStream({ inventory }, subject, 'json', { unit: 'subtree', skipData: false });
  return async () => {
    const frames = await render({ type: 'device-added', node: 'openflow:1', time: 0 });
    return frames.map(({ data }) => data.match(/(?<="node-id":"openflow:)\d/g).join());
  };
}

const [ONE, TWO, THREE] = [1, 2, 3].map((count) => Array.from({ length: count }, (_, at) => `openflow:${at + 1}`));

t.test('each state is sent once, though the tree changes while a notification is made', async (t) => {
  const next = await streamOver([ONE, TWO, THREE, THREE, THREE]);
  t.same([await next(), await next(), await next()], [['1,2'], ['1,2,3'], []]);
});

t.test('a reader ends with the present state, also if a change is undone at once', async (t) => {
  const next = await streamOver([ONE, TWO, THREE, TWO, TWO]);
  t.equal([...(await next()), ...(await next()), ...(await next())].at(-1), '1,2');
});
