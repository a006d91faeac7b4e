import { describeError, encodeBody, PORT_STATE } from '@weir/openflow';
import { ethernet, RawPeer, until } from '@weir/testkit';
import t from 'tap';
import { recordingWeir } from './setup.ts';

const { weir, connect, makeSwitch, seen, waitToSee } = await recordingWeir(t, [], { listeners: 2 });

async function rawPeer(t) {
  const peer = await RawPeer.connect(weir.openflowPort);
  t.teardown(() => peer.stop());
  t.match(await peer.next('hello'), { version: 4, versions: [1, 4] }, 'Weir speaks first');
  return peer;
}

for (const version of ['1.0', '1.3']) {
  t.test(`a ${version} switch comes up on either listener`, async (t) => {
    for (const port of weir.openflowPorts) {
      const sw = makeSwitch(t, { version });
      await sw.connect(port);
      t.match(await weir.waitForDevice(sw.id), { version, role: 'master', owner: 'weir', portCount: 4 });
      t.match(await weir.json(`/api/devices/${sw.id}`), { description: { hardware: 'Simulated switch' } });
      t.equal(sw.count('roleRequest') > 0, version === '1.3', 'only 1.3 has roles');
      await until(() => sw.config.missSendLength === 0xffff, 'whole packets to be asked for');
    }
  });

  for (const hello of [{ times: 2 }, { late: true }]) {
    t.test(`${version}: a hello that is ${JSON.stringify(hello)} gives one of everything`, async (t) => {
      const { sw, connection } = await connect(t, { version, quirks: { hello } });
      connection.sendHello();
      sw.packetIn(1, ethernet());
      await waitToSee(sw.id, 'packet-received');
      t.equal(sw.count('featuresRequest'), 1);
      t.equal(seen(sw.id, 'device-connected').length, 1);
      t.equal((await weir.devices()).filter(({ id }) => id === sw.id).length, 1);
    });
  }

  for (const step of ['featuresRequest', 'multipartRequest']) {
    t.test(`${version}: echo, port status and packet-in that come before the answer to ${step}`, async (t) => {
      let interrupted = false;
      const intercept = (message, connection) => {
        const isLastStep =
          message.type === step &&
          (version === '1.0' || message.kind === undefined || message.kind === 'portDescription');
        if (!isLastStep || interrupted) return false;
        interrupted = true;
        const { device } = connection;
        // The answer is made first and sent last, so it is older than the port status before it.
        const stale =
          step === 'featuresRequest' ? { type: 'featuresReply', ...device.features() } : device.statistics(message);
        connection.send({ type: 'echoRequest', data: Uint8Array.of(7) }, 77);
        device.setLinkUp(2, false);
        device.removePort(3);
        device.addPort(9);
        device.packetIn(1, ethernet());
        connection.send(stale, message.xid);
        return true;
      };
      const { sw } = await connect(t, { version, quirks: { intercept } });
      await waitToSee(sw.id, 'packet-received');
      t.match(sw.messages('echoReply'), [{ xid: 77, data: Uint8Array.of(7) }]);
      const listed = (await weir.json(`/api/devices/${sw.id}/ports`)).map(({ number, up }) => [number, up]);
      const real = [...sw.ports].map(([number, port]) => [number, !(port.description.state & PORT_STATE.LINK_DOWN)]);
      t.same(listed, real);
      t.equal(seen(sw.id)[0].seen, 'device-connected');
    });
  }
}

for (const [hello, version] of [
  [{ version: 6 }, 4],
  [{ version: 6, versions: [1, 6] }, 1],
  [{ version: 6, versions: [1, 4, 6] }, 4],
  [{ version: 1 }, 1],
]) {
  t.test(`hello ${JSON.stringify(hello)} settles on wire version ${version}`, async (t) => {
    const peer = await rawPeer(t);
    peer.send({ type: 'hello', ...hello });
    t.equal((await peer.next()).type, 'featuresRequest');
    t.equal(peer.received[1].version, version);
  });
}

t.test('a bitmap with nothing in common gets a whole HELLO_FAILED, then the close', async (t) => {
  const peer = await rawPeer(t);
  peer.send({ type: 'hello', version: 6, versions: [5, 6], xid: 9 });
  const error = await peer.next('error');
  t.same(describeError(error), { type: 'HELLO_FAILED', code: 'INCOMPATIBLE' });
  t.match(Buffer.from(error.data).toString(), /no common OpenFlow version.*offers 1\.4, 1\.5/);
  await peer.waitForClose();
});

t.test('version 2 without a bitmap is offered 1.0', async (t) => {
  for (const follows of [true, false]) {
    const peer = await rawPeer(t);
    peer.send({ type: 'hello', version: 2 }, { type: 'echoRequest', version: 1, data: new Uint8Array() });
    t.equal((await peer.next('hello')).version, 1);
    await peer.next('echoReply');
    t.notOk(
      peer.received.some(({ type }) => type === 'featuresRequest'),
      'nothing is settled yet',
    );
    peer.send({ type: 'hello', version: follows ? 1 : 2 });
    t.match(await peer.next(), follows ? { type: 'featuresRequest', version: 1 } : { type: 'error' });
    if (!follows) await peer.waitForClose();
  }
});

t.test("a switch's own HELLO_FAILED is logged by name", async (t) => {
  const peer = await rawPeer(t);
  peer.send(encodeBody({ type: 'error', errorType: 0, code: 0, data: new Uint8Array() }, 1));
  await peer.waitForClose();
  t.ok(await weir.waitForLog(/refused the handshake with HELLO_FAILED\/INCOMPATIBLE/));
});

t.test('a peer that stops in the handshake is dropped, and the log says where', async (t) => {
  const quick = await recordingWeir(t, ['--handshake-timeout', '1000']);
  const [mute, halfway] = await Promise.all([1, 2].map(() => RawPeer.connect(quick.weir.openflowPort)));
  halfway.send({ type: 'hello' });
  await Promise.all([mute.waitForClose(), halfway.waitForClose()]);
  t.ok(await quick.weir.waitForLog(/no HELLO came in time/));
  t.ok(await quick.weir.waitForLog(/no FEATURES_REPLY came in time/));
});
