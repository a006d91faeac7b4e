import { DeviceError } from '@weir/engine/control';
import { startProxy, until } from '@weir/testkit';
import t from 'tap';
import { Presence } from '../src/members/presence.ts';
import { packFrame, readFrames } from '../src/members/wire.ts';
import {
  ADMIN,
  addDevice,
  credentials,
  messageOf,
  openStream,
  packetEvent,
  port,
  scriptedEngine,
  startServer,
} from './harness.ts';

const NODE = 'openflow:1';
const SUMMARY = { pending: 0, installed: 7, failed: 0, expired: 0, mode: 'keep', busy: false };
const BARRIER = '/rests/operations/flow-capable-transaction:send-barrier';
const INPUT = { input: { node: `/opendaylight-inventory:nodes/node[id='${NODE}']` } };
const notOwner = () => Promise.reject(new DeviceError('not-owner', 'another member owns it'));

/** Members `a` and `b`, where `a` reaches `b` through a proxy that the test can cut. */
async function startPair(t, { limits, keyOfB = 'shared-key', settings } = {}) {
  const view = { members: [], owners: { [NODE]: 'b' } };
  const start = (member, key) =>
    startServer(t, {
      settings: { ...settings, member, clustered: true },
      limits,
      engine: scriptedEngine(member, view),
      prepare: (datastore) => datastore.values.set('secret/member-key', key),
    });
  const [a, b] = [await start('a', 'shared-key'), await start('b', keyOfB)];
  const proxy = await startProxy(b.port);
  t.teardown(() => proxy.stop());
  view.members.push(
    { name: 'a', url: a.url, devices: 0 },
    { name: 'b', url: `http://127.0.0.1:${proxy.port}`, devices: 1 },
  );
  const called = (member) => member.lines.some((line) => line.includes('/api/member/call'));
  await until(() => called(a) && called(b), 'the members to find each other');
  return { a, b, view, proxy };
}

t.test('any member answers with what the owner knows', async (t) => {
  const { a, b } = await startPair(t, { settings: credentials() });
  addDevice(a.datastore, 1, { owned: false, role: 'slave' });
  addDevice(a.datastore, 10);
  addDevice(b.datastore, 1, { worker: 3 });
  addDevice(b.datastore, 2);
  b.engine.devices[NODE] = {
    summary: () => SUMMARY,
    reconcile: () => Promise.reject(new DeviceError('timeout', 'late')),
  };
  b.engine.raised.push({ kind: 'duplicate', node: NODE, message: 'twice', count: 1, firstAt: 1, lastAt: 2 });

  for (const member of [a, b]) {
    t.match((await member.get('/api/devices', ADMIN)).json, [
      { id: NODE, role: 'master', worker: 3, owner: 'b' },
      { id: 'openflow:2' },
      { id: 'openflow:10' },
    ]);
    t.equal((await member.get(`/api/devices/${NODE}`, ADMIN)).json.worker, 3);
    t.equal((await member.get('/api/devices/openflow:2', ADMIN)).json.datapathId, '0000000000000002');
    t.equal((await member.get(`/api/devices/${NODE}/summary`, ADMIN)).json.installed, 7);
    t.equal((await member.request('POST', `/api/devices/${NODE}/reconcile`, undefined, ADMIN)).status, 504);
    t.equal((await member.request('POST', '/api/devices/openflow:9/reconcile', undefined, ADMIN)).status, 409);
    t.match((await member.get('/api/alarms', ADMIN)).json, [{ member: 'b', message: 'twice' }]);
    t.notMatch(member.lines.join(''), 'shared-key');
  }
});

t.test('a member with another key is refused', async (t) => {
  const { a, b } = await startPair(t, { keyOfB: 'another-key', limits: { ownerSearchMs: 1 } });
  b.engine.devices[NODE] = { reconcile: () => SUMMARY };
  const reply = await a.request('POST', `/api/devices/${NODE}/reconcile`);
  t.equal(reply.status, 503);
  t.match(messageOf(reply), 'member b did not answer: status 401');
});

t.test('a call follows moving ownership, but a change is never made twice', async (t) => {
  const { a, b, view } = await startPair(t, { limits: { ownerSearchMs: 60_000 } });
  const made = [];
  const acting = (name, result) => {
    const act = () => made.push(name) && result();
    return { change: act, request: act };
  };
  a.engine.devices[NODE] = acting('a', () => ({ type: 'barrierReply' }));
  b.engine.devices[NODE] = {
    version() {
      view.owners[NODE] = 'a';
      return notOwner();
    },
  };
  t.ok((await a.request('POST', BARRIER, INPUT)).status < 300);
  t.same(made.splice(0), ['a']);

  view.owners[NODE] = 'b';
  b.engine.devices[NODE] = acting('b', () => {
    view.owners[NODE] = 'a';
    return notOwner();
  });
  t.ok((await a.request('POST', BARRIER, INPUT)).status >= 500);
  t.same(made, ['b']);
});

t.test('a silent member holds nothing up for good', async (t) => {
  const { a, b, view, proxy } = await startPair(t, { limits: { memberReadMs: 100, ownerSearchMs: 60_000 } });
  addDevice(a.datastore, 1, { owned: false, role: 'slave' });
  addDevice(b.datastore, 2);
  a.engine.devices[NODE] = { reconcile: () => SUMMARY };
  proxy.cut();
  const call = a.request('POST', `/api/devices/${NODE}/reconcile`);
  t.same(
    (await a.get('/api/devices')).json.map(({ id }) => id),
    [NODE],
  );
  t.equal((await a.get(`/api/devices/${NODE}`)).json.role, 'slave');
  view.members.pop();
  view.owners[NODE] = 'a';
  t.equal((await call).json.installed, 7, 'once it has left, the call goes to the next owner');
});

