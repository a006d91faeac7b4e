import { type Action, type FieldName, type FieldValue, type MatchSpec, PORT, type Subfield } from '../../src/index.ts';

/** Actions, how Open vSwitch prints them, and a match that they are consistent with, if not TCP over IPv4. */
export type ActionSample = [actions: Action[], printed: string, match?: MatchSpec];

export const TCP: MatchSpec = { ethType: 0x0800, ipProto: 6 };
const MPLS = { ethType: 0x8847 };

export const set = (field: FieldName, value: FieldValue): Action => ({ type: 'setField', field, value });
export const bits = (field: FieldName, offset: number, count: number): Subfield => ({ field, offset, bits: count });
export const load = (destination: Subfield, value: bigint): Action => ({ type: 'regLoad', destination, value });

export function conntrack(...actions: Action[]): Extract<Action, { type: 'conntrack' }> {
  return { type: 'conntrack', flags: 1, zone: 0, recircTable: 255, alg: 0, actions };
}

export const ACTIONS_ON_BOTH: ActionSample[] = [
  [[], 'drop'],
  [
    [
      { type: 'output', port: 2 },
      { type: 'output', port: PORT.FLOOD, maxLength: 99 },
    ],
    'output:2,FLOOD',
  ],
  [[{ type: 'output', port: PORT.CONTROLLER }], 'CONTROLLER:65535'],
  [[{ type: 'output', port: PORT.CONTROLLER, maxLength: 128 }], 'CONTROLLER:128'],
  [[{ type: 'resubmit', port: 3 }], 'resubmit:3'],
  [[{ type: 'resubmit', port: PORT.IN_PORT, tableId: 7 }], 'resubmit(,7)'],
  [[load(bits('reg1', 4, 8), 0xabn)], 'load:0xab->NXM_NX_REG1[4..11]'],
  [[load(bits('ethSrc', 0, 48), 0x020000000001n)], 'load:0x20000000001->NXM_OF_ETH_SRC[]'],
  [[{ type: 'regLoad2', field: 'reg2', value: 0x10, mask: 0xf0 }], 'set_field:0x10/0xf0->reg2'],
  [
    [{ type: 'regMove', source: bits('ethSrc', 0, 16), destination: bits('reg0', 8, 16) }],
    'move:NXM_OF_ETH_SRC[0..15]->NXM_NX_REG0[8..23]',
  ],
  [[{ type: 'outputReg', source: bits('reg3', 0, 16), maxLength: 65535 }], 'output:NXM_NX_REG3[0..15]'],
  [
    [
      {
        type: 'learn',
        idleTimeout: 10,
        hardTimeout: 20,
        priority: 30,
        cookie: 0x40n,
        flags: 1,
        tableId: 5,
        finIdleTimeout: 1,
        finHardTimeout: 2,
        specs: [
          { type: 'match', source: bits('ethSrc', 0, 48), destination: bits('ethDst', 0, 48) },
          { type: 'match', source: 0x800n, destination: bits('ethType', 0, 16) },
          { type: 'load', source: 5n, destination: bits('reg0', 0, 3) },
          { type: 'output', source: bits('nxmInPort', 0, 16) },
        ],
      },
    ],
    'learn(table=5,idle_timeout=10,hard_timeout=20,fin_idle_timeout=1,fin_hard_timeout=2,priority=30,send_flow_rem,cookie=0x40,' +
      'NXM_OF_ETH_DST[]=NXM_OF_ETH_SRC[],eth_type=0x800,load:0x5->NXM_NX_REG0[0..2],output:NXM_OF_IN_PORT[])',
  ],
  [[{ ...conntrack(), flags: 0, zone: 9, recircTable: 4 }], 'ct(table=4,zone=9)'],
  [
    [{ ...conntrack(load(bits('ctMark', 0, 32), 1n)), zone: bits('reg0', 0, 16), alg: 21 }],
    'ct(commit,zone=NXM_NX_REG0[0..15],exec(load:0x1->NXM_NX_CT_MARK[]),alg=ftp)',
  ],
  [[conntrack({ type: 'nat', flags: 0 })], 'ct(commit,nat)'],
  [
    [conntrack({ type: 'nat', flags: 1 | 16, ipv4Min: '10.0.0.1', ipv4Max: '10.0.0.9', portMin: 1000, portMax: 2000 })],
    'ct(commit,nat(src=10.0.0.1-10.0.0.9:1000-2000,random))',
  ],
  [
    [conntrack({ type: 'nat', flags: 2, ipv6Min: '2001:db8::1' })],
    'ct(commit,nat(dst=2001:db8::1))',
    { ethType: 0x86dd },
  ],
  [[{ type: 'ctClear' }], 'ct_clear'],
  [
    [
      {
        type: 'multipath',
        fields: 1,
        basis: 50,
        algorithm: 2,
        maxLink: 3,
        argument: 0,
        destination: bits('reg0', 0, 4),
      },
    ],
    'multipath(symmetric_l4,50,hrw,4,0,NXM_NX_REG0[0..3])',
  ],
];

