import { isDeepStrictEqual } from 'node:util';
import * as fc from 'fast-check';
import t from 'tap';
import { loopPorts } from '../src/l2switch/spanning-tree.ts';

/** How many separate islands the links leave among nodes 0 to 7. */
function islands(links) {
  const island = [0, 1, 2, 3, 4, 5, 6, 7];
  for (const { source, destination } of links) {
    const [from, to] = [island[source.node], island[destination.node]];
    for (const node of island.keys()) if (island[node] === from) island[node] = to;
  }
  return new Set(island).size;
}

t.test('the open links connect all that was connected, with no loop, in whatever order they are known', async (t) => {
  const property = fc.property(fc.array(fc.tuple(fc.nat(7), fc.nat(7)), { maxLength: 24 }), (pairs) => {
    const links = pairs.map(([a, b], index) => ({
      source: { node: String(a), port: 2 * index },
      destination: { node: String(b), port: 2 * index + 1 },
    }));
    const backwards = links.map(({ source, destination }) => ({ source: destination, destination: source })).reverse();
    const blocked = loopPorts([...links, ...backwards]);
    const isBlocked = ({ node, port }) => blocked.get(node)?.has(port) ?? false;
    const open = links.filter(({ source }) => !isBlocked(source));
    return (
      links.every(({ source, destination }) => isBlocked(source) === isBlocked(destination)) &&
      islands(open) === islands(links) &&
      open.length === 8 - islands(links) &&
      isDeepStrictEqual(blocked, loopPorts(backwards))
    );
  });
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 300 }));
});
