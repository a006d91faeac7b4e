import { MAX_MESSAGE_LENGTH, type MessageBody, TRAITS, type Version } from '@weir/openflow';

/** No shorter message makes an entry that is too long to list. */
const SAFE_LENGTH = 60_000;
/** A multipart header, the fixed part of a group's or meter's statistics, and the counters of one bucket or band. */
const PART_HEADER = 16;
const STATISTICS = 40;
const COUNTERS = 16;

/** The length of the longest reply that holds only the entry which this message of `length` bytes writes. */
function replyLength(message: MessageBody, length: number, version: Version): number {
  if (!('command' in message) || message.command.startsWith('delete')) return 0;
  const statistics = (count: number): number => PART_HEADER + STATISTICS + COUNTERS * count;
  switch (message.type) {
    case 'flowMod':
      // With instructions, a listed flow is as long as its flow-mod. With bare actions it has 16 bytes more.
      return length + (TRAITS[version].pipeline ? PART_HEADER : 12 + 16);
    case 'groupMod':
      return Math.max(length + PART_HEADER - 8, statistics(message.buckets.length));
    case 'meterMod':
      return Math.max(length + PART_HEADER - 8, statistics(message.bands.length));
    default:
      return 0;
  }
}

/** Refuses an entry that fits its message but no reply. A switch that took it could no longer list its tables. */
export function checkListable(message: MessageBody, length: number, version: Version): void {
  if (length <= SAFE_LENGTH) return;
  const needed =
    message.type === 'bundleAdd'
      ? replyLength(message.message, length - 24, version)
      : replyLength(message, length, version);
  if (needed <= MAX_MESSAGE_LENGTH) return;
  throw new RangeError(
    `it is too large for the switch to list: the reply would have ${needed} bytes, and a message holds ${MAX_MESSAGE_LENGTH}`,
  );
}
