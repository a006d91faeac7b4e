import {
  type Action,
  ETH_TYPE,
  type FieldName,
  type FieldValue,
  IP_PROTO,
  type KnownField,
  matchValue,
  PORT,
  parseActions,
  TRAITS,
  UnsupportedError,
  type Version,
  VLAN,
} from '@weir/openflow';
import { NICIRA_ACTION } from '../definitions/nicira-vocabulary.ts';
import { UNMODELLED } from '../definitions/vocabulary.ts';
import type { Data, Value } from '../schema/data.ts';
import { ACTION_ROWS } from './action-rows.ts';
import { CompileError, required } from './error.ts';
import { chosenMember, sortedBy } from './lists.ts';
import { addressOf } from './masks.ts';
import { compileSetFields } from './match.ts';
import { NICIRA_ACTIONS } from './nicira-actions.ts';
import { portNumber } from './ports.ts';
import { readUnmodelled } from './unmodelled.ts';

export interface ActionContext {
  version: Version;
  /** The match of the flow that the actions belong to; empty in a group or a packet-out. */
  match: KnownField[];
  /** Whether the flow matches untagged frames and the first `set-vlan-id-action` still has to add a tag. */
  needsTag?: boolean;
}

type Compiler = (data: Data, name: string, context: ActionContext) => Action | Action[];

const TRANSPORT_FIELDS: Record<number, [source: FieldName, destination: FieldName]> = {
  [IP_PROTO.TCP]: ['tcpSrc', 'tcpDst'],
  [IP_PROTO.UDP]: ['udpSrc', 'udpDst'],
  [IP_PROTO.SCTP]: ['sctpSrc', 'sctpDst'],
  [IP_PROTO.ICMP]: ['icmpv4Type', 'icmpv4Code'],
  [IP_PROTO.ICMPV6]: ['icmpv6Type', 'icmpv6Code'],
};

function set(field: FieldName, value: FieldValue): Action {
  return { type: 'setField', field, value };
}

function outputTo(port: number, data: Data): Action {
  return { type: 'output', port, maxLength: (data['max-length'] as number | undefined) ?? 0 };
}

function setAddress(side: 'Src' | 'Dst'): Compiler {
  return (data, name) =>
    data['ipv6-address']
      ? set(`ipv6${side}`, addressOf(data['ipv6-address'] as string))
      : set(`ipv4${side}`, addressOf(required<string>(data, 'ipv4-address', name)));
}

function setTransportPort(side: 0 | 1): Compiler {
  return (data, name, { version, match }) => {
    const port = required(data, 'port', name);
    if (!TRAITS[version].oxm) return { type: side === 0 ? 'setTpSrc' : 'setTpDst', port };
    const fields = TRANSPORT_FIELDS[matchValue(match, 'ipProto') ?? (data['ip-protocol'] as number)];
    if (!fields)
      throw new CompileError(`${name} needs an "ip-protocol" of TCP, UDP, SCTP or ICMP, in the match or in itself`);
    return set(fields[side], port);
  };
}

const COMPILERS = new Map<string, Compiler>(
  Object.entries<Compiler>({
    'output-action': (data, name, { version }) =>
      outputTo(portNumber(required<string>(data, 'output-node-connector', name), version), data),
    'controller-action': (data) => outputTo(PORT.CONTROLLER, data),
    'flood-action': (data) => outputTo(PORT.FLOOD, data),
    'flood-all-action': (data) => outputTo(PORT.ALL, data),
    'loopback-action': (data) => outputTo(PORT.IN_PORT, data),
    'drop-action': () => [],
    [UNMODELLED]: (text, _name, context) => readUnmodelled(parseActions, String(text), context),
    'strip-vlan-action': () => ({ type: 'popVlan' }),
    // 1.3 allows no mask in a set-field, but Nicira's form of it does.
    'set-field': (data, _name, { version }) =>
      compileSetFields(data, version).map(
        (field): Action => (field.mask === undefined ? { type: 'setField', ...field } : { type: 'regLoad2', ...field }),
      ),
    'set-vlan-id-action': (data, name, context) => {
      const vlanId = required(data, 'vlan-id', name);
      if (!TRAITS[context.version].oxm) return { type: 'setVlanVid', vlanId };
      const push: Action[] = context.needsTag ? [{ type: 'pushVlan', ethType: ETH_TYPE.VLAN }] : [];
      context.needsTag = false;
      return [...push, set('vlanVid', VLAN.PRESENT | vlanId)];
    },
    'set-vlan-pcp-action': (data, name, { version }) => {
      const pcp = required(data, 'vlan-pcp', name);
      return !TRAITS[version].oxm ? { type: 'setVlanPcp', pcp } : set('vlanPcp', pcp);
    },
    'set-dl-src-action': (data, name) => set('ethSrc', required<string>(data, 'address', name).toLowerCase()),
    'set-dl-dst-action': (data, name) => set('ethDst', required<string>(data, 'address', name).toLowerCase()),
    'set-nw-src-action': setAddress('Src'),
    'set-nw-dst-action': setAddress('Dst'),
    'set-nw-tos-action': (data, name, { version }) => {
      const tos = required(data, 'tos', name);
      if (tos < 0 || tos > 0xff) throw new CompileError(`${name}: "tos" must be from 0 to 255, not ${tos}`);
      // The two low bits are ECN, which neither version's action sets.
      return !TRAITS[version].oxm ? { type: 'setNwTos', tos: tos & 0xfc } : set('ipDscp', tos >> 2);
    },
    'set-tp-src-action': setTransportPort(0),
    'set-tp-dst-action': setTransportPort(1),
  }),
);

for (const { name, type, leaf, property } of ACTION_ROWS) {
  COMPILERS.set(
    name,
    (data) => (leaf && property ? { type, [property]: required(data, leaf, name) } : { type }) as Action,
  );
}
for (const [name, compile] of Object.entries(NICIRA_ACTIONS)) {
  COMPILERS.set(`${NICIRA_ACTION}:${name}`, (data) => compile(data, name));
}

/** Compiles an `action` list, in the sequence of its `order`. */
export function compileActions(list: Value | undefined, context: ActionContext): Action[] {
  const actions: Action[] = [];
  for (const entry of sortedBy('order', list)) {
    const name = chosenMember(entry);
    // OpenDaylight skips an action that has only its order, and people write a drop that way.
    if (!name) continue;
    const compile = COMPILERS.get(name);
    if (!compile) throw new UnsupportedError(context.version, name);
    const compiled = compile(entry[name] as Data, name, context);
    if (Array.isArray(compiled)) actions.push(...compiled);
    else actions.push(compiled);
  }
  return TRAITS[context.version].pushVlan ? actions : withoutPush(actions, context.match);
}

/** 1.0 has no push, but setting the VLAN id of an untagged frame adds a tag, so there the push is implied. */
function withoutPush(actions: Action[], match: KnownField[]): Action[] {
  const at = actions.findIndex(({ type }) => type === 'pushVlan');
  if (at === -1) return actions;
  const [push, next] = actions.slice(at);
  const setsId = next?.type === 'setVlanVid' || (next?.type === 'setField' && next.field === 'vlanVid');
  const plainTag = push.type === 'pushVlan' && push.ethType === ETH_TYPE.VLAN;
  if (at === 0 && setsId && plainTag && matchValue(match, 'vlanVid') === VLAN.NONE) return actions.slice(1);
  throw new UnsupportedError(1, 'push-vlan-action; there, set-vlan-id-action alone tags an untagged frame');
}
