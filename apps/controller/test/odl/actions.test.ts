import { needs } from '@weir/testkit';
import t from 'tap';
import {
  apply,
  checkFlows,
  ethernet,
  failureOf,
  flow,
  flowUrl,
  ip,
  nodeUrl,
  ordered,
  output,
  polled,
  startWithBridge,
} from './harness.ts';

const [IPV4, IPV6, MPLS] = [0x800, 0x86dd, 0x8847].map(ethernet);
const TAGGED = { 'vlan-match': { 'vlan-id': { 'vlan-id': 9, 'vlan-id-present': true } } };
const UNTAGGED = { 'vlan-match': { 'vlan-id': { 'vlan-id': 0, 'vlan-id-present': false } } };
const MAC = '0A:00:00:00:00:FE';
const PUSH_VLAN = { 'push-vlan-action': { 'ethernet-type': 0x8100, tag: 1, pcp: 2, cfi: 3, 'vlan-id': 4 } };
const SET_VLAN = { 'set-vlan-id-action': { 'vlan-id': 10 } };
const nx = (name, content = {}) => ({ [`openflowplugin-extension-nicira-action:nx-${name}`]: content });
const reg = (number, start, end) => ({ 'nx-reg': `nicira-match:nxm-nx-reg${number}`, start, end });
const field = (name, start, end) => ({ [name]: [null], start, end });
const rows = (table) =>
  table.map(([match, actions, text]) => [{ match, instructions: apply(...[actions].flat()) }, text]);

const ON_BOTH = [
  [{}, output(2), 'actions=output:2'],
  [{}, output('openflow:1:3'), 'actions=output:3'],
  [
    {},
    ['LOCAL', 'NORMAL', 'FLOOD', 'ALL', 'IN_PORT', 'INPORT'].map(output),
    'actions=LOCAL,NORMAL,FLOOD,ALL,IN_PORT,IN_PORT',
  ],
  [{}, output('CONTROLLER'), 'actions=CONTROLLER:0'],
  [{}, { 'output-action': { 'output-node-connector': 'CONTROLLER', 'max-length': 65535 } }, 'actions=CONTROLLER:65535'],
  [{}, { 'controller-action': { 'max-length': 128 } }, 'actions=CONTROLLER:128'],
  [{}, [{ 'flood-action': {} }, { 'flood-all-action': {} }, { 'loopback-action': {} }], 'actions=FLOOD,ALL,IN_PORT'],
  [{}, { 'drop-action': {} }, 'actions=drop'],
  [
    {},
    [
      { ...output(1), order: 7 },
      { ...output(2), order: -5 },
      { ...output(3), order: 0 },
    ],
    'actions=output:2,output:3,output:1',
  ],
];

/** Each has what it becomes on 1.3, then on 1.0. */
const LEGACY = [
  [TAGGED, 'dl_vlan=9', { 'pop-vlan-action': {} }, 'pop_vlan', 'strip_vlan'],
  [TAGGED, 'dl_vlan=9', { 'strip-vlan-action': {} }, 'pop_vlan', 'strip_vlan'],
  [TAGGED, 'dl_vlan=9', SET_VLAN, 'set_field:4106->vlan_vid', 'mod_vlan_vid:10'],
  [TAGGED, 'dl_vlan=9', { 'set-field': TAGGED }, 'set_field:4105->vlan_vid', 'mod_vlan_vid:9'],
  [TAGGED, 'dl_vlan=9', { 'set-vlan-pcp-action': { 'vlan-pcp': 6 } }, 'set_field:6->vlan_pcp', 'mod_vlan_pcp:6'],
  [
    IPV4,
    'ip',
    { 'set-dl-src-action': { address: MAC } },
    'set_field:0a:00:00:00:00:fe->eth_src',
    'mod_dl_src:0a:00:00:00:00:fe',
  ],
  [
    IPV4,
    'ip',
    { 'set-dl-dst-action': { address: MAC } },
    'set_field:0a:00:00:00:00:fe->eth_dst',
    'mod_dl_dst:0a:00:00:00:00:fe',
  ],
  [
    IPV4,
    'ip',
    { 'set-nw-src-action': { 'ipv4-address': '10.0.0.7/24' } },
    'set_field:10.0.0.7->ip_src',
    'mod_nw_src:10.0.0.7',
  ],
  [
    IPV4,
    'ip',
    { 'set-nw-dst-action': { 'ipv4-address': '10.0.0.8/32' } },
    'set_field:10.0.0.8->ip_dst',
    'mod_nw_dst:10.0.0.8',
  ],
  [IPV4, 'ip', { 'set-nw-tos-action': { tos: 184 } }, 'set_field:46->ip_dscp', 'mod_nw_tos:184'],
  [ip(6), 'tcp', { 'set-tp-src-action': { port: 80 } }, 'set_field:80->tcp_src', 'mod_tp_src:80'],
  [ip(17), 'udp', { 'set-tp-dst-action': { port: 53, 'ip-protocol': 6 } }, 'set_field:53->udp_dst', 'mod_tp_dst:53'],
];

