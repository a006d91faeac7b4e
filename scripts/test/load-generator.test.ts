// The generator runs against controllers that are wrong on purpose, to show that its checks can fail.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { applyActions, decodeAt, encodeBody, Framer, flowMod, NO_BUFFER, output } from '@weir/openflow';
import t from 'tap';
import { startLoad } from '../bench/load/jobs.ts';
import { orderingVerdict } from '../bench/load/sequence.ts';

const forward = (bufferId, port = 2) => flowMod('add', { bufferId, instructions: [applyActions(output(port))] });
const lldp = { type: 'packetOut', bufferId: NO_BUFFER, inPort: 1, actions: [output(1)], data: new Uint8Array(60) };

/** `faults` maps a buffer id to the responses sent in place of the right one. */
async function controller(t, version, faults) {
  const server = createServer((socket) => {
    const framer = new Framer();
    const send = (body) => socket.write(encodeBody(body, version));
    for (const body of [{ type: 'hello' }, { type: 'featuresRequest' }]) send(body);
    socket.on('error', () => {});
    socket.on('data', (chunk) =>
      framer.push(chunk, (bytes, offset) => {
        const { type, bufferId } = decodeAt(bytes, offset);
        if (type === 'packetIn') for (const body of faults[bufferId] ?? [forward(bufferId)]) send(body);
      }),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close());
  return server.address().port;
}

const orderings = {
  'nothing wrong': [{ 5: [lldp, forward(5)] }, 0, [0, 0, 0]],
  'a swap': [{ 5: [], 6: [forward(6), forward(5)] }, 0, [1, 0, 0]],
  'a duplicate': [{ 5: [forward(5), forward(5)] }, 0, [0, 1, 0]],
  'a loss': [{ 5: [] }, 0, [0, 0, 1]],
  'a loss that the controller has counted': [{ 5: [] }, 1, [0, 0, 0]],
};

t.jobs = 4;
for (const [name, [faults, dropped, expected]] of Object.entries(orderings)) {
  t.test(`the ordering check reports ${name}`, async (t) => {
    const port = await controller(t, 4, faults);
    const counts = await startLoad('numbered', { port, version: '1.3', switches: 1, messages: 100, window: 8 }).result;
    t.equal(counts.sent, 100);
    t.same(Object.values(orderingVerdict(counts.sent, dropped, counts)), expected);
  });
}

t.test('the throughput check tells a wrong port and a stray buffer id from right responses', async (t) => {
  const faults = { 1: [forward(1, 3)], 2: [forward(9999), forward(2)], 3: [] };
  // One lap of the ring is far more than this controller answers in the time.
  const job = { port: await controller(t, 1, faults), switches: 1, macs: 1_000_000, window: 8, seconds: 0 };
  t.match(await startLoad('packets', job).result, { wrong: 2, unanswered: 1 });
});
