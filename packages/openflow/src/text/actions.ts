import { inExecutionOrder } from '../actions/instructions.ts';
import { maxLengthOf } from '../actions/standard.ts';
import type {
  Action,
  ConntrackAction,
  Instruction,
  LearnAction,
  LearnSpec,
  NatAction,
  Subfield,
} from '../model/actions.ts';
import { ALL_ONES_64, DEFAULT_PRIORITY, PORT, TABLE } from '../model/constants.ts';
import { FIELDS } from '../model/fields.ts';
import { bitNames, formatField, formatPort, hex } from './match.ts';
import { toHex } from './plain.ts';

const MULTIPATH_FIELDS = [
  'eth_src',
  'symmetric_l4',
  'symmetric_l3l4',
  'symmetric_l3l4+udp',
  'nw_src',
  'nw_dst',
  'symmetric_l3',
];
const MULTIPATH_ALGORITHMS = ['modulo_n', 'hash_threshold', 'hrw', 'iter_hash'];
const ENCAPSULATIONS = new Map([
  [0, 'ethernet'],
  [0x1894f, 'nsh'],
  [0x18847, 'mpls'],
  [0x18848, 'mpls_mc'],
]);
const NEXT_PROTOCOL = 0xfffe;
const ALGS = new Map([
  [21, 'ftp'],
  [69, 'tftp'],
]);

/** Joins the parts that are present. */
export function commas(...parts: (string | false | string[])[]): string {
  return parts.flat().filter(Boolean).join(',');
}

function subfield({ field, offset, bits }: Subfield): string {
  const { text, bits: width } = FIELDS[field];
  // `in_port` alone is the 16-bit field to ovs-ofctl.
  const name = field === 'inPort' ? 'in_port_oxm' : text;
  if (offset === 0 && bits === width) return `${name}[]`;
  return bits === 1 ? `${name}[${offset}]` : `${name}[${offset}..${offset + bits - 1}]`;
}

function learnSpec(spec: LearnSpec): string {
  const source = typeof spec.source === 'bigint' ? hex(spec.source) : subfield(spec.source);
  if (spec.type === 'output') return `output:${source}`;
  const destination = subfield(spec.destination);
  if (spec.type === 'load') return `load:${source}->${destination}`;
  return source === destination ? source : `${destination}=${source}`;
}

function learn(action: LearnAction): string {
  return commas(
    `table=${action.tableId}`,
    action.idleTimeout > 0 && `idle_timeout=${action.idleTimeout}`,
    action.hardTimeout > 0 && `hard_timeout=${action.hardTimeout}`,
    action.finIdleTimeout > 0 && `fin_idle_timeout=${action.finIdleTimeout}`,
    action.finHardTimeout > 0 && `fin_hard_timeout=${action.finHardTimeout}`,
    action.priority !== DEFAULT_PRIORITY && `priority=${action.priority}`,
    bitNames(action.flags, ['send_flow_rem', 'delete_learned']),
    action.cookie !== 0n && `cookie=${hex(action.cookie)}`,
    action.specs.map(learnSpec),
  );
}

function nat({ flags, ipv4Min, ipv4Max, ipv6Min, ipv6Max, portMin, portMax }: NatAction): string {
  const range = (min: unknown, max: unknown): string => (max === undefined || max === min ? `${min}` : `${min}-${max}`);
  const addresses =
    ipv6Min === undefined ? ipv4Min && range(ipv4Min, ipv4Max) : range(`[${ipv6Min}]`, ipv6Max && `[${ipv6Max}]`);
  const target = addresses ? `=${addresses}${portMin === undefined ? '' : `:${range(portMin, portMax)}`}` : '';
  const sides = bitNames(flags, ['src', 'dst']).map((side) => side + target);
  const options = commas(sides, bitNames(flags >> 2, ['persistent', 'hash', 'random']));
  return options === '' ? 'nat' : `nat(${options})`;
}

function conntrack({ flags, zone, recircTable, alg, actions }: ConntrackAction): string {
  const others = actions.filter(({ type }) => type !== 'nat');
  return commas(
    bitNames(flags, ['commit', 'force']),
    recircTable !== TABLE.ALL && `table=${recircTable}`,
    zone !== 0 && `zone=${typeof zone === 'number' ? zone : subfield(zone)}`,
    actions.filter(({ type }) => type === 'nat').map(formatAction),
    others.length > 0 && `exec(${formatActions(others)})`,
    alg !== 0 && `alg=${ALGS.get(alg) ?? alg}`,
  );
}

function formatOutput(action: { port: number; maxLength?: number }): string {
  if (action.port === PORT.CONTROLLER) return `CONTROLLER:${maxLengthOf(action)}`;
  return action.port > PORT.MAX ? formatPort(action.port) : `output:${action.port}`;
}

