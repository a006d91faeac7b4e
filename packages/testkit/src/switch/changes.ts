import type { BodyOf, MessageBody } from '@weir/openflow';

const CHANGE_TYPES = ['flowMod', 'groupMod', 'meterMod', 'portMod', 'tableMod', 'packetOut'] as const;

/** The messages that act on a switch, which a slave may not send. */
export type Change = BodyOf<(typeof CHANGE_TYPES)[number]>;

export function isChange<T extends MessageBody>(message: T): message is T & Change {
  return (CHANGE_TYPES as readonly string[]).includes(message.type);
}
