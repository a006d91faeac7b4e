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

/** Bundles travel as experimenter messages, and have no row here. */
type WireType = Exclude<MessageType, 'bundleControl' | 'bundleAdd'>;

const echo = struct({ data: rest });

const BODIES: { [Type in WireType]: Layout<Untagged<MessageBody, 'type', Type>> } = {
  hello: hello,
  error: error,
  echoRequest: echo,
  echoReply: echo,
  experimenter: experimenterData,
  featuresRequest: empty,
  featuresReply: features,
  getConfigRequest: empty,
  getConfigReply: switchConfig,
  setConfig: switchConfig,
  packetIn: packetIn,
  flowRemoved: flowRemoved,
  portStatus: portStatus,
  packetOut: packetOut,
  flowMod: flowMod,
  groupMod: groupMod,
  portMod: portMod,
  tableMod: struct({ tableId: u8, _: pad(3), config: u32 }),
  multipartRequest: multipartRequest,
  multipartReply: multipartReply,
  barrierRequest: empty,
  barrierReply: empty,
  queueGetConfigRequest: struct({ port, _: pad(2, 4) }),
  queueGetConfigReply: queueConfig,
  roleRequest: role,
  roleReply: role,
  getAsyncRequest: empty,
  getAsyncReply: asyncConfig,
  setAsync: asyncConfig,
  meterMod: meterMod,
};

const bodiesByType = new Map<string, Layout<object>>(Object.entries(BODIES));

export function bodyLayout(type: MessageType): Layout<object> {
  return bodiesByType.get(type) as Layout<object>;
}
