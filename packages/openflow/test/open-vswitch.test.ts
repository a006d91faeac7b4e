import { needs, startOvs } from '@weir/testkit';
import t from 'tap';
import {
  applyActions,
  FIELDS,
  fieldFromBigInt,
  flow,
  flowFilter,
  flowKey,
  flowMod,
  formatFlow,
  GROUP,
  groupKey,
  instructionsKey,
  METER_FLAG,
  match,
  meterKey,
  output,
  PORT,
} from '../src/index.ts';
import { openBridge } from './bridge.ts';
import { bits, conntrack, load, set, TCP } from './samples/actions.ts';
import { sampleFlows, VERSIONS } from './samples/index.ts';

const doing = (...actions) => flow({ match: match(TCP), instructions: [applyActions(...actions)] });
const nicira = (hex) => ({ type: 'experimenter', experimenter: 0x2320, data: Uint8Array.fromHex(hex) });
const ethernet = { inPort: 1, ethSrc: '02:00:00:00:00:01', ethDst: '02:00:00:00:00:02' };
const fullTcp = { ...ethernet, ...TCP, ipDscp: 0, ipv4Src: '1.1.1.1', ipv4Dst: '1.1.1.2', tcpSrc: 1, tcpDst: 2 };

const RESPELLED_ON_BOTH = [
  flow({ match: match({ ...fullTcp, vlanVid: 0x1001, vlanPcp: 1 }) }),
  flow({ match: match({ ...fullTcp, vlanVid: 0 }) }),
  flow({ match: match({ ...TCP, ipv4Src: '0.0.0.0/0', ipv4Dst: '10.0.0.1/32' }) }),
  flow({ match: match({ ethSrc: '00:00:00:00:00:00/00:00:00:00:00:00' }) }),
  flow({ match: match({ nxmVlanTci: { value: 0, mask: 0x1000 } }) }),
  doing({ type: 'regLoad2', field: 'ethDst', value: '02:00:00:00:00:01', mask: 'ff:ff:ff:ff:ff:ff' }),
  doing({ type: 'regLoad2', field: 'xxreg0', value: 1n, mask: (1n << 100n) | 1n }),
  { ...doing(load(bits('vlanVid', 0, 12), 5n), load(bits('tunnelId', 0, 64), 1n)), match: match({ vlanVid: 0x1001 }) },
  doing(conntrack({ type: 'nat', flags: 1, ipv4Min: '1.1.1.1', ipv4Max: '1.1.1.1', portMin: 5, portMax: 5 })),
];

const RESPELLED = {
  1: [flow({ match: [...match(TCP), { field: 'ipv4Dst', value: '10.1.2.3', mask: '255.0.0.0' }] })],
  4: [
    flow({ match: match({ packetType: 0, ethType: 0x0800 }) }),
    flow({ instructions: [{ type: 'writeActions', actions: [] }, applyActions()] }),
    flow({
      instructions: [
        { type: 'gotoTable', tableId: 3 },
        { type: 'writeMetadata', metadata: 0xffn, mask: 0xfn },
        applyActions(output(1)),
      ],
    }),
    flow({
      match: match(TCP),
      instructions: [{ type: 'writeActions', actions: [output(1, 9), set('reg0', 1), { type: 'decNwTtl' }] }],
    }),
    doing(conntrack(set('ctLabel', 1n << 90n))),
    doing(nicira('0002000000000005'), nicira('00090000000000000000000100000005')),
  ],
};

/** The fields that Open vSwitch can match under a mask with no prerequisite but TCP, each under a full and a partial mask. */
function maskedFlows() {
  const names = [
    'metadata',
    'ethDst',
    'nxmEthSrc',
    'vlanVid',
    'ipv4Src',
    'nxmIpv4Dst',
    'nxmTcpSrc',
    'tunnelId',
    'tcpFlags',
    'reg3',
    'xreg2',
    'xxreg3',
    'ctState',
    'ctLabel',
  ];
  return names.flatMap((field) =>
    [(1n << BigInt(FIELDS[field].bits)) - 1n, 0x21n].map((mask) =>
      flow({
        match: [...match(TCP), { field, value: fieldFromBigInt(field, 0x21n), mask: fieldFromBigInt(field, mask) }],
      }),
    ),
  );
}

t.test('what Open vSwitch reports has the keys of what it was sent', { skip: needs('ovs') }, async (t) => {
  const ovs = await startOvs();
  t.teardown(() => ovs.stop());

  for (const version of VERSIONS) {
    await t.test(`flows on wire version ${version}`, async (t) => {
      const { ask, dump } = await openBridge(ovs, version);
      if (version === 4) await ask({ type: 'groupMod', command: 'add', groupId: 1, groupType: 'all', buckets: [] });
      const flows = [
        ...sampleFlows(version).map(([sample]) => sample),
        ...RESPELLED_ON_BOTH,
        ...RESPELLED[version],
        ...(version === 4 ? maskedFlows() : []),
      ].map((sample, i) => ({ ...sample, priority: i, cookie: BigInt(i) }));
      await ask(...flows.map((sent) => flowMod('add', sent)));
      const reported = await dump({ kind: 'flow', ...flowFilter() });
      const keys = (entry) => [flowKey(entry, version), instructionsKey(entry.instructions, version)];
      for (const sent of flows)
        t.same(keys(reported.find(({ cookie }) => cookie === sent.cookie)), keys(sent), formatFlow(sent));

      await ask(
        ...reported.map(({ tableId, priority, match }) => flowMod('deleteStrict', { tableId, priority, match })),
      );
      t.same(
        (await dump({ kind: 'flow', ...flowFilter() })).map(formatFlow),
        [],
        'and each can be deleted as it was reported',
      );
    });
  }

  await t.test('groups and meters', async (t) => {
    const { ask, dump } = await openBridge(ovs, 4);
    const bucket = {
      weight: 0,
      watchPort: PORT.ANY,
      watchGroup: GROUP.ANY,
      actions: [output(1, 5), set('nxmEthSrc', '02:00:00:00:00:0A')],
    };
    const groups = [
      { groupId: 1, groupType: 'all', buckets: [bucket, { ...bucket, actions: [] }] },
      { groupId: 2, groupType: 'select', buckets: [bucket, { ...bucket, weight: 5, watchPort: 1 }] },
      { groupId: 3, groupType: 'indirect', buckets: [bucket] },
      { groupId: 4, groupType: 'fastFailover', buckets: [{ ...bucket, watchGroup: 1 }] },
    ];
    await ask(...groups.map((group) => ({ type: 'groupMod', command: 'add', ...group })));
    t.same((await dump({ kind: 'groupDescription' })).map(groupKey).sort(), groups.map(groupKey).sort());

    const { KBPS, PKTPS, BURST, STATS } = METER_FLAG;
    const meters = [KBPS, KBPS | BURST, PKTPS | BURST | STATS].map((flags, i) => ({
      meterId: i + 1,
      flags,
      bands: [
        { type: 'drop', rate: 900, burstSize: 0 },
        { type: 'drop', rate: 100, burstSize: 50 },
      ],
    }));
    await ask(...meters.map((meter) => ({ type: 'meterMod', command: 'add', ...meter })));
    t.same(
      (await dump({ kind: 'meterConfig', meterId: 0xffffffff })).map(meterKey).sort(),
      meters.map(meterKey).sort(),
    );
  });
});
