import { kindOf, sectionOf, tableOf } from './sections.ts';
import type { Change, Entry, RetiredEntry } from './types.ts';

export interface SectionRef {
  node: string;
  section: number;
}

/** Entries of one section, column by column. Arrays of strings cross a port several times faster than objects. */
export interface Run extends SectionRef {
  ids: string[];
  documents: string[];
}

export interface RetiredRun extends Run {
  revision: number;
}

export interface ChangeRun extends SectionRef {
  ids: string[];
  before: (string | null)[];
  after: (string | null)[];
}

export function packEntries(entries: Entry[]): Run[] {
  const runs: Run[] = [];
  let run: Run | undefined;
  for (const { node, kind, table, id, document } of entries) {
    const section = sectionOf(kind, table);
    if (run?.section !== section || run.node !== node) {
      run = { node, section, ids: [], documents: [] };
      runs.push(run);
    }
    run.ids.push(id);
    run.documents.push(document);
  }
  return runs;
}

export function unpackEntries(runs: Run[]): Entry[] {
  const entries: Entry[] = [];
  for (const { node, section, ids, documents } of runs) {
    const kind = kindOf(section);
    const table = tableOf(section);
    for (let i = 0; i < ids.length; i++) entries.push({ node, kind, table, id: ids[i], document: documents[i] });
  }
  return entries;
}

export function unpackRetired(runs: RetiredRun[]): RetiredEntry[] {
  return runs.flatMap((run) => unpackEntries([run]).map((entry) => Object.assign(entry, { revision: run.revision })));
}

export function unpackChanges(runs: ChangeRun[]): Change[] {
  const changes: Change[] = [];
  for (const { node, section, ids, before, after } of runs) {
    const kind = kindOf(section);
    const table = tableOf(section);
    for (let i = 0; i < ids.length; i++) {
      changes.push({ node, kind, table, id: ids[i], before: before[i], after: after[i] });
    }
  }
  return changes;
}

/** Characters of ids and documents, which is what the limits count. */
export function sizeOf(runs: (Run | ChangeRun)[]): number {
  let size = 0;
  for (const run of runs) {
    for (const column of 'documents' in run ? [run.ids, run.documents] : [run.ids, run.before, run.after]) {
      for (const text of column) size += text?.length ?? 0;
    }
  }
  return size;
}
