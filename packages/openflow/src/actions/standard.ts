import { describeLack, unmet } from '../match/prerequisites.ts';
import type { Action, ActionType, LegacyAction, StandardAction } from '../model/actions.ts';
import { ETH_TYPE, EXPERIMENTER, PORT, VLAN, WHOLE_PACKET } from '../model/constants.ts';
import { fieldNamed } from '../model/fields.ts';
import { type ActionContext, fieldForProtocol } from '../text/context.ts';
import { formatPort, hex, parseNumber, parseShortPort } from '../text/scalars.ts';
import { noValue, type Span } from '../text/span.ts';
import { atMost, checkList, empty, type Layout, pad, shortPort, struct, u8, u16, u32 } from '../wire/layout.ts';
import { load } from './assignments.ts';
import { type ActionRow, type ActionRows, type Body, bare, type Encoding, marked, nicira } from './row.ts';

const MAX_VLAN_ID = 0xfff;
const MAX_PCP = 7;
const VLAN_TYPES: number[] = [ETH_TYPE.VLAN, ETH_TYPE.QINQ];

export function maxLengthOf(output: { port: number; maxLength?: number }): number {
  return output.maxLength ?? (output.port === PORT.CONTROLLER ? WHOLE_PACKET : 0);
}

/** Whether a decoded action holds a value that the encoder would refuse. */
export function isOutOfRange(action: Action): boolean {
  return (
    (action.type === 'setVlanVid' && action.vlanId > MAX_VLAN_ID) ||
    (action.type === 'setVlanPcp' && action.pcp > MAX_PCP)
  );
}

/** The 1.3 form of an action, and the form that Nicira gave it for 1.0. */
function onBoth<Type extends ActionType>(
  code: number,
  subtype: number,
  body: NoInfer<Body<Type>>,
  older = body,
): Encoding<Type>[] {
  return [
    { codes: { 4: code }, body },
    {
      codes: { 1: subtype },
      experimenter: EXPERIMENTER.NICIRA,
      body: marked(older, { nicira: true }),
      when: (action) => 'nicira' in action,
    },
  ];
}

function extended(action: Action, { version }: ActionContext): Action {
  return version === 1 ? ({ ...action, nicira: true } as Action) : action;
}

/** 1.0 tags an untagged frame when a part of its tag is set. For the same effect 1.3 needs a push. */
function tagged(action: Action, { known }: ActionContext): Action[] {
  return known.tags > 0 ? [action] : [{ type: 'pushVlan', ethType: ETH_TYPE.VLAN }, action];
}

function vlanId(value: Span, context: ActionContext): Action {
  const id = parseNumber(value, 12, 'a VLAN id');
  if (context.version === 1) return { type: 'setVlanVid', vlanId: id };
  return { type: 'setField', field: 'vlanVid', value: VLAN.PRESENT | id };
}

function vlanPriority(value: Span, context: ActionContext): Action {
  const pcp = parseNumber(value, 3, 'a VLAN priority');
  return context.version === 1 ? { type: 'setVlanPcp', pcp } : { type: 'setField', field: 'vlanPcp', value: pcp };
}

function transportPort(type: 'setTpSrc' | 'setTpDst', word: string, code: number): ActionRow<typeof type> {
  const read = (value: Span, { version, known }: ActionContext): Action => {
    const port = parseNumber(value, 16, word);
    if (version === 1) return { type, port };
    if (unmet(known, 'transport')) value.fail(describeLack(word, 'transport', known));
    const { name } = fieldForProtocol(fieldNamed(type === 'setTpSrc' ? 'tcpSrc' : 'tcpDst'), known);
    return { type: 'setField', field: name, value: port };
  };
  return {
    wire: [{ codes: { 1: code }, body: struct({ port: u16 }) }],
    print: ({ port }) => `${word}:${port}`,
    read: { [word]: read },
  };
}

function setTtl(value: Span, { version }: ActionContext): Action | Action[] {
  const ttl = parseNumber(value, 8, 'a TTL');
  return version === 1 ? load({ field: 'ipTtl', offset: 0, bits: 8 }, BigInt(ttl)) : { type: 'setNwTtl', ttl };
}

const controllerIds: Body<'decNwTtl'> = {
  read(r) {
    const length = r.u16();
    r.skip(4);
    return { controllerIds: Array.from({ length }, () => r.u16()) };
  },
  write(w, { controllerIds: ids = [] }) {
    checkList(ids, 'controllerIds');
    w.u16(ids.length, 'controllerIds');
    w.zeros(4);
    for (const id of ids) w.u16(id, 'controllerIds');
  },
};

