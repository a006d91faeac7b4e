import { u32, u64 } from '../schema/leaves.ts';
import { container, each, list, type Members } from '../schema/schema.ts';

const duration = container({ second: u32, nanosecond: u32 });
const counters = { 'packet-count': u64, 'byte-count': u64 };
const bothDirections = container({ received: u64, transmitted: u64 });

export const flowStatistics: Members = { ...counters, duration };
export const aggregateStatistics: Members = { ...counters, 'flow-count': u32 };
export const tableStatistics: Members = { 'active-flows': u32, 'packets-looked-up': u64, 'packets-matched': u64 };

export const portStatistics: Members = {
  packets: bothDirections,
  bytes: bothDirections,
  ...each(['receive-drops', 'transmit-drops', 'receive-errors', 'transmit-errors', 'collision-count'], u64),
  ...each(['receive-frame-error', 'receive-over-run-error', 'receive-crc-error'], u64),
  duration,
};

export const queueStatistics: Members = {
  ...each(['transmitted-bytes', 'transmitted-packets', 'transmission-errors'], u64),
  duration,
};

export const groupStatistics: Members = {
  'group-id': u32,
  'ref-count': u32,
  ...counters,
  duration,
  buckets: container({ 'bucket-counter': list('bucket-id', { 'bucket-id': u32, ...counters }) }),
};

export const meterStatistics: Members = {
  'meter-id': u32,
  'flow-count': u32,
  'packet-in-count': u64,
  'byte-in-count': u64,
  duration,
  'meter-band-stats': container({
    'band-stat': list('band-id', { 'band-id': u32, 'packet-band-count': u64, 'byte-band-count': u64 }),
  }),
};
