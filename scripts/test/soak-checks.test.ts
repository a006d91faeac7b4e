import { applyActions, flowMod, match, output } from '@weir/openflow';
import { ethernet } from '@weir/testkit';
import t from 'tap';
import { FLAT, growth } from '../soak/flatness.ts';
import { Subject } from '../soak/subject.ts';

const series = (memoryAt) => Array.from({ length: 60 }, (_, index) => ({ memory: memoryAt(index) }));

t.test('warming up and uncollected garbage are flat, and a leak is not', async (t) => {
  const healthy = (index) => 200 + 10 * Math.min(index, 15) + 40 * (index % 4);
  t.ok(growth(series(healthy), 'memory') <= FLAT);
  t.ok(
    growth(
      series((index) => healthy(index) + 4 * index),
      'memory',
    ) > FLAT,
  );
});

t.test('a frame that comes back late or twice is out of order, and a gap is not', async (t) => {
  const subject = new Subject(1);
  for (const number of [1, 3, 2, 3, 9]) {
    subject.device.quirks.intercept({ type: 'packetOut', data: ethernet({ payload: Uint8Array.of(0, 0, 0, number) }) });
  }
  t.match(subject, { returned: 5, outOfOrder: 2 });
});

t.test('a switch equals its config only with the same flows and ports', async (t) => {
  const subject = new Subject(1);
  const route = { match: match({ ethType: 0x800, ipv4Dst: '10.0.0.3' }), instructions: [applyActions(output(2))] };
  subject.device.apply(flowMod('add', route));
  t.notOk(subject.equalsConfig);
  subject.config.set(3, 1);
  t.notOk(subject.equalsConfig);
  subject.config.set(3, 2);
  t.ok(subject.equalsConfig);
});
