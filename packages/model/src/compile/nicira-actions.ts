import {
  type Action,
  canonicalAddress,
  DEFAULT_PRIORITY,
  FIELDS,
  fieldFromBigInt,
  type LearnSpec,
  type NatAction,
  PORT,
  type Subfield,
  TABLE,
  WHOLE_PACKET,
} from '@weir/openflow';
import { HASH_FIELDS, MULTIPATH_ALGORITHMS } from '../definitions/nicira-vocabulary.ts';
import type { Data } from '../schema/data.ts';
import { CompileError, required } from './error.ts';
import { chosenMember } from './lists.ts';
import { fieldOfHeader, headerOf, namedField, subfield, unpackSubfield } from './nicira-fields.ts';
import { widenPort } from './ports.ts';

/** The bits of `range_present`. */
export const NAT_RANGES = { ipv4Min: 1, ipv4Max: 2, ipv6Min: 4, ipv6Max: 8, portMin: 16, portMax: 32 } as const;

const DEFAULT_HASH_BASIS = 0x400;
const NEXT_PROTOCOL = 0xfffe;

function number(data: Data, key: string, absent = 0): number {
  return (data[key] as number | undefined) ?? absent;
}

/** By member name, without the module. */
export const NICIRA_ACTIONS: Record<string, (data: Data, name: string) => Action> = {
  'nx-resubmit': (data) => ({
    type: 'resubmit',
    port: widenPort(number(data, 'in-port', PORT.IN_PORT)),
    ...(number(data, 'table', TABLE.ALL) !== TABLE.ALL && { tableId: data.table as number }),
  }),
  'nx-reg-load': load,
  'nx-reg-move': move,
  'nx-output-reg': (data, name) => {
    const source = required<Data>(data, 'src', name);
    const field = namedField(source, `"src" of ${name}`);
    const packed = number(source, 'ofs_nbits', Math.min(FIELDS[field].bits, 64) - 1);
    return {
      type: 'outputReg',
      source: unpackSubfield(field, packed, name),
      maxLength: number(data, 'max_len', WHOLE_PACKET),
    };
  },
  'nx-learn': (data) => ({
    type: 'learn',
    idleTimeout: number(data, 'idle-timeout'),
    hardTimeout: number(data, 'hard-timeout'),
    priority: number(data, 'priority', DEFAULT_PRIORITY),
    cookie: BigInt((data.cookie as string | undefined) ?? 0),
    flags: number(data, 'flags'),
    tableId: required(data, 'table-id', 'nx-learn'),
    finIdleTimeout: number(data, 'fin-idle-timeout'),
    finHardTimeout: number(data, 'fin-hard-timeout'),
    specs: ((data['flow-mods'] ?? []) as Data[]).map(learnSpec),
  }),
  'nx-conntrack': (data, name) => {
    const zone = number(data, 'conntrack-zone');
    return {
      type: 'conntrack',
      flags: number(data, 'flags'),
      zone: data['zone-src'] ? unpackSubfield(fieldOfHeader(data['zone-src'] as number), zone, name) : zone,
      recircTable: number(data, 'recirc-table', TABLE.ALL),
      alg: 0,
      actions: ((data['ct-actions'] ?? []) as Data[]).map(conntrackAction),
    };
  },
  'nx-ct-clear': () => ({ type: 'ctClear' }),
  'nx-multipath': (data, name) => ({
    type: 'multipath',
    fields: HASH_FIELDS.indexOf(required<string>(data, 'fields', name)),
    basis: number(data, 'basis', DEFAULT_HASH_BASIS),
    algorithm: MULTIPATH_ALGORITHMS.indexOf(required<string>(data, 'algorithm', name)),
    maxLink: required(data, 'max-link', name),
    argument: number(data, 'arg'),
    destination: range(data, 'dst', name),
  }),
  'nx-action-fin-timeout': (data) => ({
    type: 'finTimeout',
    idleTimeout: number(data, 'fin-idle-timeout'),
    hardTimeout: number(data, 'fin-hard-timeout'),
  }),
  'nx-encap': (data) => ({
    type: 'encap',
    headerSize: 0,
    packetType: number(data, 'packet-type'),
    properties: new Uint8Array(),
  }),
  'nx-decap': (data) => ({ type: 'decap', packetType: number(data, 'packet-type', NEXT_PROTOCOL) }),
  'nx-dec-nsh-ttl': () => ({ type: 'decNshTtl' }),
};

