import { UnsupportedError } from '../errors.ts';
import { ETH_TYPE, IP_PROTO, VLAN } from '../model/constants.ts';
import type { WildcardSpelling } from '../model/entries.ts';
import { type FieldName, fieldNamed } from '../model/fields.ts';
import type { KnownField, Match } from '../model/match.ts';
import { formatIpv4, prefixLength, putAddress, readIpv4, readMac } from '../wire/addresses.ts';
import { checkList, narrowPort, widenPort } from '../wire/layout.ts';
import { type Reader, u16At, u32At } from '../wire/reader.ts';
import type { Writer } from '../wire/writer.ts';
import { normalizeMatch } from './normalize.ts';
import { checkNumber } from './values.ts';
import {
  ALL_WILD,
  AT,
  effectiveWildcards,
  FIXED_MATCH_LENGTH,
  isArp,
  NW_DST_SHIFT,
  NW_SRC_SHIFT,
  UNTAGGED,
  WILD,
} from './wildcards.ts';

/** A 1.0 match, with what it takes to write the same bytes again. */
export interface SpelledMatch extends WildcardSpelling {
  match: Match;
}

const MASKS = Array.from({ length: 32 }, (_, ignored) => formatIpv4(-1 << ignored));
const TCP_PORTS: readonly FieldName[] = ['tcpSrc', 'tcpDst'];
const PORT_FIELDS = new Map<number, readonly FieldName[]>([
  [IP_PROTO.TCP, TCP_PORTS],
  [IP_PROTO.UDP, ['udpSrc', 'udpDst']],
  [IP_PROTO.SCTP, ['sctpSrc', 'sctpDst']],
  [IP_PROTO.ICMP, ['icmpv4Type', 'icmpv4Code']],
  [IP_PROTO.ICMPV6, ['icmpv6Type', 'icmpv6Code']],
]);

function address(field: FieldName, bytes: Uint8Array, at: number, ignored: number): KnownField {
  const value = readIpv4(bytes, at);
  return ignored === 0 ? { field, value } : { field, value, mask: MASKS[ignored] };
}

function fieldsOf(bytes: Uint8Array, at: number, wild: number): Match {
  const match: Match = [];
  const arp = isArp(u16At(bytes, at + AT.DL_TYPE));
  const protocol = bytes[at + AT.NW_PROTO];
  if (!(wild & WILD.IN_PORT)) match.push({ field: 'inPort', value: widenPort(u16At(bytes, at + AT.IN_PORT)) });
  if (!(wild & WILD.DL_DST)) match.push({ field: 'ethDst', value: readMac(bytes, at + AT.DL_DST) });
  if (!(wild & WILD.DL_SRC)) match.push({ field: 'ethSrc', value: readMac(bytes, at + AT.DL_SRC) });
  if (!(wild & WILD.DL_TYPE)) match.push({ field: 'ethType', value: u16At(bytes, at + AT.DL_TYPE) });
  if (!(wild & WILD.DL_VLAN)) {
    const vlan = u16At(bytes, at + AT.DL_VLAN);
    match.push({ field: 'vlanVid', value: vlan === UNTAGGED ? VLAN.NONE : VLAN.PRESENT | (vlan & 0xfff) });
  }
  if (!(wild & WILD.DL_VLAN_PCP)) match.push({ field: 'vlanPcp', value: bytes[at + AT.DL_VLAN_PCP] & 7 });
  if (!(wild & WILD.NW_TOS)) match.push({ field: 'ipDscp', value: bytes[at + AT.NW_TOS] >> 2 });
  if (!(wild & WILD.NW_PROTO)) match.push({ field: arp ? 'arpOp' : 'ipProto', value: protocol });
  if (!(wild & WILD.NW_SRC)) {
    match.push(address(arp ? 'arpSpa' : 'ipv4Src', bytes, at + AT.NW_SRC, (wild >> NW_SRC_SHIFT) & 31));
  }
  if (!(wild & WILD.NW_DST)) {
    match.push(address(arp ? 'arpTpa' : 'ipv4Dst', bytes, at + AT.NW_DST, (wild >> NW_DST_SHIFT) & 31));
  }
  const ports = PORT_FIELDS.get(protocol) ?? TCP_PORTS;
  const width = protocol === IP_PROTO.ICMP || protocol === IP_PROTO.ICMPV6 ? 0xff : 0xffff;
  if (!(wild & WILD.TP_SRC)) match.push({ field: ports[0], value: u16At(bytes, at + AT.TP_SRC) & width });
  if (!(wild & WILD.TP_DST)) match.push({ field: ports[1], value: u16At(bytes, at + AT.TP_DST) & width });
  return match;
}

