import { checkLoad } from '../actions/nicira.ts';
import { inVersion, maxLengthOf } from '../actions/standard.ts';
import { fieldFromBigInt, fieldToBigInt } from '../match/values.ts';
import type { Action, LearnSpec, NatAction, Subfield } from '../model/actions.ts';
import { EXPERIMENTER, PORT, TABLE, type Version, VLAN } from '../model/constants.ts';
import { FIELDS, type FieldName, fieldNamed } from '../model/fields.ts';
import type { KnownField } from '../model/match.ts';
import { Reader, u16At, u32At } from '../wire/reader.ts';

function standardName(field: FieldName): FieldName {
  return (fieldNamed(field).same ?? field) as FieldName;
}

function standardSubfield(subfield: Subfield): Subfield {
  return { ...subfield, field: standardName(subfield.field) };
}

/** Set-field and Nicira's two loads are one operation. The masked form is the only one that both versions encode. */
function assignment({ field: spelled, value, mask }: KnownField): Action {
  const field = standardName(spelled);
  if (mask === undefined) {
    // Switches differ on whether the id to set carries the bit for a present tag.
    const tagged = field === 'vlanVid' && typeof value === 'number' && value > 0;
    return { type: 'regLoad2', field, value: tagged ? value | VLAN.PRESENT : value };
  }
  // The bit for a present tag is not part of what a load can write.
  const full = (1n << BigInt(field === 'vlanVid' ? 12 : FIELDS[field].bits)) - 1n;
  const bits = fieldToBigInt(field, mask) & full;
  const masked = fieldFromBigInt(field, fieldToBigInt(field, value) & bits);
  if (bits === full) return assignment({ field, value: masked });
  return { type: 'regLoad2', field, value: masked, mask: fieldFromBigInt(field, bits) };
}

function load({ field, offset, bits }: Subfield, value: bigint): Action {
  const mask = ((1n << BigInt(bits)) - 1n) << BigInt(offset);
  return assignment({
    field,
    value: fieldFromBigInt(field, value << BigInt(offset)),
    mask: fieldFromBigInt(field, mask),
  });
}

function learnSpec(spec: LearnSpec): LearnSpec {
  if (spec.type === 'output') return { type: 'output', source: standardSubfield(spec.source) };
  const source = typeof spec.source === 'bigint' ? spec.source : standardSubfield(spec.source);
  return { type: spec.type, source, destination: standardSubfield(spec.destination) };
}

/** A range of one value may name it once or twice, and a bound of zero is none. */
function nat(action: NatAction): NatAction {
  const { flags, ipv4Min, ipv6Min, portMin } = action;
  const bound = <T>(value: T, zero: T): T | undefined => (value === zero ? undefined : value);
  return {
    type: 'nat',
    flags,
    ipv4Min: bound(ipv4Min, '0.0.0.0'),
    ipv4Max: bound(action.ipv4Max, '0.0.0.0') ?? bound(ipv4Min, '0.0.0.0'),
    ipv6Min: bound(ipv6Min, '::'),
    ipv6Max: bound(action.ipv6Max, '::') ?? bound(ipv6Min, '::'),
    portMin: bound(portMin, 0),
    portMax: bound(action.portMax, 0) ?? bound(portMin, 0),
  };
}

const SET_TUNNEL = 2;
const SET_TUNNEL_64 = 9;

/** The id in one of Nicira's two set-tunnel actions, which Open vSwitch reports as a set-field on 1.3. */
function tunnelIdIn(data: Uint8Array): bigint | undefined {
  if (data.length === 8 && u16At(data, 0) === SET_TUNNEL) return BigInt(u32At(data, 4));
  return data.length === 16 && u16At(data, 0) === SET_TUNNEL_64 ? new Reader(data, 8).u64() : undefined;
}

