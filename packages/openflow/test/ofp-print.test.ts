import { needs, runOk } from '@weir/testkit';
import t from 'tap';
import { describeError, encodeBody, flowMod, formatFlow, MESSAGE_TYPES, MULTIPART_KINDS } from '../src/index.ts';
import { sampleFlows, VERSIONS } from './samples/index.ts';
import { MESSAGES } from './samples/messages.ts';

const collapse = (text) => text.replace(/\s+/g, ' ').trim();
const print = async (body, version) =>
  collapse(await runOk('ovs-ofctl', ['ofp-print', encodeBody(body, version).toHex()]));
const skip = needs('ovs');

t.test('the samples hold every message type and multipart kind', async (t) => {
  const bodies = MESSAGES[4].map(([body]) => body);
  t.same(new Set(bodies.map(({ type }) => type)), new Set(MESSAGE_TYPES));
  t.same(new Set(bodies.flatMap(({ kind }) => kind ?? [])), new Set(MULTIPART_KINDS));
});

for (const version of VERSIONS) {
  t.test(`Open vSwitch reads each message as meant, on wire version ${version}`, { skip }, async (t) => {
    for (const [body, ...expected] of MESSAGES[version]) {
      const printed = await print(body, version);
      t.notMatch(printed, '***', `${body.type} is well formed`);
      for (const text of expected) t.match(printed, text, text);
    }
  });

  t.test(`and each match field and action, on wire version ${version}`, { skip }, async (t) => {
    for (const [flow, expected] of sampleFlows(version)) {
      t.equal((await print(flowMod('add', flow), version)).slice(-expected.length), expected, expected);
    }
  });

  t.test(`and gives each standard error the same name, on wire version ${version}`, { skip }, async (t) => {
    const renamed = {
      ALL_TABLES_FULL: 'TABLE_FULL',
      BAD_MULTIPART: 'BAD_STAT',
      IS_SLAVE: 'IS_SECONDARY',
      BAD_VALUE: 'BAD_ARGUMENT',
    };
    const dialect = (code) =>
      (renamed[code] ?? code).replace(/VENDOR_TYPE|EXP_TYPE|SUBTYPE/, 'SUB').replace('VENDOR', 'EXPERIMENTER');
    for (let errorType = 0; errorType < (version === 1 ? 6 : 14); errorType++) {
      for (let code = 0; describeError({ version, errorType, code }).code !== `CODE_${code}`; code++) {
        const name = describeError({ version, errorType, code });
        const printed = await print({ type: 'error', errorType, code, data: new Uint8Array() }, version);
        t.equal(
          dialect(/\): OFP[A-Z]+_(\w+)/.exec(printed)?.[1] ?? printed),
          dialect(name.code),
          `${name.type} ${name.code}`,
        );
      }
    }
  });
}

t.test('ovs-ofctl reads a formatted flow as the flow that was formatted', { skip }, async (t) => {
  // A load and a set-field of one field print differently and mean the same, so both sides go through its parser.
  const parse = async (text) => (await runOk('ovs-ofctl', ['-O', 'OpenFlow13', 'parse-flow', text])).split('ADD')[1];
  for (const [flow] of sampleFlows(4)) {
    const printed = (await print(flowMod('add', flow), 4)).split('ADD')[1];
    t.equal(await parse(formatFlow(flow)), await parse(printed), formatFlow(flow));
  }
});