export function readFixedMatch(reader: Reader): SpelledMatch {
  const bytes = reader.source;
  const at = reader.skip(FIXED_MATCH_LENGTH);
  const wildcards = u32At(bytes, at);
  const effective = effectiveWildcards(wildcards, bytes, at, true);
  const match = fieldsOf(bytes, at, effective);
  // 1.0 matches only the upper six bits of the ToS byte.
  const ecn = wildcards & WILD.NW_TOS ? 0 : bytes[at + AT.NW_TOS] & 3;
  if (ecn === 0 && wildcards === effectiveWildcards(wildcards, bytes, at, false)) return { match };
  const ignored = fieldsOf(bytes, at, wildcards | (~effective & ALL_WILD));
  if (ecn > 0) ignored.push({ field: 'ipEcn', value: ecn });
  return ignored.length > 0 ? { match, wildcards, ignored } : { match, wildcards };
}

function refuse(what: string): never {
  throw new UnsupportedError(1, `a match on ${what}`);
}

function putPrefix(writer: Writer, at: number, { field, value, mask }: KnownField, shift: number): number {
  putAddress(writer.buffer, at, 'ipv4', value, field);
  const length = mask === undefined ? 32 : prefixLength('ipv4', mask as string, field);
  if (length === undefined) refuse(`${field} with a mask that is no prefix`);
  return (32 << shift) ^ ((32 - length) << shift);
}

/** Where a field lies in a 1.0 match. */
interface Place {
  at: number;
  /** Its wildcard flag; for an address, the shift of its count of ignored bits. */
  wild: number;
  form: 'port' | 'mac' | 'prefix' | 'vlan' | 'dscp' | 'byte' | 'short';
  bits: number;
  /** 1.0 reuses members across protocols, so such a field must belong to the protocol that the match names. */
  fits: ((ethType: number, protocol: number) => boolean) | undefined;
}

const PLACES = new Map<string, Place>();

function place(field: FieldName, at: number, wild: number, form: Place['form'], fits?: Place['fits']): void {
  PLACES.set(field, { at, wild, form, bits: fieldNamed(field).bits, fits });
}

const isIpv4 = (ethType: number): boolean => ethType === ETH_TYPE.IPV4;
place('inPort', AT.IN_PORT, WILD.IN_PORT, 'port');
place('ethSrc', AT.DL_SRC, WILD.DL_SRC, 'mac');
place('ethDst', AT.DL_DST, WILD.DL_DST, 'mac');
place('ethType', AT.DL_TYPE, WILD.DL_TYPE, 'short');
place('vlanVid', AT.DL_VLAN, WILD.DL_VLAN, 'vlan');
place('vlanPcp', AT.DL_VLAN_PCP, WILD.DL_VLAN_PCP, 'byte');
place('ipDscp', AT.NW_TOS, WILD.NW_TOS, 'dscp');
place('ipProto', AT.NW_PROTO, WILD.NW_PROTO, 'byte', (ethType) => !isArp(ethType));
place('arpOp', AT.NW_PROTO, WILD.NW_PROTO, 'byte', isArp);
place('ipv4Src', AT.NW_SRC, NW_SRC_SHIFT, 'prefix', isIpv4);
place('ipv4Dst', AT.NW_DST, NW_DST_SHIFT, 'prefix', isIpv4);
place('arpSpa', AT.NW_SRC, NW_SRC_SHIFT, 'prefix', isArp);
place('arpTpa', AT.NW_DST, NW_DST_SHIFT, 'prefix', isArp);
for (const [own, [source, destination]] of PORT_FIELDS) {
  place(source, AT.TP_SRC, WILD.TP_SRC, 'short', (_, protocol) => protocol === own);
  place(destination, AT.TP_DST, WILD.TP_DST, 'short', (_, protocol) => protocol === own);
}

