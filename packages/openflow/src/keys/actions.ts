import { fromOpaque, toOpaque } from '../actions/actions.ts';
import { checkLoad } from '../actions/assignments.ts';
import { simplestController } from '../actions/controller.ts';
import { maxLengthOf } from '../actions/standard.ts';
import { inVersion } from '../actions/versions.ts';
import { fieldFromBigInt, fieldToBigInt, ones } from '../match/values.ts';
import type { Action, LearnSpec, NatAction, Subfield } from '../model/actions.ts';
import { PORT, TABLE, type Version, VLAN } from '../model/constants.ts';
import { FIELDS, fieldNamed, niciraField, standardField } from '../model/fields.ts';
import type { KnownField } from '../model/match.ts';

function usualSubfield({ field, offset, bits }: Subfield): Subfield {
  return { field: niciraField(field), offset, bits };
}

/**
 * Whether a mask may cover the whole of a tunnel option, so that a switch lists the value without it. Only the switch
 * knows the option's size, which is a multiple of four bytes.
 */
export function coversOption(mask: bigint | undefined): boolean {
  return mask !== undefined && /^(?:f{8})+$/.test(mask.toString(16));
}

/** Set-field and Nicira's two loads are one operation. The masked form is the only one that both versions encode. */
function assignment({ field: spelled, value, mask }: KnownField): Action {
  const field = standardField(spelled);
  if (mask === undefined) {
    // Switches differ on whether the id to set carries the bit for a present tag.
    const tagged = field === 'vlanVid' && typeof value === 'number' && value > 0;
    return { type: 'regLoad2', field, value: tagged ? value | VLAN.PRESENT : value };
  }
  // The bit for a present tag is not part of what a load can write.
  const full = ones(field === 'vlanVid' ? 12 : FIELDS[field].bits);
  const bits = fieldToBigInt(field, mask) & full;
  const masked = fieldFromBigInt(field, fieldToBigInt(field, value) & bits);
  if (bits === full || (FIELDS[field].variable && coversOption(bits))) return assignment({ field, value: masked });
  return { type: 'regLoad2', field, value: masked, mask: fieldFromBigInt(field, bits) };
}

function load({ field, offset, bits }: Subfield, value: bigint): Action {
  const mask = ones(bits) << BigInt(offset);
  return assignment({
    field,
    value: fieldFromBigInt(field, value << BigInt(offset)),
    mask: fieldFromBigInt(field, mask),
  });
}

function learnSpec(spec: LearnSpec): LearnSpec {
  if (spec.type === 'output') return { type: 'output', source: usualSubfield(spec.source) };
  const source = typeof spec.source === 'bigint' ? spec.source : usualSubfield(spec.source);
  return { type: spec.type, source, destination: usualSubfield(spec.destination) };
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
      return { type: 'regMove', source: usualSubfield(action.source), destination: usualSubfield(action.destination) };
    case 'outputReg':
    case 'stackPush':
      return { ...action, source: usualSubfield(action.source) };
    case 'multipath':
    case 'stackPop':
    case 'checkPktLarger':
    case 'bundle':
      return action.destination ? { ...action, destination: usualSubfield(action.destination) } : action;
    case 'learn': {
      const { limit = 0, result, specs } = action;
      return {
        ...action,
        limit: limit || undefined,
        result: result && usualSubfield(result),
        specs: specs.map(learnSpec),
      };
    }
    case 'conntrack': {
      const zone = typeof action.zone === 'number' ? action.zone : usualSubfield(action.zone);
      const inner = (each: Action): Action => (each.type === 'conntrack' ? toOpaque(each, version) : each);
      return { ...action, zone, actions: normalizeActions(action.actions, version).map(inner) };
    }
    case 'nat':
      return nat(action);
    case 'clone':
      return { type: 'clone', actions: normalizeActions(action.actions, version) };
    case 'controller':
      return simplestController(action);
    case 'sample': {
      const { samplingPort = PORT.ANY, direction = 0 } = action;
      return { ...action, samplingPort, direction };
    }
    case 'deleteField':
      return { type: 'deleteField', field: action.field };
    case 'setTunnel':
      // Open vSwitch lists it as a set-field on 1.3.
      return assignment({ field: 'tunnelId', value: action.tunnelId });
    case 'experimenter': {
      const decoded = fromOpaque(action, version);
      return decoded.type === 'experimenter' ? action : normalizeAction(decoded, version);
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
    const { space, index } = fieldNamed(action.field);
    return space === STANDARD_CLASS || action.field.startsWith('reg') ? SET_ORDER.length + index : undefined;
  }
  return SET_ORDER.includes(action.type) ? SET_ORDER.indexOf(action.type) : undefined;
}

/** The same for an action set. The sort is stable, so of two actions of one type the last still wins. */
export function normalizeActionSet(actions: Action[], version: Version): Action[] {
  const list = normalizeActions(actions, version);
  if (list.some((action) => placeInSet(action) === undefined)) return list;
  return list.sort((a, b) => (placeInSet(a) as number) - (placeInSet(b) as number));
}