/** Without `start` and `end`, the whole field. */
function range(action: Data, side: 'src' | 'dst', name: string): Subfield {
  const owner = `"${side}" of ${name}`;
  const data = required<Data>(action, side, name);
  const field = namedField(data, owner);
  const start = number(data, 'start');
  return subfield(field, start, number(data, 'end', FIELDS[field].bits - 1) - start + 1, owner);
}

function fitting(value: bigint, { bits }: Subfield, owner: string): bigint {
  if (value >> BigInt(bits)) throw new CompileError(`${owner}: the value ${value} does not fit into ${bits} bits`);
  return value;
}

function load(data: Data, name: string): Action {
  const destination = range(data, 'dst', name);
  const value = fitting(BigInt(required<string>(data, 'value', name)), destination, name);
  const { field, offset, bits } = destination;
  if (headerOf(field) !== undefined) return { type: 'regLoad', destination, value };
  const mask = fieldFromBigInt(field, ((1n << BigInt(bits)) - 1n) << BigInt(offset));
  const whole = bits >= FIELDS[field].bits;
  return { type: 'regLoad2', field, value: fieldFromBigInt(field, value << BigInt(offset)), ...(!whole && { mask }) };
}

function move(data: Data, name: string): Action {
  const source = range(data, 'src', name);
  const destination = range(data, 'dst', name);
  if (source.bits !== destination.bits) {
    throw new CompileError(`${name} cannot move ${source.bits} bits into ${destination.bits}`);
  }
  return { type: 'regMove', source, destination };
}

function learnSpec(entry: Data): LearnSpec {
  const name = chosenMember(entry);
  if (!name) throw new CompileError('an entry of "flow-mods" is empty');
  const data = entry[name] as Data;
  const bits = required(data, 'flow-mod-num-bits', name);
  const side = (prefix: 'src' | 'dst'): Subfield =>
    subfield(fieldOfHeader(required(data, `${prefix}-field`, name)), number(data, `${prefix}-ofs`), bits, name);
  if (name === 'flow-mod-output-to-port') return { type: 'output', source: side('src') };
  const type = name.startsWith('flow-mod-add-match') ? 'match' : 'load';
  if (!name.includes('value')) return { type, source: side('src'), destination: side('dst') };
  // The model calls the matched field the source.
  const destination = side(type === 'match' ? 'src' : 'dst');
  return { type, source: fitting(BigInt(required(data, 'value', name)), destination, name), destination };
}

function conntrackAction(entry: Data): Action {
  if (entry['nx-action-nat']) return nat(entry['nx-action-nat'] as Data);
  const mark = required<Data>(entry, 'nx-action-ct-mark', 'an entry of "ct-actions" without "nx-action-nat"');
  return { type: 'regLoad2', field: 'ctMark', value: required(mark, 'ct-mark', 'nx-action-ct-mark') };
}

/** `range_present` says which bounds count. Without it, all that are given do. */
function nat(data: Data): NatAction {
  const action: NatAction = { type: 'nat', flags: number(data, 'flags') };
  const present = data.range_present as number | undefined;
  const counts = (key: string, bits: number): boolean => (present === undefined ? key in data : (present & bits) !== 0);
  for (const bound of ['Min', 'Max'] as const) {
    const [addressKey, portKey] = [`ip-address-${bound.toLowerCase()}`, `port-${bound.toLowerCase()}`];
    if (counts(addressKey, NAT_RANGES[`ipv4${bound}`] | NAT_RANGES[`ipv6${bound}`])) {
      const address = required<string>(data, addressKey, 'this range_present');
      const kind = address.includes(':') ? 'ipv6' : 'ipv4';
      action[`${kind}${bound}`] = canonicalAddress(kind, address);
    }
    if (counts(portKey, NAT_RANGES[`port${bound}`]))
      action[`port${bound}`] = required(data, portKey, 'this range_present');
  }
  return action;
}
