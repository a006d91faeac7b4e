import {
  type Action,
  type ConntrackAction,
  FIELDS,
  fieldToBigInt,
  type KnownField,
  type LearnAction,
  type LearnSpec,
  type NatAction,
  type Subfield,
  TABLE,
} from '@weir/openflow';
import { HASH_FIELDS, MULTIPATH_ALGORITHMS, NICIRA_ACTION } from '../definitions/nicira-vocabulary.ts';
import type { Data } from '../schema/data.ts';
import { NAT_RANGES } from './nicira-actions.ts';
import { headerOf, nameField, packSubfield } from './nicira-fields.ts';
import { narrowPort } from './ports.ts';

// Each function gives the nearest that OpenDaylight's model has, or undefined. The caller checks that it is exact.

function named(name: string, content: Data | undefined): Data | undefined {
  return content && { [`${NICIRA_ACTION}:${name}`]: content };
}

/** The object, unless one of its members could not be described. */
function complete(data: Data): Data | undefined {
  return Object.values(data).includes(undefined) ? undefined : data;
}

function all(entries: (Data | undefined)[]): Data[] | undefined {
  return entries.includes(undefined) ? undefined : (entries as Data[]);
}

function range({ field, offset, bits }: Subfield): Data | undefined {
  const name = nameField(field);
  return name && { ...name, start: offset, end: offset + bits - 1 };
}

export function describeNiciraAction(action: Action): Data | undefined {
  switch (action.type) {
    case 'resubmit':
      return named('nx-resubmit', { 'in-port': narrowPort(action.port), table: action.tableId ?? TABLE.ALL });
    case 'regLoad':
      return named('nx-reg-load', complete({ dst: range(action.destination), value: action.value.toString() }));
    case 'regLoad2': {
      const load = action.field === 'unknown' ? undefined : asLoad(action);
      return load && describeNiciraAction(load);
    }
    case 'regMove':
      return named('nx-reg-move', complete({ src: range(action.source), dst: range(action.destination) }));
    case 'outputReg': {
      const name = nameField(action.source.field);
      const src = name && { ...name, ofs_nbits: packSubfield(action.source) };
      return named('nx-output-reg', complete({ src, max_len: action.maxLength }));
    }
    case 'learn':
      return named('nx-learn', learn(action));
    case 'conntrack':
      return named('nx-conntrack', conntrack(action));
    case 'ctClear':
      return named('nx-ct-clear', {});
    case 'multipath': {
      const { basis, maxLink, argument, destination } = action;
      const hash = { fields: HASH_FIELDS[action.fields], basis, algorithm: MULTIPATH_ALGORITHMS[action.algorithm] };
      return named('nx-multipath', complete({ ...hash, 'max-link': maxLink, arg: argument, dst: range(destination) }));
    }
    case 'encap':
      return named('nx-encap', { 'packet-type': action.packetType });
    case 'decap':
      return named('nx-decap', { 'packet-type': action.packetType });
    case 'decNshTtl':
      return named('nx-dec-nsh-ttl', {});
    case 'finTimeout':
      return named('nx-action-fin-timeout', {
        'fin-idle-timeout': action.idleTimeout,
        'fin-hard-timeout': action.hardTimeout,
      });
    default:
      return undefined;
  }
}

/** A set-field is a load if its mask is one run of at most 64 bits. */
function asLoad({ field, value, mask }: KnownField): Action | undefined {
  const digits = mask === undefined ? '1'.repeat(FIELDS[field].bits) : fieldToBigInt(field, mask).toString(2);
  const run = /^(1{1,64})(0*)$/.exec(digits);
  if (!run) return undefined;
  const destination = { field, offset: run[2].length, bits: run[1].length };
  return { type: 'regLoad', destination, value: fieldToBigInt(field, value) >> BigInt(destination.offset) };
}

function learn(action: LearnAction): Data | undefined {
  return complete({
    'idle-timeout': action.idleTimeout,
    'hard-timeout': action.hardTimeout,
    priority: action.priority,
    cookie: action.cookie.toString(),
    flags: action.flags,
    'table-id': action.tableId,
    'fin-idle-timeout': action.finIdleTimeout,
    'fin-hard-timeout': action.finHardTimeout,
    ...(action.specs.length > 0 && { 'flow-mods': all(action.specs.map(learnSpec)) }),
  });
}

function learnSpec(spec: LearnSpec): Data | undefined {
  const side = (prefix: 'src' | 'dst', { field, offset, bits }: Subfield): Data => ({
    [`${prefix}-field`]: headerOf(field),
    [`${prefix}-ofs`]: offset,
    'flow-mod-num-bits': bits,
  });
  const entry = (name: string, content: Data): Data | undefined =>
    complete({ [`flow-mod-${name}`]: complete(content) });
  if (spec.type === 'output') return entry('output-to-port', side('src', spec.source));
  const { type, source, destination } = spec;
  if (typeof source !== 'bigint') {
    const name = type === 'match' ? 'add-match-from-field' : 'copy-field-into-field';
    return entry(name, { ...side('src', source), ...side('dst', destination) });
  }
  const value = source <= 0xffffn ? Number(source) : undefined;
  return type === 'match'
    ? entry('add-match-from-value', { value, ...side('src', destination) })
    : entry('copy-value-into-field', { value, ...side('dst', destination) });
}

function conntrack({ flags, zone, recircTable, alg, actions }: ConntrackAction): Data | undefined {
  if (alg !== 0) return undefined;
  return complete({
    flags,
    'zone-src': typeof zone === 'number' ? 0 : headerOf(zone.field),
    'conntrack-zone': typeof zone === 'number' ? zone : packSubfield(zone),
    'recirc-table': recircTable,
    ...(actions.length > 0 && { 'ct-actions': all(actions.map(conntrackAction)) }),
  });
}

function conntrackAction(action: Action): Data | undefined {
  if (action.type === 'nat') return { 'nx-action-nat': nat(action) };
  const sets = (action.type === 'setField' || action.type === 'regLoad2') && action.field !== 'unknown';
  const load = sets ? asLoad(action) : action;
  if (load?.type !== 'regLoad' || load.destination.field !== 'ctMark' || load.destination.bits !== 32) return undefined;
  return { 'nx-action-ct-mark': { 'ct-mark': Number(load.value) } };
}

function nat(action: NatAction): Data {
  let present = 0;
  for (const [bound, bit] of Object.entries(NAT_RANGES))
    if (action[bound as keyof NatAction] !== undefined) present |= bit;
  return {
    flags: action.flags,
    range_present: present,
    'ip-address-min': action.ipv4Min ?? action.ipv6Min,
    'ip-address-max': action.ipv4Max ?? action.ipv6Max,
    'port-min': action.portMin,
    'port-max': action.portMax,
  };
}
