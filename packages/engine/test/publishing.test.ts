import { setImmediate as nextTurn } from 'node:timers/promises';
import { encodeBody, flowMod, match, output } from '@weir/openflow';
import * as fc from 'fast-check';
import t from 'tap';
import { DeviceHandle } from '../src/application/device-handle.ts';
import { APPLICATION_COOKIE, EntryLedger } from '../src/application/entries.ts';
import { ForwardingFlow } from '../src/application/forwarding-flow.ts';
import { ApplicationHost } from '../src/application/host.ts';
import { MAX_MUTES } from '../src/application/mutes.ts';
import { Publisher } from '../src/application/publisher.ts';
import { typeIndex } from '../src/counters/message-types.ts';
import { wire } from './wire.ts';

/** Applications on one device, whose switch answers only when the test says so. */
async function rig(applications, { version = 4, packetLimit = 1000 } = {}) {
  const line = wire({ maxOpenRequests: 100 });
  const errors = [];
  const log = { child: () => log, error: ({ err }) => errors.push(err) };
  const backlog = { packetLimit, events: 0, bytes: 0 };
  const host = new ApplicationHost({ worker: 0, log, backlog });
  for (const [index, application] of applications.entries())
    await host.start({ name: `app${index}`, ...application }, 0);
  const ports = new Map([[2, { portNo: 2, name: 'eth2' }]]);
  const device = new DeviceHandle({ id: 'openflow:1', version, ports, ...line, ledger: new EntryLedger(new Set()) });
  const parts = { applications: host, counters: line.counters, backlog };
  const publisher = new Publisher(device, parts, () => {});
  publisher.open();
  function packetIn(bufferId, { inPort = 1, ethType = 0 } = {}) {
    const data = Buffer.alloc(14);
    data.writeUInt16BE(ethType, 12);
    const fields = { bufferId, totalLength: 0, reason: 'action', tableId: 0, cookie: 0n, data };
    const bytes = Buffer.from(encodeBody({ type: 'packetIn', match: match({ inPort }), ...fields }, version));
    publisher.publish(typeIndex('packetIn'), bytes, 0, bytes.length);
  }
  return { ...line, errors, device, publisher, packetIn };
}

const onPacket = (handler, more) => ({ start: (app) => app.on('packet-received', handler), ...more });

t.test('an application sees, in order, exactly the packets that none before it has stopped', async (t) => {
  const verdict = fc.record({ stops: fc.boolean(), when: fc.constantFrom('now', 'later', 'throwing') });
  const property = fc.asyncProperty(fc.array(fc.tuple(verdict, verdict), { maxLength: 20 }), async (packets) => {
    const seen = [[], [], [], []];
    const watcher = (index) => onPacket((event) => void seen[index].push(event.bufferId));
    const gate = (index, which) =>
      onPacket(
        (event) => {
          seen[index].push(event.bufferId);
          const { stops, when } = packets[event.bufferId][which];
          if (when === 'later') return nextTurn().then(() => stops && event.stop());
          if (stops) event.stop();
          if (when === 'throwing') throw new Error('after the verdict');
        },
        { intercepts: true },
      );
    const { packetIn } = await rig([gate(0, 0), watcher(1), gate(2, 1), watcher(3)]);
    for (const number of packets.keys()) {
      packetIn(number);
      if (number % 5 === 4) await nextTurn();
    }
    for (let turn = 0; turn <= 2 * packets.length; turn++) await nextTurn();
    const passing = (gates) =>
      [...packets.keys()].filter((number) => !packets[number].slice(0, gates).some(({ stops }) => stops));
    return JSON.stringify(seen) === JSON.stringify([0, 1, 1, 2].map(passing));
  });
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 200 }));
});

t.test('a mute keeps one port and type from one application, until it is ended', async (t) => {
  for (const before of [[], [onPacket(() => {}, { intercepts: true })]]) {
    const [sampled, all, ends] = [[], [], []];
    const sampler = onPacket((event) => {
      sampled.push(event.bufferId);
      ends.push(event.mute());
    });
    const { packetIn } = await rig([...before, sampler, onPacket((event) => void all.push(event.bufferId))]);
    for (const [number, from] of [{}, {}, { inPort: 2 }, { ethType: 0x806 }, { inPort: 2 }].entries())
      packetIn(number, from);
    ends[0]();
    packetIn(5);
    packetIn(6, { inPort: 2 });
    t.same(sampled, [0, 2, 3, 5]);
    t.same(all, [0, 1, 2, 3, 4, 5, 6]);
  }
});

t.test('mutes are limited, and an intercepting application has none', async (t) => {
  const ports = [];
  const sampler = onPacket((event) => {
    ports.push(event.inPort);
    event.mute();
  });
  const { packetIn, errors } = await rig([sampler, onPacket((event) => void event.mute(), { intercepts: true })]);
  for (let inPort = 1; inPort <= MAX_MUTES + 1; inPort++) for (const number of [0, 1]) packetIn(number, { inPort });
  t.same(ports.slice(MAX_MUTES - 2), [MAX_MUTES - 1, MAX_MUTES, MAX_MUTES + 1, MAX_MUTES + 1]);
  t.match(errors[0].message, /without "intercepts: true"/);
});

