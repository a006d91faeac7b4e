import { needs, startOvs } from '@weir/testkit';
import t from 'tap';
import { ACTIONS, MAX_NESTING } from '../src/actions/actions.ts';
import {
  applyActions,
  decode,
  encodeBody,
  FIELDS,
  flow,
  flowKey,
  flowMod,
  formatActions,
  formatFlow,
  formatGroup,
  formatMeter,
  instructionsKey,
  MAX_ENTRY_LENGTH,
  match,
  missingPrerequisites,
  output,
  PREREQUISITES,
  parseActions,
  parseEntries,
  parseFlow,
  parseFlowFilter,
  parseMatch,
  selectsFlow,
  standardField,
  toOpaque,
} from '../src/index.ts';
import { RandomNotation, sampleFlows, VERSIONS } from './samples/index.ts';

const ports = new Map([['s1-eth1', 1], ['a,#b', 2], ...[1, 2, 3].map((port) => [`p${port}`, port])]);
const FORMATS = { flow: formatFlow, group: formatGroup, meter: formatMeter };
const read = (text, options) =>
  [...parseEntries(text, { ports, ...options })].map(
    (entry) => `${entry.line}: ${FORMATS[entry.kind](entry[entry.kind])}`,
  );
const keyOf = (entry, version) => flowKey(entry, version) + instructionsKey(entry.instructions, version);

t.test('a file may be a dump, and may have comments and the marks of Windows', async (t) => {
  const lines = [
    '\ufeff# The flows of s1',
    'OFPST_FLOW reply (OF1.3) (xid=0x2): flags=[more]',
    ' cookie=0x1, duration=3.2s, table=1, n_packets=4, n_bytes=240, idle_age=1, priority=5,in_port="s1-eth1" actions=output:"a,#b"',
    '',
    '\tadd\tarp \x1b[01;31m\x1b[Kactions=\x1b[m\x1b[Knormal  # a comment',
    ' group_id=1,type=select,bucket=bucket_id:0,actions=output:1,bucket=weight:2,2',
    'meter=1 kbps burst bands=',
    'type=drop rate=10 burst_size=5',
    'type=dscp_remark rate=5 burst_size=1 prec_level=1',
    'type=all,group_id=2',
  ];
  for (const end of ['\n', '\r\n', '\r']) {
    t.same(read(lines.join(end)), [
      '3: cookie=0x1, table=1, priority=5,in_port=1 actions=output:2',
      '5: table=0, arp actions=NORMAL',
      '6: group_id=1,type=select,bucket=actions=output:1,bucket=weight:2,actions=output:2',
      '7: meter=1 kbps burst bands=type=drop rate=10 burst_size=5 type=dscp_remark rate=5 burst_size=1 prec_level=1',
      '10: group_id=2,type=all',
    ]);
  }
});

