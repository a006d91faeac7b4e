import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { RandomNotation, REFERENCED, TLV_MAP } from '@weir/openflow/samples';
import { needs, OVS_PROTOCOLS, startOvs, startWeir, until } from '@weir/testkit';
import t from 'tap';

// For a longer search: WEIR_SEED=7 WEIR_FLOWS=10000 node apps/controller/test/notation/open-vswitch.test.ts
const SEED = Number(process.env.WEIR_SEED ?? 20261220);
const FLOWS = Number(process.env.WEIR_FLOWS ?? 1000);
const TEXT = { headers: { 'content-type': 'text/plain' } };

const numbers = (count) => Array.from({ length: count }, (_, index) => index + 1);

/** The first few lines that only one of two dumps has. */
function differences(found, wanted) {
  const [got, expected] = [new Set(found), new Set(wanted)];
  return { extra: [...got.difference(expected)].slice(0, 3), missing: [...expected.difference(got)].slice(0, 3) };
}

async function check(t, version, wireVersion) {
  const [ovs, weir] = await Promise.all([
    startOvs({ logMessages: true }),
    startWeir({ workers: 1, args: ['--stats-interval', '0'] }),
  ]);
  t.teardown(() => Promise.all([weir.stop(), ovs.stop()]));
  const bridge = await ovs.addBridge({ version, ports: 0, controllers: [weir.openflowPort] });
  for (const port of numbers(REFERENCED)) {
    await ovs.vsctl(
      'add-port',
      bridge.name,
      `p${port}`,
      '--',
      'set',
      'Interface',
      `p${port}`,
      'type=dummy',
      `ofport_request=${port}`,
    );
  }
  await bridge.ofctl('add-tlv-map', TLV_MAP);
  const on13 = version === '1.3';
  const random = new RandomNotation(SEED, wireVersion);
  const meters = on13 ? numbers(10).map((id) => random.meter(id)) : [];
  const groups = on13 ? numbers(60).map((id) => random.group(id)) : [];
  const flows = numbers(FLOWS).map((priority) => random.flow(priority));
  const tables = async () =>
    (await Promise.all([bridge.flows(), ...(on13 ? [bridge.groups(), bridge.meters()] : [])])).flat();

  // ovs-ofctl goes first, and what it leaves on the switch is the right answer.
  const addAll = (command, lines) => {
    const file = join(ovs.folder, command);
    writeFileSync(file, lines.map((line) => `${line}\n`).join(''));
    return ovs.ofctl('-O', OVS_PROTOCOLS[version], command, bridge.name, file);
  };
  for (const meter of meters) await bridge.ofctl('add-meter', meter);
  if (on13) await addAll('add-groups', groups);
  await addAll('add-flows', flows);
  const wanted = await tables();
  t.equal(wanted.length, meters.length + groups.length + flows.length, 'ovs-ofctl takes every entry');
  const kinds = on13 ? ['flows', 'groups', 'meters'] : ['flows'];
  const dumps = await Promise.all(
    kinds.map((kind) =>
      ovs.ofctl(
        '-O',
        OVS_PROTOCOLS[version],
        '--names',
        `dump-${kind}`,
        bridge.name,
        ...(kind === 'flows' ? ['--stats'] : []),
      ),
    ),
  );
  for (const kind of kinds) await bridge.ofctl(`del-${kind}`);

  const api = `/api/devices/${bridge.id}`;
  await until(async () => (await weir.json(`${api}/ports`)).length > REFERENCED, 'the ports');
  /** Makes this the whole config of an emptied switch. */
  async function install(what, body, options) {
    await weir.put(`${api}/config?wait`, {});
    t.same(await tables(), [], 'the switch is empty');
    const reply = await weir.put(`${api}/config?wait`, body, options);
    t.equal(reply.json.outcome, 'confirmed', `${what} is installed`, { reply: reply.text.slice(0, 2000) });
    t.same(differences(await tables(), wanted), { extra: [], missing: [] }, 'and gives the same dumps as ovs-ofctl');
  }
  await install('the same text', [...meters, ...groups, ...flows].join('\n'), TEXT);

  const sent = async (pattern) => (await bridge.received()).filter((line) => pattern.test(line)).length;
  const before = await sent(/_MOD/);
  t.ok(before >= FLOWS, 'the log shows what Weir sends');
  await weir.restart({ args: ['--stats-interval', '1000'] });
  await weir.waitForDevice(bridge.id);
  t.match((await weir.post(`${api}/reconcile`)).json, { installed: wanted.length, pending: 0, failed: 0 });
  t.equal(await sent(/_MOD/), before, 'a restart sends nothing');

  const operational = await until(
    async () => {
      const tree = await weir.json(`/rests/data/opendaylight-inventory:nodes/node=${bridge.id}?content=nonconfig`);
      const [node] = tree['opendaylight-inventory:node'];
      const [table, group = [], meter = []] = ['table', 'group', 'meter'].map(
        (list) => node[`flow-node-inventory:${list}`],
      );
      const flow = table.flatMap((each) => each.flow ?? []);
      return flow.length + group.length + meter.length === wanted.length && { flow, group, meter };
    },
    'the operational tree',
    { interval: 200 },
  );
  const listings = await Promise.all(kinds.map((kind) => weir.json(`${api}/${kind}?limit=10000`)));
  const printed = listings.flatMap(({ entries }) => entries.map(({ text }) => text));
  t.same(
    [...printed, JSON.stringify(operational)].join().match(/experimenter\(.{40}|unknown\(.{40}|field_0x\w+/g),
    null,
    'nothing is bytes',
  );

  await install("Weir's print-out", printed.join('\n'), TEXT);
  await install('a copy of the operational tree', operational);
  await install("ovs-ofctl's dumps, with headers, names and counters,", dumps.join(''), TEXT);
}

t.test('random notation on OpenFlow 1.3', { skip: needs('ovs') }, (t) => check(t, '1.3', 4));
t.test('random notation on OpenFlow 1.0', { skip: needs('ovs') }, (t) => check(t, '1.0', 1));