const ON_1_3 = [
  [{}, { 'group-action': { 'group-id': 1, group: 'ignored' } }, 'actions=group:1'],
  [{}, { 'set-queue-action': { 'queue-id': 3, queue: 'ignored' } }, 'actions=set_queue:3'],
  [{}, [PUSH_VLAN, { 'set-field': TAGGED }], 'actions=push_vlan:0x8100,set_field:4105->vlan_vid'],
  [UNTAGGED, SET_VLAN, 'vlan_tci=0x0000/0x1fff actions=push_vlan:0x8100,set_field:4106->vlan_vid'],
  [UNTAGGED, [PUSH_VLAN, SET_VLAN], 'vlan_tci=0x0000/0x1fff actions=push_vlan:0x8100,set_field:4106->vlan_vid'],
  [
    IPV6,
    { 'set-nw-dst-action': { 'ipv6-address': '2001:DB8::1/128' } },
    'ipv6 actions=set_field:2001:db8::1->ipv6_dst',
  ],
  [
    ip(1),
    [{ 'set-tp-src-action': { port: 8 } }, { 'set-tp-dst-action': { port: 1 } }],
    'icmp actions=set_field:8->icmp_type,set_field:1->icmp_code',
  ],
  [ip(58, 0x86dd), { 'set-tp-src-action': { port: 129 } }, 'icmp6 actions=set_field:129->icmpv6_type'],
  [
    IPV4,
    { 'set-field': { 'ipv4-source': '10.0.0.1/8', 'ip-match': { 'ip-ecn': 1 } } },
    'ip actions=set_field:10.0.0.1->ip_src,set_field:1->nw_ecn',
  ],
  [{}, { 'set-field': { tunnel: { 'tunnel-id': 99 } } }, 'actions=set_field:0x63->tun_id'],
  [{}, { 'set-field': { tunnel: { 'tunnel-id': 5, 'tunnel-mask': 5 } } }, 'actions=set_field:0x5/0x5->tun_id'],
  [
    IPV4,
    [
      { 'push-mpls-action': { 'ethernet-type': 0x8847 } },
      { 'set-field': { 'protocol-match-fields': { 'mpls-label': 27 } } },
    ],
    'ip actions=push_mpls:0x8847,set_field:27->mpls_label',
  ],
  [MPLS, { 'pop-mpls-action': { 'ethernet-type': 0x800 } }, 'mpls actions=pop_mpls:0x0800'],
  [
    MPLS,
    [{ 'set-mpls-ttl-action': { 'mpls-ttl': 9 } }, { 'dec-mpls-ttl': {} }],
    'mpls actions=set_mpls_ttl(9),dec_mpls_ttl',
  ],
  [IPV4, [{ 'set-nw-ttl-action': { 'nw-ttl': 64 } }, { 'dec-nw-ttl': {} }], 'ip actions=mod_nw_ttl:64,dec_ttl'],
];

