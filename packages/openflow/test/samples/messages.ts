import {
  applyActions,
  CAPABILITY,
  errorBody,
  FLOW_FLAG,
  flow,
  flowFilter,
  flowMod,
  GROUP,
  type Group,
  METER_FLAG,
  type MessageBody,
  type Meter,
  match,
  NO_BUFFER,
  output,
  PORT,
  PORT_FEATURE,
  type Port,
  type Version,
} from '../../src/index.ts';

/** A message, and what Open vSwitch prints for it: each string appears, with white space collapsed. */
export type MessageSample = [body: MessageBody, ...printed: string[]];

const bytes = (hex: string): Uint8Array => Uint8Array.fromHex(hex);
const frame = bytes('ffffffffffff02000000000188cc');
const inPort = match({ inPort: 3 });
const duration = { durationSec: 5, durationNsec: 250_000_000 };
const counters = { packetCount: 2n ** 53n + 1n, byteCount: 2n ** 63n };
const request = 'multipartRequest';
const reply = 'multipartReply';

const port: Port = {
  portNo: 3,
  hwAddr: '02:00:00:00:00:03',
  name: 'eth3',
  config: 1,
  state: 1,
  current: PORT_FEATURE.RATE_10GB_FD | PORT_FEATURE.FIBER,
  advertised: PORT_FEATURE.AUTONEG,
  supported: PORT_FEATURE.COPPER,
  peer: PORT_FEATURE.PAUSE_ASYM,
  currentSpeed: 10_000_000,
  maxSpeed: 40_000_000,
};
const printedPort =
  '3(eth3): addr:02:00:00:00:00:03 config: PORT_DOWN state: LINK_DOWN current: 10GB-FD FIBER advertised: AUTO_NEG supported: COPPER peer: AUTO_PAUSE_ASYM';
const features = { datapathId: 2n ** 64n - 1n, bufferCount: 256, tableCount: 2, auxiliaryId: 0, actions: 0, ports: [] };

const group: Group = {
  groupId: 4,
  groupType: 'select',
  buckets: [{ weight: 7, watchPort: 2, watchGroup: GROUP.ANY, actions: [output(2)] }],
};
const printedGroup = 'group_id=4,type=select,bucket=weight:7,watch_port:2,actions=output:2';

const meter: Meter = {
  meterId: 6,
  flags: METER_FLAG.KBPS | METER_FLAG.BURST,
  bands: [
    { type: 'drop', rate: 900, burstSize: 90 },
    { type: 'dscpRemark', rate: 100, burstSize: 10, precLevel: 2 },
  ],
};
const printedMeter =
  'meter=6 kbps burst bands= type=drop rate=900 burst_size=90 type=dscp_remark rate=100 burst_size=10 prec_level=2';

