import { once } from 'node:events';
import { createServer } from 'node:tls';
import { applyActions, FLOW_FLAG, flowFilter, flowMod, GROUP, match, output, PORT } from '@weir/openflow';
import t from 'tap';
import { ethernet, Host, link, makeCertificates, needs, SimulatedSwitch, until } from '../src/index.ts';
import { attachTo } from './attach.ts';

const to = (port) => ({ instructions: [applyActions(output(port))] });

t.test('frames follow the best flow across a link, and are counted', async (t) => {
  const [left, right] = [1, 2].map((dpid) => new SimulatedSwitch({ dpid }));
  link(left, 4, right, 4);
  const [sender, receiver] = [new Host(left, 1), new Host(right, 1)];
  left.apply(flowMod('add', { priority: 1 }));
  left.apply(flowMod('add', { priority: 2, match: match({ ethDst: receiver.mac }), ...to(4) }));
  right.apply(flowMod('add', { instructions: [{ type: 'gotoTable', tableId: 1 }] }));
  right.apply(flowMod('add', { tableId: 1, ...to(PORT.FLOOD) }));
  sender.send();
  sender.send(receiver);
  await until(() => receiver.from(sender).length > 0, 'the frame');
  t.equal(receiver.received.length, 1);
  const counted = { packetCount: 1n, byteCount: 60n };
  t.match(await (await attachTo(t, left)).dump({ kind: 'flow', ...flowFilter() }), [counted, counted]);
  left.setLinkUp(4, false);
  t.notOk(right.port(4).up);
});

t.test('a 1.0 miss is buffered, and a flow releases it once', async (t) => {
  const device = new SimulatedSwitch({ version: '1.0', buffers: 8 });
  const [peer, host] = [await attachTo(t, device), new Host(device, 2)];
  device.receive(1, ethernet({ payload: new Uint8Array(500) }));
  const { bufferId, data } = await peer.next('packetIn');
  t.equal(data.length, 128);
  const release = flowMod('add', { bufferId, ...to(2) });
  t.same(await peer.errorsOf(release, release), ['BUFFER_UNKNOWN']);
  t.equal((await until(() => host.received[0], 'the frame')).length, 514);
});

t.test('a new master deposes the old one, which then hears only of ports', async (t) => {
  const device = new SimulatedSwitch();
  const [old, next] = [await attachTo(t, device), await attachTo(t, device)];
  await old.errorsOf({ type: 'roleRequest', role: 'master', generationId: 1n });
  await next.errorsOf({ type: 'roleRequest', role: 'master', generationId: 2n });
  t.same(
    device.connections.map(({ role }) => role),
    ['slave', 'master'],
  );
  device.apply(flowMod('add', { hardTimeout: 9, flags: FLOW_FLAG.SEND_FLOW_REM }));
  t.equal(device.expire(), 1);
  device.setLinkUp(1, false);
  t.match(await next.next('flowRemoved'), { reason: 'hardTimeout' });
  await old.next('portStatus');
  t.notOk(old.received.some(({ type }) => type === 'flowRemoved'));
});

t.test('groups may chain, but not dangle or loop', async (t) => {
  const peer = await attachTo(t, new SimulatedSwitch());
  const group = (command, groupId, child) => ({
    ...{ type: 'groupMod', command, groupId, groupType: 'all' },
    buckets: child
      ? [{ weight: 0, watchPort: PORT.ANY, watchGroup: GROUP.ANY, actions: [{ type: 'group', groupId: child }] }]
      : [],
  });
  const steps = [group('add', 1, 2), group('add', 2), group('add', 1, 2), group('modify', 2, 1), group('delete', 2)];
  t.same(await peer.errorsOf(...steps, group('delete', GROUP.ALL)), ['BAD_OUT_GROUP', 'LOOP', 'CHAINED_GROUP']);
  t.same(await peer.dump({ kind: 'groupDescription' }), []);
});

t.test('a switch on TLS comes back empty from a reboot', { skip: needs('openssl') }, async (t) => {
  const { ca, server: own, client } = await makeCertificates();
  const names = [];
  const server = createServer({ key: own.keyPem, cert: own.certPem, ca: ca.certPem, requestCert: true }, (socket) => {
    names.push(socket.getPeerCertificate().subject.CN);
    socket.on('error', () => {}).resume();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const device = new SimulatedSwitch();
  t.teardown(() => device.stop().then(() => server.close()));
  device.apply(flowMod('add', {}));
  await device.connect(server.address().port, {
    reconnect: 1,
    tls: { ca: ca.certPem, cert: client.certPem, key: client.keyPem },
  });
  await until(() => names.length === 1, 'the first connection');
  device.reboot();
  await until(() => names.length === 2, 'the second connection');
  t.same([names, device.flows()], [['client', 'client'], []]);
});

t.test('a full table refuses a new flow but takes a replacement', async (t) => {
  const peer = await attachTo(t, new SimulatedSwitch({ maxFlows: 2 }));
  t.same(await peer.errorsOf(...[1, 2, 2].map((priority) => flowMod('add', { priority }))), []);
  t.same(await peer.errorsOf(flowMod('add', { priority: 3 })), ['TABLE_FULL']);
});

t.test('a port drops what exceeds its 1,024 frames in flight', async (t) => {
  const device = new SimulatedSwitch();
  const [sender, receiver] = [new Host(device, 1), new Host(device, 2)];
  device.apply(flowMod('add', to(2)));
  for (let count = 0; count < 1025; count++) sender.send(receiver);
  t.equal(device.port(2).dropped, 1);
  await until(() => receiver.received.length === 1024, 'the other frames');
});
