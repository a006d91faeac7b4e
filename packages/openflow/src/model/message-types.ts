import type { MessageType } from './messages.ts';

type Codes = [on10: number | undefined, on13: number];

const none = undefined;

/** The types with a number of their own; bundles travel as experimenter messages. */
const CODES: Record<Exclude<MessageType, 'bundleControl' | 'bundleAdd'>, Codes> = {
  hello: [0, 0],
  error: [1, 1],
  echoRequest: [2, 2],
  echoReply: [3, 3],
  experimenter: [4, 4],
  featuresRequest: [5, 5],
  featuresReply: [6, 6],
  getConfigRequest: [7, 7],
  getConfigReply: [8, 8],
  setConfig: [9, 9],
  packetIn: [10, 10],
  flowRemoved: [11, 11],
  portStatus: [12, 12],
  packetOut: [13, 13],
  flowMod: [14, 14],
  groupMod: [none, 15],
  portMod: [15, 16],
  tableMod: [none, 17],
  multipartRequest: [16, 18],
  multipartReply: [17, 19],
  barrierRequest: [18, 20],
  barrierReply: [19, 21],
  queueGetConfigRequest: [20, 22],
  queueGetConfigReply: [21, 23],
  roleRequest: [none, 24],
  roleReply: [none, 25],
  getAsyncRequest: [none, 26],
  getAsyncReply: [none, 27],
  setAsync: [none, 28],
  meterMod: [none, 29],
};

const WIRE_TYPES = Object.keys(CODES) as (keyof typeof CODES)[];
export const MESSAGE_TYPES: readonly MessageType[] = [...WIRE_TYPES, 'bundleControl', 'bundleAdd'];

const codesByType = new Map<string, Codes>(Object.entries(CODES));
const TYPES_10 = WIRE_TYPES.filter((type) => CODES[type][0] !== undefined);
/** Hello and error have the same numbers and layout in every version, so that any two peers can negotiate. */
const NEGOTIATION_TYPES = WIRE_TYPES.slice(0, 2);

export function messageType(version: number, code: number): MessageType | undefined {
  return (version === 4 ? WIRE_TYPES : version === 1 ? TYPES_10 : NEGOTIATION_TYPES)[code];
}

export function messageCode(version: number, type: MessageType): number | undefined {
  if (type === 'bundleControl' || type === 'bundleAdd') return version === 4 ? CODES.experimenter[1] : undefined;
  const codes = codesByType.get(type);
  if (version === 4 || type === 'hello' || type === 'error') return codes?.[1];
  return version === 1 ? codes?.[0] : undefined;
}