function onBoth(version: Version): MessageSample[] {
  const entry = flow({
    priority: 9,
    cookie: 2n ** 64n - 2n,
    idleTimeout: 10,
    hardTimeout: 20,
    match: inPort,
    instructions: [applyActions(output(1))],
  });
  return [
    [{ type: 'hello', versions: [1, 4] }, 'OFPT_HELLO', 'version bitmap: 0x01, 0x04'],
    [errorBody(version, 'FLOW_MOD_FAILED', 'TABLE_FULL'), 'OFPFMFC_TABLE_FULL'],
    [{ type: 'echoRequest', data: bytes('abcd') }, 'OFPT_ECHO_REQUEST', 'ab cd'],
    [{ type: 'echoReply', data: bytes('') }, 'OFPT_ECHO_REPLY', '0 bytes'],
    [
      {
        type: 'experimenter',
        experimenter: 0x2320,
        ...(version === 1 ? { subtype: 0, data: bytes('0000001000000001') } : { subtype: 16, data: bytes('00000001') }),
      },
      'NXT_SET_PACKET_IN_FORMAT',
    ],
    [{ type: 'featuresRequest' }, 'OFPT_FEATURES_REQUEST'],
    [{ type: 'getConfigRequest' }, 'OFPT_GET_CONFIG_REQUEST'],
    [
      { type: 'getConfigReply', flags: 1, missSendLength: 128 },
      'OFPT_GET_CONFIG_REPLY',
      'frags=drop miss_send_len=128',
    ],
    [{ type: 'setConfig', flags: 0, missSendLength: 65535 }, 'OFPT_SET_CONFIG', 'frags=normal miss_send_len=65535'],
    [
      {
        type: 'packetIn',
        bufferId: 17,
        totalLength: 60,
        reason: 'action',
        tableId: 0,
        cookie: 0n,
        match: inPort,
        data: frame,
      },
      'total_len=60 in_port=3 (via action) data_len=14 buffer=0x00000011',
      'dl_type=0x88cc',
    ],
    [
      { type: 'flowRemoved', ...entry, reason: 'hardTimeout', ...duration, ...counters },
      'priority=9,in_port=3 reason=hard',
      'cookie:0xfffffffffffffffe duration5.250s idle10',
      'pkts9007199254740993 bytes9223372036854775808',
    ],
    [{ type: 'portStatus', reason: 'modify', port }, `MOD: ${printedPort}`],
    [
      { type: 'packetOut', bufferId: NO_BUFFER, inPort: PORT.CONTROLLER, actions: [output(PORT.ALL)], data: frame },
      'in_port=CONTROLLER actions=ALL data_len=14',
    ],
    [
      flowMod('add', { ...entry, bufferId: 17, flags: FLOW_FLAG.SEND_FLOW_REM | FLOW_FLAG.CHECK_OVERLAP }),
      'ADD priority=9,in_port=3 cookie:0xfffffffffffffffe idle:10 hard:20 buf:0x11 send_flow_rem check_overlap actions=output:1',
    ],
    [flowMod('deleteStrict', { priority: 9, outPort: 2 }), 'DEL_STRICT priority=9 out_port:2'],
    [
      { type: 'portMod', portNo: 3, hwAddr: port.hwAddr, config: 32, mask: 33, advertise: PORT_FEATURE.COPPER },
      'port: 3: addr:02:00:00:00:00:03 config: NO_FWD mask: PORT_DOWN NO_FWD advertise: COPPER',
    ],
    [{ type: 'barrierRequest' }, 'OFPT_BARRIER_REQUEST'],
    [{ type: 'barrierReply' }, 'OFPT_BARRIER_REPLY'],
    [{ type: 'queueGetConfigRequest', port: 3 }, 'OFPT_QUEUE_GET_CONFIG_REQUEST', 'port=3'],
    [
      {
        type: 'queueGetConfigReply',
        port: 3,
        queues: [
          {
            queueId: 8,
            port: 3,
            properties: [
              { type: 'minRate', rate: 500 },
              { type: 'maxRate', rate: 750 },
            ],
          },
        ],
      },
      'port=3 queue 8: min_rate:50.0% max_rate:75.0%',
    ],
    [{ type: request, kind: 'description' }, 'OFPST_DESC request'],
    [
      {
        type: reply,
        kind: 'description',
        manufacturer: 'm',
        hardware: 'h',
        software: 's',
        serialNumber: 'n',
        datapath: 'd',
      },
      'Manufacturer: m Hardware: h Software: s Serial Num: n DP Description: d',
    ],
    [
      { type: request, kind: 'flow', ...flowFilter({ tableId: 1, outPort: 2, match: inPort }) },
      'OFPST_FLOW request',
      'table=1 out_port=2 in_port=3',
    ],
    [
      { type: reply, kind: 'flow', more: true, entries: [{ ...entry, tableId: 1, ...duration, ...counters }] },
      'flags=[more] cookie=0xfffffffffffffffe, duration=5.250s, table=1, n_packets=9007199254740993, n_bytes=9223372036854775808, idle_timeout=10, hard_timeout=20, priority=9,in_port=3 actions=output:1',
    ],
    [{ type: request, kind: 'aggregate', ...flowFilter() }, 'OFPST_AGGREGATE request'],
    [
      { type: reply, kind: 'aggregate', packetCount: 1n, byteCount: 2n, flowCount: 3 },
      'packet_count=1 byte_count=2 flow_count=3',
    ],
    [{ type: request, kind: 'table' }, 'OFPST_TABLE request'],
    [
      { type: reply, kind: 'table', entries: [{ tableId: 1, activeCount: 2, lookupCount: 3n, matchedCount: 4n }] },
      'table 1',
      'active=2, lookup=3, matched=4',
    ],
    [{ type: request, kind: 'port', portNo: PORT.ANY }, 'port_no=ANY'],
    [
      {
        type: reply,
        kind: 'port',
        entries: [
          {
            portNo: 3,
            rxPackets: 1n,
            txPackets: 2n,
            rxBytes: 3n,
            txBytes: 4n,
            rxDropped: 5n,
            txDropped: 6n,
            rxErrors: 7n,
            txErrors: 8n,
            rxFrameErrors: 9n,
            rxOverrunErrors: 10n,
            rxCrcErrors: 11n,
            collisions: 12n,
            ...duration,
          },
        ],
      },
      'port 3: rx pkts=1, bytes=3, drop=5, errs=7, frame=9, over=10, crc=11 tx pkts=2, bytes=4, drop=6, errs=8, coll=12',
    ],
    [{ type: request, kind: 'queue', portNo: 3, queueId: 8 }, 'port=3 queue=8'],
    [
      {
        type: reply,
        kind: 'queue',
        entries: [{ portNo: 3, queueId: 8, txBytes: 1n, txPackets: 2n, txErrors: 3n, ...duration }],
      },
      'port 3 queue 8: bytes=1, pkts=2, errors=3',
    ],
    [{ type: request, kind: 'portDescription' }, 'OFPST_PORT_DESC request'],
    [{ type: reply, kind: 'portDescription', entries: [port] }, printedPort],
  ];
}

