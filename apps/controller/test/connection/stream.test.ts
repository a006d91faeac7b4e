import { setImmediate as nextTurn } from 'node:timers/promises';
import { encodeBody, errorBody, match, NO_BUFFER } from '@weir/openflow';
import { ethernet, until } from '@weir/testkit';
import t from 'tap';
import { ADD_FLOW, flowInput, recordingWeir } from './setup.ts';

const { weir, connect, seen, waitToSee, waitUntilGone, rpc, metric } = await recordingWeir(t, ['--no-lldp']);

function packetIn(inPort, data = ethernet()) {
  const fields = { bufferId: NO_BUFFER, totalLength: data.length, reason: 'noMatch', tableId: 0, cookie: 0n };
  return encodeBody({ type: 'packetIn', ...fields, match: match({ inPort }), data }, 4);
}

t.test('a stream cut at any byte gives the same messages', async (t) => {
  const { sw, connection } = await connect(t);
  // An answer of the switch's own between two halves would garble the stream.
  sw.quirks.intercept = () => true;
  const cuts = Array.from({ length: packetIn(1).length - 1 }, (_, index) => index + 1);
  for (const cut of cuts) {
    // An echo request ahead of the first half shows when that half has been read.
    const echo = encodeBody({ type: 'echoRequest', data: new Uint8Array() }, 4);
    connection.sendRaw(Buffer.concat([echo, packetIn(cut).subarray(0, cut)]));
    while (sw.count('echoReply') < cut && !connection.closed) await nextTurn();
    connection.sendRaw(packetIn(cut).subarray(cut));
  }
  await waitToSee(sw.id, 'packet-received', cuts.length);
  t.same(
    seen(sw.id, 'packet-received').map(({ inPort }) => inPort),
    cuts,
  );
});

t.test('the largest message that a header can describe arrives', async (t) => {
  const { sw, connection } = await connect(t);
  const largest = packetIn(3, Buffer.concat([ethernet()], 0xffff - packetIn(3, new Uint8Array()).length));
  t.equal(largest.length, 0xffff);
  connection.sendRaw(largest);
  await waitToSee(sw.id, 'packet-received');
});

t.test('a header length under 8 closes that connection alone', async (t) => {
  const [bad, good] = await Promise.all([connect(t), connect(t)]);
  bad.connection.sendRaw(Buffer.concat([packetIn(1), Buffer.from('040a000700000000', 'hex')]));
  await waitUntilGone(bad.sw.id);
  await weir.waitForLog((line) => line.node === bad.sw.id && /length 7/.test(line.reason));
  t.equal(seen(bad.sw.id, 'packet-received').length, 1, 'what came before it was delivered');
  t.equal((await rpc(ADD_FLOW, good.sw.id, flowInput(1))).status, 204);
});

t.test('a bad body, an unknown type or a wrong version costs only that message', async (t) => {
  const { sw, connection } = await connect(t);
  for (const hex of ['040a000c00000000ffffffff', '040c000800000000', '04c8000800000000', '010a000800000000']) {
    connection.sendRaw(Buffer.from(hex, 'hex'));
  }
  connection.sendRaw(packetIn(2));
  await waitToSee(sw.id, 'packet-received');
  t.match(seen(sw.id), [{ seen: 'device-connected' }, { inPort: 2 }]);
  t.equal(await metric('weir_messages_total', { checkpoint: 'FROM_SWITCH_TRANSLATE_SRC_FAILURE' }), 4);
});

t.test('a malformed reply fails its own request', async (t) => {
  const { sw } = await connect(t);
  sw.quirks.intercept = (message, connection) => {
    if (message.type !== 'getAsyncRequest') return false;
    const reply = Buffer.from('041b000c0000000000000000', 'hex');
    reply.writeUInt32BE(message.xid, 4);
    connection.sendRaw(reply);
    return true;
  };
  const [broken, sound] = await Promise.all([
    rpc('sal-async-config:get-async', sw.id),
    rpc(ADD_FLOW, sw.id, flowInput(1)),
  ]);
  t.match(broken, { status: 500, text: /reply is malformed/ });
  t.equal(sound.status, 204);
});

t.test('errors without data are matched by xid', async (t) => {
  const refuseIf = (message) => message.priority === 13 && ['FLOW_MOD_FAILED', 'TABLE_FULL'];
  const { sw, connection } = await connect(t, { quirks: { errorsWithoutData: true, refuseIf } });
  connection.send(errorBody(4, 'BAD_REQUEST', 'EPERM'), 0x7000_0000);
  const replies = await Promise.all([11, 12, 13, 14].map((priority) => rpc(ADD_FLOW, sw.id, flowInput(priority))));
  t.same(
    replies.map(({ status }) => status),
    [204, 204, 500, 204],
  );
  t.match(replies[2].text, /FLOW_MOD_FAILED.*TABLE_FULL/);
});

for (const big of [2n ** 53n + 1n, 2n ** 63n, 2n ** 64n - 1n]) {
  t.test(`${big} is exact as a datapath id and a cookie`, async (t) => {
    const { sw, connection, device } = await connect(t, { dpid: big });
    t.match(device, { id: `openflow:${big}`, datapathId: big.toString(16).padStart(16, '0') });
    const counts = { durationSec: 0, durationNsec: 0, packetCount: big, byteCount: big };
    const flow = { priority: 1, tableId: 0, idleTimeout: 0, hardTimeout: 0, match: [], cookie: big };
    connection.send({ type: 'flowRemoved', reason: 'delete', ...flow, ...counts });
    t.equal((await until(() => seen(sw.id, 'flow-removed')[0], 'the event')).cookie, String(big));
  });
}
