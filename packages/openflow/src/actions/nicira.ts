import { DecodeError, EncodeError } from '../errors.ts';
import { fieldId, oxmField } from '../match/oxm.ts';
import { checkBigInt, checkNumber, readBigInt, writeBigInt } from '../match/values.ts';
import type { Action, LearnSpec, NatAction, NiciraAction, Subfield } from '../model/actions.ts';
import { type FieldName, fieldNamed } from '../model/fields.ts';
import { readIpv4, readIpv6, writeAddress } from '../wire/addresses.ts';
import { checkList, empty, type Layout, pad, rest, shortPort, struct, u8, u16, u32, u64 } from '../wire/layout.ts';
import { type Reader, u16At, u32At } from '../wire/reader.ts';
import type { Untagged } from '../wire/variants.ts';
import type { Writer } from '../wire/writer.ts';

type Body<Type extends NiciraAction['type']> = Layout<Untagged<NiciraAction, 'type', Type>>;

export interface NiciraRow {
  type: NiciraAction['type'];
  subtype: number;
  body: Layout<object>;
  /** Picks this row where one action has two encodings. */
  when?: (action: Action) => boolean;
}

function readName(reader: Reader): FieldName {
  const { field } = fieldId.read(reader, 4);
  if (field === 'unknown') throw new DecodeError('an action names an unknown field');
  return field;
}

function writeName(writer: Writer, field: FieldName): void {
  fieldId.write(writer, { field, masked: false }, 4, 'field');
}

function hasLongHeader({ field }: Subfield): boolean {
  return fieldNamed(field).space > 0xffff;
}

function checked(subfield: Subfield, name: string): Subfield {
  const { field, offset, bits } = subfield ?? {};
  const width = fieldNamed(field).size * 8;
  if (!Number.isInteger(offset) || !Number.isInteger(bits) || offset < 0 || bits < 1 || offset + bits > width) {
    throw new EncodeError(
      name,
      `must lie within the ${width} bits of ${field}, not be ${bits} bits from bit ${offset}`,
    );
  }
  return subfield;
}

/** Offset and width share 16 bits. */
function packRange(subfield: Subfield, name: string): number {
  const { offset, bits } = checked(subfield, name);
  if (bits > 64) throw new EncodeError(name, `must be at most 64 bits wide, not ${bits}`);
  return (offset << 6) | (bits - 1);
}

function unpackRange(range: number, field: FieldName): Subfield {
  return { field, offset: range >> 6, bits: (range & 63) + 1 };
}

/** For the places that have exactly 32 bits for a header. */
function writeShortName(writer: Writer, subfield: Subfield, name: string): void {
  if (hasLongHeader(subfield)) throw new EncodeError(name, `cannot be the experimenter field ${subfield.field}`);
  writeName(writer, subfield.field);
}

const subfield: Layout<Subfield> = {
  read: (r) => unpackRange(r.u16(), readName(r)),
  write(w, value, _, name) {
    w.u16(packRange(value, name));
    writeShortName(w, value, name);
  },
};

export function checkLoad({ destination, value }: { destination: Subfield; value: bigint }): void {
  packRange(destination, 'destination');
  checkBigInt(value, destination.bits, 'value');
}

const regLoad: Body<'regLoad'> = {
  read: (r, version) => ({ destination: subfield.read(r, version), value: r.u64() }),
  write(w, { destination, value }, version) {
    subfield.write(w, destination, version, 'destination');
    writeBigInt(w, value, 8, 'value', destination.bits);
  },
};

const regMove: Body<'regMove'> = {
  read(r) {
    const [bits, from, to] = [r.u16(), r.u16(), r.u16()];
    return {
      source: { field: readName(r), offset: from, bits },
      destination: { field: readName(r), offset: to, bits },
    };
  },
  write(w, { source, destination }) {
    checkSameWidth(checked(source, 'source'), checked(destination, 'destination'));
    for (const number of [source.bits, source.offset, destination.offset]) w.u16(number);
    writeName(w, source.field);
    writeName(w, destination.field);
  },
};

function checkSameWidth(source: Subfield, destination: Subfield): void {
  if (source.bits !== destination.bits) throw new EncodeError('destination', 'must be as wide as the source');
}

const outputLongReg: Body<'outputReg'> = {
  read(r) {
    const [range, maxLength] = [r.u16(), r.u16()];
    return { source: unpackRange(range, readName(r)), maxLength };
  },
  write(w, { source, maxLength }) {
    w.u16(packRange(source, 'source'));
    w.u16(maxLength, 'maxLength');
    writeName(w, source.field);
  },
};

