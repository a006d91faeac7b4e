import { flowMod } from '@weir/openflow';
import { until } from '@weir/testkit';
import t from 'tap';
import { group, hostOf, hostsOn, modsAt, route, routes, startStage } from './stage.ts';

const stage = await startStage(t, ['--stats-interval', '30', '--request-timeout', '1500']);

t.test('of 1,000 flows exactly the refused one fails, and it is not sent again unasked', async (t) => {
  const refuseIf = (mod) => mod.type === 'flowMod' && hostOf(mod) === 500 && ['BAD_MATCH', 'BAD_VALUE'];
  const { sw, api, rounds } = await stage.connected(t, { quirks: { refuseIf, reorder: 1 } });
  const { outcome, devices } = await api.merge({ flow: routes(1000) });
  t.equal(outcome, 'failed');
  t.match(devices[0].entries[0], { id: 'f500', state: 'failed', error: { type: 'BAD_MATCH', code: 'BAD_VALUE' } });
  t.match(await api.summary(), { installed: 999, failed: 1, pending: 0 });
  await api.remove('flows/0/f1');
  await rounds(5);
  t.equal(sw.count('flowMod'), 1001);
  sw.quirks.refuseIf = undefined;
  t.match(await api.reconcile(), { installed: 999, failed: 0 });
  t.equal(sw.count('flowMod'), 1002);
});

t.test('a flow that found the table full goes in when there is room', async (t) => {
  const { sw, api } = await stage.connected(t, { maxFlows: 2 });
  await api.merge({ flow: routes(3) });
  t.match(await api.status('f3'), { error: { code: 'TABLE_FULL' } });
  await api.remove('flows/0/f1');
  t.same(hostsOn(sw), [2, 3]);
  t.equal((await api.merge({ flow: [route('f2', 4)] })).outcome, 'confirmed', 'a replacement fits as well');
});

t.test('a flow refused for its port is tried again when a port is added', async (t) => {
  const { sw, api } = await stage.connected(t);
  sw.quirks.refuseIf = (mod) => mod.type === 'flowMod' && !sw.ports.has(9) && ['BAD_ACTION', 'BAD_OUT_PORT'];
  t.equal((await api.merge({ flow: [route('f', 1, { out: 9 })] })).outcome, 'failed');
  sw.addPort(9);
  await api.reaches('f', 'installed');
});

t.test('a refused removal is reported, and remembered across a reconnect', async (t) => {
  const { sw, api, leave, connect } = await stage.connected(t);
  await api.merge({ flow: routes(2) });
  sw.quirks.refuseIf = (mod) => mod.type === 'flowMod' && hostOf(mod) === 1 && ['FLOW_MOD_FAILED', 'EPERM'];
  const { outcome, devices } = await api.remove('flows/0/f1');
  t.match([outcome, devices[0].entries], ['failed', [{ id: 'f1', reason: /gone from config is still on the switch/ }]]);
  await api.remove('flows/0/f2');
  await leave();
  sw.quirks.refuseIf = undefined;
  await connect();
  await until(() => sw.flowCount === 0, 'the removal');
});

t.test('a flow whose old version cannot be removed is not reported as installed', async (t) => {
  const { sw, api } = await stage.connected(t);
  await api.merge({ flow: routes(1) });
  sw.quirks.refuseIf = ({ command }) => command === 'deleteStrict' && ['FLOW_MOD_FAILED', 'EPERM'];
  t.equal((await api.merge({ flow: [route('f1', 2)] })).outcome, 'failed');
  t.match(await api.status('f1'), { state: 'failed', error: { code: 'EPERM' } });
  sw.quirks.refuseIf = undefined;
  t.match(await api.reconcile(), { installed: 1, failed: 0 });
  t.same(hostsOn(sw), [2]);
});

t.test('a push that is never confirmed is followed by a fresh reading, and only what is missing is sent', async (t) => {
  const { sw, api } = await stage.connected(t);
  sw.quirks.intercept = (message) =>
    message.type === 'barrierRequest' || (message.type === 'flowMod' && hostOf(message) === 2);
  await api.merge({ flow: routes(3) }, '');
  await until(() => sw.count('barrierRequest') > 0 && sw.count('flowMod') === 3, 'the push');
  const barriers = sw.count('barrierRequest');
  await stage.weir.waitForLog((line) => line.msg === 'synchronization failed' && JSON.stringify(line).includes(sw.id));
  sw.quirks.intercept = undefined;
  t.match(await api.idle(), { installed: 3, lastError: undefined });
  t.ok(sw.count('barrierRequest') > barriers);
  t.same(new Set(sw.messages('flowMod').slice(3).map(hostOf)), new Set([2]));
});

t.test('failures in a row are retried ever more slowly', async (t) => {
  const refuseIf = (mod) => mod.type === 'flowMod' && ['BAD_REQUEST', 'IS_SLAVE'];
  const { sw, api } = await stage.connected(t, { quirks: { refuseIf } });
  await api.merge({ flow: routes(1) }, '');
  const delays = () => stage.weir.logs.filter((line) => line.delayMs && Object.values(line).includes(sw.id));
  await until(() => delays().length >= 3, 'three failures');
  t.same(
    delays()
      .slice(0, 3)
      .map(({ delayMs }) => delayMs),
    [250, 500, 1000],
  );
  t.match(await api.summary(), { pending: 1, busy: true, lastError: /IS_SLAVE/ });
  sw.quirks.refuseIf = undefined;
  await api.reaches('f1', 'installed');
});

t.test('a switch that refuses barriers is programmed all the same, and checked by reading', async (t) => {
  const { sw, api, rounds } = await stage.connected(t, { quirks: { refuse: ['barrierRequest'] } });
  await api.merge({ flow: [route('f', 1, { group: 1 }), route('bad', 2, { out: 0 })], group: [group(1)] });
  t.match(await api.idle(), { installed: 2, failed: 1 });
  const sent = modsAt(sw);
  await rounds(3);
  t.equal(modsAt(sw), sent);
});

t.test('a switch that refuses to list its flows still gets its writes and deletions', async (t) => {
  const quirks = { refuse: ['multipart:flow', 'multipart:groupDescription'] };
  const { sw, api, leave, connect } = await stage.connected(t, { quirks });
  t.equal((await api.merge({ flow: routes(2, { group: 1 }), group: [group(1)] })).outcome, 'confirmed');
  await leave();
  await api.remove('flows/0/f1');
  await connect();
  await api.idle();
  t.same(hostsOn(sw), [2]);
});

t.test('flows are written unseen only after three dumps have failed', async (t) => {
  const { sw, api, connect } = stage.absent(t, {
    capabilities: 0,
    quirks: { multipart: { kinds: ['flow'], ending: 'cut' } },
  });
  sw.apply(flowMod('add'));
  await api.merge({ flow: routes(1) });
  await connect();
  await until(() => sw.count('flowMod') > 0, 'the write');
  t.equal(sw.count('multipart:flow'), 3);
});
