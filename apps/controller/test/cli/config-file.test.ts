import t from 'tap';
import { readConfigFile } from '../../src/cli/config-file.ts';
import { readText } from '../../src/cli/input.ts';
import { file } from './setup.ts';

const yaml = async (text) => JSON.parse((await readConfigFile(file('x.yaml', text))).text);

t.test('YAML values reach the server as written', async (t) => {
  const text =
    'a: 18446744073709551615\nb: 0x0800\nc: 010\nd: 00:00:00:00:00:01\ne: 1e3\nf: no\ng: 7\nh: "7"\ni: true\nj:\n';
  t.strictSame(await yaml(text), {
    a: '18446744073709551615',
    b: '0x0800',
    c: '010',
    d: '00:00:00:00:00:01',
    e: '1e3',
    f: 'no',
    g: 7,
    h: '7',
    i: true,
    j: {},
  });
});

t.test('YAML anchors, merges and document markers work', async (t) => {
  t.strictSame(await yaml('---\na: &base {x: 1}\nb:\n  <<: *base\n  y: 2\n---\n'), { a: { x: 1 }, b: { x: 1, y: 2 } });
});

t.test('YAML lines may end in any way', async (t) => {
  t.strictSame(await yaml('a: 1\rb: 2\r\nc: 3\n'), { a: 1, b: 2, c: 3 });
});

t.test('aliases cannot multiply without bound', async (t) => {
  const nested = (depth) =>
    Array.from({ length: depth }, (_, at) => `k${at + 1}: &k${at + 1} [${Array(10).fill(`*k${at}`)}]`).join('\n');
  t.ok(await yaml(`k0: &k0 x\n${nested(4)}`));
  await t.rejects(yaml(`k0: &k0 x\n${nested(20)}`), /aliases expand/);
  await t.rejects(yaml('a: &a [*a]'), /aliases expand/);
});

t.test('the format is found from the content, in any marked encoding', async (t) => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
  t.same(await readConfigFile(file('x.txt', utf16('<a>é</a>'))), { type: 'application/xml', text: '<a>é</a>' });
  t.same(await readConfigFile(file('x', utf16('a: é\r\n'))), { type: 'application/json', text: '{"a":"é"}' });
  t.equal((await readConfigFile(file('x', '\ufeff{"a":18446744073709551615}'))).text, '{"a":18446744073709551615}');
});

t.test('a file that cannot be used is named, with the cause', async (t) => {
  await t.rejects(yaml('a: 1\na: 2\n'), { exitCode: 2, message: /x\.yaml as YAML: duplicate.* at line 2/ });
  await t.rejects(yaml('a: 1\n---\nb: 2\n'), /holds 2 documents/);
  await t.rejects(yaml('just words'), /expected a mapping/);
  await t.rejects(yaml(' \n'), /x\.yaml is empty/);
  await t.rejects(yaml(Buffer.from('a: 1\nb: é', 'latin1')), /line 2 is not valid UTF-8/);
  await t.rejects(readConfigFile('/no/such/file'), /there is no such file/);
});

t.test('input has a size limit', async (t) => {
  t.equal(await readText(file('x', 'abcd'), 4), 'abcd');
  await t.rejects(readText(file('x', 'abcde'), 4), /larger than 4 bytes/);
});