const ONLY_10: MessageSample[] = [
  [
    {
      type: 'featuresReply',
      ...features,
      capabilities: CAPABILITY.FLOW_STATS | CAPABILITY.STP,
      actions: 1,
      ports: [port],
    },
    'dpid:ffffffffffffffff n_tables:2, n_buffers:256 capabilities: FLOW_STATS STP actions: output',
    printedPort,
  ],
  [errorBody(1, 'BAD_MATCH', 'BAD_PREREQ'), 'OFPBMC_BAD_PREREQ'],
];

const asyncConfig = { packetInMask: [3, 0], portStatusMask: [1, 2], flowRemovedMask: [8, 0] } satisfies Record<
  string,
  [number, number]
>;
const printedAsync = [
  'primary: PACKET_IN: no_match action PORT_STATUS: add FLOW_REMOVED: group_delete',
  'secondary: PACKET_IN: (off) PORT_STATUS: delete',
];

const ONLY_13: MessageSample[] = [
  [
    {
      type: 'featuresReply',
      ...features,
      auxiliaryId: 1,
      capabilities: CAPABILITY.GROUP_STATS | CAPABILITY.PORT_BLOCKED,
    },
    'dpid:ffffffffffffffff n_tables:2, n_buffers:256, auxiliary_id:1 capabilities: GROUP_STATS PORT_BLOCKED',
  ],
  [errorBody(4, 'BUNDLE_FAILED', 'BAD_ID'), 'OFPBFC_BAD_ID'],
  [
    flowMod('modify', {
      tableId: 2,
      cookie: 1n,
      cookieMask: 0xffn,
      flags: FLOW_FLAG.RESET_COUNTS,
      instructions: [
        { type: 'meter', meterId: 6 },
        applyActions(output(1)),
        { type: 'clearActions' },
        { type: 'writeActions', actions: [output(2)] },
        { type: 'writeMetadata', metadata: 5n, mask: 15n },
        { type: 'gotoTable', tableId: 3 },
      ],
    }),
    'MOD table:2 cookie:0x1/0xff reset_counts actions=meter:6,output:1,clear_actions,write_actions(output:2),write_metadata:0x5/0xf,goto_table:3',
  ],
  [{ type: 'groupMod', command: 'modify', ...group }, `MOD ${printedGroup}`],
  [{ type: 'meterMod', command: 'add', ...meter }, `ADD ${printedMeter}`],
  [{ type: 'tableMod', tableId: 9, config: 0 }, 'OFPT_TABLE_MOD', 'table_id=9'],
  [{ type: 'roleRequest', role: 'master', generationId: 2n ** 63n }, 'role=primary generation_id=9223372036854775808'],
  [{ type: 'roleReply', role: 'slave', generationId: 1n }, 'OFPT_ROLE_REPLY', 'role=secondary generation_id=1'],
  [{ type: 'getAsyncRequest' }, 'OFPT_GET_ASYNC_REQUEST'],
  [{ type: 'getAsyncReply', ...asyncConfig }, 'OFPT_GET_ASYNC_REPLY', ...printedAsync],
  [{ type: 'setAsync', ...asyncConfig }, 'OFPT_SET_ASYNC', ...printedAsync],
  [
    { type: 'bundleControl', bundleId: 5, command: 'commitRequest', flags: 3, properties: [] },
    'bundle_id=0x5 type=COMMIT_REQUEST flags=atomic ordered',
  ],
  [
    { type: 'bundleAdd', bundleId: 5, flags: 1, message: flowMod('add', { match: inPort }), properties: [] },
    'bundle_id=0x5 flags=atomic OFPT_FLOW_MOD',
    'ADD in_port=3 actions=drop',
  ],
  [{ type: request, kind: 'group', groupId: 4 }, 'OFPST_GROUP request', 'group_id=4'],
  [
    {
      type: reply,
      kind: 'group',
      entries: [
        {
          groupId: 4,
          refCount: 1,
          packetCount: 2n,
          byteCount: 3n,
          ...duration,
          buckets: [{ packetCount: 4n, byteCount: 5n }],
        },
      ],
    },
    'group_id=4,duration=5.250s,ref_count=1,packet_count=2,byte_count=3,bucket0:packet_count=4,byte_count=5',
  ],
  [{ type: request, kind: 'groupDescription' }, 'OFPST_GROUP_DESC request'],
  [{ type: reply, kind: 'groupDescription', entries: [group] }, printedGroup],
  [{ type: request, kind: 'groupFeatures' }, 'OFPST_GROUP_FEATURES request'],
  [
    { type: reply, kind: 'groupFeatures', types: 2, capabilities: 5, maxGroups: [0, 16, 0, 0], actions: [0, 1, 0, 0] },
    'Types: 0x2 Capabilities: 0x5 select group: max_groups=0x10 actions: output',
  ],
  [{ type: request, kind: 'meter', meterId: 6 }, 'OFPST_METER request', 'meter=6'],
  [
    {
      type: reply,
      kind: 'meter',
      entries: [
        {
          meterId: 6,
          flowCount: 1,
          packetInCount: 2n,
          byteInCount: 3n,
          ...duration,
          bands: [{ packetCount: 4n, byteCount: 5n }],
        },
      ],
    },
    'meter:6 flow_count:1 packet_in_count:2 byte_in_count:3 duration:5.250s bands: 0: packet_count:4 byte_count:5',
  ],
  [{ type: request, kind: 'meterConfig', meterId: 6 }, 'OFPST_METER_CONFIG request', 'meter=6'],
  [{ type: reply, kind: 'meterConfig', entries: [meter] }, printedMeter],
  [{ type: request, kind: 'meterFeatures' }, 'OFPST_METER_FEATURES request'],
  [
    { type: reply, kind: 'meterFeatures', maxMeter: 100, bandTypes: 2, capabilities: 9, maxBands: 3, maxColor: 4 },
    'max_meter:100 max_bands:3 max_color:4 band_types: drop capabilities: kbps stats',
  ],
  [{ type: request, kind: 'tableFeatures', entries: [] }, 'OFPST_TABLE_FEATURES request'],
  [
    {
      type: reply,
      kind: 'tableFeatures',
      entries: [
        {
          tableId: 0,
          name: 'first',
          metadataMatch: 1n,
          metadataWrite: 2n,
          config: 0,
          maxEntries: 1000,
          properties: [
            { type: 'instructions', instructions: [{ code: 1 }, { code: 4 }] },
            { type: 'nextTables', tableIds: [1, 2, 3] },
            { type: 'writeActions', actions: [{ code: 0 }] },
            { type: 'applyActions', actions: [{ code: 0 }, { code: 25 }] },
            {
              type: 'match',
              fields: [
                { field: 'inPort', masked: false },
                { field: 'ethDst', masked: true },
              ],
            },
            { type: 'wildcards', fields: [{ field: 'ethDst', masked: false }] },
            { type: 'writeSetField', fields: [] },
            { type: 'applySetField', fields: [{ field: 'ethSrc', masked: false }] },
          ],
        },
      ],
    },
    'table 0 ("first"): metadata: match=0x1 write=0x2 max_entries=1000',
    'next tables: 1-3 instructions: apply_actions goto_table',
    'supported on Set-Field: eth_src',
    'arbitrary mask: eth_dst',
  ],
  [
    { type: request, kind: 'experimenter', experimenter: 0x2320, subtype: 3, data: bytes('') },
    'NXST_IPFIX_BRIDGE request',
  ],
];

export const MESSAGES: Record<Version, MessageSample[]> = {
  1: [...onBoth(1), ...ONLY_10],
  4: [...onBoth(4), ...ONLY_13],
};