export const ACTIONS_ON_10: ActionSample[] = [
  [
    [{ type: 'setVlanVid', vlanId: 100 }, { type: 'setVlanPcp', pcp: 3 }, { type: 'popVlan' }],
    'mod_vlan_vid:100,mod_vlan_pcp:3,strip_vlan',
  ],
  [[set('vlanVid', 0x1005), set('vlanPcp', 1)], 'mod_vlan_vid:5,mod_vlan_pcp:1'],
  [
    [set('ethSrc', '02:00:00:00:00:01'), set('nxmEthDst', '02:00:00:00:00:02')],
    'mod_dl_src:02:00:00:00:00:01,mod_dl_dst:02:00:00:00:00:02',
  ],
  [
    [set('ipv4Src', '1.2.3.4'), set('ipv4Dst', '5.6.7.8'), set('ipDscp', 10)],
    'mod_nw_src:1.2.3.4,mod_nw_dst:5.6.7.8,mod_nw_tos:40',
  ],
  [[set('tcpSrc', 1), { type: 'setTpDst', port: 2 }], 'mod_tp_src:1,mod_tp_dst:2'],
  [[{ type: 'enqueue', port: 2, queueId: 7 }], 'enqueue:2:7'],
];

export const ACTIONS_ON_13: ActionSample[] = [
  [
    [
      { type: 'setQueue', queueId: 4 },
      { type: 'group', groupId: 1 },
    ],
    'set_queue:4,group:1',
  ],
  [
    [{ type: 'pushVlan', ethType: 0x8100 }, set('vlanVid', 0x1005), set('vlanPcp', 2), { type: 'popVlan' }],
    'push_vlan:0x8100,set_field:4101->vlan_vid,set_field:2->vlan_pcp,pop_vlan',
  ],
  [
    [{ type: 'pushMpls', ethType: 0x8847 }, set('mplsLabel', 17), set('mplsTc', 1)],
    'push_mpls:0x8847,set_field:17->mpls_label,set_field:1->mpls_tc',
  ],
  [
    [{ type: 'setMplsTtl', ttl: 9 }, { type: 'decMplsTtl' }, { type: 'popMpls', ethType: 0x0800 }],
    'set_mpls_ttl(9),dec_mpls_ttl,pop_mpls:0x0800',
    MPLS,
  ],
  [[{ type: 'setNwTtl', ttl: 8 }, { type: 'decNwTtl' }], 'mod_nw_ttl:8,dec_ttl'],
  [
    [set('ethDst', '02:00:00:00:00:02'), set('nxmIpv4Src', '1.2.3.4'), set('tcpDst', 22)],
    'set_field:02:00:00:00:00:02->eth_dst,set_field:1.2.3.4->ip_src,set_field:22->tcp_dst',
  ],
  [[{ type: 'setNwTos', tos: 40 }, set('ipEcn', 1)], 'set_field:10->ip_dscp,set_field:1->nw_ecn'],
  [
    [set('tunnelId', 7n), set('reg4', 1), set('metadata', 2n)],
    'set_field:0x7->tun_id,set_field:0x1->reg4,set_field:0x2->metadata',
  ],
  [[set('ipv6Dst', '2001:db8::2')], 'set_field:2001:db8::2->ipv6_dst', { ethType: 0x86dd }],
  [[{ type: 'encap', headerSize: 0, packetType: 0x1894f, properties: new Uint8Array() }], 'encap(nsh)'],
  [[{ type: 'decNshTtl' }, { type: 'decap', packetType: 0xfffe }], 'dec_nsh_ttl,decap()', { ethType: 0x894f }],
  [
    [{ type: 'outputReg', source: bits('nshC1', 0, 16), maxLength: 65535 }],
    'output:NXOXM_NSH_C1[0..15]',
    { ethType: 0x894f },
  ],
];
