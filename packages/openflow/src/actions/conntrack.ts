import { EncodeError } from '../errors.ts';
import type { Action, ConntrackAction, NatAction, Subfield } from '../model/actions.ts';
import { CONNTRACK_FLAG, NAT_FLAG, TABLE, type Version } from '../model/constants.ts';
import type { ActionContext } from '../text/context.ts';
import { formatSubfield, parseSubfield } from '../text/fields.ts';
import { bitNames, commas, isInteger, parseBetween, parseChoice, parseNumber, parseTable } from '../text/scalars.ts';
import { flag, readOptions, type Span } from '../text/span.ts';
import { canonicalAddress, readIpv4, readIpv6, writeAddress } from '../wire/addresses.ts';
import { type Layout, pad, struct, u8, u16 } from '../wire/layout.ts';
import { u16At, u32At } from '../wire/reader.ts';
import { type ActionRows, type Body, bareNicira, nicira } from './row.ts';
import { packRange, readHeader, unpackRange, withShortHeader, writeShortHeader } from './subfields.ts';

/** The application-layer gateways, by the port that stands for each. */
export const ALG = { ftp: 21, tftp: 69 } as const;

const zone: Layout<number | Subfield> = {
  read(r) {
    if (r.remaining >= 4 && u32At(r.source, r.offset) === 0) return u16At(r.source, r.skip(6) + 4);
    const header = readHeader(r);
    return unpackRange(r.u16(), header);
  },
  write(w, value, _, name) {
    if (typeof value === 'object') writeShortHeader(w, value, name);
    else w.u32(0);
    w.u16(typeof value === 'object' ? packRange(value, name) : value, name);
  },
};

/** In wire order; each has the bit of its index in the word that says which are present. */
const NAT_RANGE = ['ipv4Min', 'ipv4Max', 'ipv6Min', 'ipv6Max', 'portMin', 'portMax'] as const;

const nat: Body<'nat'> = {
  read(r) {
    r.skip(2);
    const action: Omit<NatAction, 'type'> = { flags: r.u16() };
    const present = r.u16();
    NAT_RANGE.forEach((key, bit) => {
      if (!(present & (1 << bit))) return;
      if (key === 'portMin' || key === 'portMax') action[key] = r.u16();
      else action[key] = bit < 2 ? readIpv4(r.source, r.skip(4)) : readIpv6(r.source, r.skip(16));
    });
    return action;
  },
  write(w, action) {
    w.zeros(2);
    w.u16(action.flags, 'flags');
    w.u16(NAT_RANGE.reduce((present, key, bit) => (action[key] === undefined ? present : present | (1 << bit)), 0));
    NAT_RANGE.forEach((key, bit) => {
      if (action[key] === undefined) return;
      if (key === 'portMin' || key === 'portMax') w.u16(action[key], key);
      else writeAddress(w, bit < 2 ? 'ipv4' : 'ipv6', action[key], key);
    });
  },
};

function printNat({ flags, ipv4Min, ipv4Max, ipv6Min, ipv6Max, portMin, portMax }: NatAction): string {
  const range = (min: unknown, max: unknown): string => (max === undefined || max === min ? `${min}` : `${min}-${max}`);
  const addresses =
    ipv6Min === undefined ? ipv4Min && range(ipv4Min, ipv4Max) : range(`[${ipv6Min}]`, ipv6Max && `[${ipv6Max}]`);
  const ports = portMin === undefined ? '' : `:${range(portMin, portMax)}`;
  const target = addresses || ports ? `=${addresses ?? '0.0.0.0'}${ports}` : '';
  const sides = bitNames(flags, ['src', 'dst']).map((side) => side + target);
  const options = commas(sides, bitNames(flags >> 2, ['persistent', 'hash', 'random']));
  return options === '' ? 'nat' : `nat(${options})`;
}

