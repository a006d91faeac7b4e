import { setTimeout as sleep } from 'node:timers/promises';
import {
  encodeBody,
  encodeMultipart,
  MAX_MESSAGE_LENGTH,
  type MultipartReply,
  type MultipartRequest,
  type Version,
} from '@weir/openflow';
import { type FlowEntry, PART_HEADER_LENGTH } from './flow-entry.ts';
import type { MultipartQuirkOf } from './quirks.ts';
import type { Line } from './served.ts';

type MultipartQuirk = MultipartQuirkOf<Line>;

/** An endless reply adds this much per turn of the event loop, as long as the controller keeps reading. */
const ENDLESS_BURST_BYTES = 256 * 1024;

/** A flow dump copied together from encoded entries. */
function flowDump(entries: FlowEntry[], version: Version, xid: number): Buffer[] {
  const parts: Buffer[] = [];
  const now = performance.now();
  let next = 0;
  do {
    const first = next;
    let length: number = PART_HEADER_LENGTH[version];
    while (next < entries.length && length + entries[next].encoded.length <= MAX_MESSAGE_LENGTH) {
      length += entries[next++].encoded.length;
    }
    const part = Buffer.allocUnsafe(length);
    const more = next < entries.length;
    part.set(encodeBody({ type: 'multipartReply', kind: 'flow', entries: [], more }, version, xid));
    part.writeUInt16BE(length, 2);
    let offset: number = PART_HEADER_LENGTH[version];
    for (const entry of entries.slice(first, next)) {
      entry.copyTo(part, offset, now);
      offset += entry.encoded.length;
    }
    parts.push(part);
  } while (next < entries.length);
  return parts;
}

function misshapenParts(reply: MultipartReply, quirk: MultipartQuirk, version: Version, xid: number): Buffer[] {
  const encode = (part: MultipartReply): Buffer[] =>
    encodeMultipart(part, version, xid).map((each) => Buffer.from(each));
  let parts = encode(reply);
  if ('entries' in reply) {
    const slice = (start: number, end: number): Buffer[] =>
      encode({ ...reply, entries: reply.entries.slice(start, end) } as MultipartReply);
    const size = quirk.entriesPerPart;
    if (size && reply.entries.length > 0) {
      parts = reply.entries.flatMap((_, index) => (index % size === 0 ? slice(index, index + size) : []));
    }
    if (quirk.ending === 'cut' && reply.entries.length > 0) {
      const lastEntry = slice(-1, reply.entries.length)[0].length - PART_HEADER_LENGTH[version];
      const cut = parts[parts.length - 1].subarray(0, -lastEntry / 2);
      cut.writeUInt16BE(cut.length, 2);
      parts[parts.length - 1] = cut;
    }
    if (quirk.emptyParts) parts = [...parts.flatMap((part) => [...slice(0, 0), part]), ...slice(0, 0)];
  }
  const ends = quirk.ending !== 'missing' && quirk.ending !== 'endless';
  for (const part of parts) part.writeUInt16BE(ends && part === parts.at(-1) ? 0 : 1, 10);
  return parts;
}

async function sendMisshapen(connection: Line, parts: Buffer[], quirk: MultipartQuirk): Promise<void> {
  const { socket } = connection;
  for (const [index, part] of parts.entries()) {
    if (socket.destroyed) return;
    connection.sendRaw(part);
    if (index === parts.length - 1) break;
    quirk.between?.(index, connection);
    if (quirk.pause !== undefined) await sleep(quirk.pause);
  }
  const round = Buffer.concat(parts);
  while (quirk.ending === 'endless' && connection.device.quirks.multipart === quirk && !socket.destroyed) {
    const rounds = quirk.pause === undefined ? Math.ceil(ENDLESS_BURST_BYTES / round.length) : 1;
    if (!socket.writableNeedDrain) connection.sendRaw(Buffer.alloc(rounds * round.length, round));
    await sleep(quirk.pause ?? 1);
  }
}

/** Takes the snapshot now, and returns the function that sends it. */
export function answerMultipart(connection: Line, request: MultipartRequest, xid: number): () => void {
  const { device } = connection;
  const { version, quirks } = device;
  const sendAll = (parts: Uint8Array[]) => (): void => {
    for (const part of parts) connection.sendRaw(part);
  };
  if (request.kind === 'flow' && !quirks.multipart && !quirks.respell) {
    return sendAll(flowDump(device.tables.select(request), version, xid));
  }
  const reply = device.statistics(request);
  const quirk = quirks.multipart;
  if (!quirk || !(quirk.kinds?.includes(reply.kind) ?? 'entries' in reply)) {
    return sendAll(encodeMultipart(reply, version, xid));
  }
  const parts = misshapenParts(reply, quirk, version, xid);
  return () => void sendMisshapen(connection, parts, quirk);
}
