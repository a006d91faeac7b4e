import { PORT, readMac } from '@weir/openflow';
import t from 'tap';
import { Bridge, REMEMBERED_FRAMES } from '../src/l2switch/bridge.ts';
import { TreeWatch } from '../src/l2switch/tree-watch.ts';

const [A, B, ALL] = ['020000000001', '020000000002', 'ffffffffffff'];
const SETTLED = { unused: undefined, settlesAt: 0 };
const text = (mac) => readMac(Buffer.from(mac, 'hex'), 0);

/** A bridge with four ports. `send` returns where the frame went. */
function bridgeWith(tree = SETTLED, inherited = []) {
  const ports = new Map([1, 2, 3, 4].map((portNo) => [portNo, { portNo, state: 0, config: 0 }]));
  const purged = [];
  const flows = {
    remove: (selection) => purged.push(selection),
    list: async () => inherited,
    addDrop: (packet) => packet.drop(),
  };
  const bridge = new Bridge({ ports }, {}, flows, tree, 0);
  const send = (inPort, source, destination, serial = 0) => {
    const bytes = Buffer.from(`${destination}${source}0800${serial.toString(16).padStart(8, '0')}`, 'hex');
    let outcome = 'unanswered';
    const packet = {
      ...{ bytes, data: bytes, start: 0, end: bytes.length, inPort, ethType: 0x0800 },
      drop: () => (outcome = 'dropped'),
      apply: (actions) => (outcome = actions.map(({ port }) => port)),
      forward: (port) => (outcome = port),
    };
    bridge.receive(packet, 0);
    return outcome;
  };
  return { bridge, send, purged };
}

t.test('a flood that comes back round an undiscovered loop teaches nothing', async (t) => {
  const { send } = bridgeWith();
  t.same(send(1, A, ALL), [PORT.FLOOD]);
  t.equal(send(2, A, ALL), 'dropped');
  t.equal(send(3, B, A), 1);
  t.same(send(1, A, ALL), [PORT.FLOOD], 'its sender may repeat it');
});

t.test('only so many frames are remembered', async (t) => {
  for (const others of [REMEMBERED_FRAMES - 1, REMEMBERED_FRAMES]) {
    const { send } = bridgeWith();
    for (let serial = 0; serial <= others; serial++) send(1, A, ALL, serial);
    t.equal(send(2, A, ALL) === 'dropped', others < REMEMBERED_FRAMES);
  }
});

t.test('a frame still on its way along the old tree is delivered, and teaches nothing', async (t) => {
  const { bridge, send } = bridgeWith();
  const tree = { unused: { blocked: new Set([4]), spare: new Set([4]) }, settlesAt: Number.POSITIVE_INFINITY };
  bridge.treeChanged(tree, 0);
  t.same(send(2, A, B), [1, 3]);
  t.same(send(4, A, B, 1), [1, 2, 3], 'even by a port that is now blocked');
  t.equal(send(2, A, B, 1), 'dropped');
  tree.settlesAt = 0;
  t.same(send(3, B, A), [1, 2], 'A is looked for');
  t.equal(send(1, A, B, 2), 3);
  t.equal(send(4, A, B, 3), 'dropped');
});

t.test('while a tree settles, its own floods cannot come in by a blocked port', async (t) => {
  const { bridge, send } = bridgeWith();
  // Port 3 is the open end of a spare cable, and port 4 is blocked on a segment that the tree uses.
  const tree = { unused: { blocked: new Set([4]), spare: new Set([3]) }, settlesAt: Number.POSITIVE_INFINITY };
  bridge.treeChanged(tree, 0);
  t.equal(send(4, A, ALL), 'dropped');
  t.same(send(1, A, ALL), [2]);
  tree.settlesAt = 0;
  t.same(send(1, A, ALL), [2, 3], 'afterwards, hosts on a hub in the spare cable are served');
});

t.test('flows from before the connection go if their host or port has moved on', async (t) => {
  const C = '020000000003';
  const inherited = [
    { inPort: 1, ethSrc: text(A), ethDst: text(B), outPort: 1 },
    { inPort: 9, ethSrc: '02:00:00:00:00:04', ethDst: text(C), outPort: 1 },
    { inPort: 4, ethSrc: text(C), ethDst: text(A) },
  ];
  const { bridge, send, purged } = bridgeWith(SETTLED, inherited);
  send(2, A, ALL);
  await bridge.inherit(0);
  send(3, B, ALL);
  send(1, C, ALL);
  const moved = (mac) => [{ ethDst: text(mac) }, { ethSrc: text(mac), inPort: 1 }];
  t.same(purged, [{ inPort: 4 }, ...moved(A), { outPort: 9 }, { inPort: 9 }, ...moved(B)]);
});

t.test('a tree that came and went counts as a change, even if its events were missed', async (t) => {
  let [generation, changes, deliver] = [0, 0];
  const operational = {
    subscribe: (_types, listener) => (deliver = listener),
    spanningTree: async () => ({ generation, segments: [] }),
  };
  await new TreeWatch({ datastore: { operational } }, () => changes++).start();
  const trees = [[{ ports: [{ node: 'a', port: 1, blocked: true }] }], []];
  deliver(
    trees.map((redundant) => ({ type: 'tree-changed', generation: ++generation, redundant })),
    0,
  );
  t.equal(changes, 1);
  generation += 2;
  deliver([], 2);
  await new Promise(setImmediate);
  t.equal(changes, 2);
});
