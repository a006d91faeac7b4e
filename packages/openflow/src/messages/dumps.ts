import { DecodeError, EncodeError } from '../errors.ts';
import { HEADER_LENGTH, MAX_MESSAGE_LENGTH, type Version } from '../model/constants.ts';
import { messageType } from '../model/message-types.ts';
import type { MessageOf } from '../model/messages.ts';
import type { FlowStats, MultipartReply, MultipartRequest } from '../model/multipart.ts';
import { Reader, u16At } from '../wire/reader.ts';
import { Writer } from '../wire/writer.ts';
import { decodeAt, lengthAt } from './decode.ts';
import { encodeBody, encodeInto } from './encode.ts';
import { flowStats } from './flows.ts';
import { MORE_PARTS, multipartBody, multipartHeaderLength, multipartKind } from './multipart.ts';

/** Offsets within one flow entry. `duration` is 8 bytes (seconds, nanoseconds), `counters` 16 (packets, bytes). */
export const FLOW_STATS_LAYOUT = {
  1: {
    tableId: 2,
    match: 4,
    duration: 44,
    priority: 52,
    idleTimeout: 54,
    hardTimeout: 56,
    cookie: 64,
    counters: 72,
    minLength: 88,
  },
  4: {
    tableId: 2,
    duration: 4,
    priority: 12,
    idleTimeout: 14,
    hardTimeout: 16,
    cookie: 24,
    counters: 32,
    match: 48,
    minLength: 56,
  },
} as const;

type Reply = MessageOf<'multipartReply'>;

function replyAt(bytes: Uint8Array, offset: number): Reply {
  const part = decodeAt(bytes, offset);
  if (part.type !== 'multipartReply') throw new DecodeError(`a dump holds a ${part.type} among its parts`);
  return part;
}

/** Merges the concatenated parts of one reply. Of a reply that is no list, the first part counts. */
export function decodeMultipart(bytes: Uint8Array): Reply {
  const { more: _, ...whole } = replyAt(bytes, 0);
  const data = whole.kind === 'experimenter' ? [whole.data] : [];
  for (let offset = lengthAt(bytes, 0); offset < bytes.length; offset += lengthAt(bytes, offset)) {
    const part = replyAt(bytes, offset);
    if (part.kind !== whole.kind || part.version !== whole.version) {
      throw new DecodeError(`a ${whole.kind} reply goes on with a ${part.kind} part of wire version ${part.version}`);
    }
    if ('entries' in part && 'entries' in whole) (whole.entries as object[]).push(...part.entries);
    else if (part.kind === 'experimenter') data.push(part.data);
  }
  if (whole.kind === 'experimenter') whole.data = new Uint8Array(Buffer.concat(data));
  return whole;
}

/** Visits each entry in the concatenated parts of a flow reply, checking only that the lengths add up. */
export function forEachFlowEntry(bytes: Uint8Array, visit: (offset: number, length: number) => void): void {
  const version = bytes[0] as Version;
  for (let part = 0; part < bytes.length; ) {
    const end = part + lengthAt(bytes, part);
    let offset = part + multipartHeaderLength(version);
    const isReply = bytes[part] === version && messageType(version, bytes[part + 1]) === 'multipartReply';
    if (!isReply || offset > end || multipartKind(version, u16At(bytes, part + HEADER_LENGTH)) !== 'flow') {
      throw new DecodeError('a flow dump holds a part that is no flow reply');
    }
    const { minLength } = FLOW_STATS_LAYOUT[version];
    while (offset < end) {
      const length = end - offset < 2 ? 0 : u16At(bytes, offset);
      if (length < minLength || length > end - offset) {
        throw new DecodeError(`flow entry has length ${length}, outside ${minLength} to ${end - offset}`);
      }
      visit(offset, length);
      offset += length;
    }
    part = end;
  }
}

export function decodeFlowStats(version: Version, bytes: Uint8Array, offset: number): FlowStats {
  return flowStats.read(new Reader(bytes, offset), version);
}

/** Encodes a request or reply as one or more parts, each within the size of a message and ending between entries. */
export function encodeMultipart(body: MultipartReply | MultipartRequest, version: Version, xid: number): Uint8Array[] {
  if (!('entries' in body)) return [encodeBody(body, version, xid)];
  const parts: Uint8Array[] = [];
  const writer = new Writer(4096);
  encodeInto(writer, { ...body, more: false, entries: [] }, version, xid);
  const header = writer.length;
  const finishPart = (end: number, more: boolean): void => {
    writer.setU16(2, end);
    writer.setU16(HEADER_LENGTH + 2, more ? MORE_PARTS : 0);
    parts.push(new Uint8Array(writer.buffer.subarray(0, end)));
    writer.buffer.copyWithin(header, end, writer.length);
    writer.length -= end - header;
  };
  const layout = multipartBody(body);
  for (const entry of body.entries) {
    const start = writer.length;
    layout.write(writer, { entries: [entry] }, version, 'entries');
    if (header + writer.length - start > MAX_MESSAGE_LENGTH)
      throw new EncodeError('entries', 'hold one too long for any part');
    if (writer.length > MAX_MESSAGE_LENGTH) finishPart(start, true);
  }
  finishPart(writer.length, body.more === true);
  return parts;
}
