import { flowMod } from '@weir/openflow';
import { until } from '@weir/testkit';
import t from 'tap';
import { startStage } from './stage.ts';

const stage = await startStage(t, ['--stats-interval', '0']);
const { weir } = stage;
const apply = (sw, text) =>
  weir.patch(`/api/devices/${sw.id}/config?wait`, text, { headers: { 'content-type': 'text/plain' } });

t.test('adopt does not bring back a flow that is deleted while it reads the switch', async (t) => {
  const { sw } = await stage.connected(t);
  await apply(sw, 'id=allow, priority=5,actions=drop');
  sw.apply(flowMod('add', { priority: 9 }));
  const held = Promise.withResolvers();
  sw.quirks.delay = { 'multipart:flow': held.promise };
  sw.clearLog();
  const adopting = weir.post(`/api/devices/${sw.id}/adopt`);
  await until(() => sw.count('multipartRequest') > 0, 'the request for flows');
  await weir.delete(`/api/devices/${sw.id}/flows/0/allow`);
  held.resolve();
  t.match(await adopting, { status: 412, text: /has changed since it was read/ });
  t.match(await weir.post(`/api/devices/${sw.id}/adopt?wait`), { json: { outcome: 'confirmed' } });
  t.same(
    sw.flows().map(({ priority }) => priority),
    [9],
  );
});

t.test('del-flows names a failed edit whose old version matches', async (t) => {
  const { sw } = await stage.connected(t);
  await apply(sw, 'id=a, tcp,tp_dst=22,actions=drop');
  await apply(sw, 'id=a, udp,actions=group:77');
  const { text } = await weir.delete(`/api/devices/${sw.id}/flows?match=tcp&wait&report`);
  t.match(text, /the old version of flow a matches and stays/);
});

t.test('a rollback that is repeated still reports what the switch lacks', async (t) => {
  const { sw } = await stage.connected(t);
  const { revision } = (await apply(sw, 'id=a, udp,actions=group:77')).json;
  await weir.delete(`/api/devices/${sw.id}/flows/0/a?wait`);
  for (const _ of [1, 2]) t.equal((await weir.post(`/api/history/${revision}/rollback?wait`)).status, 422);
});
