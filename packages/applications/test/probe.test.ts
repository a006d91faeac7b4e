import * as fc from 'fast-check';
import t from 'tap';
import { makeProbe, readProbe, SIGNATURE_PERIOD_MS } from '../src/topology/probe.ts';

const NODE = `openflow:${2n ** 64n - 1n}`;
const frame = makeProbe(NODE, 2n ** 64n - 1n, { portNo: 26, hwAddr: '02:00:00:00:00:1a' }, 'key', 0);
const payload = frame.subarray(14);

t.test("a probe has OpenDaylight's layout", async (t) => {
  const text = (value) => Buffer.from(value).toString('hex');
  const expected = [
    '01230000000102000000001a88cc',
    '020704ffffffffffff',
    `040307${text('1a')}`,
    '06021337',
    `0a1d${text(NODE)}`,
    `fe240026e100${text(`${NODE}:26`)}`,
    'fe140026e101.{32}',
    '0000',
  ];
  t.match(frame.toString('hex'), new RegExp(`^${expected.join('')}$`));
});

t.test('it is believed only with the key, and only while it is recent', async (t) => {
  t.same(readProbe(payload, 'key', 2 * SIGNATURE_PERIOD_MS - 1), { node: NODE, port: 26 });
  t.equal(readProbe(payload, 'key', 2 * SIGNATURE_PERIOD_MS), undefined);
  t.equal(readProbe(payload, 'other', 0), undefined);
});

t.test('no damage makes it throw or name another port', async (t) => {
  const property = fc.property(fc.nat(payload.length - 1), fc.nat(255), fc.nat(payload.length), (at, byte, length) => {
    const damaged = Buffer.from(payload);
    damaged[at] = byte;
    return [damaged, damaged.subarray(0, length)].every((bytes) => {
      const source = readProbe(bytes, 'key', 0);
      return source === undefined || (source.node === NODE && source.port === 26);
    });
  });
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 2000 }));
});
