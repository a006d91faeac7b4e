import type { MessageBody, MessageType } from '../model/messages.ts';
import { empty, type Layout, pad, port, rest, struct, u8, u32 } from '../wire/layout.ts';
import type { Untagged } from '../wire/variants.ts';
import { flowMod, flowRemoved } from './flows.ts';
import { groupMod } from './groups.ts';
import { meterMod } from './meters.ts';
import { multipartReply, multipartRequest } from './multipart.ts';
import { packetIn, packetOut } from './packets.ts';
import { portMod, portStatus, queueConfig } from './ports.ts';
import { asyncConfig, error, experimenterData, features, hello, role, switchConfig } from './session.ts';

/** The types with a number of their own; bundles travel as experimenter messages. */
type WireType = Exclude<MessageType, 'bundleControl' | 'bundleAdd'>;

type Row<Body> = [on10: number | undefined, on13: number, body: Layout<Body>];

const echo = struct({ data: rest });
const none = undefined;

const ROWS: { [Type in WireType]: Row<Untagged<MessageBody, 'type', Type>> } = {
  hello: [0, 0, hello],
  error: [1, 1, error],
  echoRequest: [2, 2, echo],
  echoReply: [3, 3, echo],
  experimenter: [4, 4, experimenterData],
  featuresRequest: [5, 5, empty],
  featuresReply: [6, 6, features],
  getConfigRequest: [7, 7, empty],
  getConfigReply: [8, 8, switchConfig],
  setConfig: [9, 9, switchConfig],
  packetIn: [10, 10, packetIn],
  flowRemoved: [11, 11, flowRemoved],
  portStatus: [12, 12, portStatus],
  packetOut: [13, 13, packetOut],
  flowMod: [14, 14, flowMod],
  groupMod: [none, 15, groupMod],
  portMod: [15, 16, portMod],
  tableMod: [none, 17, struct({ tableId: u8, _: pad(3), config: u32 })],
  multipartRequest: [16, 18, multipartRequest],
  multipartReply: [17, 19, multipartReply],
  barrierRequest: [18, 20, empty],
  barrierReply: [19, 21, empty],
  queueGetConfigRequest: [20, 22, struct({ port, _: pad(2, 4) })],
  queueGetConfigReply: [21, 23, queueConfig],
  roleRequest: [none, 24, role],
  roleReply: [none, 25, role],
  getAsyncRequest: [none, 26, empty],
  getAsyncReply: [none, 27, asyncConfig],
  setAsync: [none, 28, asyncConfig],
  meterMod: [none, 29, meterMod],
};

const WIRE_TYPES = Object.keys(ROWS) as WireType[];
export const MESSAGE_TYPES: readonly MessageType[] = [...WIRE_TYPES, 'bundleControl', 'bundleAdd'];

const rowsByType = new Map<string, Row<object>>(Object.entries(ROWS));
const TYPES_10 = WIRE_TYPES.filter((type) => ROWS[type][0] !== undefined);
/** Hello and error have the same numbers and layout in every version, so that any two peers can negotiate. */
const NEGOTIATION_TYPES = WIRE_TYPES.slice(0, 2);

export function messageType(version: number, code: number): MessageType | undefined {
  return (version === 4 ? WIRE_TYPES : version === 1 ? TYPES_10 : NEGOTIATION_TYPES)[code];
}

export function messageCode(version: number, type: MessageType): number | undefined {
  if (type === 'bundleControl' || type === 'bundleAdd') return version === 4 ? ROWS.experimenter[1] : undefined;
  const row = rowsByType.get(type);
  if (version === 4 || type === 'hello' || type === 'error') return row?.[1];
  return version === 1 ? row?.[0] : undefined;
}

export function bodyLayout(type: MessageType): Layout<object> {
  return (rowsByType.get(type) as Row<object>)[2];
}
