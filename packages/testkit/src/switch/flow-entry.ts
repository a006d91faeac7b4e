import {
  type Action,
  decodeFlowStats,
  encodeBody,
  FLOW_STATS_LAYOUT,
  type Flow,
  type FlowStats,
  TRAITS,
  type Version,
} from '@weir/openflow';
import { type Pattern, toPattern } from './pattern.ts';

/** The length of a multipart message without entries. */
export const PART_HEADER_LENGTH = { 1: 12, 4: 16 } as const;

export function actionsOf(flow: Flow): Action[] {
  return flow.instructions.flatMap((instruction) => ('actions' in instruction ? instruction.actions : []));
}

/** Packets and bytes counted since a moment. */
export class Usage {
  since = performance.now();
  lastUsed = this.since;
  packets = 0;
  bytes = 0;

  count(length: number): void {
    this.lastUsed = performance.now();
    this.packets++;
    this.bytes += length;
  }

  get duration(): Pick<FlowStats, 'durationSec' | 'durationNsec'> {
    const elapsed = Math.floor(performance.now() - this.since);
    return { durationSec: Math.floor(elapsed / 1000), durationNsec: (elapsed % 1000) * 1e6 };
  }

  get counters(): Pick<FlowStats, 'packetCount' | 'byteCount'> {
    return { packetCount: BigInt(this.packets), byteCount: BigInt(this.bytes) };
  }
}

/** A flow at rest is its entry in a dump, so a million of them stay small and are polled by copying. */
export class FlowEntry {
  readonly tableId: number;
  readonly usage: Usage;
  readonly encoded: Buffer;
  readonly #version: Version;
  readonly #flags: number;
  #flow: Flow | undefined;
  #pattern: Pattern | undefined;

  constructor(version: Version, flow: Flow, usage: Usage) {
    const entry = {
      ...flow,
      ...usage.counters,
      durationSec: 0,
      durationNsec: 0,
      flags: TRAITS[version].listedFlowFlags ? flow.flags : 0,
    };
    const reply = encodeBody({ type: 'multipartReply', kind: 'flow', entries: [entry] }, version);
    this.encoded = Buffer.from(reply.subarray(PART_HEADER_LENGTH[version]));
    this.tableId = flow.tableId;
    this.usage = usage;
    this.#version = version;
    this.#flags = flow.flags;
  }

  get flow(): Flow {
    if (!this.#flow) {
      const stats = decodeFlowStats(this.#version, this.encoded, 0);
      const { tableId, priority, cookie, idleTimeout, hardTimeout, match, instructions } = stats;
      this.#flow = { tableId, priority, cookie, idleTimeout, hardTimeout, flags: this.#flags, match, instructions };
    }
    return this.#flow;
  }

  get pattern(): Pattern {
    this.#pattern ??= toPattern(this.flow.match);
    return this.#pattern;
  }

  get stats(): FlowStats {
    return { ...this.flow, ...this.usage.duration, ...this.usage.counters };
  }

  /** Writes the entry as it stands at the time `now`. */
  copyTo(target: Buffer, offset: number, now: number): void {
    const { duration, counters } = FLOW_STATS_LAYOUT[this.#version];
    const elapsed = Math.floor(now - this.usage.since);
    target.set(this.encoded, offset);
    target.writeUInt32BE(Math.floor(elapsed / 1000), offset + duration);
    target.writeUInt32BE((elapsed % 1000) * 1e6, offset + duration + 4);
    if (this.usage.packets === 0) return;
    target.writeBigUInt64BE(BigInt(this.usage.packets), offset + counters);
    target.writeBigUInt64BE(BigInt(this.usage.bytes), offset + counters + 8);
  }
}
