import { flowMod } from '@weir/openflow';
import t from 'tap';
import { APPLICATION_LIMIT_BYTES, OUTPUT_LIMIT_BYTES } from '../src/connection/output.ts';
import { wire } from './wire.ts';

const counts = (counters) =>
  counters.messageCounts(0).map(({ checkpoint, type, count }) => `${checkpoint} ${type} ${count}`);

t.test('without the lease, a write that changes the switch is withheld; an echo is not', async (t) => {
  const { output, lease, sent, counters } = wire();
  let lapses = 0;
  output.onLeaseLapsed = () => lapses++;
  output.send(flowMod('add', {}), 4, 0);
  lease.holdUntil(0);
  output.flush();
  output.send({ type: 'echoRequest', data: new Uint8Array() }, 4, 0);
  output.flush();
  t.same(
    sent.map(({ type }) => type),
    ['echoRequest'],
  );
  t.equal(lapses, 1);
  t.ok(counts(counters).includes('TO_SWITCH_SUBMITTED_FAILURE FlowMod 1'));
});

t.test("applications' messages are refused at their limit, and all at the last", async (t) => {
  const { output, line, counters } = wire();
  line.reading = false;
  const kibibyte = { type: 'echoReply', data: new Uint8Array(1024 - 8) };
  for (const limit of [APPLICATION_LIMIT_BYTES, OUTPUT_LIMIT_BYTES]) {
    while (output.send(kibibyte, 4, 0, limit)) output.flush();
    t.equal(output.unsentBytes, limit);
  }
  t.ok(counts(counters).includes('TO_SWITCH_ENQUEUED_FAILED EchoReply 2'));
});

t.test('a message that cannot be encoded leaves the stream intact', async (t) => {
  const { output, sent } = wire();
  output.send(flowMod('add', { priority: 1 }), 4, 0);
  t.throws(() => output.send(flowMod('add', { priority: -1 }), 4, 0), /priority/);
  output.send(flowMod('add', { priority: 2 }), 4, 0);
  output.flush();
  t.same(
    sent.map(({ priority }) => priority),
    [1, 2],
  );
});
