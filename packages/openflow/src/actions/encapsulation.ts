import type { Action } from '../model/actions.ts';
import { toHex } from '../text/plain.ts';
import { hex, isInteger, parseBetween, parseBytes, parseChoice, parseNumber } from '../text/scalars.ts';
import { noValue, readOptions, type Span } from '../text/span.ts';
import { pad, rest, struct, u16, u32 } from '../wire/layout.ts';
import { paddingOf, u16At } from '../wire/reader.ts';
import { Writer } from '../wire/writer.ts';
import { type ActionRows, bareNicira, nicira } from './row.ts';

/** The headers that encap can add, with the packet type that results. */
const HEADERS = { ethernet: 0, nsh: 0x1894f, mpls: 0x18847, mpls_mc: 0x18848 };
/** The packet type by which decap leaves it to the removed header to say what follows. */
const NEXT_PROTOCOL = 0xfffe;

// A property of encap has a 16-bit class, an 8-bit type and an 8-bit length, and is padded to 8 bytes.
const NSH_CLASS = 4;
const MD_TYPE = 1;
const TLV = 2;
const MAX_TLV_LENGTH = 127;

/** Undefined unless all of them are properties of NSH. */
function printProperties(bytes: Uint8Array): string | undefined {
  const printed: string[] = [];
  for (let at = 0; at < bytes.length; at += bytes[at + 3] + paddingOf(bytes[at + 3])) {
    if (u16At(bytes, at) !== NSH_CLASS || bytes[at + 3] < 5) return undefined;
    const data = bytes.subarray(at + 8, at + 8 + bytes[at + 7]);
    if (bytes[at + 2] === MD_TYPE) printed.push(`md_type=${bytes[at + 4]}`);
    else if (bytes[at + 2] === TLV)
      printed.push(`tlv(${hex(u16At(bytes, at + 4), 4)},${bytes[at + 6]},0x${toHex(data)})`);
    else return undefined;
  }
  return printed.join(',');
}

function readProperties(list: Span): Uint8Array {
  const writer = new Writer();
  const begin = (type: number, length: number): void => writer.u32((NSH_CLASS << 16) | (type << 8) | length);
  readOptions(list, 'nsh', {
    md_type(value) {
      begin(MD_TYPE, 5);
      writer.u8(parseBetween(value, 1, 2, 'md_type'));
      writer.align(0);
    },
    tlv(value) {
      const parts = value.positional();
      if (parts.length !== 3) value.fail('tlv takes a class, a type and hex data, as in tlv(0x1000,10,0x12345678)');
      const data = parseBytes(parts[2], 'tlv');
      if (data.length > MAX_TLV_LENGTH) parts[2].fail(`a tlv holds at most ${MAX_TLV_LENGTH} bytes`);
      begin(TLV, 8 + data.length + paddingOf(data.length));
      writer.u16(parseNumber(parts[0], 16, 'the class'));
      writer.u8(parseNumber(parts[1], 8, 'the type'));
      writer.u8(data.length);
      writer.bytes(data);
      writer.align(0);
    },
  });
  return writer.toBytes();
}

function readEncap(argument: Span): Action {
  const [header, extra] = argument.items();
  if (header === undefined || extra !== undefined) argument.fail('encap takes one header, as in encap(nsh)');
  const { key, value } = header;
  const packetType = isInteger(key)
    ? parseNumber(key, 32, 'a packet type')
    : Object.values(HEADERS)[parseChoice(key, Object.keys(HEADERS), 'the header')];
  if (packetType !== HEADERS.nsh) noValue(value, key.text);
  return { type: 'encap', headerSize: 0, packetType, properties: readProperties(value) };
}

function readDecap(argument: Span): Action {
  let [namespace, type] = [0, NEXT_PROTOCOL];
  readOptions(argument, 'decap', {
    packet_type: (list) =>
      readOptions(list, 'packet_type', {
        ns: (value) => (namespace = parseNumber(value, 16, 'ns')),
        type: (value) => (type = parseNumber(value, 16, 'type')),
      }),
  });
  return { type: 'decap', packetType: namespace * 0x10000 + type };
}

export const ENCAPSULATION_ROWS: ActionRows<'encap' | 'decap' | 'decNshTtl'> = {
  encap: {
    wire: [nicira(46, struct({ headerSize: u16, packetType: u32, properties: rest }))],
    print({ packetType, properties }) {
      const header = Object.entries(HEADERS).find(([, type]) => type === packetType)?.[0] ?? hex(packetType);
      if (properties.length === 0) return `encap(${header})`;
      return `encap(${header}(${printProperties(properties) ?? `0x${toHex(properties)}`}))`;
    },
    read: { encap: readEncap },
  },
  decap: {
    wire: [nicira(47, struct({ _: pad(2), packetType: u32 }))],
    print: ({ packetType }) =>
      packetType === NEXT_PROTOCOL
        ? 'decap()'
        : `decap(packet_type(ns=${packetType >>> 16},type=${hex(packetType & 0xffff)}))`,
    read: { decap: readDecap },
  },
  decNshTtl: bareNicira('decNshTtl', 'dec_nsh_ttl', 48),
};