t.test('an error gives line, column and cause', async (t) => {
  // The caret marks the column, and is no part of the text.
  for (const [marked, message, options] of [
    ['^prority=1,actions=drop', '"prority" is not a field; did you mean "priority"?'],
    ['ip,^nw_dts=10.0.0.1,actions=drop', 'did you mean "nw_dst"?'],
    ['ip,^actons=drop', 'did you mean "actions"?'],
    ['actions=1,^ouptut:2', '"ouptut" is not an action; did you mean "output"?'],
    ['actions=output:^CONTROLER', 'did you mean "CONTROLLER"?'],
    ['in_port="^s1-eht1",actions=drop', 'did you mean "s1-eth1"?'],
    ['ip,actions=ct(^comit)', 'did you mean "commit"?'],
    ['ct_state=+trk+^nwe,actions=drop', 'did you mean "new"?'],
    ['actions=load:1->^NXM_NX_RGE0[]', 'did you mean "NXM_NX_REG0"?'],
    ['in_port=1^', 'a flow ends with its actions'],
    ['priority=^65536,actions=drop', 'priority takes a number from 0 to 65535'],
    ['tcp,tp_dst=^080,actions=drop', 'a leading zero means octal'],
    ['ip,nw_dst=^10.0.0.256,actions=drop', 'takes an IPv4 address'],
    ['ip,nw_dst=10.0.0.0/^33,actions=drop', 'a prefix length is from 0 to 32'],
    ['ip,^nw_ttl=1/1,actions=drop', 'nw_ttl takes no mask'],
    ['tcp,^udp,actions=drop', 'udp contradicts the tcp at column 1'],
    ['reg0=1,^xreg0=0,actions=drop', 'contradicts the reg0'],
    ['^vlan_tci=0x2000/0x2000,actions=drop', 'a VLAN priority only as a whole'],
    ['priority ^= 1,actions=drop', 'put no space before it'],
    ['priority=1,^priority=2,actions=drop', 'given twice'],
    ['actions=clone^(output:1', 'is never closed'],
    ['actions=output:1,^drop', 'drop cannot go with other actions'],
    ['actions=goto_table:1,^output:1', 'output must come before goto_table'],
    ['table=3,actions=goto_table:^3', 'only to a table after 3'],
    ['actions=load:^16->reg0[0..3]', 'a number from 0 to 15'],
    ['actions=move:eth_src->^reg0', '48 bits cannot be moved into 32'],
    ['actions=set_field:1->^eth_type', 'read-only'],
    ['ip,actions=^set_field:1->ct_mark', 'belong in ct(commit,exec('],
    ['actions=^conjunction(1,1/2),output:1', 'only with other conjunctions'],
    ['actions=^meter:1', 'OpenFlow 1.0 has no meter', { version: 1 }],
    ['actions=write_metadata:1,^goto_table:2', 'takes none after write_metadata', { version: 1 }],
    ['^delete in_port=1', '"delete" has no place here'],
    ['group_id=1,type=^selct', 'did you mean "select"?'],
    ['group_id=1,type=all,bucket=^weight:2,1', 'only the buckets of a select group'],
    ['group_id=1,type=ff,bucket=^output:1', 'needs watch_port or watch_group'],
    ['group_id=1,type=select,selection_method=^hash', 'needs OpenFlow 1.5'],
    ['^meter=1,band=type=drop,rate=1', 'needs one unit'],
    ['meter=1,kbps,band=type=^drop', 'needs a rate'],
    // ovs-ofctl would leave out each of these fields, and so match more packets.
    ['^nw_dst=10.0.0.1,actions=drop', 'nw_dst needs ip in the match'],
    ['ip,^tp_dst=80,actions=drop', 'tp_dst needs tcp, udp or sctp in the match'],
    ['ip,^ipv6_src=::1,actions=drop', 'ipv6_src needs ipv6'],
    ['udp,^tcp_flags=+syn,actions=drop', 'tcp_flags needs tcp or tcp6'],
    ['icmp6,icmp_type=136,^nd_sll=0:0:0:0:0:1,actions=drop', 'nd_sll needs icmp6,icmp_type=135'],
    ['tcp,nw_frag=later,^tp_dst=80,actions=drop', 'cannot go with nw_frag=later'],
    ['^mpls_label=1,actions=drop', 'mpls_label needs mpls'],
    ['ip,ct_state=+est,^ct_tp_dst=1,actions=drop', 'ct_tp_dst needs ct_nw_proto'],
    ['^nw_dst=10.0.0.1,actions=drop', 'nw_dst needs ip', { version: 1 }],
    ['actions=^dec_ttl', 'dec_ttl needs ip or ipv6'],
    ['actions=^set_field:4101->vlan_vid', 'or a push_vlan before it'],
  ]) {
    const expected = { name: 'NotationError', line: 3, column: marked.indexOf('^') + 1, message };
    t.throws(() => read(`# first\nactions=drop\n${marked.replace('^', '')}`, options), expected, marked);
  }
  t.throws(() => parseFlow('actions=1\nactions=2'), { line: 2, message: 'only one flow' });
});

