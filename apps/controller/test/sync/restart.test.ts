import { ethernet, until } from '@weir/testkit';
import t from 'tap';
import { group, hostsOn, meter, modsAt, route, routes, startStage } from './stage.ts';

for (const mode of ['keep', 'exclusive']) {
  t.test(`a restart in ${mode} mode sends nothing, and counters keep running`, async (t) => {
    const stage = await startStage(t, ['--stats-interval', '50', '--sync-mode', mode, '--app', 'table-miss']);
    const { sw, api, rounds } = await stage.connected(t, { quirks: { respell: true } });
    const counted = route('counted', 0, { match: { 'in-port': '1' }, priority: 200, out: 2 });
    await api.merge({ flow: [counted, ...routes(600, { group: 1, meter: 1 })], group: [group(1)], meter: [meter(1)] });
    sw.receive(1, ethernet({ src: '02:00:00:00:00:01', dst: '02:00:00:00:00:02' }));
    await until(() => sw.flowCount === 602, 'the table-miss flow');
    sw.clearLog();
    await stage.weir.restart({ signal: 'SIGKILL' });
    t.match(await api.idle(), { installed: 603 });
    await rounds(2);
    t.equal(modsAt(sw), 0);
    t.equal(sw.flowCount, 602, "the application's flow stays too");
    t.equal(sw.flows().find(({ priority }) => priority === 200).packetCount, 1n);
  });
}

t.test('a deletion outlasts both an absent switch and a restart', async (t) => {
  const stage = await startStage(t, ['--stats-interval', '0']);
  const { sw, api, leave, connect } = await stage.connected(t);
  await api.merge({ flow: routes(2) });
  await leave();
  await stage.weir.delete(api.node);
  await stage.weir.restart({ signal: 'SIGKILL' });
  await connect();
  await until(() => sw.flowCount === 0, 'the deletion');
  t.pass();
});

t.test('stopping pushes the edits that are waiting', async (t) => {
  const stage = await startStage(t, ['--stats-interval', '0']);
  const { sw, api } = await stage.connected(t);
  const barrier = Promise.withResolvers();
  sw.quirks.delay = { barrierRequest: barrier.promise };
  await api.merge({ flow: [route('f1', 1)] }, '');
  await until(() => sw.flowCount === 1, 'the first write');
  await api.merge({ flow: [route('f2', 2)] }, '?wait=50');
  const stopped = stage.weir.stop();
  await stage.weir.waitForLog(/stopping|shutting/);
  barrier.resolve();
  t.same([(await stopped).code, hostsOn(sw)], [0, [1, 2]]);
});

t.test('a switch that never confirms does not keep Weir from stopping', async (t) => {
  const stage = await startStage(t, ['--request-timeout', '600000']);
  const { sw, api } = await stage.connected(t);
  sw.quirks.ignore = ['barrierRequest'];
  await api.merge({ flow: routes(1) }, '?wait=50');
  t.equal((await stage.weir.stop()).code, 0);
});
