import assert from 'node:assert/strict';
import { parseWantedState } from '@weir/http/wanted-state';
import * as fc from 'fast-check';
import t from 'tap';
import {
  container,
  flowList,
  member,
  parseBody,
  readDocument,
  readLater,
  syntaxOf,
  unread,
  validate,
  writeDocument,
} from '../src/index.ts';

const TOP = container({ flow: flowList });
const stored = async (text) =>
  (await readDocument(Buffer.from(text), undefined, TOP)).flow.map(({ document }) => document);

const text = fc.string({ unit: fc.constantFrom(...'ab "\'\\/#*<&é🌊\t') }).map((content) => `a${content}z`);
const someOf = (members, requiredKeys = []) =>
  fc.record(members, { requiredKeys }).chain((data) => {
    const entries = Object.entries(data);
    return fc.shuffledSubarray(entries, { minLength: entries.length }).map(Object.fromEntries);
  });
const action = fc.constantFrom(
  { 'drop-action': {} },
  { 'output-action': { 'max-length': 0, 'output-node-connector': '1' } },
  { 'openflowplugin-extension-nicira-action:nx-reg-load': { dst: { 'of-in-port': [null] }, value: '1' } },
  { 'openflowplugin-extension-nicira-action:nx-learn': { 'flow-mods': [{}, {}], flags: 1 } },
);
const flow = someOf(
  {
    id: text,
    table_id: fc.nat(255),
    cookie: fc.bigInt(0n, 2n ** 64n - 1n).map(String),
    strict: fc.boolean(),
    'flow-name': text,
    match: someOf({ 'in-port': text, 'ipv4-source': fc.ipV4().map((address) => `${address}/32`) }),
    instructions: fc.array(action, { minLength: 1, maxLength: 12 }).map((actions) => ({
      instruction: [
        { 'apply-actions': { action: actions.map((each, order) => ({ ...each, order: -order || 0 })) }, order: 0 },
      ],
    })),
  },
  ['id'],
);

t.test('flows with members in any order are stored as JSON.stringify would write them', async (t) => {
  const flows = fc.uniqueArray(flow, { selector: ({ id }) => id, minLength: 1 });
  const property = fc.asyncProperty(flows, async (flow) => {
    const expected = flow.map((each) => JSON.stringify(each));
    const list = member('flow', flowList);
    assert.deepEqual(await stored(JSON.stringify({ flow })), expected);
    assert.deepEqual(await stored(JSON.stringify({ flow }, null, '\t').replaceAll('\n', ' # "\n')), expected);
    assert.deepEqual(
      await stored(writeDocument(syntaxOf('json', 'draft'), list, flow.slice(0, 1))).then((all) => JSON.parse(all[0])),
      JSON.parse(expected[0]),
    );
    assert.deepEqual(
      JSON.parse((await stored(writeDocument(syntaxOf('xml'), list, flow.slice(0, 1))))[0]),
      JSON.parse(expected[0]),
    );
    assert.equal(JSON.stringify(validate(flowList, flow, '')), `[${expected}]`);
  });
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 150 }));
});

t.test('strict JSON is read as JSON.parse reads it', async (t) => {
  const property = fc.asyncProperty(fc.json({ stringUnit: 'binary', maxDepth: 4 }), async (json) => {
    fc.pre(!json.includes('__proto__'));
    // Long numbers are delivered as their text.
    const expected = JSON.parse(json, (_key, value, { source }) =>
      typeof value === 'number' && source.length > 15 ? source : value,
    );
    assert.deepEqual(await parseBody(Buffer.from(`{"a":${json}}`)), { a: expected });
  });
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 300 }));
});

t.test('single quotes hold what double quotes do', async (t) => {
  t.same(await parseBody(Buffer.from(String.raw`{'a':'"\'\\','b':"\'#//"}`)), { a: `"'\\`, b: "'#//" });
});

t.test('XML may put other elements between the entries of a list', async (t) => {
  const action = (order) => `<action><order>${order}</order></action>`;
  const extension = (name) => `<extension-list><extension-key>nxm-nx-${name}-key</extension-key></extension-list>`;
  const match = `${extension('reg0')}<in-port>1</in-port>${extension('reg1')}<arp-op>1</arp-op>${extension('reg2')}`;
  const [document] = await stored(`<flow><id>1</id><match>${match}</match></flow>`);
  t.match(JSON.parse(document).match, {
    'in-port': '1',
    'arp-op': 1,
    'openflowplugin-extension-general:extension-list': [/reg0/, /reg1/, /reg2/].map((key) => ({
      'extension-key': key,
    })),
  });

  const group = (id) =>
    `<group><group-id>${id}</group-id><buckets><bucket>${action(0)}<bucket-id>0</bucket-id>${action(1)}</bucket></buckets></group>`;
  const table = (id) => `<table><id>${id}</id></table>`;
  const body = `<node>${group(1)}${table(0)}<id>n</id>${group(2)}${table(1)}</node>`;
  const entries = (await parseWantedState(Buffer.from(body), undefined)).get('n');
  t.same(entries.map(({ kind }) => kind).join(), 'node,table,table,group,group');
  t.match(entries[4].document, '"action":[{"order":0},{"order":1}]');
  await t.rejects(parseWantedState(Buffer.from(body.replace(table(1), table(0))), undefined), /an earlier entry/);
});

t.test('a value that stays unread can be read later, wherever the chunks of its body end', async (t) => {
  const outer = container({ a: container({ value: unread }) });
  for (const [before, after] of [
    ['{"a":{"value":/**/{"flow":[{"id":"é"}]}', '}}'],
    ['\r\n<a xmlns:f="urn:opendaylight:flow:inventory">\r\n<value>\r\n<f:flow><id>é</id></f:flow></value>', '</a>'],
  ]) {
    for (const padding of [0, 256 * 1024 - 55, 256 * 1024 - 60]) {
      const body = before.replace(/(?="value"|\r\n<value)/, ' '.repeat(padding)) + after;
      const { a } = await readDocument(Buffer.from(body), undefined, outer);
      t.equal((await readLater(a.value, TOP)).flow[0].document, '{"id":"é"}');
    }
  }
});

t.test('a flow is refused as soon as it is too big, and its size counts in bytes', async (t) => {
  const entries = (count, letter) =>
    Array.from({ length: count }, (_, order) => JSON.stringify({ order, 'weir:unmodelled': letter.repeat(3000) }));
  const begun = (count, letter) => `{"flow":[{"id":"a","instructions":{"instruction":[${entries(count, letter)}`;
  await t.rejects(stored(begun(400, 'x')), { tag: 'too-big' }, 'before its end is missed');
  await t.resolves(stored(`${begun(200, 'x')}]}}]}`));
  await t.rejects(stored(`${begun(200, 'é')}]}}]}`), { tag: 'too-big' });
});

t.test('a wanted state takes entries as text only from a caller that can read it', async (t) => {
  const read = async (body, reader) =>
    (await parseWantedState(Buffer.from(JSON.stringify(body)), undefined, 'n', reader)).get('n');
  const body = { table: [{ flow: ['a', { id: 'b' }], id: 3 }], group: ['1'], meter: '2' };
  t.match(await read(body, async (_node, texts, others) => [...texts, others.at(-1)]), [
    { kind: 'flow', text: 'a', table: 3 },
    { kind: 'group', text: '1' },
    { kind: 'meter', text: '2' },
    { document: '{"id":"b"}' },
  ]);
  await t.rejects(read({ flow: ['a'] }), /expected one object/);
});
