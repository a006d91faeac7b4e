import assert from 'node:assert/strict';
import * as fc from 'fast-check';
import t from 'tap';
import { encode, encodeBody, Framer, Writer } from '../src/index.ts';
import { message, SEEDED } from './arbitraries.ts';

/** Frames are read only after the last chunk, to show that they stay valid. */
function frames(stream, cuts) {
  const framer = new Framer();
  const found = [];
  const edges = [0, ...cuts.toSorted((a, b) => a - b), stream.length];
  for (let i = 1; i < edges.length; i++) {
    framer.push(stream.subarray(edges[i - 1], edges[i]), (buffer, offset, length) =>
      found.push(buffer.subarray(offset, offset + length)),
    );
  }
  assert.equal(framer.pending, 0);
  return found.map((frame) => frame.toHex());
}

t.test('a stream gives the same messages wherever it is cut', async (t) => {
  const property = fc.property(fc.array(message, { minLength: 1, maxLength: 3 }), (messages) => {
    const encoded = messages.map(encode);
    const stream = Buffer.concat(encoded);
    const expected = encoded.map((bytes) => bytes.toHex());
    for (const cut of stream.keys()) assert.deepEqual(frames(stream, [cut]), expected);
    assert.deepEqual(frames(stream, [...stream.keys()]), expected);
  });
  await t.resolves(fc.assert(property, { ...SEEDED, numRuns: 60 }));
});

t.test('the longest message passes', async (t) => {
  const longest = Buffer.from(encodeBody({ type: 'echoRequest', data: new Uint8Array(65527).fill(7) }, 4));
  t.ok(frames(longest, [3, 9, 40_000])[0] === longest.toHex());
});

t.test('a length under 8 is an error, after the messages before it', async (t) => {
  const stream = Buffer.from('0414000800000001' + '0414000700000002', 'hex');
  for (const cut of [0, 9, 11]) {
    const framer = new Framer();
    let count = 0;
    const push = (chunk) => framer.push(chunk, () => count++);
    t.throws(() => [stream.subarray(0, cut), stream.subarray(cut)].map(push), {
      name: 'FramingError',
      message: /length 7/,
    });
    t.equal(count, 1);
  }
});

t.test('what a writer has handed over is never written again', async (t) => {
  const writer = new Writer(16);
  const taken = Array.from({ length: 40 }, (_, i) => {
    writer.bytes(new Uint8Array(i).fill(i));
    return writer.take();
  });
  t.ok(taken.every((bytes, i) => bytes.length === i && bytes.every((byte) => byte === i)));
});
