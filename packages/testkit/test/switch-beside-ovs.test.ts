// The same messages go to the simulated switch and to Open vSwitch, and must have the same outcome.
import {
  applyActions,
  FLOW_FLAG,
  flowFilter,
  flowMod,
  formatFlow,
  GROUP,
  match,
  normalizeMatch,
  output,
  PORT,
} from '@weir/openflow';
import t from 'tap';
import { needs, SimulatedSwitch, startOvs } from '../src/index.ts';
import { attach, attachTo } from './attach.ts';

const to = (port) => ({ instructions: [applyActions(output(port))] });
const net = (ipv4Dst) => ({ match: match({ ethType: 0x800, ipv4Dst }) });
const viaGroup = (groupId) => ({ type: 'group', groupId });
const bucket = (action) => ({ weight: 0, watchPort: PORT.ANY, watchGroup: GROUP.ANY, actions: [action] });
const group = (command, groupId, ...actions) => ({
  ...{ type: 'groupMod', command, groupId, groupType: 'all' },
  buckets: actions.map(bucket),
});
const meter = (command) => ({
  type: 'meterMod',
  command,
  meterId: 1,
  flags: 1,
  bands: [{ type: 'drop', rate: 9, burstSize: 0 }],
});
const role = (role, generationId) => ({ type: 'roleRequest', role, generationId });
const bundle = (command) => ({ type: 'bundleControl', bundleId: 1, command, flags: 3, properties: [] });
const bundled = (message) => ({ type: 'bundleAdd', bundleId: 1, flags: 3, message, properties: [] });

const both = {
  add: [
    flowMod('add', { ...net('10.0.0.0/8'), ...to(1), priority: 1, cookie: 1n, hardTimeout: 900 }),
    flowMod('add', { ...net('10.1.0.0/16'), ...to(2), priority: 2, cookie: 2n }),
    flowMod('add', { ...net('10.1.1.0/24'), ...to(3), priority: 3, cookie: 3n }),
  ],
  replace: [flowMod('add', { ...net('10.1.0.0/16'), ...to(4), priority: 2, cookie: 7n, idleTimeout: 900 })],
  overlap: [flowMod('add', { ...net('10.2.0.0/16'), priority: 1, flags: FLOW_FLAG.CHECK_OVERLAP })],
  'strict modify': [
    flowMod('modifyStrict', { ...net('10.0.0.0/8'), ...to(2), priority: 1, cookie: 9n, hardTimeout: 5 }),
  ],
  'modify of nothing': [flowMod('modify', { ...net('11.0.0.0/8'), ...to(1) })],
  'strict delete at another priority': [flowMod('deleteStrict', { ...net('10.0.0.0/8'), priority: 2 })],
  'delete by port': [flowMod('delete', { outPort: 3 })],
  'loose modify': [flowMod('modify', { ...net('10.1.0.0/16'), ...to(1) })],
  'loose delete': [flowMod('delete', net('10.0.0.0/15'))],
};

const only13 = {
  'missing prerequisite': [flowMod('add', { match: [{ field: 'tcpDst', value: 80 }] })],
  'backward goto': [flowMod('add', { tableId: 2, instructions: [{ type: 'gotoTable', tableId: 1 }] })],
  'missing group': [flowMod('add', { instructions: [applyActions(viaGroup(1))] })],
  groups: [group('add', 1, output(1)), group('add', 1, output(2)), group('modify', 2, output(1))],
  'group delete with buckets': [group('delete', 1, output(1))],
  'group delete takes its flows': [flowMod('add', { instructions: [applyActions(viaGroup(1))] }), group('delete', 1)],
  meters: [meter('modify'), meter('add'), meter('add')],
  'meter delete takes its flows': [flowMod('add', { instructions: [{ type: 'meter', meterId: 1 }] }), meter('delete')],
  'delete by cookie': [flowMod('delete', { tableId: 255, cookie: 1n, cookieMask: 0xffn })],
  bundle: [bundle('openRequest'), bundled(flowMod('add', { priority: 50 })), bundle('commitRequest')],
  'failing bundle': [
    bundle('openRequest'),
    bundled(flowMod('delete', {})),
    bundled(flowMod('add', { instructions: [applyActions(viaGroup(5))] })),
    bundle('commitRequest'),
  ],
  'unknown bundle': [bundle('commitRequest')],
  'generation ids wrap': [
    role('master', 2n ** 64n - 1n),
    role('master', 1n),
    role('master', 0n),
    role('slave', 2n ** 63n + 1n),
  ],
  'a slave may not write': [role('slave', 2n), flowMod('add', {})],
};

for (const [version, steps] of [
  ['1.0', both],
  ['1.3', { ...both, ...only13 }],
]) {
  t.test(`OpenFlow ${version}`, { skip: needs('ovs') }, async (t) => {
    const ovs = await startOvs();
    t.teardown(() => ovs.stop());
    const device = new SimulatedSwitch({ version });
    const real = await attach(t, device.version, (port) => ovs.addBridge({ version, controllers: [port] }));
    const simulated = await attachTo(t, device);
    const outcome = async (peer, messages) => ({
      errors: await peer.errorsOf(...messages),
      flows: (await peer.dump({ kind: 'flow', ...flowFilter() }))
        .map((flow) => formatFlow({ ...flow, match: normalizeMatch(flow.match, device.version) }))
        .sort(),
    });
    for (const [name, messages] of Object.entries(steps)) {
      t.same(await outcome(simulated, messages), await outcome(real, messages), name);
    }
  });
}
