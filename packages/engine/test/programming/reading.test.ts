import { applyActions, encodeMultipart, flow, flowKey, match, output } from '@weir/openflow';
import { Ledger, packFlows } from '@weir/sync';
import t from 'tap';
import { DeviceError } from '../../src/errors.ts';
import { MAX_RESTING_ROUNDS, Source } from '../../src/statistics/source.ts';
import { FlowIds, MAX_WAITING_IDS } from '../../src/tables/flow-ids.ts';
import { TableReader } from '../../src/tables/table-reader.ts';

const portFlow = (inPort, out = 1) => flow({ match: match({ inPort }), instructions: [applyActions(output(out))] });

function setUp(version) {
  let aliens = 0;
  let polls = 0;
  const device = { version, features: { capabilities: 0 }, nextAlienNumber: () => ++aliens, requests: {} };
  const ledger = new Ledger(() => 0);
  const ids = new FlowIds(device, ledger);
  const reader = new TableReader(device, ledger, ids);
  async function poll(flows) {
    polls++;
    const usage = { durationSec: polls, durationNsec: polls, packetCount: BigInt(polls), byteCount: BigInt(polls) };
    const entries = flows.map((each) => ({ ...each, ...usage }));
    const parts = encodeMultipart({ type: 'multipartReply', kind: 'flow', entries }, version, polls);
    device.requests.dump = async () => Buffer.concat(parts);
    return (await reader.read('flow')).ids;
  }
  return { ledger, ids, poll };
}

for (const version of [1, 4]) {
  t.test(`wire version ${version}: age and counters are no change, and any other byte is`, async (t) => {
    const { ledger, poll } = setUp(version);
    const flows = Array.from({ length: 3000 }, (_, index) => portFlow(index + 1));
    const first = await poll(flows);
    const slot = ledger.flowSlot(flowKey(flows[7], version));
    const { state } = slot;
    t.equal(await poll(flows), first, 'the very same ids');
    t.same(await poll(flows.toReversed()), first.toReversed());
    t.equal(slot.state, state, 'a flow that only moved was not decoded again');
    for (const change of [{ cookie: 1n }, { idleTimeout: 1 }, { hardTimeout: 1 }, portFlow(8, 2)]) {
      const before = slot.state.observed.content;
      t.same(await poll(flows.with(7, { ...flows[7], ...change })), first);
      t.not(slot.state.observed.content, before);
    }
  });
}

t.test('flows that 1.0 lists alike get ids of their own, and the configured one keeps its id', async (t) => {
  const { ledger, poll } = setUp(1);
  const name = { kind: 'flow', table: 0, id: 'mine' };
  ledger.claims.set(name, packFlows(name, [portFlow(1)], 1), 1);
  const listed = [portFlow(1, 2), portFlow(1), portFlow(1, 2)];
  const ids = await poll(listed);
  t.same(ids, ['#UF$TABLE*0-1', 'mine', '#UF$TABLE*0-2']);
  t.same(new Set(await poll([...listed, portFlow(2)])), new Set([...ids, '#UF$TABLE*0-3']));
  t.same(ledger.draft().stages, []);
});

t.test('ids wait for their flows up to the limit, and then the oldest is forgotten', async (t) => {
  const { ids, poll } = setUp(4);
  for (const port of [1, 2]) ids.name(flowKey(portFlow(port), 4), `port${port}`);
  for (let count = 2; count <= MAX_WAITING_IDS; count++) ids.name(`key${count}`, 'other');
  t.same(await poll([portFlow(1), portFlow(2)]), ['#UF$TABLE*0-1', 'port2']);
});

t.test('a kind that keeps failing sits out ever more rounds, up to the limit', async (t) => {
  const gaps = new Set();
  const dump = () => Promise.reject(new DeviceError('timeout', 'no answer'));
  const device = { requests: { dump }, recordGap: (gap) => gaps.add(gap) };
  const source = new Source('queue');
  const rests = [];
  for (let failure = 0; failure < 8; failure++) {
    t.equal(gaps.size, failure < 2 ? 0 : 1);
    await source.fetch(device);
    let rounds = 0;
    while (!source.takesPart()) rounds++;
    rests.push(rounds);
  }
  t.same(rests, [0, 1, 3, 7, 15, 31, MAX_RESTING_ROUNDS, MAX_RESTING_ROUNDS]);
});
