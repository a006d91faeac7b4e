import { readdirSync, readFileSync } from 'node:fs';
import { corpusPath, needs } from '@weir/testkit';
import t from 'tap';
import { PackedFlow } from '../../src/model/data.ts';
import { parseJson, wantedState } from '../../src/model/index.ts';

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

t.test("OpenDaylight's own bodies are packed", { skip: needs('corpus') }, async (t) => {
  for (const file of readdirSync(corpusPath('odl/flows')).filter((name) => name.endsWith('.json'))) {
    const text = readFileSync(corpusPath(`odl/flows/${file}`), 'utf8');
    t.ok(await isPacked(text), file);
    t.strictSame(await outcome(text, true), await outcome(text, false));
  }
});
