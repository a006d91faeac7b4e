import { needs, startEtcd, tempDir, until } from '@weir/testkit';
import tap from 'tap';
import { exportConfig, importConfig } from '../src/backup/index.ts';
import { MAX_LINE_LENGTH } from '../src/backup/lines.ts';
import { flow, flows, group, mirror, node, put, readAll, remove, snapshotOf } from './support/entries.ts';
import { freshPrefix, open, recordingLog } from './support/stores.ts';

async function exported(settings) {
  let text = '';
  const output = async (piece) => {
    text += piece;
  };
  await exportConfig(settings, output, recordingLog());
  return text;
}

function load(settings, content, { replace = false, chunk = 65_536 } = {}) {
  const bytes = Buffer.from(content);
  async function* chunks() {
    for (let i = 0; i < bytes.length; i += chunk) yield bytes.subarray(i, i + chunk);
  }
  return importConfig(settings, chunks(), { source: 'the.file', replace }, recordingLog());
}

async function sample(t, extra = []) {
  const store = await open(t);
  await put(
    store.config,
    flow('s', 'é😀\n\0', '{"cookie":18446744073709551615}'),
    group('s', '1'),
    flow('gone', 'x'),
    extra,
  );
  await remove(store.config, { node: 'gone' });
  await store.values.set('mode', 'on');
  await store.values.set('secret/key', 'hidden');
  return { store, text: await exported(store.settings) };
}

tap.test('an export of a running store brings back entries, deletions and values, but no secret', async (t) => {
  const { store, text } = await sample(t, flows('big', 4500));
  t.notMatch(text, /hidden|secret/);
  const directory = tempDir('restored');
  t.strictSame(await load({ directory }, text), { entries: 4506, retired: 1, values: 1 });
  const { config, values } = await open(t, { directory });
  t.equal(JSON.stringify(await readAll(config)), JSON.stringify(await readAll(store.config)));
  t.strictSame((await snapshotOf(config, 'gone')).retired, [{ ...flow('gone', 'x'), revision: 1 }]);
  t.equal(values.get('mode'), 'on');
});

tap.test('a file that an editor or a shell has re-encoded gives the same config', async (t) => {
  const { text } = await sample(t);
  const variants = {
    'byte-order mark and CRLF': `\ufeff${text.replaceAll('\n', '\r\n')}\r\n`,
    'no final newline': text.trimEnd(),
    'UTF-16LE': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'UTF-16BE': Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    'UTF-16LE without a mark': Buffer.from(text, 'utf16le'),
  };
  for (const [name, content] of Object.entries(variants)) {
    const directory = tempDir('variant');
    await load({ directory }, content, { chunk: 1 });
    t.equal(await exported({ directory }), text, name);
  }
});

tap.test('a faulty file is refused with the place and the cause, and changes nothing', async (t) => {
  const { store, text } = await sample(t);
  await t.rejects(load(store.settings, text, { replace: true }), /in use by another Weir process/);
  await store.server.close();
  const lines = text.trimEnd().split('\n');
  const faults = [
    ['', /the\.file is empty/],
    ['{"nodes":{}}', /not made by "weir export"/],
    [text.replace('"format":1', '"format":2'), /has format 2/],
    [lines.slice(0, -1).join('\n'), /cut short/],
    [text.slice(0, -10), /line 8 of the\.file: it is not a whole JSON object/],
    [lines.toSpliced(4, 1).join('\n'), /gives "entries" as 4, but it holds 3/],
    [text + text, /line 9 .* after the line that ends/],
    [text.replace('"kind":"group"', '"kind":"grop"'), /line 6 .*"grop" is not a kind of entry/],
    [text.replace('"id":"1"', '"id":1'), /"id" must be a string/],
    [text.replace('"document":"{}"', '"document":"{"'), /"document" must hold a JSON object/],
    [text.replace('"mode"', '"secret/key"'), /is a secret/],
    [Buffer.from(text.replace('😀', ''), 'latin1'), /not valid UTF-8/],
    ['x'.repeat(MAX_LINE_LENGTH), /not made by/],
    ['x'.repeat(MAX_LINE_LENGTH + 1), /has a line of more than/],
  ];
  for (const [content, message] of faults)
    await t.rejects(load(store.settings, content, { replace: true }), { message });
  await t.rejects(load(store.settings, text), { code: 'exists', message: /holds config already/ });
  t.equal(await exported(store.settings), text);
  await t.rejects(exported({ directory: tempDir('empty') }), { code: 'missing', message: /there is no config in/ });
});

tap.test('config moves into a running cluster and back out', { skip: needs('etcd') }, async (t) => {
  const etcd = await startEtcd();
  t.teardown(() => etcd.stop());
  const { store, text } = await sample(t);
  const empty = { directory: tempDir('unused'), etcd: freshPrefix(etcd.urls) };
  await load(empty, text);
  t.equal(await exported(empty), text);

  const { config, values, settings } = await open(t, { etcd: freshPrefix(etcd.urls) });
  await put(config, group('s', '1'), flow('s', 'extra'), node('other'));
  await values.set('stale', 'x');
  await values.set('secret/key', 'ours');
  const followed = mirror(config, 's');
  await config.reached(1);
  await load(settings, text, { replace: true });
  await until(() => followed.snapshots === 2 && values.get('mode') === 'on', 'the running member to follow');
  t.strictSame(await readAll(config), await readAll(store.config));
  t.strictSame((await snapshotOf(config, 's')).retired, [{ ...flow('s', 'extra'), revision: 2 }]);
  t.strictSame([values.get('stale'), values.get('secret/key')], [undefined, 'ours']);
});
