import t from 'tap';
import { parseExactly } from '../src/page/exact-json.ts';
import { count, scaled } from '../src/page/format.ts';
import { Rate } from '../src/page/rates.ts';
import { MAX_DRAWN, neighbourhood } from '../src/page/topology/neighbourhood.ts';

t.test('64-bit values stay exact', async (t) => {
  const text = '{"a":18446744073709551615,"b":[9007199254740991,1.5e30],"c":"x\\" 18446744073709551615"}';
  t.strictSame(parseExactly(text), {
    a: '18446744073709551615',
    b: [9007199254740991, 1.5e30],
    c: 'x" 18446744073709551615',
  });
  t.equal(count('18446744073709551615'), '18,446,744,073,709,551,615');
});

t.test('rates get a prefix and three digits', async (t) => {
  t.strictSame(
    [0, 0.5, 999, 999.9, 12_440_000].map((value) => scaled(value, 'b')),
    ['0 b', '0.5 b', '999 b', '1 kb', '12.4 Mb'],
  );
});

t.test('a rate is exact on a large counter, and survives a reset and a repeated reading', async (t) => {
  const rate = new Rate();
  const readings = [
    [0, 2n ** 63n],
    [2000, 2n ** 63n + 6n],
    [2000, 2n ** 63n + 6n],
    [3000, 1n],
    [4000, 11n],
  ];
  for (const [time, total] of readings) rate.record(time, total);
  t.strictSame(rate.points, [
    { time: 2000, value: 3 },
    { time: 4000, value: 10 },
  ]);
  for (let time = 5000; time < 6000; time++) rate.record(time, 11n);
  t.equal(rate.points.length, 150, 'its history is bounded');
});

t.test('a topology too large to draw is cut down to the switches around the chosen one', async (t) => {
  const chain = (length) => ({
    nodes: Array.from({ length }, (_, at) => ({ id: `s${at}` })),
    links: Array.from({ length: length - 1 }, (_, at) => ({
      source: { node: `s${at + 1}` },
      destination: { node: `s${at}` },
    })),
  });
  t.equal(neighbourhood(chain(MAX_DRAWN), 's0').nodes.length, MAX_DRAWN);
  const { nodes } = neighbourhood(chain(MAX_DRAWN + 1), `s${MAX_DRAWN}`);
  t.strictSame([nodes.length, nodes[0].id, nodes.at(-1).id], [MAX_DRAWN, 's1', `s${MAX_DRAWN}`]);
});