const spec = (name, bits, content) => ({ [`flow-mod-${name}`]: { 'flow-mod-num-bits': bits, ...content } });
const [ETH_DST, ETH_SRC, ETH_TYPE, IN_PORT, REG0, REG6] = [0x206, 0x406, 0x602, 0x002, 0x10004, 0x10c04];
const NAT = {
  flags: 1,
  range_present: 51,
  'ip-address-min': '10.0.0.1',
  'ip-address-max': '10.0.0.9',
  'port-min': 1000,
  'port-max': 2000,
};

const NICIRA_ON_BOTH = [
  [{}, nx('resubmit', { table: 5 }), 'actions=resubmit(,5)'],
  [{}, nx('resubmit', { 'in-port': 2 }), 'actions=resubmit:2'],
  [{}, nx('resubmit', { 'in-port': 2, table: 6 }), 'actions=resubmit(2,6)'],
  [{}, nx('reg-load', { dst: reg(1, 4, 11), value: 255 }), 'actions=load:0xff->NXM_NX_REG1[4..11]'],
  [
    {},
    nx('reg-load', { dst: field('nx-tun-id', 0, 63), value: '18446744073709551615' }),
    'actions=load:0xffffffffffffffff->NXM_NX_TUN_ID[]',
  ],
  [
    {},
    nx('reg-load', { dst: field('nx-tun-ipv4-dst'), value: 0x0a000001 }),
    'actions=load:0xa000001->NXM_NX_TUN_IPV4_DST[]',
  ],
  [
    {},
    nx('reg-move', { src: field('of-eth-src', 0, 47), dst: field('of-eth-dst', 0, 47) }),
    'actions=move:NXM_OF_ETH_SRC[]->NXM_OF_ETH_DST[]',
  ],
  [
    {},
    nx('reg-move', { src: field('of-in-port', 0, 15), dst: reg(2, 16, 31) }),
    'actions=move:NXM_OF_IN_PORT[]->NXM_NX_REG2[16..31]',
  ],
  [{}, nx('output-reg', { src: { ...reg(3), ofs_nbits: 15 }, max_len: 65535 }), 'actions=output:NXM_NX_REG3[0..15]'],
  [
    {},
    nx('learn', {
      'table-id': 4,
      'idle-timeout': 10,
      'hard-timeout': 20,
      'fin-idle-timeout': 3,
      priority: 700,
      cookie: 9,
      flags: 1,
      'flow-mods': [
        spec('add-match-from-value', 16, { value: 0x800, 'src-field': ETH_TYPE, 'src-ofs': 0 }),
        spec('add-match-from-field', 48, { 'src-field': ETH_SRC, 'src-ofs': 0, 'dst-field': ETH_DST, 'dst-ofs': 0 }),
        spec('copy-field-into-field', 16, { 'src-field': IN_PORT, 'src-ofs': 0, 'dst-field': REG0, 'dst-ofs': 8 }),
        spec('copy-value-into-field', 1, { value: 1, 'dst-field': REG6, 'dst-ofs': 2 }),
        spec('output-to-port', 16, { 'src-field': IN_PORT, 'src-ofs': 0 }),
      ],
    }),
    'actions=learn(table=4,idle_timeout=10,hard_timeout=20,fin_idle_timeout=3,priority=700,send_flow_rem,cookie=0x9,' +
      'eth_type=0x800,NXM_OF_ETH_DST[]=NXM_OF_ETH_SRC[],load:NXM_OF_IN_PORT[]->NXM_NX_REG0[8..23],' +
      'load:0x1->NXM_NX_REG6[2],output:NXM_OF_IN_PORT[])',
  ],
  [
    IPV4,
    nx('conntrack', { flags: 0, 'zone-src': 0, 'conntrack-zone': 5, 'recirc-table': 2 }),
    'ip actions=ct(table=2,zone=5)',
  ],
  [IPV4, nx('conntrack', { 'zone-src': REG6, 'conntrack-zone': 15 }), 'ip actions=ct(zone=NXM_NX_REG6[0..15])'],
  [
    IPV4,
    nx('conntrack', { flags: 1, 'ct-actions': [{ 'nx-action-nat': NAT }] }),
    'ip actions=ct(commit,nat(src=10.0.0.1-10.0.0.9:1000-2000))',
  ],
  [{}, nx('ct-clear'), 'actions=ct_clear'],
  [
    {},
    nx('multipath', {
      fields: 'NX_HASH_FIELDS_SYMMETRIC_L4',
      algorithm: 'NX_MP_ALG_HRW',
      'max-link': 3,
      arg: 0,
      dst: reg(0, 0, 7),
    }),
    'actions=multipath(symmetric_l4,1024,hrw,4,0,NXM_NX_REG0[0..7])',
  ],
  [
    ip(6),
    nx('action-fin-timeout', { 'fin-idle-timeout': 5, 'fin-hard-timeout': 300 }),
    'tcp actions=fin_timeout(idle_timeout=5,hard_timeout=300)',
  ],
];

