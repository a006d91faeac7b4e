import { oxmField } from '../match/oxm.ts';
import { checkBigInt, fieldFromBigInt, ones, writeBigInt } from '../match/values.ts';
import type { Action, Subfield } from '../model/actions.ts';
import { ALL_ONES_64, EXPERIMENTER, VLAN } from '../model/constants.ts';
import { FIELDS, type Field, type FieldName, fieldNamed, niciraField } from '../model/fields.ts';
import type { MatchField } from '../model/match.ts';
import { type ActionContext, fieldForProtocol } from '../text/context.ts';
import {
  type Bits,
  formatField,
  formatSubfield,
  parseDestination,
  parseFieldName,
  parseSubfield,
  parseUnknownField,
  parseValue,
} from '../text/fields.ts';
import { hex, parseBigInt } from '../text/scalars.ts';
import type { Span } from '../text/span.ts';
import { readIpv4, writeAddress } from '../wire/addresses.ts';
import { type Layout, mac, pad, struct, u64 } from '../wire/layout.ts';
import { type ActionRows, type Body, type Encoding, marked, nicira, type ReadAction } from './row.ts';
import { checked, checkSameWidth, MAX_RANGE, packedSubfield, packRange, readHeader, writeHeader } from './subfields.ts';
import { legacySetField } from './versions.ts';

const ONF_COPY_FIELD = 3200;

export function checkLoad({ destination, value }: { destination: Subfield; value: bigint }): void {
  packRange(destination, 'destination');
  checkBigInt(value, destination.bits, 'value');
}

const regLoad: Body<'regLoad'> = {
  read: (r, version) => ({ destination: packedSubfield.read(r, version), value: r.u64() }),
  write(w, { destination, value }, version) {
    packedSubfield.write(w, destination, version, 'destination');
    writeBigInt(w, value, 8, 'value', destination.bits);
  },
};

/** The ONF's form has two bytes of padding on each side of the three numbers. */
function move(padding: number): Body<'regMove'> {
  return {
    read(r) {
      r.skip(padding);
      const [bits, from, to] = [r.u16(), r.u16(), r.u16()];
      r.skip(padding);
      return { source: { ...readHeader(r), offset: from, bits }, destination: { ...readHeader(r), offset: to, bits } };
    },
    write(w, { source, destination }) {
      checkSameWidth(checked(source, 'source'), checked(destination, 'destination'));
      w.zeros(padding);
      for (const number of [source.bits, source.offset, destination.offset]) w.u16(number);
      w.zeros(padding);
      writeHeader(w, source);
      writeHeader(w, destination);
    },
  };
}

const stackOperand: Layout<Subfield> = {
  read: (r) => ({ offset: r.u16(), ...readHeader(r), bits: r.u16() }),
  write(w, subfield, _, name) {
    w.u16(checked(subfield, name).offset);
    writeHeader(w, subfield);
    w.u16(subfield.bits);
  },
};

const deletedField: Body<'deleteField'> = {
  read: readHeader,
  write(w, header) {
    const start = w.length;
    writeHeader(w, header);
    w.zeros(14 - (w.length - start));
  },
};

const ipv4: Layout<string> = {
  read: (r) => readIpv4(r.source, r.skip(4)),
  write: (w, value, _, field) => writeAddress(w, 'ipv4', value, field),
};

/** One of the 1.0 actions that each set one address. */
function setter(field: FieldName, code: number, value: Layout<string>): Encoding<'setField'> {
  const body: Body<'setField'> = {
    read: (r, version) => ({ field, value: value.read(r, version) }),
    write: (w, action, version) => value.write(w, action.value as string, version, field),
  };
  return { codes: { 1: code }, body, when: (action) => action.field === field };
}

/** Sets some bits of a field by Nicira's actions: a load for each run of bits, if a load can name the field. */
function loads(name: FieldName, { value, mask }: Bits): Action[] {
  const field = niciraField(name);
  const { experimenter, variable, width } = FIELDS[field];
  if (experimenter || variable) return [maskedSet(field, { value, mask })];
  const actions: Action[] = [];
  const digits = [...((mask ?? -1n) & ones(width)).toString(2)].reverse().join('');
  for (const { index: offset, 0: run } of digits.matchAll(new RegExp(`1{1,${MAX_RANGE}}`, 'g'))) {
    const destination = { field, offset, bits: run.length };
    actions.push({ type: 'regLoad', destination, value: (value >> BigInt(offset)) & ones(run.length) });
  }
  return actions;
}

