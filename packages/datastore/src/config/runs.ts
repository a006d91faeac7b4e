import { isProgrammed, kindOf, sectionOf, tableOf } from './sections.ts';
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

export function checkText(value: string, what: string): string {
  if (typeof value !== 'string') throw new TypeError(`${what} must be a string, not ${typeof value}`);
  return value;
}

export function packEntries(entries: Entry[]): Run[] {
  const runs: Run[] = [];
  let run: Run | undefined;
  for (const { node, kind, table, id, document } of entries) {
    const section = sectionOf(kind, table);
    if (run?.section !== section || run.node !== node) {
      run = { node: checkText(node, 'a node id'), section, ids: [], documents: [] };
      runs.push(run);
    }
    if (id !== '' && !isProgrammed(section)) throw new RangeError(`the id of a ${kind} entry must be empty`);
    run.ids.push(checkText(id, 'an id'));
    run.documents.push(checkText(document, 'a document'));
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