const LEARN_TYPES = ['match', 'load', 'output'] as const;
const LEARN_IMMEDIATE = 1 << 13;
const immediateSize = (bits: number): number => Math.ceil(bits / 16) * 2;

const learnSpecs: Layout<LearnSpec[]> = {
  read(r) {
    const specs: LearnSpec[] = [];
    while (r.remaining >= 2 && u16At(r.source, r.offset) !== 0) {
      const header = r.u16();
      const bits = header & 0x7ff;
      const type = LEARN_TYPES[(header >> 11) & 3];
      const place = (): Subfield => ({ field: readName(r), offset: r.u16(), bits });
      const source = header & LEARN_IMMEDIATE ? readBigInt(r, immediateSize(bits)) : place();
      if (type === 'match' || type === 'load') specs.push({ type, source, destination: place() });
      else if (type === 'output' && typeof source !== 'bigint') specs.push({ type, source });
      else throw new DecodeError('a learn action has an unknown clause');
    }
    return specs;
  },
  write(w, specs) {
    const writePlace = (place: Subfield, name: string): void => {
      writeName(w, checked(place, name).field);
      w.u16(place.offset);
    };
    checkList(specs, 'specs');
    for (const spec of specs) {
      const { source } = spec;
      const target = spec.type === 'output' ? checked(spec.source, 'source') : checked(spec.destination, 'destination');
      const type = checkNumber(LEARN_TYPES.indexOf(spec.type), 2, 'learn clause type');
      w.u16((typeof source === 'bigint' ? LEARN_IMMEDIATE : 0) | (type << 11) | target.bits);
      if (typeof source === 'bigint') {
        writeBigInt(w, source, immediateSize(target.bits), 'source', target.bits);
      } else {
        writePlace(source, 'source');
        checkSameWidth(source, target);
      }
      if (spec.type !== 'output') writePlace(target, 'destination');
    }
  },
};

const zone: Layout<number | Subfield> = {
  read(r) {
    if (r.remaining >= 4 && u32At(r.source, r.offset) === 0) return u16At(r.source, r.skip(6) + 4);
    const field = readName(r);
    return unpackRange(r.u16(), field);
  },
  write(w, value, _, name) {
    if (typeof value === 'object') writeShortName(w, value, name);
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

function row<Type extends NiciraAction['type']>(
  type: Type,
  subtype: number,
  body: Body<Type>,
  when?: (action: Extract<NiciraAction, { type: Type }>) => boolean,
): NiciraRow {
  return { type, subtype, body: body as Layout<object>, when: when as NiciraRow['when'] };
}

/** Nicira's actions. Each body follows the subtype and is padded to 8 bytes. `nested` is a list inside an action. */
export function niciraRows(nested: Layout<Action[]>): NiciraRow[] {
  const learn = struct({
    idleTimeout: u16,
    hardTimeout: u16,
    priority: u16,
    cookie: u64,
    flags: u16,
    tableId: u8,
    _: pad(1),
    finIdleTimeout: u16,
    finHardTimeout: u16,
    specs: learnSpecs,
  });
  const multipath = struct({
    fields: u16,
    basis: u16,
    _: pad(2),
    algorithm: u16,
    maxLink: u16,
    argument: u32,
    __: pad(2),
    destination: subfield,
  });
  return [
    row('resubmit', 1, struct({ port: shortPort }), ({ tableId }) => tableId === undefined),
    row('resubmit', 14, struct({ port: shortPort, tableId: u8 })),
    row('regMove', 6, regMove),
    row('regLoad', 7, regLoad),
    row('multipath', 10, multipath),
    row('outputReg', 32, outputLongReg, ({ source }) => hasLongHeader(source)),
    row('outputReg', 15, struct({ source: subfield, maxLength: u16 })),
    row('learn', 16, learn),
    row('regLoad2', 33, oxmField),
    row('conntrack', 35, struct({ flags: u16, zone, recircTable: u8, _: pad(3), alg: u16, actions: nested })),
    row('nat', 36, nat),
    row('ctClear', 43, empty),
    row('encap', 46, struct({ headerSize: u16, packetType: u32, properties: rest })),
    row('decap', 47, struct({ _: pad(2), packetType: u32 })),
    row('decNshTtl', 48, empty),
  ];
}