t.test('limits', async (t) => {
  const nest = (depth) => `${'clone('.repeat(depth)}1${')'.repeat(depth)}`;
  const deepest = parseActions(nest(MAX_NESTING));
  const sent = (actions) => encodeBody(flowMod('add', { instructions: [applyActions(...actions)] }), 4);
  t.same(decode(sent(deepest)).instructions[0].actions, deepest);
  t.throws(() => parseActions(nest(MAX_NESTING + 1)), { name: 'NotationError', message: 'nested more than 32 deep' });
  t.throws(() => sent([{ type: 'clone', actions: deepest }]), { name: 'EncodeError' });
  const deeper = sent([{ type: 'clone', actions: [toOpaque(deepest[0], 4)] }]);
  t.match(formatFlow(decode(deeper)), /actions=(clone\(){32}experimenter\(/, 'deeper actions decode as bytes');

  t.equal(parseActions('1,'.repeat(8191)).length, 8191);
  t.throws(() => parseActions('1,'.repeat(8192)), { message: 'at most 8191 actions' });
  t.throws(() => read(`group_id=1,type=all${',bucket=1,2,3'.repeat(3000)}`), { message: 'at most 8191 actions' });

  const ofLength = (length) => `${'actions='.padEnd(length - 1)}1`;
  t.equal(formatFlow(parseFlow(ofLength(MAX_ENTRY_LENGTH))), 'table=0, actions=output:1');
  t.throws(() => parseFlow(ofLength(MAX_ENTRY_LENGTH + 1)), { name: 'NotationError', message: 'at most 262144' });
});

t.test('the random notation that Open vSwitch judges covers every field and action that it has', async (t) => {
  const [fields, types] = [new Set(), new Set()];
  const note = (action) => {
    types.add(action.type);
    action.actions?.forEach(note);
  };
  for (const version of VERSIONS) {
    const random = new RandomNotation(20261220, version);
    for (let priority = 1; priority <= 1000; priority++) {
      const { match, instructions } = parseFlow(random.flow(priority), { version, ports });
      for (const { field } of match) fields.add(field);
      instructions.forEach(note);
    }
  }
  // Wide registers and Nicira's layouts are read into other fields, and the tunnel options differ only in number.
  const distinct = Object.keys(FIELDS).filter(
    (name) => standardField(name) === name && !/^(nxm|xx?reg|tunMetadata)/.test(name),
  );
  t.same(
    distinct.filter((name) => !fields.has(name)),
    ['inPhyPort', 'pbbIsid', 'ipv6Exthdr', 'pbbUca', 'dpHash', 'recircId'],
  );
  t.same(
    Object.keys(ACTIONS).filter((type) => !types.has(type)),
    ['copyTtlOut', 'copyTtlIn', 'pushPbb', 'popPbb', 'debugSlow', 'debugRecirc', 'experimenter', 'unknown'],
  );
});

t.test('what Open vSwitch lacks or keeps to itself is read, sent and printed too', async (t) => {
  const text =
    'table=0, ipv6,in_port=1,in_phy_port=2,pbb_isid=0x5/0x7,ipv6_exthdr=3,pbb_uca=1,dp_hash=0x1/0xf,recirc_id=4,' +
    'field_0x1234_5=0x0102/0x0fff,field_0x00001234_6=0x07 actions=copy_ttl_in,copy_ttl_out,push_pbb:0x88e7,pop_pbb,' +
    'dec_ttl(),debug_slow,debug_recirc,set_field:0x01->field_0x1234_5,experimenter(0x1234,0x0102030405060708),' +
    'unknown(99,0x01020304),experimenter_instruction(0x5,0x),unknown_instruction(9,0x00000001)';
  t.equal(
    formatFlow(decode(encodeBody(flowMod('add', parseFlow(text)), 4))).replace(/,field_.*? /, ' '),
    text.replace(/,field_.*? /, ' '),
  );
  t.same(parseMatch('field_0x00001234_6=0x07'), [
    { field: 'unknown', oxmClass: 0xffff, experimenter: 0x1234, code: 6, value: Uint8Array.of(7) },
  ]);
  t.equal(keyOf(parseFlow(formatFlow(parseFlow(text))), 4), keyOf(parseFlow(text), 4));
});

t.test('each sample flow prints as text that is read as the same flow', async (t) => {
  for (const version of VERSIONS) {
    const changed = sampleFlows(version).filter(
      ([sample]) => keyOf(parseFlow(formatFlow(sample), { version }), version) !== keyOf(sample, version),
    );
    t.same(
      changed.map(([sample]) => formatFlow(sample)),
      [],
    );
  }
});

t.test('an action given as bytes has the key of the action that they spell', async (t) => {
  const [action] = parseActions('fin_timeout(idle_timeout=5)');
  t.equal(instructionsKey([applyActions(toOpaque(action, 4))], 4), instructionsKey([applyActions(action)], 4));
});

t.test('missing prerequisites are listed with a match that would do', async (t) => {
  const actions = [...parseActions('clone(dec_ttl),push_vlan:0x8100,pop_vlan,pop_vlan'), output(1)];
  const lacking = flow({ match: match({ tcpDst: 80 }), instructions: [applyActions(...actions)] });
  const listed = (version) =>
    missingPrerequisites(lacking, version).map(({ field, action, needs }) => [field ?? formatActions([action]), needs]);
  t.same(listed(4), [
    ['tcpDst', 'tcp'],
    ['dec_ttl', 'ip'],
    ['pop_vlan', 'vlan'],
  ]);
  t.same(listed(1), [['tcpDst', 'tcp']]);
  for (const [field, { needs }] of Object.entries(FIELDS)) {
    if (needs === undefined || needs === 'connection') continue;
    const satisfied = flow({ match: [...PREREQUISITES[needs].match, { field, value: '' }] });
    if (missingPrerequisites(satisfied).length > 0) t.fail(`${field} is not satisfied by its prerequisite`);
  }
});

t.test('a filter selects the flows that ovs-ofctl del-flows removes', { skip: needs('ovs') }, async (t) => {
  const ovs = await startOvs();
  t.teardown(() => ovs.stop());
  const bridge = await ovs.addBridge();
  await bridge.ofctl('add-group', 'group_id=1,type=all');
  const flows = [
    'priority=1,actions=output:1',
    'priority=2,cookie=0x12,ip,nw_dst=10.0.0.0/8,actions=clone(output:2)',
    'priority=3,cookie=0x22,tcp,nw_dst=10.1.0.0/16,tp_dst=80,actions=group:1',
    'priority=4,table=1,ip,nw_dst=10.0.0.0/8,reg0=5,actions=write_actions(output:2)',
    'priority=5,dl_vlan=7,actions=controller(id=1)',
  ];
  const priorities = (lines) => lines.map((line) => parseFlow(line).priority).sort();
  for (const filter of [
    ...['', 'table=1', 'ip', 'ip,nw_dst=10.1.0.0/16', 'ip,nw_dst=10.0.0.0/7', 'xreg0=0x100000000/0x100000000'],
    ...[
      'cookie=0x2/0xf',
      'cookie=0x12/-1',
      'out_port=2',
      'out_port=CONTROLLER',
      'out_group=1',
      'vlan_tci=0x1000/0x1000',
    ],
    ...['strict priority=1', 'strict priority=2,ip,nw_dst=10.0.0.0/8', 'strict priority=3,tcp', 'strict dl_vlan=7'],
  ]) {
    const [strict, text] = [filter.startsWith('strict'), filter.replace('strict ', '')];
    for (const each of flows) await bridge.ofctl('add-flow', each);
    await bridge.ofctl('del-flows', text, ...(strict ? ['--strict'] : []));
    const kept = flows.filter((each) => !selectsFlow(parseFlowFilter(text), parseFlow(each), { strict }));
    t.same(priorities(kept), priorities(await bridge.flows()), filter || 'everything');
  }
});
