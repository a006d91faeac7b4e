import { corpusMessages, needs, runWeir } from '@weir/testkit';
import t from 'tap';

// OpenFlow 1.3: add a flow from port 1 to port 2, with the largest cookie but one.
const FLOW_MOD = [
  '040e005800000007 fffffffffffffffe 0000000000000000 000000000000000a',
  'ffffffff ffffffff ffffffff 00000000 0001000c 80000004 00000001 00000000',
  '00040018 00000000 00000010 00000002 0000000000000000',
].join(' ');

t.test('a message is shown field by field, in ovs-ofctl notation', async (t) => {
  const { code, stdout } = await runWeir(['decode', ...FLOW_MOD.split(' ')]);
  t.equal(code, 0);
  for (const line of [
    'flowMod (OpenFlow 1.3, xid 0x7)',
    'cookie: 0xfffffffffffffffe',
    'match: in_port=1',
    'instructions: output:2',
  ]) {
    t.match(stdout, line);
  }
});

t.test('several messages may come from standard input, and go out as JSON', async (t) => {
  const { stdout } = await runWeir(['decode', '--json'], {
    input: `0x01:00:00:08:00:00:00:01\r\n${FLOW_MOD.toUpperCase()}\n`,
  });
  t.match(JSON.parse(stdout), [
    { type: 'hello', version: 1 },
    { type: 'flowMod', cookie: '18446744073709551614' },
  ]);
});

t.test('an error is named', async (t) => {
  t.match((await runWeir(['decode', '0401000c0000000100040009'])).stdout, 'BAD_MATCH, BAD_PREREQ');
});

t.test('what is no message is one line and status 2', async (t) => {
  const cases = {
    '04zz': /"z" is not a hex digit/,
    '040': /not whole bytes/,
    '040e005800000007': /needs 88 bytes, but only 8/,
    '0400000000000000': /malformed/,
  };
  for (const [hex, reason] of Object.entries(cases)) {
    const { code, stderr } = await runWeir(['decode', hex]);
    t.equal(code, 2);
    t.match(stderr, reason);
    t.match(stderr, /^weir: .*\n$/);
  }
});

t.test('every message of the corpus can be shown', { skip: needs('corpus') }, async (t) => {
  const lines = corpusMessages().map(({ hex }) => hex);
  const { code, stdout } = await runWeir(['decode'], { input: lines.join('\n') });
  t.equal(code, 0);
  t.equal(stdout.match(/^\w+ \(OpenFlow /gm).length, lines.length);
  t.notMatch(stdout, /undefined|\[object/);
});