t.test('no packet gets past an application that has not judged it', async (t) => {
  const later = [];
  const stalled = onPacket(() => new Promise(() => {}), { intercepts: true });
  const start = (app) => {
    for (const type of ['packet-received', 'device-disconnected']) app.on(type, () => void later.push(type));
  };
  const { packetIn, publisher } = await rig([stalled, { start }], { packetLimit: 2 });
  for (let number = 0; number < 5; number++) packetIn(number);
  publisher.close('disconnected');
  await nextTurn();
  t.same(later, ['device-disconnected']);
});

t.test('stop() without the declaration fails, and says what is missing', async (t) => {
  const { packetIn, errors } = await rig([onPacket((event) => event.stop())]);
  packetIn(0);
  t.match(errors, [{ message: /intercepts: true/ }]);
});

t.test("an application that outruns its switch gets that switch's packets more slowly, and no refusal", async (t) => {
  const outcomes = [];
  let others = 0;
  const eager = onPacket(({ device, bufferId }) => {
    device.addFlow({ priority: bufferId }).then(
      () => outcomes.push(bufferId),
      ({ code }) => outcomes.push(code),
    );
  });
  const { packetIn, output: out, answer, barriers, sent } = await rig([eager, onPacket(() => void others++)]);
  for (let number = 0; number < 400; number++) packetIn(number);
  out.flush();
  t.same([sent.filter(({ type }) => type === 'flowMod').length, others], [50, 400], 'only that application waits');
  for (let round = 0; round < 20; round++) {
    answer({ type: 'barrierReply' }, barriers().at(-1).xid);
    await nextTurn();
    await nextTurn();
  }
  t.same(
    outcomes,
    Array.from({ length: 400 }, (_, number) => number),
  );
});

t.test('so does one whose messages the switch does not read', async (t) => {
  let refused = 0;
  const frame = new Uint8Array(60_000);
  const {
    packetIn,
    output: out,
    line,
  } = await rig([onPacket(({ device }) => void (device.sendPacket(frame, 1) || refused++))]);
  line.reading = false;
  for (let number = 0; number < 200; number++) {
    packetIn(number);
    out.flush();
  }
  await nextTurn();
  t.equal(refused, 1);
});

t.test('slips are refused before anything is sent', async (t) => {
  const { device, sent, output: out } = await rig([]);
  await t.rejects(device.addFlow({ idle_timeout: 5 }), { code: 'unsupported', message: /did you mean idleTimeout/ });
  await t.rejects(device.addFlow(), { code: 'unsupported' });
  await t.rejects(device.removeFlow({ match: { ipv4Src: undefined } }), { message: /every packet/ });
  await t.rejects(device.batch({ steps: [{ type: 'addFlow', items: [{ flow: { table_id: 1 } }] }] }), /table_id/);
  t.throws(() => device.send({ ...flowMod('add'), actions: [output(1)] }), /give the actions to flowMod/);
  t.throws(() => new ForwardingFlow({ match: ['in_port'] }), /not in_port/);
  t.throws(() => new ForwardingFlow({ match: [], idle_timeout: 1 }), /idle_timeout/);
  for (const text of ['tp_dst=80,actions=drop', 'priority=5,ip', `ip,nw_src=${undefined},actions=1`, '']) {
    await t.rejects(device.addFlow(text), { code: 'unsupported' }, text);
  }
  for (const text of ['nw_src=10.0.0.1', ' ']) await t.rejects(device.removeFlow(text), { code: 'unsupported' }, text);
  out.flush();
  t.same(sent, []);
});

t.test('entries may be written as for ovs-ofctl', async (t) => {
  const { device, sent, output: out } = await rig([]);
  void device.addFlow('table=1,priority=5,tcp,tp_dst=80,actions=output:eth2');
  void device.removeFlow('priority=5,tcp');
  void device.removeFlow('tcp');
  void device.addGroup('group_id=1,type=all,bucket=output:1');
  void device.addMeter('meter=1,kbps,band=type=drop,rate=1000');
  out.flush();
  t.match(sent, [
    flowMod('add', {
      tableId: 1,
      priority: 5,
      cookie: APPLICATION_COOKIE,
      match: { ethType: 0x800, ipProto: 6, tcpDst: 80 },
      actions: [output(2)],
    }),
    { command: 'deleteStrict', tableId: 0, priority: 5 },
    { command: 'delete', tableId: 255 },
    { type: 'groupMod', buckets: [{ actions: [output(1)] }] },
    { type: 'meterMod', bands: [{ rate: 1000 }] },
  ]);
});

t.test('on 1.0, a forwarding flow and the encoder agree on the highest port', async (t) => {
  const flow = new ForwardingFlow({ match: ['inPort'] });
  const { packetIn, errors } = await rig([onPacket((event) => event.forward(event.bufferId, flow))], { version: 1 });
  for (const port of [0xfeff, 0xff00]) packetIn(port);
  t.match(errors, [{ message: /^65280 is not a port/ }]);
  t.throws(() => encodeBody(flowMod('add', { actions: [output(0xff00)] }), 1), /65280/);
});
