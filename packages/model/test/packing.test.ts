import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { wantedState } from '@weir/http/wanted-state';
import { corpusPath, needs } from '@weir/testkit';
import * as fc from 'fast-check';
import t from 'tap';
import { FLOWS_PER_PATTERN, MAX_PATTERNS } from '../src/formats/pack-json.ts';
import { parseJson } from '../src/index.ts';
import { PackedFlow } from '../src/schema/data.ts';

const isPacked = async (text) => Object.values(await parseJson(text, true))[0][0] instanceof PackedFlow;
const body = (members) => `{"flow":[{"id":"0","table_id":0}, {"id":"1","table_id":0,${members}}]}`;
const actions = (list) => `"instructions":{"instruction":[{"order":0,"apply-actions":{"action":${list}}}]}`;

async function outcome(text, packing) {
  try {
    return wantedState(await parseJson(text, packing), 'n');
  } catch (error) {
    return error.message;
  }
}

t.test('packed flows are stored exactly as parsed ones', async (t) => {
  for (const members of [
    '"priority":0,"strict":true,"match":{}',
    '\r\n\t"priority" : "0x10" , "x:cookie": 18446744073709551615, "cookie_mask": 5 ',
    '"flow-name":"\\u00e9 \\"é\\" \\/ 🌊\\\\","container-name":12,"flags":" SEND_FLOW_REM "',
    actions('[]'),
    actions(
      '[{"order":-1,"nx-reg-load":{"dst":{"of-in-port":[ null ]}}},{"order":0,"nx-learn":{"flow-mods":[{},{}]}}]',
    ),
  ]) {
    t.ok(await isPacked(body(members)), members);
    t.strictSame(await outcome(body(members), true), await outcome(body(members), false));
  }
});

t.test('anything invalid or unusual goes the ordinary way', async (t) => {
  for (const members of [
    '"priority":65536',
    '"priority":1.0',
    '"priority":010',
    '"priority":1,"priority":1',
    '"priority":1,',
    '"prioriy":1',
    '"flow-name":"a\tb"',
    '"match":{"ipv4-source":"10.0.0.0/8","arp-op":1}',
    '"match":{"ethernet-match":{"ethernet-type":{}}}',
    actions('{"order":0}'),
    actions('[{"order":0},{"order":1},{"order":"0"}]'),
  ]) {
    t.strictSame(await outcome(body(members), true), await outcome(body(members), false), members);
  }
  for (const text of [body('"priority":1').replace('"0"', '"1"'), `${body('"priority":1')},`]) {
    t.type(await outcome(text, true), 'string');
    t.equal(await outcome(text, true), await outcome(text, false));
  }
});

const USUAL = { id: '"x"', table: '0', cookie: '1', strict: 'true', address: '"10.0.0.0/8"', order: '1', port: '"1"' };
const ODD = {
  id: ['"0"', '" y "', '7', 'true', '""', '"\\u0061"', '"é🌊"', '"a\tb"', '"$&"'],
  table: ['1', '"2"', '256', '-1', '01', '1.5', '1e1'],
  cookie: ['18446744073709551615', '18446744073709551616', '9007199254740993', '"0x10"', '"3"', 'null'],
  strict: ['false', '"true"', '1'],
  address: ['"10.1.0.0/16"', '" 10.0.0.1/32"', '"10.0.0.1"', '"10.0.0.0\\/8"', '5'],
  order: ['0', '"0"', '2'],
  port: ['2', '"CONTROLLER"', '"nowhere"', '-3'],
};
const LAYOUTS = [
  (text) => text,
  (text) => text.replaceAll('":', '": ').replaceAll(',"', ',\r\n  "'),
  (text) => text.replace('"match"', '"flow-node-inventory:match"'),
];

function flowText({ id, table, cookie, strict, address, order, port }) {
  const output = `{"order":0},{"order":${order},"output-action":{"output-node-connector":${port}}}`;
  const head = `"id":${id},"table_id":${table},"cookie":${cookie},"strict":${strict}`;
  return `{${head},"match":{"ipv4-source":${address}},${actions(`[${output}]`)}}`;
}

t.test('in a long list of like flows, each is still checked and stored as if it stood alone', async (t) => {
  const oddity = fc.constantFrom(...Object.entries(ODD).flatMap(([key, texts]) => texts.map((text) => [key, text])));
  const list = (flows) => `{"table":[{"id":0,"flow":[${flows.join(',')}]}]}`;
  const seen = { packed: 0, refused: 0 };
  const property = fc.asyncProperty(
    fc.constantFrom(...LAYOUTS),
    fc.array(oddity, { maxLength: 1 }),
    fc.array(fc.array(oddity, { maxLength: 1 }), { minLength: 1, maxLength: 3 }),
    async (layout, common, last) => {
      const alike = Array.from({ length: FLOWS_PER_PATTERN + 1 }, () => []);
      const flows = [...alike, ...last, []].map((own, index) => {
        return layout(
          flowText({ ...USUAL, ...Object.fromEntries(common), id: `"${index}"`, ...Object.fromEntries(own) }),
        );
      });
      const packed = await outcome(list(flows), true);
      assert.deepEqual(packed, await outcome(list(flows), false));
      if (typeof packed === 'string') seen.refused++;
      else if ((await parseJson(list(flows), true)).table[0].flow[0] instanceof PackedFlow) seen.packed++;
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 400 });
  t.ok(seen.packed > 50 && seen.refused > 50, JSON.stringify(seen));
});

t.test('a list may have more shapes of flow than there are patterns', async (t) => {
  const shapes = MAX_PATTERNS + 3;
  const flows = Array.from({ length: 2 * shapes * FLOWS_PER_PATTERN }, (_, index) => {
    const action = Array.from({ length: index % shapes }, (_, order) => ({
      order,
      'group-action': { 'group-id': index },
    }));
    return `{"id":${index},"table_id":${index % 3},${actions(JSON.stringify(action))}}`;
  });
  const text = `{"flow":[${flows.join(',')}]}`;
  t.ok(await isPacked(text));
  t.strictSame(await outcome(text, true), await outcome(text, false));
});

t.test("OpenDaylight's own bodies are packed", { skip: needs('corpus') }, async (t) => {
  for (const file of readdirSync(corpusPath('odl/flows')).filter((name) => name.endsWith('.json'))) {
    const text = readFileSync(corpusPath(`odl/flows/${file}`), 'utf8');
    t.ok(await isPacked(text), file);
    t.strictSame(await outcome(text, true), await outcome(text, false));
  }
});