function maskedSet(field: FieldName, { value, mask }: Bits): Action {
  const partial = mask !== undefined && mask !== ones(FIELDS[field].size * 8);
  const given = { field, value: fieldFromBigInt(field, value), ...(partial && { mask: fieldFromBigInt(field, mask) }) };
  return { type: 'regLoad2', ...given };
}

export function load({ field, offset, bits }: Subfield, value: bigint): Action[] {
  return loads(field, { value: value << BigInt(offset), mask: ones(bits) << BigInt(offset) });
}

function setOn10(field: FieldName, value: bigint): Action | Action[] {
  const number = Number(value);
  if (field === 'nxmIpTos') return { type: 'setNwTos', tos: number };
  if (field !== 'nxmVlanTci') {
    return legacySetField({ field, value: fieldFromBigInt(field, value) }) ?? loads(field, { value });
  }
  if (!(number & VLAN.PRESENT)) return { type: 'popVlan' };
  return [
    { type: 'setVlanVid', vlanId: number & 0xfff },
    { type: 'setVlanPcp', pcp: number >> 13 },
  ];
}

function setField(field: Field, text: Span, { version, ports, verbatim }: ActionContext): Action | Action[] {
  const { name } = field;
  const bits = parseValue(field, text, ports);
  if (bits.mask !== undefined) {
    if (verbatim) return maskedSet(name, bits);
    if ((bits.mask & ones(field.width)) === 0n) text.fail('with this mask the action would set nothing');
    return loads(name, bits);
  }
  if (name === 'nxmIpTos' && bits.value & 3n) text.fail('the two low bits of nw_tos must be 0; they are set by nw_ecn');
  // A switch refuses a VLAN id without the bit for a present tag.
  const value = name === 'vlanVid' && !verbatim ? bits.value | BigInt(VLAN.PRESENT) : bits.value;
  if (version === 4) return { type: 'setField', field: name, value: fieldFromBigInt(name, value) };
  // Only the four addresses have a 1.0 action that prints as set_field.
  return verbatim && !/^(?:eth|ipv4)(?:Src|Dst)$/.test(name) ? maskedSet(name, { value }) : setOn10(name, value);
}

/** The two sides of `source->destination`. */
export function arrow(argument: Span, example: string): [Span, Span] {
  const [source, destination] = argument.cut('->');
  return [source, destination ?? argument.fail(`"->" and a field are missing, as in ${example}`)];
}

const readSetField: ReadAction = (argument, context) => {
  const [text, name] = arrow(argument, 'set_field:1->reg0');
  const unknown = parseUnknownField(name, text);
  if (unknown) return { type: context.version === 1 || unknown.mask ? 'regLoad2' : 'setField', ...unknown };
  const named = name.text === 'dl_vlan' ? fieldNamed('vlanVid') : parseFieldName(name);
  const field = name.text.startsWith('tp_') ? fieldForProtocol(named, context.known) : named;
  if (!field.writable && !context.verbatim) name.fail(`${name.text} is read-only`);
  return setField(field, text, context);
};

function modify(name: FieldName): ReadAction {
  return (value, context) => {
    if (value.text.includes('/')) value.fail('this action takes no mask; set_field does');
    return setField(fieldNamed(name), value, { ...context, verbatim: false });
  };
}

function printSetField(action: MatchField): string {
  const [name, value] = formatField(action);
  return `set_field:${value}->${action.field === 'unknown' ? name : FIELDS[action.field].setText}`;
}

function setTunnel(wide: boolean): ReadAction {
  return (text, { version }) => {
    const tunnelId = parseBigInt(text, 64, 'a tunnel id');
    if (version === 4) return { type: 'setField', field: 'tunnelId', value: tunnelId };
    return { type: 'setTunnel', tunnelId, ...((wide || tunnelId > ones(32)) && { wide: true }) };
  };
}

const narrowTunnelId: Layout<bigint> = {
  read: (r) => BigInt(r.u32()),
  write: (w, value, _, name) => writeBigInt(w, value, 4, name),
};

