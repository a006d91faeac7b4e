import { decodeFlowStats, type FlowStats, forEachFlowEntry, type Version } from '@weir/openflow';
import { flowShape, type ListedEntry, placeOf, type Reading, type Slot } from '@weir/sync';
import { inSlices } from '../slices.ts';
import { FingerprintIndex, flowFingerprint, lengthAt } from './fingerprint.ts';

/** A flow dump, entry by entry. */
export interface FlowListing {
  fingerprints: Float64Array;
  slots: Slot[];
  /** Where each entry stood in the listing before, or -1. */
  formerPositions?: Int32Array;
}

export const NO_FLOWS: FlowListing = { fingerprints: new Float64Array(0), slots: [] };

/** A flow that another controller wrote may be more than this version can write. No delete can name it then. */
export function listedEntryOf(stats: FlowStats, version: Version, listing?: string): ListedEntry {
  const ageMs = stats.durationSec * 1000 + Math.floor(stats.durationNsec / 1e6);
  try {
    const { key, place, content, uses } = flowShape(stats, version);
    return { key, place, content, uses, ageMs, listing };
  } catch {
    const place = placeOf(stats);
    const { key, content } = flowShape({ ...stats, tableId: 0, match: [], instructions: [] }, version);
    const match = JSON.stringify(stats.match, (_, value) => (typeof value === 'bigint' ? String(value) : value));
    return { key: `${key} ${place} ${match}`, place, content, uses: [], ageMs, listing: undefined };
  }
}

/** Whether the dump has the same flows in the same order. This is all that a poll of a quiet switch costs. */
export function isSameListing(bytes: Uint8Array, version: Version, { fingerprints }: FlowListing): boolean {
  let count = 0;
  let same = true;
  forEachFlowEntry(bytes, (offset, length) => {
    same &&= flowFingerprint(version, bytes, offset, length) === fingerprints[count++];
  });
  return same && count === fingerprints.length;
}

/** Notes a dump in the reading, decoding only the entries that the last listing lacks. A bad dump changes nothing. */
export async function noteFlows(
  bytes: Uint8Array,
  version: Version,
  last: FlowListing,
  reading: Reading,
): Promise<FlowListing> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const offsets: number[] = [];
  forEachFlowEntry(bytes, (offset) => void offsets.push(offset));
  const decodeEntry = (offset: number): ListedEntry => {
    const listing = buffer.toString('latin1', offset, offset + lengthAt(bytes, offset));
    return listedEntryOf(decodeFlowStats(version, bytes, offset), version, listing);
  };

  const fingerprints = new Float64Array(offsets.length);
  const formerPositions = new Int32Array(offsets.length);
  const index = new FingerprintIndex(last.fingerprints);
  const decoded = new Map<number, ListedEntry>();
  await inSlices(offsets, (offset, position) => {
    fingerprints[position] = flowFingerprint(version, bytes, offset, lengthAt(bytes, offset));
    const former = index.positionOf(fingerprints[position]);
    formerPositions[position] = former;
    if (former < 0 || !reading.canSkip(last.slots[former])) decoded.set(position, decodeEntry(offset));
  });

  const slots = new Array<Slot>(offsets.length);
  const rest: number[] = [];
  await inSlices(offsets, (_, position) => {
    const entry = decoded.get(position);
    if (entry && reading.isFromConfig(entry)) slots[position] = reading.note(entry);
    else if (!entry && reading.noteUnchanged(last.slots[formerPositions[position]])) {
      slots[position] = last.slots[formerPositions[position]];
    } else rest.push(position);
  });
  await inSlices(rest, (position) => {
    slots[position] = reading.note(decoded.get(position) ?? decodeEntry(offsets[position]));
  });
  return { fingerprints, slots, formerPositions };
}
