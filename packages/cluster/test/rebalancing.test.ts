import t from 'tap';
import { Elections } from '../src/etcd/elections.ts';
import { Roster } from '../src/etcd/roster.ts';

/** The hand-overs that a member with all the devices begins in one round, when a second member could take half. */
async function handOvers(devices) {
  const roster = new Roster();
  const longAgo = Number.NEGATIVE_INFINITY;
  roster.members.set('a', {}).set('b', {});
  roster.loads.set('a', devices);
  for (let dpid = 0; dpid < devices; dpid++) {
    const candidates = new Map().set('a', longAgo).set('b', longAgo);
    roster.devices.set(`openflow:${dpid}`, { owner: { lease: 'a', revision: 1 }, candidates });
  }
  const elections = new Elections(roster, { info() {} }, () => {});
  await elections.setPeriod({ lease: 'a', revision: 1 });
  const reviews = t.capture(elections, 'review');
  elections.rebalance();
  return reviews().length;
}

t.test('a member hands over at most 250 devices in a round', async (t) => {
  t.same([await handOvers(498), await handOvers(500), await handOvers(502)], [249, 250, 250]);
});