function normalizeAction(given: Action, version: Version): Action {
  const action = inVersion(given, version);
  switch (action.type) {
    case 'output':
      return {
        type: 'output',
        port: action.port,
        maxLength: action.port === PORT.CONTROLLER ? maxLengthOf(action) : 0,
      };
    case 'setField':
    case 'regLoad2':
      return action.field === 'unknown' ? { ...action, type: 'regLoad2' } : assignment(action);
    case 'regLoad':
      checkLoad(action);
      return load(action.destination, action.value);
    case 'setNwTos':
      return { type: 'setNwTos', tos: action.tos - (action.tos % 4) };
    case 'resubmit':
      return { ...action, tableId: action.tableId ?? TABLE.ALL };
    case 'regMove':
      return { ...action, source: standardSubfield(action.source), destination: standardSubfield(action.destination) };
    case 'outputReg':
      return { ...action, source: standardSubfield(action.source) };
    case 'multipath':
      return { ...action, destination: standardSubfield(action.destination) };
    case 'learn':
      return { ...action, specs: action.specs.map(learnSpec) };
    case 'conntrack': {
      const zone = typeof action.zone === 'number' ? action.zone : standardSubfield(action.zone);
      return { ...action, zone, actions: normalizeActions(action.actions, version) };
    }
    case 'nat':
      return nat(action);
    case 'experimenter': {
      const value = action.experimenter === EXPERIMENTER.NICIRA ? tunnelIdIn(action.data) : undefined;
      return value === undefined ? action : assignment({ field: 'tunnelId', value });
    }
    default:
      return action;
  }
}

/** Joins neighbouring loads of one field: Open vSwitch splits a wide or scattered load into several. */
function join(first: Action | undefined, second: Action): Action | undefined {
  if (first?.type !== 'regLoad2' || second.type !== 'regLoad2') return undefined;
  if (first.field === 'unknown' || second.field !== first.field) return undefined;
  if (first.mask === undefined || second.mask === undefined) return undefined;
  const { field } = first;
  const [firstMask, secondMask] = [fieldToBigInt(field, first.mask), fieldToBigInt(field, second.mask)];
  const value = (fieldToBigInt(field, first.value) & ~secondMask) | fieldToBigInt(field, second.value);
  return assignment({
    field,
    value: fieldFromBigInt(field, value),
    mask: fieldFromBigInt(field, firstMask | secondMask),
  });
}

/** One spelling for all the ways to write a list of actions that run in order. */
export function normalizeActions(actions: Action[], version: Version): Action[] {
  const list: Action[] = [];
  for (const given of actions) {
    const action = normalizeAction(given, version);
    const joined = join(list.at(-1), action);
    if (joined === undefined) list.push(action);
    else list[list.length - 1] = joined;
  }
  return list;
}

/** The order in which a switch runs an action set, whatever the order in which it was written. */
const SET_ORDER: readonly Action['type'][] = [
  'copyTtlIn',
  'popVlan',
  'popMpls',
  'popPbb',
  'pushMpls',
  'pushPbb',
  'pushVlan',
  'copyTtlOut',
  'decMplsTtl',
  'decNwTtl',
  'setMplsTtl',
  'setNwTtl',
  'setQueue',
  'group',
  'output',
];
const STANDARD_CLASS = FIELDS.inPort.space;

/** Undefined for an action whose effect may depend on its place, such as a write to a register that overlays another. */
function placeInSet(action: Action): number | undefined {
  if (action.type === 'regLoad2') {
    if (action.field === 'unknown') return undefined;
    const { space, rank } = fieldNamed(action.field);
    return space === STANDARD_CLASS || action.field.startsWith('reg') ? SET_ORDER.length + rank : undefined;
  }
  return SET_ORDER.includes(action.type) ? SET_ORDER.indexOf(action.type) : undefined;
}

/** The same for an action set. The sort is stable, so of two actions of one type the last still wins. */
export function normalizeActionSet(actions: Action[], version: Version): Action[] {
  const list = normalizeActions(actions, version);
  if (list.some((action) => placeInSet(action) === undefined)) return list;
  return list.sort((a, b) => (placeInSet(a) as number) - (placeInSet(b) as number));
}
