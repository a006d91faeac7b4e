import { crc32 } from 'node:zlib';
import { compress, expand } from '../config/frames.ts';
import { type ChangeRun, unpackChanges } from '../config/runs.ts';
import { IMPLICIT_PARENT, isProgrammed } from '../config/sections.ts';
import type { Change } from '../config/types.ts';
import type { ChangeQuery, NodeCounts } from './types.ts';

// A transaction's changes are stored as pages, so that a part of a large one can be read without the rest. A page is
// three 32-bit numbers (the body's length, its listed changes, its CRC-32) and a body, compressed like a frame. The body
// is one line of JSON that names the entries and gives the length of each document, and then the documents themselves.

const PAGE_CHANGES = 2000;
const HEADER_BYTES = 12;
const ABSENT = -1;
const MAX_BYTES_PER_CHARACTER = 3;

const scratch = Buffer.allocUnsafeSlow(8 * 2 ** 20);

type RunIndex = [node: string, section: number, ids: string[], before: number[], after: number[]];

export interface StoredPage {
  /** How many of its changes are listed to users. */
  listed: number;
  body: Buffer;
}

/** Parents that come and go with the entries below them are kept for rollbacks, but would only clutter a listing. */
function listedPart(run: ChangeRun): ChangeRun | undefined {
  const differs = (run.before[0] ?? IMPLICIT_PARENT) !== (run.after[0] ?? IMPLICIT_PARENT);
  return isProgrammed(run.section) || differs ? run : undefined;
}

function slice(run: ChangeRun, start: number, end: number): ChangeRun {
  if (start === 0 && end >= run.ids.length) return run;
  const { ids, before, after } = run;
  return { ...run, ids: ids.slice(start, end), before: before.slice(start, end), after: after.slice(start, end) };
}

/** Adds the runs' listed changes to the counts of their nodes. */
export function countChanges(runs: ChangeRun[], into: Map<string, NodeCounts> = new Map()): Map<string, NodeCounts> {
  for (const run of runs) {
    const { node, before, after } = run;
    const counts = into.getOrInsert(node, { node, added: 0, changed: 0, removed: 0 });
    if (listedPart(run) === undefined) continue;
    for (let i = 0; i < before.length; i++) {
      if (before[i] === null) counts.added++;
      else if (after[i] === null) counts.removed++;
      else counts.changed++;
    }
  }
  return into;
}

export function encodePages(runs: ChangeRun[]): Buffer[] {
  const chunks: Buffer[] = [];
  let page: ChangeRun[] = [];
  let room = PAGE_CHANGES;
  for (const run of runs) {
    for (let start = 0; start < run.ids.length; ) {
      const part = slice(run, start, start + room);
      page.push(part);
      start += part.ids.length;
      room -= part.ids.length;
      if (room > 0) continue;
      chunks.push(...encodePage(page));
      page = [];
      room = PAGE_CHANGES;
    }
  }
  return page.length > 0 ? [...chunks, ...encodePage(page)] : chunks;
}

function encodePage(runs: ChangeRun[]): Buffer[] {
  const lengths = (documents: (string | null)[]): number[] => documents.map((text) => text?.length ?? ABSENT);
  const index = runs.map((run): RunIndex => [run.node, run.section, run.ids, lengths(run.before), lengths(run.after)]);
  const body = compress(
    join([`${JSON.stringify(index)}\n`, ...runs.flatMap(({ before, after }) => [...before, ...after])]),
  );
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt32BE(body.length, 0);
  header.writeUInt32BE(
    runs.reduce((sum, run) => sum + (listedPart(run)?.ids.length ?? 0), 0),
    4,
  );
  header.writeUInt32BE(crc32(body), 8);
  return [header, body];
}

/** The texts as UTF-8, valid until the next call. Fresh memory for each page would cost more than compressing it. */
function join(texts: (string | null)[]): Buffer {
  const most = texts.reduce((sum, text) => sum + MAX_BYTES_PER_CHARACTER * (text?.length ?? 0), 0);
  const bytes = most <= scratch.length ? scratch : Buffer.allocUnsafe(most);
  let length = 0;
  for (const text of texts) if (text !== null) length += bytes.write(text, length);
  return bytes.subarray(0, length);
}

/** Undefined if the bytes are not what `encodePages` made. */
export function splitPages(bytes: Buffer): StoredPage[] | undefined {
  const pages: StoredPage[] = [];
  for (let offset = 0; offset < bytes.length; ) {
    if (offset + HEADER_BYTES >= bytes.length) return undefined;
    const body = bytes.subarray(offset + HEADER_BYTES, offset + HEADER_BYTES + bytes.readUInt32BE(offset));
    if (body.length === 0 || crc32(body) !== bytes.readUInt32BE(offset + 8)) return undefined;
    pages.push({ listed: bytes.readUInt32BE(offset + 4), body });
    offset += HEADER_BYTES + body.length;
  }
  return pages;
}

export function decodePage({ body }: StoredPage): ChangeRun[] {
  const text = expand(body);
  let offset = text.indexOf('\n') + 1;
  const take = (length: number): string | null => {
    if (length === ABSENT) return null;
    offset += length;
    return text.slice(offset - length, offset);
  };
  const index: RunIndex[] = JSON.parse(text.slice(0, offset));
  return index.map(([node, section, ids, before, after]) => {
    return { node, section, ids, before: before.map(take), after: after.map(take) };
  });
}

/** The listed changes that the query asks for. */
export function selectChanges(runs: Iterable<ChangeRun>, { node, offset, limit }: ChangeQuery): Change[] {
  const selected: ChangeRun[] = [];
  let position = 0;
  for (const run of runs) {
    if (position >= offset + limit) break;
    if (listedPart(run) === undefined || (node !== undefined && run.node !== node)) continue;
    selected.push(slice(run, Math.max(0, offset - position), offset + limit - position));
    position += run.ids.length;
  }
  return unpackChanges(selected);
}
