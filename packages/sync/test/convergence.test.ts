import assert from 'node:assert';
import { formatFlow, formatGroup, formatMeter } from '@weir/openflow';
import { SimulatedSwitch } from '@weir/testkit/switch';
import * as fc from 'fast-check';
import t from 'tap';
import { exclusive, group, meter, portFlow, Rig } from './rig.ts';

const IDS = [1, 2, 3, 4, 5];
const id = fc.constantFrom(...IDS);
const out = fc.integer({ min: 1, max: 2 });

/** A config without cycles, dangling references or clashes: a group leads only to those after it in a random order. */
const config = fc
  .record({
    groups: fc.shuffledSubarray(IDS),
    links: fc.array(fc.tuple(id, id)),
    meters: fc.subarray(IDS),
    flows: fc.uniqueArray(fc.record({ name: id, port: id, group: id, meter: id, out }), { selector: (f) => f.name }),
    out,
  })
  .map(({ groups, links, meters, flows, out }) => {
    const childrenOf = (parent, index) =>
      groups.slice(index + 1).filter((child) => links.some(([from, to]) => from === parent && to === child));
    const distinct = flows.filter((flow, index) => flows.findIndex(({ port }) => port === flow.port) === index);
    const asFlow = ({ port, group, meter, out }) =>
      portFlow(port, { out, group: groups.includes(group) && group, meter: meters.includes(meter) && meter });
    return {
      group: new Map(groups.map((n, index) => [n, group(n, childrenOf(n, index), out)])),
      meter: new Map(meters.map((n) => [n, meter(n, out)])),
      flow: new Map(distinct.map((flow) => [flow.name, asFlow(flow)])),
    };
  });

function write(rig, wanted) {
  for (const kind of ['flow', 'group', 'meter']) {
    for (const n of IDS) {
      const entry = wanted[kind].get(n);
      if (!entry) rig.remove(kind, n);
      else rig.put(kind === 'flow' ? { [n]: entry } : entry);
    }
  }
}

function texts(flows, groups, meters) {
  return [...[...flows].map(formatFlow), ...[...groups].map(formatGroup), ...[...meters].map(formatMeter)].sort();
}

const wantedTexts = ({ flow, group, meter }) => texts(flow.values(), group.values(), meter.values());
const switchTexts = (device) => texts(device.flows(), device.groups(), device.meters());
const portsOf = (flows) => new Set([...flows].map((flow) => flow.match[0].value));

t.test('any config leads to any other with no error, no gap and no needless write', async (t) => {
  const property = fc.property(
    fc.array(config, { minLength: 2, maxLength: 5 }),
    fc.nat(),
    fc.boolean(),
    (configs, seed, race) => {
      const rig = new Rig({}, seed).read();
      let before = { flow: new Map(), group: new Map(), meter: new Map() };
      for (const after of configs) {
        const lasting = portsOf(before.flow.values()).intersection(portsOf(after.flow.values()));
        rig.watch = () => assert(portsOf(rig.switch.flows()).isSupersetOf(lasting), 'a flow was missing for a moment');
        const lateDumps = race ? ['flow', 'group', 'meter'].map((kind) => rig.beginReading(kind)) : [];
        write(rig, after);
        const writes = rig
          .push()
          .flat()
          .filter((text) => !text.startsWith('remove'));
        for (const deliver of lateDumps) deliver();
        assert.deepEqual(rig.refused, []);
        assert.deepEqual(switchTexts(rig.switch), wantedTexts(after));
        assert.equal(writes.length, new Set(wantedTexts(after)).difference(new Set(wantedTexts(before))).size);
        assert.deepEqual(rig.push(), []);
        before = after;
      }
    },
  );
  await t.resolves(fc.assert(property, { seed: 20, numRuns: 300 }));
});

t.test('in exclusive mode, any switch ends equal to any config', async (t) => {
  const property = fc.property(config, config, fc.nat(), (found, wanted, seed) => {
    const device = new SimulatedSwitch();
    const earlier = new Rig({ switch: device });
    write(earlier, found);
    earlier.push();
    const rig = new Rig({ switch: device }, seed);
    rig.ledger.setPolicy(exclusive());
    write(rig, wanted);
    rig.push();
    assert.deepEqual(rig.refused, []);
    assert.deepEqual(switchTexts(device), wantedTexts(wanted));
    assert.deepEqual(rig.read().push(), []);
  });
  await t.resolves(fc.assert(property, { seed: 21, numRuns: 300 }));
});
