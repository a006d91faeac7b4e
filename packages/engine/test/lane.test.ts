import { setImmediate as nextTurn } from 'node:timers/promises';
import { encodeBody, match } from '@weir/openflow';
import * as fc from 'fast-check';
import t from 'tap';
import { EVENT_RESERVE, LANE_BYTES, Lane, WORKER_BYTES } from '../src/application/lane.ts';
import { PacketReceived } from '../src/application/packet-received.ts';

const device = { id: 'openflow:1', version: 4 };
const listener = (handle, failures = []) => ({ handle, subscriber: { failed: (error) => failures.push(error) } });
const backlog = (packetLimit) => ({ packetLimit, events: 0, bytes: 0 });

function packet(bufferBytes = 100) {
  const fields = { bufferId: 0, totalLength: 0, reason: 'action', tableId: 0, cookie: 0n, data: new Uint8Array() };
  const frame = encodeBody({ type: 'packetIn', match: match({ inPort: 1 }), ...fields }, 4);
  return new PacketReceived(device, Buffer.concat([frame], bufferBytes), 0, frame.length);
}

function fill(lane, event) {
  let accepted = 0;
  while (
    lane.deliver(
      listener(() => {}),
      event(),
      8,
    )
  )
    accepted++;
  return accepted;
}

t.test('handlers run one at a time and in order, however they end', async (t) => {
  const kinds = fc.array(fc.constantFrom('sync', 'microtask', 'turn', 'throw', 'reject'), { maxLength: 30 });
  const property = fc.asyncProperty(kinds, async (steps) => {
    const shared = backlog(100);
    const lane = new Lane(shared);
    const trace = [];
    const failures = [];
    const handle = ({ index }) => {
      trace.push(index);
      const end = () => void trace.push(index);
      const kind = steps[index];
      if (kind === 'microtask' || kind === 'turn') return (kind === 'turn' ? nextTurn() : Promise.resolve()).then(end);
      end();
      if (kind === 'throw') throw new Error(kind);
      return kind === 'reject' ? Promise.reject(new Error(kind)) : undefined;
    };
    lane.open();
    for (const index of steps.keys()) {
      lane.deliver(listener(handle, failures), { type: 'test', device, index }, 8);
      if (index % 7 === 6) await nextTurn();
    }
    for (let turn = 0; turn <= steps.length; turn++) await nextTurn();
    const inOrder = trace.join() === steps.flatMap((_, index) => [index, index]).join();
    return (
      inOrder && failures.length === steps.filter((kind) => /throw|reject/.test(kind)).length && shared.bytes === 0
    );
  });
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 200 }));
});

t.test('other events have room when packets have none', async (t) => {
  const lane = new Lane(backlog(10));
  t.equal(fill(lane, packet), 10);
  t.equal(
    fill(lane, () => ({ type: 'port-status', device })),
    EVENT_RESERVE,
  );
  t.equal(lane.discard(), 10 + EVENT_RESERVE);
});

t.test('the memory that waiting packets pin is bounded, for a lane and for a worker', async (t) => {
  const shared = backlog(1e6);
  const large = () => packet(0x10000);
  t.equal(fill(new Lane(shared), large), LANE_BYTES / 0x10000);
  shared.bytes = WORKER_BYTES;
  t.equal(fill(new Lane(shared), large), 16, 'a device that has not flooded is still served');
});

t.test('other events stop at 16 MiB', async (t) => {
  const lane = new Lane(backlog(10));
  const offer = (size) =>
    lane.deliver(
      listener(() => {}),
      { type: 'port-status', device },
      size,
    );
  const [overhead, limit] = [160, 16 * 1024 * 1024];
  t.ok(offer(limit - 1 - overhead));
  t.ok(offer(0), 'one byte below');
  lane.discard();
  t.ok(offer(limit - overhead));
  t.notOk(offer(0));
});