const NICIRA_ON_1_3 = [
  [
    IPV4,
    nx('conntrack', { flags: 1, 'ct-actions': [{ 'nx-action-ct-mark': { 'ct-mark': 7 } }] }),
    'ip actions=ct(commit,exec(set_field:0x7->ct_mark))',
  ],
  [{}, nx('reg-load', { dst: field('of-metadata', 8, 15), value: 1 }), 'actions=load:0x1->OXM_OF_METADATA[8..15]'],
  [
    {},
    [
      nx('encap', { 'packet-type': 0x1894f }),
      nx('reg-load', { dst: field('nx-nsp-dst', 0, 23), value: 16 }),
      nx('encap', { 'packet-type': 0 }),
    ],
    'actions=encap(nsh),set_field:0x10->nsh_spi,encap(ethernet)',
  ],
  [ethernet(0x894f), [nx('dec-nsh-ttl'), nx('decap')], 'dl_type=0x894f actions=dec_nsh_ttl,decap()'],
];

const instructions = (...entries) => ({ instructions: { instruction: ordered(entries) } });
const INSTRUCTIONS = [
  [instructions({ 'go-to-table': { table_id: 3 } }), 'actions=goto_table:3'],
  [instructions({ 'write-metadata': { metadata: 0x1ff, 'metadata-mask': 0xf0 } }), 'actions=write_metadata:0x1ff/0xf0'],
  [instructions({ 'write-metadata': { metadata: 1 } }), 'actions=write_metadata:0x1'],
  [
    instructions({ 'write-actions': { action: ordered([output(1)]) } }, { 'clear-actions': {} }),
    'actions=clear_actions,write_actions(output:1)',
  ],
  [instructions({ meter: { 'meter-id': 1 } }), 'actions=meter:1'],
  [
    { cookie: 171, 'idle-timeout': 3000, 'hard-timeout': 6000, flags: 'SEND_FLOW_REM NO_PKT_COUNTS' },
    'cookie=0xab, idle_timeout=3000, hard_timeout=6000, send_flow_rem no_packet_counts actions=drop',
  ],
];

