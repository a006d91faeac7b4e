import { setTimeout as sleep } from 'node:timers/promises';
import { encodeMultipart, type MultipartReply, type MultipartRequest, type Version } from '@weir/openflow';
import { flowDump, listedEntries } from './flow-dump.ts';
import { PART_HEADER_LENGTH } from './flow-entry.ts';
import type { MultipartQuirkOf } from './quirks.ts';
import type { Line } from './served.ts';

type MultipartQuirk = MultipartQuirkOf<Line>;

/** An endless reply adds this much per turn of the event loop, as long as the controller keeps reading. */
const ENDLESS_BURST_BYTES = 256 * 1024;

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
  if (quirk.ending !== 'endless') return;
  await repeat(connection, Buffer.concat(parts), quirk.pause, () => connection.device.quirks.multipart === quirk);
}

/** Without a pause, the bytes go out in bursts. */
async function repeat(
  connection: Line,
  bytes: Buffer,
  pause: number | undefined,
  goesOn: () => boolean,
): Promise<void> {
  const { socket } = connection;
  while (goesOn() && !socket.destroyed) {
    const rounds = pause === undefined ? Math.ceil(ENDLESS_BURST_BYTES / bytes.length) : 1;
    if (!socket.writableNeedDrain) connection.sendRaw(Buffer.alloc(rounds * bytes.length, bytes));
    await sleep(pause ?? 1);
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
    const entries = listedEntries(device.tables, request, quirks.flowDump);
    const parts = flowDump(entries, version, xid, quirks.flowDump);
    if (entries.length !== quirks.flowDump?.endlessAt) return sendAll(parts);
    return () => void repeat(connection, Buffer.concat(parts), 1, () => true);
  }
  const reply = device.statistics(request);
  const quirk = quirks.multipart;
  if (!quirk || !(quirk.kinds?.includes(reply.kind) ?? 'entries' in reply)) {
    return sendAll(encodeMultipart(reply, version, xid));
  }
  const parts = misshapenParts(reply, quirk, version, xid);
  return () => void sendMisshapen(connection, parts, quirk);
}
