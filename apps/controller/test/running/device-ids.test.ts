import tap from 'tap';
import { ambiguousIds } from '../../src/settings/device-ids.ts';
import { SETTINGS } from '../../src/settings/table.ts';

const allowed = (text) => SETTINGS['allowed-devices'].read(text, '.');

tap.test('a datapath id as Open vSwitch prints it is hex in every setting', async (t) => {
  t.strictSame(
    allowed('0000000000000010,00:00:00:00:00:00:00:10,openflow:0000000000000010,0x10,16,016'),
    Array(6).fill('openflow:16'),
  );
  t.strictSame(allowed('A000000000000001'), [`openflow:${0xa000000000000001n}`]);
  t.strictSame(SETTINGS['device-certificates'].read('000000000000001a=s1', '.'), [['openflow:26', 's1']]);
  t.strictSame(allowed('openflow:1000000000000010'), ['openflow:1000000000000010']);
  t.strictSame(ambiguousIds(), []);
  t.throws(() => allowed('1a'), /expected a number/);
});

tap.test('sixteen decimal digits without a leading zero stay decimal, with a warning', async (t) => {
  t.strictSame(allowed('1000000000000010'), ['openflow:1000000000000010']);
  t.match(ambiguousIds(), [/1000000000000010 is read as decimal; write 0x1000000000000010/]);
});
