import { encodeBody, flow, match } from '@weir/openflow';
import t from 'tap';
import { Input } from '../src/connection/input.ts';

const ECHO = encodeBody({ type: 'echoRequest', data: new Uint8Array() }, 4);

/** One message with this many flows of 64 bytes, whose header has only the low 16 bits of its length. */
function unsplitDump(count) {
  const counters = { durationSec: 0, durationNsec: 0, packetCount: 0n, byteCount: 0n };
  const entries = [{ ...flow({ match: match({ inPort: 1 }) }), ...counters }];
  const one = Buffer.from(encodeBody({ type: 'multipartReply', kind: 'flow', entries }, 4));
  const dump = Buffer.concat([one.subarray(0, 16), ...Array(count).fill(one.subarray(16))]);
  dump.writeUInt16BE(dump.length & 0xffff, 2);
  return dump;
}

function read(stream, chunkLength, maxBytes = 1e6) {
  const lengths = [];
  const input = new Input(
    maxBytes,
    (_type, _bytes, _offset, length) => lengths.push(length),
    () => {},
  );
  for (let at = 0; at < stream.length; at += chunkLength) input.push(stream.subarray(at, at + chunkLength));
  return lengths;
}

t.test('a dump whose length has wrapped twice comes out in legal parts, with what follows it', async (t) => {
  for (const chunkLength of [1e6, 65_536, 1461, 7]) {
    t.same(read(Buffer.concat([ECHO, unsplitDump(2100), ECHO]), chunkLength), [8, 65_488, 65_488, 3472, 8]);
  }
});

t.test('one that passes the size limit, or is followed by garbage, ends the stream', async (t) => {
  t.throws(() => read(unsplitDump(9000), 65_536, 200_000), /passed 200000 bytes/);
  t.throws(() => read(Buffer.concat([unsplitDump(1), Buffer.alloc(70_000)]), 1e6), /neither a flow nor a message/);
});
