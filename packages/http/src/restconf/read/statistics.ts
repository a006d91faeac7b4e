import type { Data } from '@weir/model';
import { numbered } from '@weir/model/compile';
import type { Counters, Duration, GroupStats, MeterStats, PortStats, QueueStats, TableStats } from '@weir/openflow';

export function describeCounters({ packetCount, byteCount }: Counters): Data {
  return { 'packet-count': `${packetCount}`, 'byte-count': `${byteCount}` };
}

function duration({ durationSec, durationNsec }: Duration): Data {
  return { second: durationSec, nanosecond: durationNsec };
}

export function describeFlowStats(stats: Counters & Duration): Data {
  return { ...describeCounters(stats), duration: duration(stats) };
}

export function describeTableStats(stats: TableStats): Data {
  return {
    'active-flows': stats.activeCount,
    'packets-looked-up': `${stats.lookupCount}`,
    'packets-matched': `${stats.matchedCount}`,
  };
}

export function describePortStats(stats: PortStats): Data {
  return {
    packets: { received: `${stats.rxPackets}`, transmitted: `${stats.txPackets}` },
    bytes: { received: `${stats.rxBytes}`, transmitted: `${stats.txBytes}` },
    'receive-drops': `${stats.rxDropped}`,
    'transmit-drops': `${stats.txDropped}`,
    'receive-errors': `${stats.rxErrors}`,
    'transmit-errors': `${stats.txErrors}`,
    'receive-frame-error': `${stats.rxFrameErrors}`,
    'receive-over-run-error': `${stats.rxOverrunErrors}`,
    'receive-crc-error': `${stats.rxCrcErrors}`,
    'collision-count': `${stats.collisions}`,
    duration: duration(stats),
  };
}

export function describeQueueStats(stats: QueueStats): Data {
  return {
    'transmitted-bytes': `${stats.txBytes}`,
    'transmitted-packets': `${stats.txPackets}`,
    'transmission-errors': `${stats.txErrors}`,
    duration: duration(stats),
  };
}

export function describeGroupStats(stats: GroupStats): Data {
  const counters = numbered('bucket-id', stats.buckets.map(describeCounters));
  return {
    'group-id': stats.groupId,
    'ref-count': stats.refCount,
    ...describeFlowStats(stats),
    buckets: counters && { 'bucket-counter': counters },
  };
}

export function describeMeterStats(stats: MeterStats): Data {
  const bands = numbered(
    'band-id',
    stats.bands.map((band) => ({ 'packet-band-count': `${band.packetCount}`, 'byte-band-count': `${band.byteCount}` })),
  );
  return {
    'meter-id': stats.meterId,
    'flow-count': stats.flowCount,
    'packet-in-count': `${stats.packetInCount}`,
    'byte-in-count': `${stats.byteInCount}`,
    duration: duration(stats),
    'meter-band-stats': bands && { 'band-stat': bands },
  };
}
