import { ethernet, needs, SimulatedSwitch, startEtcd, startWeir, until } from '@weir/testkit';
import t from 'tap';
import { describedClient, flowFrom } from './described.ts';

const PACKETS = 300;

async function listen(weir, query) {
  const { body } = await fetch(`${weir.url}/api/events?${query}`);
  let text = '';
  const ended = (async () => {
    for await (const chunk of body.pipeThrough(new TextDecoderStream())) text += chunk;
  })();
  return { ended, events: () => [...text.matchAll(/^data: (.*)\n/gm)].map(([, data]) => JSON.parse(data)) };
}

async function checkOrder(t, reader, owner) {
  const stream = await listen(reader, 'type=device-added,device-removed,packet-received');
  const switches = [1n, 2n].map((dpid) => new SimulatedSwitch({ dpid, version: '1.3', ports: 2 }));
  t.teardown(() => Promise.all(switches.map((each) => each.stop())));
  for (const each of switches) await each.connect(owner.openflowPort);
  for (const { id } of switches) {
    await until(async () => (await reader.json(`/api/devices/${id}/summary`)).reconciledAt, `${id} to be served`);
  }

  for (let number = 0; number < PACKETS; number++) {
    const frame = Buffer.from(ethernet({ src: '02:00:00:00:00:01', dst: '02:00:00:00:00:02' }));
    frame.writeUInt16BE(number);
    for (const each of switches) each.packetIn(1, frame);
  }
  await until(() => stream.events().length === 2 * (PACKETS + 1), 'the packets');
  const call = await describedClient(reader);
  const written = await call('PUT', '/api/devices/openflow:1/config?wait', { flow: [flowFrom('a', 1)] });
  t.same([written.json.outcome, switches[0].flowCount], ['confirmed', 1]);
  t.match((await call('GET', '/api/devices/openflow:1/flows')).json.entries, [{ id: 'a', state: 'installed' }]);

  for (const each of switches) await each.stop();
  await until(() => stream.events().length === 2 * (PACKETS + 2), 'the switches to leave');
  for (const { id } of switches) {
    const own = stream.events().filter(({ node }) => node === id);
    t.same(
      own.map(({ type, message }) => (message ? Number.parseInt(message.data.slice(0, 4), 16) : type)),
      ['device-added', ...Array(PACKETS).keys(), 'device-removed'],
    );
  }
  t.match(await reader.stop(), { code: 0 }, 'an open stream does not hold up shutdown');
  await t.resolves(stream.ended);
}

t.test("each device's events arrive in order", async (t) => {
  const weir = await startWeir();
  t.teardown(() => weir.stop());
  await checkOrder(t, weir, weir);
});

t.test('also on a member that the switches are not connected to', { skip: needs('etcd') }, async (t) => {
  const etcd = await startEtcd();
  t.teardown(() => etcd.stop());
  // A long lease, so that a busy machine does not move ownership in the middle of the test.
  const member = (name) =>
    startWeir({ workers: 1, args: ['--etcd', etcd.url, '--name', name, '--etcd-lease', '30000'] });
  const [reader, owner] = await Promise.all([member('a'), member('b')]);
  t.teardown(() => Promise.all([reader.stop(), owner.stop()]));
  await checkOrder(t, reader, owner);
});
