// Every field has a place in one row of 32-bit words. Fields that overlay each other in a switch, such as `vlan_tci`
// and `dl_vlan_pcp` or `xreg0` and `reg1`, share their bits here too.
import { FIELDS, type FieldName, type Subfield } from '@weir/openflow';

/** A run of bits. Bit 0 is the least significant bit of the first word. */
export interface Span {
  start: number;
  bits: number;
}

/** What a switch knows about a packet without reading it from the frame. None of it crosses a cable. */
const PIPELINE_FIELD = /^(inPhyPort|metadata|tun|pktMark|dpHash|recircId|conjId|ct[A-Z]|packetType|skb)/;

const spans = new Map<string, Span>();
let allocatedBits = 0;

function allocate(bits: number): Span {
  const start = allocatedBits;
  allocatedBits += Math.ceil(bits / 32) * 32;
  return { start, bits };
}

function overlay(whole: Span, parts: Record<string, [offset: number, bits: number]>): Span {
  for (const [name, [offset, bits]] of Object.entries(parts)) spans.set(name, { start: whole.start + offset, bits });
  return whole;
}

function shared(bits: number, ...names: FieldName[]): Span {
  return overlay(allocate(bits), Object.fromEntries(names.map((name) => [name, [0, bits]])));
}

function allocateFields(wanted: (name: string) => boolean): void {
  const rest = Object.entries(FIELDS).filter(([name, { same }]) => !same && !spans.has(name) && wanted(name));
  // The widest come last, so that a row stays short until one of them is written.
  for (const [name, { bits }] of rest.sort(([, a], [, b]) => a.bits - b.bits)) spans.set(name, allocate(bits));
}

export const IN_PORT = overlay(allocate(32), { inPort: [0, 32], nxmInPort: [0, 16] });
export const ACTION_SET_OUTPUT = shared(32, 'actsetOutput');
/** The outer tag: its EtherType above its control information, in which bit 12 says that there is a tag. */
export const VLAN_TAG = overlay(allocate(32), { nxmVlanTci: [0, 16], vlanVid: [0, 13], vlanPcp: [13, 3] });
/** The top entry of the label stack, laid out as on the wire. */
export const MPLS_ENTRY = overlay(allocate(32), {
  mplsTtl: [0, 8],
  mplsBos: [8, 1],
  mplsTc: [9, 3],
  mplsLabel: [12, 20],
});
overlay(allocate(8), { nxmIpTos: [0, 8], ipEcn: [0, 2], ipDscp: [2, 6] });
export const SOURCE_PORT = shared(16, 'tcpSrc', 'udpSrc', 'sctpSrc');
export const DESTINATION_PORT = shared(16, 'tcpDst', 'udpDst', 'sctpDst');
allocateFields((name) => !PIPELINE_FIELD.test(name) && !/^x*reg\d/.test(name));

/** How many words the ingress port and the frame's own headers take. */
export const HEADER_WORDS = allocatedBits / 32;

/** Set once a group is in the action set, from when on `actset_output` shows no output. No flow can match it. */
export const ACTION_SET_HAS_GROUP = allocate(1);

const REGISTER_BITS = 512;
const registers = allocate(REGISTER_BITS);
for (const [prefix, bits] of Object.entries({ reg: 32, xreg: 64, xxreg: 128 })) {
  // The register with the lowest number is the most significant part of a wider one.
  for (let number = 0; number < REGISTER_BITS / bits; number++) {
    overlay(registers, { [`${prefix}${number}`]: [REGISTER_BITS - (number + 1) * bits, bits] });
  }
}
allocateFields(() => true);
for (const [name, { same }] of Object.entries(FIELDS)) if (same) spans.set(name, spanOf(same as FieldName));

export function spanOf(field: FieldName): Span {
  return spans.get(field) as Span;
}

export function spanOfSubfield({ field, offset, bits }: Subfield): Span {
  return { start: spanOf(field).start + offset, bits };
}

export function allOnes(bits: number): bigint {
  return (1n << BigInt(bits)) - 1n;
}

/** Cuts a value and its mask into the words that the span touches. The parts are signed 32-bit numbers. */
export function forEachWord(
  { start, bits }: Span,
  value: number | bigint,
  mask: number | bigint | undefined,
  visit: (word: number, value: number, mask: number) => void,
): void {
  const shift = start & 31;
  if (shift + bits <= 32 && typeof value === 'number') {
    const shifted = ((-1 >>> (32 - bits)) & Number(mask ?? -1)) << shift;
    if (shifted !== 0) visit(start >> 5, (value << shift) & shifted, shifted);
    return;
  }
  if (shift === 0 && bits <= 48 && typeof value === 'number') {
    const whole = Number(mask ?? 2 ** bits - 1);
    const [low, high] = [whole | 0, (whole / 2 ** 32) | 0];
    if (low !== 0) visit(start >> 5, value & low, low);
    if (high !== 0) visit((start >> 5) + 1, (value / 2 ** 32) & high, high);
    return;
  }
  let maskLeft = (mask === undefined ? allOnes(bits) : BigInt.asUintN(bits, BigInt(mask))) << BigInt(shift);
  let valueLeft = (BigInt(value) << BigInt(shift)) & maskLeft;
  for (let word = start >> 5; maskLeft !== 0n; word++, maskLeft >>= 32n, valueLeft >>= 32n) {
    const part = Number(BigInt.asIntN(32, maskLeft));
    if (part !== 0) visit(word, Number(BigInt.asIntN(32, valueLeft)), part);
  }
}