t.test('a read says which member it leaves out', async (t) => {
  const { a, b, view, proxy } = await startPair(t, { limits: { memberReadMs: 1000 } });
  const nodes = '/rests/data/opendaylight-inventory:nodes';
  addDevice(b.datastore, 1);
  const missing = async (path) => (await a.get(path)).headers['weir-missing-members'];
  t.equal(await missing(nodes), undefined);

  proxy.reset();
  for (const path of [nodes, '/api/devices', '/api/topology', '/api/alarms']) t.equal(await missing(path), 'b', path);
  for (const path of [`${nodes}/node=${NODE}`, `/api/devices/${NODE}`]) {
    const reply = await a.get(path);
    t.same([reply.status, messageOf(reply)], [503, `member b, which owns ${NODE}, does not answer`]);
  }
  t.equal((await a.get('/api/devices/openflow:2')).status, 404);
  t.equal(await missing('/healthz'), undefined, 'names are not public');
  proxy.heal();
  await until(async () => (await missing(nodes)) === undefined, 'the member to answer again');

  // One wait for each of these would outlast the test's time.
  for (let dpid = 2; dpid < 1000; dpid++) {
    view.owners[`openflow:${dpid}`] = 'b';
    addDevice(a.datastore, dpid, { owned: false, role: 'slave' });
  }
  proxy.cut();
  t.equal((await a.get(`${nodes}?depth=2`)).json['opendaylight-inventory:nodes'].node.length, 998);
});

t.test('a device call to a silent member ends', async (t) => {
  const { a, proxy } = await startPair(t, { limits: { memberCallMs: 50, ownerSearchMs: 1 } });
  proxy.cut();
  t.match(messageOf(await a.request('POST', BARRIER, INPUT)), 'member b did not answer: silent for 50 ms');
});

t.test('links reach the other members', async (t) => {
  const { a, b } = await startPair(t);
  const device = addDevice(b.datastore, 1);
  const link = { source: { node: 'openflow:2', port: 1 }, destination: { node: NODE, port: 1 } };
  const links = async () => (await a.get('/api/topology')).json.links;
  b.datastore.operational.putLink(link, 600_000);
  await until(async () => (await links()).length === 1, 'the link');
  t.same(await links(), [link]);
  b.datastore.operational.putPort(device, port(1, 1), 'update');
  await until(async () => (await links()).length === 0, 'the link to go');
});

t.test('a reader on any member hears each event once', async (t) => {
  const { a, b, proxy } = await startPair(t);
  const stream = await openStream(t, a, '/api/events?type=device-added,device-removed,port-changed,packet-received');
  const heard = (count) => until(() => stream.events.length >= count, `${count} events`);
  const owned = addDevice(b.datastore, 1);
  await heard(1);
  const standby = addDevice(a.datastore, 1, { owned: false });
  a.datastore.operational.putPort(standby, port(2, 1), 'update');
  a.datastore.operational.removeDevice(standby);
  await a.datastore.operational.flush();
  b.datastore.operational.putPort(owned, port(2, 1), 'update');
  await heard(2);
  b.engine.emit(Array.from({ length: 500 }, (_, number) => packetEvent(NODE, number)));
  await heard(502);
  b.datastore.operational.removeDevice(owned);
  await heard(503);
  t.same(
    stream.events.map(({ name, message }) => message?.bufferId ?? name),
    ['device-added', 'port-changed', ...Array(500).keys(), 'device-removed'],
  );

  proxy.reset();
  addDevice(b.datastore, 2);
  await until(() => b.engine.subscribers.size === 0, 'the stream between members to break');
  proxy.heal();
  await heard(505);
  t.match(stream.events.slice(503), [{ name: 'missed' }, { name: 'device-added', node: 'openflow:2' }]);
  stream.close();
  await until(() => a.engine.subscribers.size + b.engine.subscribers.size === 0, 'the subscriptions to end');
});

t.test('a device that nobody owns is summed up without a search for its owner', async (t) => {
  const { a, view } = await startPair(t, { limits: { ownerSearchMs: 600_000 } });
  view.connected = false;
  addDevice(a.datastore, 1, { owned: false, role: 'slave' });
  a.engine.devices[NODE] = { summary: notOwner };
  t.match((await a.get('/api/summaries')).json, [{ connected: true, lastError: /no member owns/ }]);
  t.equal((await a.get('/api/devices')).json[0].owner, null, 'the last known owner is not passed off as current');
});

t.test("a deposed owner's late report does not hide the new owner", async (t) => {
  const presence = new Presence();
  presence.reset('old', [[NODE, true]]);
  presence.reset('new', [[NODE, true]]);
  t.match(presence.reset('old', []), [{ type: 'device-changed', owned: true }]);
  t.match(presence.reset('new', [[NODE, false]]), [{ type: 'device-changed', owned: false }]);
});

t.test('frames survive any cut', async (t) => {
  const values = [{}, { big: 2n ** 64n - 1n, bytes: Uint8Array.of(1, 2) }, 'x'.repeat(300)];
  const bytes = Buffer.concat(values.map(packFrame));
  for (const size of [1, 2, 3, 5, 64, 1000]) {
    const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) =>
      bytes.subarray(n * size, (n + 1) * size),
    );
    t.same(await Array.fromAsync(readFrames(chunks)), values);
  }
});
