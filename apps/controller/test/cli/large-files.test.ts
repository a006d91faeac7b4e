import { startWeir } from '@weir/testkit';
import t from 'tap';

const weir = await startWeir({ workers: 1 });
t.teardown(() => weir.stop());
const put = (body) => weir.put('/api/devices/9/config?report', body, { headers: { 'content-type': 'text/plain' } });
const lines = (count, make) => Array.from({ length: count }, (_, at) => make(at + 1)).join('');

t.test('a long file keeps its ids, its line numbers and the bands of its meters', async (t) => {
  const meters = lines(1500, (id) => `meter=${id} kbps bands=\r\ntype=drop rate=1\r\ntype=drop rate=2\r\n\r\n`);
  const flows = lines(2000, (id) => `id=n${id} priority=${id},actions=drop\r\n`);
  t.match((await put(meters + flows)).json.reports, [{ config: { added: 3500 } }]);
  t.match(await weir.json('/api/devices/9/meters?search=rate=1 type=drop rate=2&limit=0'.replaceAll(' ', '+')), {
    total: 1500,
  });
  t.match(await weir.json('/api/devices/9/flows?id=n1999'), { entries: [{ priority: 1999 }] });
  t.match((await put(`${meters}${flows}id=x prio=1,actions=drop`)).text, /line 8001, column 6/);
});

t.test('megabytes that hold no entry are refused', async (t) => {
  for (const unit of ['\n', ' ', 'id=a\n', 'type=drop\n', '#\n']) {
    t.equal((await put(unit.repeat(2 ** 20 / unit.length))).status, 400, JSON.stringify(unit));
  }
  t.match((await put('id=a\nactions=drop')).text, /line 1: id= needs its flow/);
  t.match(await weir.json('/api/devices/9/summary'), { pending: 3500 });
});
