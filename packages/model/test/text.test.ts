import t from 'tap';
import { decodeText, didYouMean, nearestName } from '../src/text/index.ts';

const TEXT = '{"name":"Grüße €"}';
const utf16be = (text) => Buffer.from(text, 'utf16le').swap16();
const utf32le = (text) => Buffer.from(Uint32Array.from(text, (letter) => letter.codePointAt(0)).buffer);
const WINDOWS = Buffer.from(TEXT.replace('€', '\x80'), 'latin1');

t.test('Unicode is recognised with or without a mark, whatever is declared', async (t) => {
  const encodings = [
    Buffer.from,
    (text) => Buffer.from(text, 'utf16le'),
    utf16be,
    utf32le,
    (text) => utf32le(text).swap32(),
  ];
  for (const encode of encodings) {
    t.equal(decodeText(encode(TEXT), 'utf-16'), TEXT);
    t.equal(decodeText(encode(`\ufeff${TEXT}`), 'iso-8859-1'), TEXT);
  }
  t.equal(decodeText(new Uint8Array()), '');
});

t.test('a legacy encoding has to be declared', async (t) => {
  t.equal(decodeText(WINDOWS, 'Windows-1252'), TEXT);
  const xml = '<?xml version="1.0" encoding="ISO-8859-1"?><a>ü</a>';
  t.equal(decodeText(Buffer.from(xml, 'latin1')), xml);
  t.equal(decodeText(Buffer.from(xml, 'latin1'), 'utf-8'), xml);
  t.equal(decodeText(Buffer.from(xml), 'utf-8'), xml);
  t.throws(() => decodeText(Buffer.concat([Buffer.from('\n\n'), WINDOWS])), {
    name: 'TextEncodingError',
    message: /line 3 .*declare/,
  });
  t.throws(() => decodeText(WINDOWS, 'klingon'), /"klingon" is unknown/);
  t.throws(() => decodeText(utf16be(TEXT).subarray(0, 5)), /not valid utf-16be/);
});

t.test('the nearest name is offered only when one is near', async (t) => {
  const names = ['priority', 'table_id', 'idle-timeout', 'hard-timeout', 'output-action', 'id'];
  for (const [typed, meant] of [
    ['prioirty', 'priority'],
    ['table-id', 'table_id'],
    ['hardTimeout', 'hard-timeout'],
    ['output', 'output-action'],
    ['colour', undefined],
    ['x'.repeat(1e6), undefined],
  ]) {
    t.equal(nearestName(typed, names), meant);
  }
  t.same([didYouMean('ID', names), didYouMean('colour', names)], ['; did you mean "id"?', '']);
});