const ethType: Layout<{ ethType: number }> = struct({ ethType: u16 });
const ttl = struct({ ttl: u8 });
const parseEthType = (value: Span): number => parseNumber(value, 16, 'an Ethernet type');

type Types = Exclude<(StandardAction | LegacyAction)['type'], 'output' | 'setField'> | 'setMplsLabel' | 'setMplsTc';

/** The actions of the two specifications, apart from output and set-field. */
export const STANDARD_ROWS: ActionRows<Types> = {
  group: {
    wire: onBoth(22, 40, struct({ groupId: u32 }), struct({ _: pad(2), groupId: u32 })),
    print: ({ groupId }) => `group:${groupId}`,
    read: { group: (value, context) => extended({ type: 'group', groupId: parseNumber(value, 32, 'group') }, context) },
  },
  setQueue: {
    wire: onBoth(21, 4, struct({ queueId: u32 }), struct({ _: pad(2), queueId: u32 })),
    print: ({ queueId }) => `set_queue:${queueId}`,
    read: {
      set_queue: (value, context) =>
        extended({ type: 'setQueue', queueId: parseNumber(value, 32, 'a queue') }, context),
    },
  },
  enqueue: {
    wire: [{ codes: { 1: 11 }, body: struct({ port: shortPort, _: pad(6), queueId: u32 }) }],
    print: ({ port, queueId }) => `enqueue:${formatPort(port)}:${queueId}`,
    read: {
      enqueue(value, { version, ports }) {
        const at = value.text.search(/[:q,]\s*(?:0x[\da-f]+|\d+)$/i);
        if (at < 0) value.fail(`enqueue takes a port and a queue, as in enqueue:1:2, not ${value.quoted}`);
        const port = parseShortPort(value.slice(0, at), ports);
        if (port > PORT.MAX && port !== PORT.IN_PORT && port !== PORT.LOCAL) value.fail('this port has no queues');
        const queueId = parseNumber(value.slice(at + 1).trim(), 32, 'a queue');
        if (version === 1) return { type: 'enqueue', port, queueId };
        return [{ type: 'setQueue', queueId }, { type: 'output', port, maxLength: 0 }, { type: 'popQueue' }];
      },
    },
  },
  pushVlan: {
    wire: [{ codes: { 4: 17 }, body: ethType }],
    print: ({ ethType }) => `push_vlan:${hex(ethType, 4)}`,
    read: {
      push_vlan(value, { version, verbatim }) {
        if (version === 1) value.fail('OpenFlow 1.0 has no push_vlan; there, mod_vlan_vid tags an untagged frame');
        const ethType = parseEthType(value);
        if (!verbatim && !VLAN_TYPES.includes(ethType))
          value.fail(`push_vlan takes 0x8100 or 0x88a8, not ${value.quoted}`);
        return { type: 'pushVlan', ethType };
      },
    },
  },
  popVlan: bare('popVlan', ['pop_vlan', 'strip_vlan'], { codes: { 1: 3, 4: 18 } }),
  setVlanVid: {
    wire: [{ codes: { 1: 1 }, body: struct({ vlanId: atMost(MAX_VLAN_ID, u16) }) }],
    print: ({ vlanId }) => `mod_vlan_vid:${vlanId}`,
    read: {
      mod_vlan_vid: (value, context) =>
        context.version === 1 ? vlanId(value, context) : tagged(vlanId(value, context), context),
      set_vlan_vid: vlanId,
    },
  },
  setVlanPcp: {
    wire: [{ codes: { 1: 2 }, body: struct({ pcp: atMost(MAX_PCP, u8) }) }],
    print: ({ pcp }) => `mod_vlan_pcp:${pcp}`,
    read: {
      mod_vlan_pcp: (value, context) =>
        context.version === 1 ? vlanPriority(value, context) : tagged(vlanPriority(value, context), context),
      set_vlan_pcp: vlanPriority,
    },
  },
  setNwTos: {
    wire: [{ codes: { 1: 8 }, body: struct({ tos: u8 }) }],
    print: ({ tos }) => `mod_nw_tos:${tos}`,
    read: {
      mod_nw_tos(value, { version }) {
        const tos = parseNumber(value, 8, 'mod_nw_tos');
        if (tos & 3) value.fail('the two low bits of mod_nw_tos must be 0; they are set by mod_nw_ecn');
        return version === 1 ? { type: 'setNwTos', tos } : { type: 'setField', field: 'ipDscp', value: tos >> 2 };
      },
    },
  },
  setTpSrc: transportPort('setTpSrc', 'mod_tp_src', 9),
  setTpDst: transportPort('setTpDst', 'mod_tp_dst', 10),
  setNwTtl: {
    wire: [{ codes: { 4: 23 }, body: ttl }],
    print: ({ ttl }) => `mod_nw_ttl:${ttl}`,
    read: { mod_nw_ttl: setTtl, set_nw_ttl: setTtl },
  },
  decNwTtl: {
    wire: [
      nicira(21, controllerIds, (action) => action.controllerIds !== undefined),
      ...onBoth<'decNwTtl'>(24, 18, empty),
    ],
    print: ({ controllerIds: ids }) => (ids === undefined ? 'dec_ttl' : `dec_ttl(${ids.join(',')})`),
    read: {
      dec_ttl(value, context, { parenthesized }) {
        // An empty list tells no controller, whereas the plain action tells controller 0.
        if (value.text === '' && parenthesized) return { type: 'decNwTtl', controllerIds: [] };
        if (value.text === '') return extended({ type: 'decNwTtl' }, context);
        return {
          type: 'decNwTtl',
          controllerIds: value.positional().map((id) => parseNumber(id, 16, 'a controller id')),
        };
      },
    },
  },
  copyTtlOut: bare('copyTtlOut', ['copy_ttl_out'], { codes: { 4: 11 } }),
  copyTtlIn: bare('copyTtlIn', ['copy_ttl_in'], { codes: { 4: 12 } }),
  pushMpls: {
    wire: onBoth(19, 23, ethType),
    print: ({ ethType }) => `push_mpls:${hex(ethType, 4)}`,
    read: { push_mpls: (value, context) => extended({ type: 'pushMpls', ethType: parseEthType(value) }, context) },
  },
  popMpls: {
    wire: onBoth(20, 24, ethType),
    print: ({ ethType }) => `pop_mpls:${hex(ethType, 4)}`,
    read: { pop_mpls: (value, context) => extended({ type: 'popMpls', ethType: parseEthType(value) }, context) },
  },
  setMplsLabel: {
    wire: [{ ...nicira<'setMplsLabel'>(30, struct({ _: pad(2), label: atMost(0xfffff, u32) })), codes: { 1: 30 } }],
    print: ({ label }) => `set_mpls_label(${label})`,
    read: {
      set_mpls_label(value, { version }) {
        const label = parseNumber(value, 20, 'an MPLS label');
        return version === 1 ? { type: 'setMplsLabel', label } : { type: 'setField', field: 'mplsLabel', value: label };
      },
    },
  },
  setMplsTc: {
    wire: [{ ...nicira<'setMplsTc'>(31, struct({ tc: atMost(7, u8) })), codes: { 1: 31 } }],
    print: ({ tc }) => `set_mpls_tc(${tc})`,
    read: {
      set_mpls_tc(value, { version }) {
        const tc = parseNumber(value, 3, 'an MPLS traffic class');
        return version === 1 ? { type: 'setMplsTc', tc } : { type: 'setField', field: 'mplsTc', value: tc };
      },
    },
  },
  setMplsTtl: {
    wire: onBoth(15, 25, ttl),
    print: ({ ttl }) => `set_mpls_ttl(${ttl})`,
    read: {
      set_mpls_ttl: (value, context) => extended({ type: 'setMplsTtl', ttl: parseNumber(value, 8, 'a TTL') }, context),
    },
  },
  decMplsTtl: {
    wire: onBoth(16, 26, empty),
    print: () => 'dec_mpls_ttl',
    read: {
      dec_mpls_ttl: (value, context) => noValue(value, 'dec_mpls_ttl') && extended({ type: 'decMplsTtl' }, context),
    },
  },
  pushPbb: {
    wire: [{ codes: { 4: 26 }, body: ethType }],
    print: ({ ethType }) => `push_pbb:${hex(ethType, 4)}`,
    read: { push_pbb: (value) => ({ type: 'pushPbb', ethType: parseEthType(value) }) },
  },
  popPbb: bare('popPbb', ['pop_pbb'], { codes: { 4: 27 } }),
};
