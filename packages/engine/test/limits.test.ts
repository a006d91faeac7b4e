import { once } from 'node:events';
import { MessageChannel } from 'node:worker_threads';
import { encodeBody } from '@weir/openflow';
import { Channel } from '@weir/threads';
import { pino } from 'pino';
import t from 'tap';
import { EntryLedger, REMEMBERED_ENTRIES } from '../src/application/entries.ts';
import { connectController, MAX_OPEN_CALLS } from '../src/client/client.ts';
import { AuxiliaryRelay, RELAY_BYTES, RelayOutlet } from '../src/connection/auxiliary.ts';
import { Counters } from '../src/counters/counters.ts';
import { typeAt, typeIndex } from '../src/counters/message-types.ts';
import { MAX_PORTS, PortTable } from '../src/device/ports.ts';
import { Alarms, MAX_ALARMS } from '../src/main/alarms.ts';
import { EventTap, TAP_BYTES, TAP_EVENTS } from '../src/tap.ts';
import { watch } from './wire.ts';

const echo = (size) => Buffer.from(encodeBody({ type: 'echoRequest', data: new Uint8Array(size - 8) }, 4));

function relayed(count) {
  const counters = new Counters();
  const { port1, port2 } = new MessageChannel();
  const closed = Promise.withResolvers();
  const relay = new AuxiliaryRelay({ close: closed.resolve }, port1, counters, () => {});
  const frame = echo(1024);
  for (let sent = 0; sent < count; sent++) relay.receive(typeAt(frame, 0), frame, 0, frame.length);
  return { counters, relay, far: port2, closed: closed.promise };
}

t.test("an auxiliary connection's waiting messages arrive even after it closes, up to the limit", async (t) => {
  for (const beyond of [0, 1]) {
    const { counters, relay, far } = relayed(RELAY_BYTES / 1024 + beyond);
    let arrived = 0;
    new RelayOutlet(far, () => arrived++);
    relay.closed('done');
    await once(far, 'close');
    t.same([arrived, counters.dropped('auxiliary')], [RELAY_BYTES / 1024, beyond]);
  }
});

t.test('those that find no primary are counted', async (t) => {
  const { counters, far, closed } = relayed(3);
  new RelayOutlet(far, () => {}).refuse('no primary');
  await closed;
  while (counters.dropped('auxiliary') < 3) await new Promise(setImmediate);
  t.equal(counters.dropped('auxiliary'), 3);
});

t.test('events waiting for stream readers', async (t) => {
  for (const [size, room] of [
    [8, TAP_EVENTS],
    [1024, TAP_BYTES / 1024],
  ]) {
    const tap = new EventTap();
    const told = Promise.withResolvers();
    let events = 0;
    tap.subscribe({ types: ['error'] }, async ({ nodes, missed }) => {
      events += nodes.length;
      if (missed > 0) told.resolve(missed);
    });
    const frame = echo(size);
    for (let sent = 0; sent <= room; sent++) tap.offer('sw', 0, typeIndex('error'), frame, 0, size);
    t.same([await told.promise, events], [1, room]);
  }
});

t.test('calls on their way to a device', async (t) => {
  const { port1, port2 } = new MessageChannel();
  t.teardown(() => port1.close());
  const released = Promise.withResolvers();
  new Channel(port2, { locate: (id) => (id === 'slow' ? released.promise : undefined) });
  const { device } = connectController(port1);
  const slow = device('slow');
  const calls = Array.from({ length: MAX_OPEN_CALLS }, () => slow.version());
  const last = watch(calls.at(-1));
  await t.rejects(slow.version(), { code: 'quota' });
  await t.rejects(device('other').version(), { code: 'not-connected' });
  t.equal(last.outcome, 'open');
  released.resolve();
  await Promise.allSettled(calls);
  await t.rejects(slow.version(), { code: 'not-connected' });
});

t.test('ports', async (t) => {
  const table = new PortTable();
  table.list(Array.from({ length: MAX_PORTS - 1 }, (_, portNo) => ({ portNo })));
  const report = (portNo, reason) => table.report({ port: { portNo }, reason });
  t.same([report(1e6, 'add'), report(1e6 + 1, 'add'), report(1e6, 'modify')], ['add', undefined, 'update']);
  t.equal(table.ports.size, MAX_PORTS);
});

t.test("applications' cookies", async (t) => {
  const ledger = new EntryLedger(new Set());
  for (let cookie = 1; cookie <= REMEMBERED_ENTRIES; cookie++) ledger.claimCookie(BigInt(cookie));
  t.ok(ledger.hasCookie(1n));
  ledger.claimCookie(1_000_000n);
  t.same(
    [1n, 2n, 1_000_000n].map((cookie) => ledger.hasCookie(cookie)),
    [false, true, true],
  );
});

t.test('alarms', async (t) => {
  const alarms = new Alarms(pino({ enabled: false }));
  for (let node = 0; node < MAX_ALARMS; node++) alarms.raise('kind', `${node}`, '');
  alarms.raise('kind', '0', '');
  t.equal(alarms.list().at(-1).node, '1');
  alarms.raise('kind', 'more', '');
  t.same([alarms.list().length, alarms.list().at(-1).node], [MAX_ALARMS, '2']);
});
