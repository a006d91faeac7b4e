import { readFileSync } from 'node:fs';
import { corpusPath, needs } from '@weir/testkit';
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

/** The message with zeros in its padding and, for a 1.0 flow request, in its wildcarded members. */
function withoutNoise({ hex, version, type, subtype, nonzero_padding }) {
  const bytes = Buffer.from(hex, 'hex');
  for (const offset of nonzero_padding) bytes[offset] = 0;
  if (version === 1 && type === 'stats_request' && ['flow', 'aggregate'].includes(subtype)) {
    for (const [at, size, bit] of MEMBERS)
      if (bytes.readUInt32BE(12) & (1 << bit)) bytes.fill(0, 12 + at, 12 + at + size);
  }
  return bytes.toString('hex');
}

t.test('messages of other implementations', { skip: needs('corpus') }, async (t) => {
  const entries = readFileSync(corpusPath('wire/messages.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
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