/** Reads `address[-address][:port[-port]]`. An IPv6 address needs brackets if a port follows. */
function readNatRange(text: Span, action: NatAction): void {
  if (text.text === '') return;
  const kind = /^\[|:.*:/.test(text.text) ? 'ipv6' : 'ipv4';
  const colon = kind === 'ipv4' ? text.text.indexOf(':') : text.text.indexOf(']:') + 1 || -1;
  const bounds = (range: Span): [Span, Span | undefined] => range.cut('-');
  const address = (span: Span): string => {
    try {
      return canonicalAddress(kind, span.text.replace(/^\[(.*)\]$/, '$1'));
    } catch (error) {
      if (!(error instanceof EncodeError)) throw error;
      return span.fail(`${span.quoted} is not an ${kind === 'ipv4' ? 'IPv4' : 'IPv6'} address`);
    }
  };
  const [min, max] = bounds(colon < 0 ? text : text.slice(0, colon));
  action[`${kind}Min`] = address(min);
  if (max) action[`${kind}Max`] = address(max);
  if (colon < 0) return;
  const [first, last] = bounds(text.slice(colon + 1));
  action.portMin = parseNumber(first, 16, 'a port');
  if (last) action.portMax = parseBetween(last, action.portMin, 0xffff, 'the last port');
}

function readNat(argument: Span): NatAction {
  const action: NatAction = { type: 'nat', flags: 0 };
  const { SRC, DST, PERSISTENT, PROTO_HASH, PROTO_RANDOM } = NAT_FLAG;
  const side = (flag: number) => (value: Span) => {
    if (action.flags & (SRC | DST)) value.fail('nat takes either one src or one dst');
    action.flags |= flag;
    readNatRange(value, action);
  };
  readOptions(argument, 'nat', {
    src: side(SRC),
    dst: side(DST),
    persistent: (value) => (action.flags |= flag(value, 'persistent', PERSISTENT)),
    hash: (value) => (action.flags |= flag(value, 'hash', PROTO_HASH)),
    random: (value) => (action.flags |= flag(value, 'random', PROTO_RANDOM)),
  });
  if (action.flags !== 0 && !(action.flags & (SRC | DST))) argument.fail('these options of nat need src or dst');
  if (action.flags & PROTO_HASH && action.flags & PROTO_RANDOM) argument.fail('nat takes hash or random, not both');
  return action;
}

function printConntrack(
  { flags, zone, recircTable, alg, actions }: ConntrackAction,
  list: (actions: Action[]) => string,
): string {
  // Only a leading nat stands outside exec, so that the order of the actions shows.
  const inside = actions[0]?.type === 'nat' ? actions.slice(1) : actions;
  const options = commas(
    bitNames(flags, ['commit', 'force']),
    recircTable !== TABLE.ALL && `table=${recircTable}`,
    zone !== 0 && `zone=${typeof zone === 'number' ? zone : formatSubfield(zone)}`,
    inside !== actions && list(actions.slice(0, 1)),
    inside.length > 0 && `exec(${list(inside)})`,
    alg !== 0 && `alg=${Object.entries(ALG).find(([, port]) => port === alg)?.[0] ?? alg}`,
  );
  return `ct(${options})`;
}

function readZone(text: Span): number | Subfield {
  if (/^\d|^$/.test(text.text)) return parseNumber(text, 16, 'zone');
  const subfield = withShortHeader(parseSubfield(text), text);
  return subfield.bits === 16 ? subfield : text.fail(`a zone has 16 bits, as in reg0[0..15], not ${subfield.bits}`);
}

function readConntrack(argument: Span, context: ActionContext): Action {
  const action: ConntrackAction = { type: 'conntrack', flags: 0, zone: 0, recircTable: TABLE.ALL, alg: 0, actions: [] };
  const { COMMIT, FORCE } = CONNTRACK_FLAG;
  readOptions(argument, 'ct', {
    commit: (value) => (action.flags |= flag(value, 'commit', COMMIT)),
    force: (value) => (action.flags |= flag(value, 'force', FORCE)),
    table: (value) => (action.recircTable = parseTable(value)),
    zone: (value) => (action.zone = readZone(value)),
    alg: (value) =>
      (action.alg = isInteger(value)
        ? parseNumber(value, 16, 'alg')
        : Object.values(ALG)[parseChoice(value, Object.keys(ALG), 'alg')]),
    nat: (value) => action.actions.push(readNat(value)),
    exec: (value) => (action.actions = action.actions.concat(context.nested(value, 'ct'))),
  });
  const changes = action.flags & FORCE || action.actions.some((each) => each.type !== 'nat' || each.flags !== 0);
  if (changes && !(action.flags & COMMIT)) argument.fail('ct needs commit beside force, exec, or nat with options');
  return action;
}

/** Connection tracking. `nested` is the layout of the actions inside `ct`, where another `ct` stays `opaque`. */
export function conntrackRows(
  nested: Layout<Action[]>,
  opaque: (action: Action, version: Version) => Action,
): ActionRows<'conntrack' | 'nat' | 'ctClear'> {
  const actions: Layout<Action[]> = {
    read: (reader, version) =>
      nested.read(reader, version).map((each) => (each.type === 'conntrack' ? opaque(each, version) : each)),
    write(writer, list, version, name) {
      nested.write(writer, list, version, name);
      if (list.some(({ type }) => type === 'conntrack'))
        throw new EncodeError(name, 'of conntrack cannot hold conntrack');
    },
  };
  return {
    conntrack: {
      wire: [nicira(35, struct({ flags: u16, zone, recircTable: u8, _: pad(3), alg: u16, actions }))],
      print: printConntrack,
      read: { ct: readConntrack },
    },
    nat: { wire: [nicira(36, nat)], print: printNat, read: { nat: readNat } },
    ctClear: bareNicira('ctClear', 'ct_clear', 43),
  };
}