t.test('OpenFlow 1.3', { skip: needs('ovs') }, async (t) => {
  const setup = await startWithBridge(t);
  const { weir, bridge } = setup;
  const band = { 'band-id': 0, 'meter-band-types': { flags: 'ofpmbt-drop' }, 'drop-rate': 100, 'drop-burst-size': 10 };
  const buckets = [
    { 'bucket-id': 9, weight: 3, action: ordered([output(2)]) },
    { 'bucket-id': 2, weight: 1, watch_port: 1, action: ordered([output(1)]) },
  ];
  await weir.put(`${nodeUrl()}?wait`, {
    node: [
      {
        id: 'openflow:1',
        group: [
          { 'group-id': 1, 'group-type': 'group-select', buckets: { bucket: buckets } },
          { 'group-id': 2, 'group-type': 'group-ff', buckets: { bucket: [{ ...buckets[1], weight: undefined }] } },
          {
            'group-id': 3,
            'group-type': 'group-indirect',
            buckets: { bucket: [{ ...buckets[0], weight: undefined }] },
          },
        ],
        meter: [
          { 'meter-id': 1, 'meter-band-headers': { 'meter-band-header': [band] } },
          {
            'meter-id': 2,
            flags: 'meter-kbps meter-burst meter-stats',
            'meter-band-headers': { 'meter-band-header': [band] },
          },
        ],
      },
    ],
  });
  t.same(await bridge.groups(), [
    'group_id=1,type=select,bucket=watch_port:1,actions=output:1,bucket=weight:3,actions=output:2',
    'group_id=2,type=ff,bucket=watch_port:1,actions=output:1',
    'group_id=3,type=indirect,bucket=actions=output:2',
  ]);
  t.same(await bridge.meters(), [
    'meter=1 pktps bands= type=drop rate=100',
    'meter=2 kbps burst stats bands= type=drop rate=100 burst_size=10',
  ]);

  const legacy = LEGACY.map(([match, text, action, on13]) => [match, action, `${text} actions=${on13}`]);
  await checkFlows(t, setup, [
    ...rows([...ON_BOTH, ...legacy, ...ON_1_3, ...NICIRA_ON_BOTH, ...NICIRA_ON_1_3]),
    ...INSTRUCTIONS,
  ]);

  await weir.put(`${flowUrl('tag')}?wait`, { flow: [flow('tag', { instructions: apply(SET_VLAN, output(1)) })] });
  t.same(await bridge.flows(), [
    'vlan_tci=0x0000/0x1fff actions=push_vlan:0x8100,set_field:4106->vlan_vid,output:1',
    'vlan_tci=0x1000/0x1000 actions=set_field:4106->vlan_vid,output:1',
  ]);
  await polled(weir, flowUrl('tag'));
  await weir.delete(`${flowUrl('tag')}?wait`);
  t.same(await bridge.flows(), []);

  await weir.put(flowUrl('broken', 1), { flow: [flow('broken')] });
  const other = await weir.put(`${nodeUrl()}/table=2?wait`, {
    table: [{ id: 2, flow: [flow('fine', { table_id: 2 })] }],
  });
  t.match(other.json, { outcome: 'confirmed', devices: [{ total: 1 }] }, 'a write waits only for what it wrote');

  // Open vSwitch has none of these actions, so its refusal shows that they were sent.
  for (const action of [
    { 'copy-ttl-in': {} },
    { 'copy-ttl-out': {} },
    { 'push-pbb-action': { 'ethernet-type': 0x88e7 } },
    { 'pop-pbb-action': {} },
  ]) {
    t.match(await failureOf(weir, { match: MPLS, instructions: apply(action) }), /BAD_ACTION.BAD_TYPE/);
  }
  for (const name of [
    'hw-path-action',
    'sw-path-action',
    'set-dl-type-action',
    'set-next-hop-action',
    'set-vlan-cfi-action',
  ]) {
    t.equal(await failureOf(weir, { instructions: apply({ [name]: {} }) }), `422 OpenFlow 1.3 cannot express ${name}`);
  }
  t.match(await failureOf(weir, { instructions: apply(output('CONTROLER')) }), 'did you mean "CONTROLLER"');
});

t.test('OpenFlow 1.0', { skip: needs('ovs') }, async (t) => {
  const setup = await startWithBridge(t, { version: '1.0' });
  const legacy = LEGACY.map(([match, text, action, , on10]) => [match, action, `${text} actions=${on10}`]);
  const tagging = [
    [{}, SET_VLAN, 'actions=mod_vlan_vid:10'],
    [UNTAGGED, [PUSH_VLAN, SET_VLAN], 'vlan_tci=0x0000 actions=mod_vlan_vid:10'],
  ];
  await checkFlows(t, setup, rows([...ON_BOTH, ...legacy, ...tagging, ...NICIRA_ON_BOTH]));

  for (const members of [
    { instructions: apply({ 'group-action': { 'group-id': 1 } }) },
    { instructions: apply({ 'set-queue-action': { 'queue-id': 1 } }, output(1)) },
    { instructions: apply(PUSH_VLAN, SET_VLAN) },
    { match: IPV4, instructions: apply({ 'dec-nw-ttl': {} }) },
    instructions({ 'go-to-table': { table_id: 1 } }),
    instructions({ 'apply-actions': {} }, { 'apply-actions': {} }),
  ]) {
    t.match(await failureOf(setup.weir, members), /^422 .*OpenFlow 1.0 cannot express/, 'no action is dropped');
  }
});