export function formatMetadata({ metadata, mask }: { metadata: bigint; mask: bigint }): string {
  return `write_metadata:${hex(metadata)}${mask === ALL_ONES_64 ? '' : `/${hex(mask)}`}`;
}

type Types =
  | 'setField'
  | 'regLoad'
  | 'regLoad2'
  | 'regMove'
  | 'stackPush'
  | 'stackPop'
  | 'deleteField'
  | 'setTunnel'
  | 'setMetadata';

/** The actions that write to a field. */
export const ASSIGNMENT_ROWS: ActionRows<Types> = {
  setField: {
    wire: [
      { codes: { 4: 25 }, body: oxmField },
      setter('ethSrc', 4, mac),
      setter('ethDst', 5, mac),
      setter('ipv4Src', 6, ipv4),
      setter('ipv4Dst', 7, ipv4),
    ],
    print: printSetField,
    read: {
      set_field: readSetField,
      mod_dl_src: modify('ethSrc'),
      mod_dl_dst: modify('ethDst'),
      mod_nw_src: modify('ipv4Src'),
      mod_nw_dst: modify('ipv4Dst'),
      mod_nw_ecn: modify('ipEcn'),
    },
  },
  regLoad2: { wire: [nicira(33, oxmField)], print: printSetField, read: {} },
  regLoad: {
    wire: [nicira(7, regLoad)],
    print: ({ value, destination }) => `load:${hex(value)}->${formatSubfield(destination)}`,
    read: {
      load(argument) {
        const [value, name] = arrow(argument, 'load:1->reg0[0..3]');
        const destination = parseDestination(name);
        return load(
          destination,
          parseBigInt(value, Math.min(destination.bits, FIELDS[destination.field].bits), name.text),
        );
      },
    },
  },
  regMove: {
    wire: [
      {
        codes: { 4: ONF_COPY_FIELD },
        experimenter: EXPERIMENTER.ONF,
        body: marked(move(2), { onf: true }),
        when: ({ onf }) => onf === true,
      },
      nicira(6, move(0)),
    ],
    print: ({ source, destination }) => `move:${formatSubfield(source)}->${formatSubfield(destination)}`,
    read: {
      move(argument) {
        const [from, to] = arrow(argument, 'move:reg0[]->reg1[]');
        const [source, destination] = [parseSubfield(from), parseDestination(to)];
        if (source.bits !== destination.bits) to.fail(`${source.bits} bits cannot be moved into ${destination.bits}`);
        return { type: 'regMove', source, destination };
      },
    },
  },
  stackPush: {
    wire: [nicira(27, struct({ source: stackOperand }))],
    print: ({ source }) => `push:${formatSubfield(source)}`,
    read: { push: (name) => ({ type: 'stackPush', source: parseSubfield(name) }) },
  },
  stackPop: {
    wire: [nicira(28, struct({ destination: stackOperand }))],
    print: ({ destination }) => `pop:${formatSubfield(destination)}`,
    read: { pop: (name) => ({ type: 'stackPop', destination: parseDestination(name) }) },
  },
  deleteField: {
    wire: [nicira(50, deletedField)],
    print: ({ field }) => `delete_field:${FIELDS[field].setText}`,
    read: {
      delete_field(name) {
        const field = parseFieldName(name);
        return field.variable
          ? { type: 'deleteField', field: field.name }
          : name.fail('only a tun_metadata field can be deleted');
      },
    },
  },
  setTunnel: {
    wire: [
      nicira(2, struct({ _: pad(2), tunnelId: narrowTunnelId }), ({ wide, tunnelId }) => !wide && tunnelId <= ones(32)),
      nicira(9, marked(struct({ _: pad(6), tunnelId: u64 }), { wide: true })),
    ],
    print: ({ tunnelId, wide }) => `set_tunnel${wide ? '64' : ''}:${hex(tunnelId)}`,
    read: { set_tunnel: setTunnel(false), set_tunnel64: setTunnel(true) },
  },
  // Its word is that of the instruction, for which it stands on 1.0.
  setMetadata: { wire: [nicira(22, struct({ _: pad(6), metadata: u64, mask: u64 }))], print: formatMetadata, read: {} },
};