function setField(action: Extract<Action, { type: 'setField' | 'regLoad2' }>): string {
  const [name, value] = formatField(action);
  return `set_field:${value}->${name
    .replace(/^dl_vlan_/, 'vlan_')
    .replace(/^dl_/, 'eth_')
    .replace(/^nw_(src|dst)/, 'ip_$1')}`;
}

const FORMATS: { [Type in Action['type']]: (action: Extract<Action, { type: Type }>) => string } = {
  output: formatOutput,
  group: ({ groupId }) => `group:${groupId}`,
  setQueue: ({ queueId }) => `set_queue:${queueId}`,
  setField,
  pushVlan: ({ ethType }) => `push_vlan:${hex(ethType, 4)}`,
  popVlan: () => 'pop_vlan',
  pushMpls: ({ ethType }) => `push_mpls:${hex(ethType, 4)}`,
  popMpls: ({ ethType }) => `pop_mpls:${hex(ethType, 4)}`,
  pushPbb: ({ ethType }) => `push_pbb:${hex(ethType, 4)}`,
  popPbb: () => 'pop_pbb',
  setMplsTtl: ({ ttl }) => `set_mpls_ttl(${ttl})`,
  decMplsTtl: () => 'dec_mpls_ttl',
  setNwTtl: ({ ttl }) => `mod_nw_ttl:${ttl}`,
  decNwTtl: () => 'dec_ttl',
  copyTtlOut: () => 'copy_ttl_out',
  copyTtlIn: () => 'copy_ttl_in',
  setVlanVid: ({ vlanId }) => `mod_vlan_vid:${vlanId}`,
  setVlanPcp: ({ pcp }) => `mod_vlan_pcp:${pcp}`,
  setNwTos: ({ tos }) => `mod_nw_tos:${tos}`,
  setTpSrc: ({ port }) => `mod_tp_src:${port}`,
  setTpDst: ({ port }) => `mod_tp_dst:${port}`,
  enqueue: ({ port, queueId }) => `enqueue:${formatPort(port)}:${queueId}`,
  resubmit: ({ port, tableId = TABLE.ALL }) =>
    tableId === TABLE.ALL
      ? `resubmit:${formatPort(port)}`
      : `resubmit(${port === PORT.IN_PORT ? '' : formatPort(port)},${tableId})`,
  regLoad: ({ value, destination }) => `load:${hex(value)}->${subfield(destination)}`,
  regLoad2: setField,
  regMove: ({ source, destination }) => `move:${subfield(source)}->${subfield(destination)}`,
  outputReg: ({ source }) => `output:${subfield(source)}`,
  learn: (action) => `learn(${learn(action)})`,
  conntrack: (action) => `ct(${conntrack(action)})`,
  nat,
  ctClear: () => 'ct_clear',
  multipath: ({ fields, basis, algorithm, maxLink, argument, destination }) => {
    const hash = `${MULTIPATH_FIELDS[fields] ?? fields},${basis},${MULTIPATH_ALGORITHMS[algorithm] ?? algorithm}`;
    return `multipath(${hash},${maxLink + 1},${argument},${subfield(destination)})`;
  },
  encap: ({ packetType, properties }) =>
    `encap(${ENCAPSULATIONS.get(packetType) ?? hex(packetType)}${properties.length > 0 ? `(0x${toHex(properties)})` : ''})`,
  decap: ({ packetType }) =>
    packetType === NEXT_PROTOCOL
      ? 'decap()'
      : `decap(packet_type(ns=${packetType >>> 16},type=${hex(packetType & 0xffff)}))`,
  decNshTtl: () => 'dec_nsh_ttl',
  experimenter: ({ experimenter, data }) => `experimenter(${hex(experimenter)},0x${toHex(data)})`,
  unknown: ({ code, data }) => `unknown(${code},0x${toHex(data)})`,
};

function formatAction(action: Action): string {
  return (FORMATS[action.type] as (action: Action) => string)(action);
}

export function formatActions(actions: Action[]): string {
  return actions.map(formatAction).join(',') || 'drop';
}

function formatInstruction(entry: Instruction): string {
  switch (entry.type) {
    case 'meter':
      return `meter:${entry.meterId}`;
    case 'applyActions':
      return entry.actions.map(formatAction).join(',');
    case 'clearActions':
      return 'clear_actions';
    case 'writeActions':
      return `write_actions(${formatActions(entry.actions)})`;
    case 'writeMetadata':
      return `write_metadata:${hex(entry.metadata)}${entry.mask === ALL_ONES_64 ? '' : `/${hex(entry.mask)}`}`;
    case 'gotoTable':
      return `goto_table:${entry.tableId}`;
    default:
      return formatAction(entry);
  }
}

/** What ovs-ofctl writes after `actions=`. */
export function formatInstructions(instructions: Instruction[]): string {
  return commas(inExecutionOrder(instructions).map(formatInstruction)) || 'drop';
}
