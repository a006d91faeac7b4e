import { readActions, writeActions } from '../actions/actions.ts';
import { DecodeError, EncodeError } from '../errors.ts';
import { matchValue } from '../match/build.ts';
import { readOxmMatch, writeOxmMatch } from '../match/oxm.ts';
import { ALL_ONES_64, PACKET_IN_REASONS, PORT, type Version } from '../model/constants.ts';
import type { PacketIn, PacketOut } from '../model/messages.ts';
import { type Layout, nameOrByte, port, shortPort, widenPort } from '../wire/layout.ts';
import { paddingOf, u16At, u32At } from '../wire/reader.ts';

const reasons = nameOrByte(PACKET_IN_REASONS);

export const packetIn: Layout<PacketIn> = {
  read(r, version) {
    const bufferId = r.u32();
    const totalLength = r.u16();
    const inPort = version === 1 ? shortPort.read(r, version) : 0;
    const reason = reasons.read(r, version);
    const tableId = r.u8();
    if (version === 1) {
      const match: PacketIn['match'] = [{ field: 'inPort', value: inPort }];
      return {
        type: 'packetIn',
        bufferId,
        totalLength,
        reason,
        tableId: 0,
        cookie: ALL_ONES_64,
        match,
        data: r.rest(),
      };
    }
    const cookie = r.u64();
    const match = readOxmMatch(r);
    r.skip(2);
    return { type: 'packetIn', bufferId, totalLength, reason, tableId, cookie, match, data: r.rest() };
  },
  write(w, message, version) {
    w.u32(message.bufferId, 'bufferId');
    w.u16(message.totalLength, 'totalLength');
    if (version === 1) {
      const inPort = matchValue(message.match, 'inPort');
      if (inPort === undefined) throw new EncodeError('match', 'of a 1.0 packet-in must hold inPort');
      shortPort.write(w, inPort, version, 'inPort');
    }
    reasons.write(w, message.reason, version, 'reason');
    w.u8(version === 1 ? 0 : message.tableId, 'tableId');
    if (version === 4) {
      w.u64(message.cookie, 'cookie');
      writeOxmMatch(w, message.match);
      w.u16(0);
    }
    w.bytes(message.data);
  },
};

export const packetOut: Layout<PacketOut> = {
  read(r, version) {
    const bufferId = r.u32();
    const inPort = port.read(r, version);
    const length = r.u16();
    if (version === 4) r.skip(6);
    const outer = r.enter('action list', length, 0);
    const actions = readActions(r, version);
    r.leave('action list', outer);
    return { type: 'packetOut', bufferId, inPort, actions, data: r.rest() };
  },
  write(w, message, version) {
    w.u32(message.bufferId, 'bufferId');
    port.write(w, message.inPort, version, 'inPort');
    const lengthAt = w.reserve(2);
    if (version === 4) w.zeros(6);
    const start = w.length;
    writeActions(w, message.actions, version);
    w.setU16(lengthAt, w.length - start, 'action list length');
    w.bytes(message.data);
  },
};

const PORT_AT_10 = 14;
const DATA_AT_10 = 18;
const MATCH_AT_13 = 24;
const IN_PORT_HEADER = 0x80000004;

/** Where the packet starts in `bytes`, for the whole packet-in message at `offset`. */
export function packetInDataOffset(version: Version, bytes: Uint8Array, offset: number): number {
  const length = u16At(bytes, offset + 2);
  let start = DATA_AT_10;
  if (version === 4) {
    const matchLength = length < MATCH_AT_13 + 4 ? 0 : u16At(bytes, offset + MATCH_AT_13 + 2);
    if (matchLength < 4) throw new DecodeError('packetIn: the match is cut short');
    start = MATCH_AT_13 + matchLength + paddingOf(matchLength) + 2;
  }
  if (start > length) throw new DecodeError(`packetIn: cut short: needs ${start} bytes, has ${length}`);
  return offset + start;
}

/** The ingress port of the whole packet-in message at `offset`; PORT.ANY if its match names none. */
export function packetInPort(version: Version, bytes: Uint8Array, offset: number): number {
  packetInDataOffset(version, bytes, offset);
  if (version === 1) return widenPort(u16At(bytes, offset + PORT_AT_10));
  const end = offset + MATCH_AT_13 + u16At(bytes, offset + MATCH_AT_13 + 2);
  for (let at = offset + MATCH_AT_13 + 4; at + 8 <= end; at += 4 + bytes[at + 3]) {
    if (u32At(bytes, at) === IN_PORT_HEADER) return u32At(bytes, at + 4);
  }
  return PORT.ANY;
}
