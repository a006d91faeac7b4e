import type { MessageType } from '@weir/openflow';
import { MESSAGE_TYPES, messageType } from '@weir/openflow/model';

/** Message types as small numbers that are the same on both versions. The last stands for any unknown type. */
export const TYPE_NAMES: readonly string[] = [
  ...MESSAGE_TYPES.map((type) => type[0].toUpperCase() + type.slice(1)),
  'Unknown',
];

export const UNKNOWN_TYPE: number = MESSAGE_TYPES.length;

const BY_NAME = new Map(MESSAGE_TYPES.map((type, index) => [type, index]));

/** -1 for a name that is no message type. */
export function typeIndex(type: MessageType): number {
  return BY_NAME.get(type) ?? -1;
}

const BY_HEADER = new Uint8Array(0x10000).fill(UNKNOWN_TYPE);
for (let code = 0; code < 0x100; code++) {
  for (const version of [1, 4]) {
    const type = messageType(version, code);
    if (type !== undefined) BY_HEADER[(version << 8) | code] = typeIndex(type);
  }
  // These two mean the same in every version, and are seen before one is agreed.
  BY_HEADER[code << 8] = typeIndex('hello');
  BY_HEADER[(code << 8) | 1] = typeIndex('error');
}

/** The type index of the message that starts at `offset`. */
export function typeAt(bytes: Uint8Array, offset: number): number {
  return BY_HEADER[(bytes[offset] << 8) | bytes[offset + 1]];
}
