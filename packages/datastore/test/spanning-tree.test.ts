import { isDeepStrictEqual } from 'node:util';
import * as fc from 'fast-check';
import t from 'tap';
import { findSegments, TreeKeeper } from '../src/operational/spanning-tree.ts';

const NODES = [0, 1, 2, 3, 4, 5, 6, 7];
const link = (from, out, to, into) => ({ source: { node: from, port: out }, destination: { node: to, port: into } });

/** How many separate islands these groups of ports leave among the nodes. */
function islands(groups) {
  const island = [...NODES];
  for (const [first, ...others] of groups) {
    for (const other of others) {
      const [from, to] = [island[other.node], island[first.node]];
      for (const node of NODES) if (island[node] === from) island[node] = to;
    }
  }
  return new Set(island).size;
}

t.test('the open ports connect all that was connected, with no loop, in whatever order links are known', async (t) => {
  const wires = fc.array(fc.array(fc.nat(7), { minLength: 2, maxLength: 5 }), { maxLength: 12 });
  const property = fc.property(wires, (nodesByWire) => {
    const groups = nodesByWire.map((nodes, wire) =>
      nodes.map((node, at) => ({ node: `${node}`, port: 8 * wire + at })),
    );
    const pairs = (ports) => ports.flatMap((source) => ports.map((destination) => ({ source, destination })));
    const links = groups.flatMap(pairs).filter(({ source, destination }) => source !== destination);
    const segments = findSegments(links);
    const open = segments.map(({ ports }) => ports.filter(({ blocked }) => !blocked));
    const oneWay = links.filter(({ source, destination }) => source.port > destination.port).reverse();
    return (
      segments.length === groups.length &&
      open.every((ports) => ports.length > 0) &&
      islands(open) === islands(groups) &&
      open.flat().length - open.length === NODES.length - islands(groups) &&
      isDeepStrictEqual(segments, findSegments(oneWay))
    );
  });
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 300 }));
});

t.test('a generation begins when paths may have changed, and only then', async (t) => {
  let links = [];
  const keeper = new TreeKeeper(
    () => links,
    () => {},
  );
  const generationWith = (...next) => {
    links = next;
    keeper.linksChanged();
    return keeper.read().generation;
  };
  const [ab, bc, ca] = [link('a', 1, 'b', 2), link('b', 1, 'c', 2), link('c', 1, 'a', 2)];
  t.same([generationWith(ab), generationWith(ab, bc)], [0, 0], 'the network grows');
  t.same([generationWith(ab), generationWith(ab, bc)], [0, 0], 'a switch reconnects');
  t.same([generationWith(ab), generationWith(ab, ca)], [0, 1], 'a cable is moved');
  t.same([generationWith(ab, bc, ca), generationWith(ab, ca)], [2, 3], 'a loop comes and goes');
});