/** Stores one field and returns the bits to flip in ALL_WILD, or undefined for a field that 1.0 lacks in this form. */
function putField(writer: Writer, start: number, entry: KnownField): number | undefined {
  const { field, value, mask } = entry;
  const place = PLACES.get(field);
  if (place === undefined) return undefined;
  const { form, wild } = place;
  const at = start + place.at;
  if (form === 'prefix') return putPrefix(writer, at, entry, wild);
  const isUntagged = form === 'vlan' && value === VLAN.NONE;
  if (mask !== undefined && !(isUntagged && Number(mask) & VLAN.PRESENT)) return undefined;
  if (form === 'mac') putAddress(writer.buffer, at, 'mac', value, field);
  else if (form === 'port') writer.setU16(at, narrowPort(value as number, 1, field));
  else putNumber(writer, at, form, field, checkNumber(value, place.bits, field));
  return wild;
}

function putNumber(writer: Writer, at: number, form: Place['form'], field: FieldName, number: number): void {
  if (form === 'short') {
    writer.setU16(at, number);
  } else if (form === 'vlan') {
    if (number !== VLAN.NONE && number < VLAN.PRESENT) refuse(`vlanVid ${number} without the bit for a present tag`);
    writer.setU16(at, number === VLAN.NONE ? UNTAGGED : number - VLAN.PRESENT);
  } else {
    if (number > 0xff) refuse(`an ${field} above 255`);
    writer.buffer[at] = form === 'dscp' ? number << 2 : number;
  }
}

/** Stores every field and returns the wildcards, or else the first field that has no place or finds it taken. */
function putFields(writer: Writer, match: Match): number | string {
  const at = writer.length;
  writer.zeros(FIXED_MATCH_LENGTH);
  let flipped = 0;
  for (const entry of match) {
    if (entry.field === 'unknown') return 'a vendor field';
    const bits = putField(writer, at, entry);
    if (bits === undefined) return entry.mask === undefined ? entry.field : `${entry.field} with a mask`;
    if (bits & flipped) return `${entry.field} beside another field for the same place`;
    flipped |= bits;
  }
  return ALL_WILD ^ flipped;
}

/**
 * Writes a 1.0 match and returns its wildcards. It refuses any field that a switch would ignore, since that would widen
 * the match; `generous` trusts the switch with the protocols that Open vSwitch adds.
 */
export function writeFixedMatch(writer: Writer, spelled: SpelledMatch, generous = false): number {
  let { match } = spelled;
  checkList(match, 'match');
  const at = writer.length;
  let wild = putFields(writer, match);
  if (typeof wild === 'string') {
    // Another spelling may fit: a mask of all ones, say, or Nicira's name for a standard field.
    writer.length = at;
    match = normalizeMatch(match, 1);
    wild = putFields(writer, match);
    if (typeof wild === 'string') refuse(wild);
  }
  const bytes = writer.buffer;
  const noted = spelled.wildcards;
  const asNoted = noted !== undefined && effectiveWildcards(noted, bytes, at, true) === wild;
  const ethType = u16At(bytes, at + AT.DL_TYPE);
  const effective = effectiveWildcards(wild, bytes, at, generous || asNoted);
  for (const { field } of match as KnownField[]) {
    const fits = PLACES.get(field)?.fits?.(ethType, bytes[at + AT.NW_PROTO]) ?? true;
    if (!fits) refuse(`${field} without its ethType or ipProto`);
  }
  if (effective !== wild) {
    const lost = fieldsOf(bytes, at, wild | (~effective & ALL_WILD)).map(({ field }) => field);
    refuse(`${lost.join(', ')} here: a switch would ignore it beside this ethType, ipProto or vlanVid`);
  }
  if (asNoted) for (const entry of spelled.ignored ?? []) putIgnored(writer, at, entry as KnownField, wild);
  writer.setU32(at, asNoted ? noted : wild, 'wildcards');
  return wild;
}

function putIgnored(writer: Writer, at: number, entry: KnownField, wild: number): void {
  if (entry.field === 'ipEcn') writer.buffer[at + AT.NW_TOS] |= checkNumber(entry.value, 2, entry.field);
  const bits = putField(writer, at, entry) ?? 0;
  if (bits & ~wild & ALL_WILD) refuse(`${entry.field} that is both in effect and ignored`);
}
