import { encodeBody, type FlowFilter, MAX_MESSAGE_LENGTH, type Version } from '@weir/openflow';
import { type FlowEntry, PART_HEADER_LENGTH } from './flow-entry.ts';
import type { FlowDumpQuirk } from './quirks.ts';
import type { Tables } from './tables.ts';

// Places in a 1.0 flow entry, and its wildcard bits.
const TABLE_AT = 2;
const WILDCARDS_AT = 4;
const ETH_TYPE_AT = 26;
const PRIORITY_AT = 52;
const ETH_TYPE_WILDCARD = 0x10;
const LAYER_2_WILDCARDS = 0x10001f;

/** The entries that a switch with this quirk lists for a request. */
export function listedEntries(tables: Tables, filter: FlowFilter, quirk: FlowDumpQuirk = {}): FlowEntry[] {
  if (quirk.first !== undefined) return tables.flows.values().take(quirk.first).toArray();
  const entries = tables.select(filter);
  const newest = quirk.repeatsNewest ? tables.takeNewest() : undefined;
  return newest && entries.includes(newest) ? [...entries, newest] : entries;
}

/** A flow dump copied together from encoded entries. */
export function flowDump(entries: FlowEntry[], version: Version, xid: number, quirk: FlowDumpQuirk = {}): Buffer[] {
  const parts: Buffer[] = [];
  const now = performance.now();
  const limit = quirk.unsplit ? Number.POSITIVE_INFINITY : MAX_MESSAGE_LENGTH;
  let next = 0;
  do {
    const first = next;
    let length: number = PART_HEADER_LENGTH[version];
    while (next < entries.length && length + entries[next].encoded.length <= limit) {
      length += entries[next++].encoded.length;
    }
    const part = Buffer.allocUnsafe(length);
    const more = next < entries.length || entries.length === quirk.endlessAt;
    part.set(encodeBody({ type: 'multipartReply', kind: 'flow', entries: [], more }, version, xid));
    part.writeUInt16BE(length & 0xffff, 2);
    let offset: number = PART_HEADER_LENGTH[version];
    for (const entry of entries.slice(first, next)) {
      entry.copyTo(part, offset, now);
      if (quirk.picksTables) placeAsReference(part, offset);
      offset += entry.encoded.length;
    }
    parts.push(part);
  } while (next < entries.length);
  return parts;
}

/** Beside an ether type other than IPv4 and ARP, all higher fields become exact. Exact matches go to table 0. */
function placeAsReference(part: Buffer, offset: number): void {
  let wildcards = part.readUInt32BE(offset + WILDCARDS_AT);
  const ethType = part.readUInt16BE(offset + ETH_TYPE_AT);
  if (!(wildcards & ETH_TYPE_WILDCARD) && ethType !== 0x0800 && ethType !== 0x0806) wildcards &= LAYER_2_WILDCARDS;
  part.writeUInt32BE(wildcards, offset + WILDCARDS_AT);
  part[offset + TABLE_AT] = wildcards === 0 ? 0 : 1;
  if (wildcards === 0) part.writeUInt16BE(0xffff, offset + PRIORITY_AT);
}
