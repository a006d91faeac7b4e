import { corpusMessages, needs } from '@weir/testkit';
import t from 'tap';
import { decode, encode, toPlain } from '../src/index.ts';

/** Offset in a 1.0 match, size, and the wildcard bit of each member. */
const MEMBERS = [
  [4, 2, 0],
  [6, 6, 2],
  [12, 6, 3],
  [18, 2, 1],
  [20, 1, 20],
  [22, 2, 4],
  [24, 1, 21],
  [25, 1, 5],
  [28, 4, 13],
  [32, 4, 19],
  [36, 2, 6],
  [38, 2, 7],
];

/** The message with zeros in its padding and, for a 1.0 flow request or reply, in the wildcarded members of each match. */
function withoutNoise({ hex, version, type, subtype, nonzero_padding }) {
  const bytes = Buffer.from(hex, 'hex');
  for (const offset of nonzero_padding) bytes[offset] = 0;
  const clearMatch = (start) => {
    for (const [at, size, bit] of MEMBERS)
      if (bytes.readUInt32BE(start) & (1 << bit)) bytes.fill(0, start + at, start + at + size);
  };
  if (version === 1 && type === 'stats_request' && ['flow', 'aggregate'].includes(subtype)) clearMatch(12);
  if (version === 1 && type === 'stats_reply' && subtype === 'flow') {
    for (let entry = 12; entry < bytes.length; entry += bytes.readUInt16BE(entry)) clearMatch(entry + 4);
  }
  return bytes.toString('hex');
}

t.test('messages of other implementations', { skip: needs('corpus') }, async (t) => {
  const entries = corpusMessages();
  const decoded = (entry) => decode(Buffer.from(entry.hex, 'hex'));
  const namesOf = (test) => entries.filter(test).map(({ name }) => name);

  t.ok(entries.length > 500, 'are all there');
  t.same(
    namesOf((entry) => encode(structuredClone(decoded(entry))).toHex() !== withoutNoise(entry)),
    [],
    'encode back to their bytes',
  );
  t.same(
    namesOf(
      (entry) =>
        !entry.experimenter && !entry.note && /"(unknown|experimenter)"/.test(JSON.stringify(toPlain(decoded(entry)))),
    ),
    [],
    'have nothing opaque but vendor content',
  );
});
