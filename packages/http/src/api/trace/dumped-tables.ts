import type { FlowDump } from '@weir/datastore';
import { decodeFlowStats, FLOW_STATS_LAYOUT, forEachFlowEntry, TRAITS, type Version } from '@weir/openflow';
import { type PacketState, type Rule, ruleOf, SwitchTables, type Work } from '@weir/pipeline';

const FLOWS_PER_STEP = 64;

/** In OpenFlow 1.0's match: the wildcard bit of the EtherType, and the offset of its value. */
const FIXED_ETH_TYPE = { wildcard: 1 << 4, offset: 22 };
/** The header of OXM_OF_ETH_TYPE without a mask. */
const OXM_ETH_TYPE = 0x80000a02;
const OXM_HEADER_LENGTH = 4;

/** The EtherType that a flow entry asks for, read without decoding the entry. */
function ethTypeAt(view: DataView, version: Version, offset: number, length: number): number | undefined {
  const match = offset + FLOW_STATS_LAYOUT[version].match;
  if (!TRAITS[version].oxm) {
    return view.getUint32(match) & FIXED_ETH_TYPE.wildcard ? undefined : view.getUint16(match + FIXED_ETH_TYPE.offset);
  }
  // The match starts with its type and its length, and each field's header ends with the length of its value.
  const end = Math.min(match + view.getUint16(match + 2), offset + length);
  for (let at = match + 4; at + OXM_HEADER_LENGTH + 2 <= end; at += OXM_HEADER_LENGTH + view.getUint8(at + 3)) {
    if (view.getUint32(at) === OXM_ETH_TYPE) return view.getUint16(at + OXM_HEADER_LENGTH);
  }
  return undefined;
}

/**
 * A switch's tables, filled from a flow dump. The flows for one EtherType can be left undecoded until such a packet is
 * looked up. That lookup is wrong, and has to be made again after `decodeMissed`.
 */
export class DumpedTables extends SwitchTables {
  #dump: FlowDump = { bytes: new Uint8Array(), ids: [] };
  readonly #offsets: number[] = [];
  /** Positions in the dump, by EtherType. */
  readonly #undecoded = new Map<number, number[]>();
  readonly #missed = new Set<number>();

  /** Whether a lookup has gone without flows that it might have hit. */
  get hasMissed(): boolean {
    return this.#missed.size > 0;
  }

  *fill(dump: FlowDump, decoding: 'all' | 'on demand'): Work<this> {
    const { bytes } = dump;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const now: number[] = [];
    this.#dump = dump;
    forEachFlowEntry(bytes, (offset, length) => {
      const ethType = decoding === 'all' ? undefined : ethTypeAt(view, this.version, offset, length);
      const list =
        ethType === undefined ? now : (this.#undecoded.get(ethType) ?? this.#undecoded.getOrInsert(ethType, []));
      list.push(this.#offsets.push(offset) - 1);
    });
    yield* this.#decode(now);
    return this;
  }

  override matching(table: number, packet: PacketState): Rule[] {
    if (this.#undecoded.size > 0) {
      const ethType = packet.number('ethType');
      if (this.#undecoded.has(ethType)) this.#missed.add(ethType);
    }
    return super.matching(table, packet);
  }

  *decodeMissed(): Work<void> {
    for (const ethType of this.#missed) {
      yield* this.#decode(this.#undecoded.get(ethType) ?? []);
      this.#undecoded.delete(ethType);
    }
    this.#missed.clear();
  }

  *#decode(positions: number[]): Work<void> {
    const { bytes, ids } = this.#dump;
    for (const [count, position] of positions.entries()) {
      this.add(ruleOf(ids[position], decodeFlowStats(this.version, bytes, this.#offsets[position]), this.version));
      if (count % FLOWS_PER_STEP === 0) yield 0;
    }
  }
}
