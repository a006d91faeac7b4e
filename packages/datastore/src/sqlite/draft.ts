import { StringMap } from '@weir/openflow/string-map';
import type { ChangeRun, Run, SectionRef } from '../config/runs.ts';
import { covers, describe, IMPLICIT_PARENT, kindOf, parentsOf, sectionOf, tableOf } from '../config/sections.ts';
import type { TransactionStep } from '../config/steps.ts';
import type { Scope } from '../config/types.ts';
import { DatastoreError } from '../errors.ts';
import { toKey } from './keys.ts';
import { DAMAGED, type Reader } from './reader.ts';
import type { DamagedRows } from './writer.ts';

/** Reading a section in order costs about this many times less per entry than looking entries up one by one. */
const SCAN_ADVANTAGE = 3;

/** The entries of one section that a transaction has looked at. */
class SectionDraft implements SectionRef {
  readonly node: string;
  readonly section: number;
  /** How many entries it holds with the changes so far. */
  count: number;
  readonly #reader: Reader;
  /** Each id's place in the three columns. */
  readonly #rows = new StringMap<number>();
  readonly #ids: string[] = [];
  readonly #before: (string | null)[] = [];
  readonly #after: (string | null)[] = [];
  /** How many stored entries there are, or 0 once all of them have been read. */
  #unread: number;
  /** The ids of the damaged entries met so far. They read as absent. */
  #damaged: Set<string> | undefined;
  /** The damaged entries that the transaction writes over or removes. */
  repair: DamagedRows | undefined;

  constructor(reader: Reader, { node, section }: SectionRef) {
    this.node = node;
    this.section = section;
    this.#reader = reader;
    this.count = reader.size(this);
    this.#unread = this.count;
  }

  get(id: string): string | null {
    return this.#after[this.#row(id)];
  }

  /** Tells whether there was an entry. */
  set(id: string, document: string | null): boolean {
    const row = this.#row(id);
    const repairs = this.#damaged?.delete(id) ?? false;
    if (repairs) {
      this.repair ??= { node: this.node, section: this.section, ids: [] };
      this.repair.ids?.push(id);
    }
    const existed = repairs || this.#after[row] !== null;
    this.count += Number(document !== null) - Number(existed);
    this.#after[row] = document;
    return existed;
  }

  prepareFor(writes: number): void {
    if (writes * SCAN_ADVANTAGE > this.#unread) this.#readAll();
  }

  /** Tells whether there was any entry. */
  clear(): boolean {
    this.#readAll();
    this.#after.fill(null);
    if (this.#damaged !== undefined) this.repair = { node: this.node, section: this.section };
    this.#damaged = undefined;
    const existed = this.count > 0;
    this.count = 0;
    return existed;
  }

  changes(): ChangeRun {
    const { node, section } = this;
    const differs = this.#before.map((document, row) => document !== this.#after[row]);
    const someAreSame = differs.includes(false);
    const changed = <T>(column: T[]): T[] => (someAreSame ? column.filter((_, row) => differs[row]) : column);
    return { node, section, ids: changed(this.#ids), before: changed(this.#before), after: changed(this.#after) };
  }

  #row(id: string): number {
    const row = this.#rows.getOrInsert(id, this.#ids.length);
    if (row === this.#ids.length) this.#append(id, this.#unread === 0 ? null : this.#stored(id));
    return row;
  }

  #stored(id: string): string | null {
    const document = this.#reader.lookUp(this, id);
    if (document !== DAMAGED) return document ?? null;
    this.#noteDamage(id);
    return null;
  }

  #noteDamage(id?: string): void {
    this.#damaged ??= new Set();
    if (id !== undefined && !this.repair?.ids?.includes(id)) this.#damaged.add(id);
  }

  #append(id: string, stored: string | null): void {
    this.#ids.push(id);
    this.#before.push(stored);
    this.#after.push(stored);
  }

  #readAll(): void {
    if (this.#unread === 0) return;
    this.#unread = 0;
    for (const { ids, documents } of this.#reader.runsOf(this, (id) => this.#noteDamage(id))) {
      ids.forEach((id, i) => {
        if (this.#rows.getOrInsert(id, this.#ids.length) === this.#ids.length) this.#append(id, documents[i]);
      });
    }
  }
}

/** The changes since a revision, in all nodes or in one, the newest first. */
type ChangesSince = (revision: number, node?: string) => Iterable<ChangeRun>;

/** Works out a transaction's net changes in memory, so that one that is refused has written nothing. */
export class Draft {
  readonly #reader: Reader;
  #nodes = new Map<string, Map<number, SectionDraft>>();
  readonly #changesSince: ChangesSince;

  constructor(reader: Reader, changesSince: ChangesSince) {
    this.#reader = reader;
    this.#changesSince = changesSince;
  }

  /** Tells whether anything the step names existed, or throws the reason to refuse the transaction. */
  apply(step: TransactionStep): boolean {
    switch (step.op) {
      case 'put':
      case 'create':
        return this.#put(step.runs, step.op === 'create');
      case 'replace':
        return this.#replace(step.scope, step.runs);
      case 'remove': {
        const existed = this.#replace(step.scope, []);
        if (!existed && step.mustExist)
          throw new DatastoreError('missing', `config does not hold ${describe(step.scope)}`);
        return existed;
      }
      case 'expect': {
        const { node, kind, table, id } = step.key;
        const document = this.#section({ node, section: sectionOf(kind, table) }).get(id);
        if (document === step.document) return document !== null;
        throw new DatastoreError('conflict', `${describe(step.key)} was changed by another write`);
      }
      case 'require':
        return this.#require(step);
      case 'rollback':
        return this.#rollBack(step.revision, step.node);
      // These change no entry, or only once the entries are written, and are the store's to apply.
      case 'forget':
      case 'value':
      case 'retire':
      case 'retain':
      case 'know':
      case 'history':
      case 'prune':
        return false;
      default:
        // Not a refusal: a member that skipped the step would differ from the others ever after.
        throw new Error(
          `config holds an unknown step, ${JSON.stringify((step as TransactionStep).op)}; use a newer Weir`,
        );
    }
  }

  /** By node, and in reading order within a node. */
  changes(): ChangeRun[] {
    return [...this.#nodes.values()]
      .flatMap((sections) => [...sections.values()].sort((a, b) => a.section - b.section))
      .map((section) => section.changes())
      .filter((run) => run.ids.length > 0);
  }

  repairs(): DamagedRows[] {
    return [...this.#nodes.values()].flatMap((sections) =>
      [...sections.values()].flatMap(({ repair }) => repair ?? []),
    );
  }

  #require({ scope, match, noneMatch }: Extract<TransactionStep, { op: 'require' }>): boolean {
    const tag = this.#reader.tag(scope);
    const isAmong = (tags: string[] | '*'): boolean => tag !== undefined && (tags === '*' || tags.includes(tag));
    const what = scope.node === undefined ? 'config' : describe(scope);
    if (match !== undefined && !isAmong(match)) {
      const cause = tag === undefined ? `config does not hold ${what}` : `${what} has changed since it was read`;
      throw new DatastoreError('precondition', `${cause}; nothing was written`);
    }
    if (noneMatch !== undefined && isAmong(noneMatch)) {
      const cause = noneMatch === '*' ? `${what} exists already` : `${what} has a tag that the write rules out`;
      throw new DatastoreError('precondition', `${cause}; nothing was written`);
    }
    return tag !== undefined;
  }

  #rollBack(revision: number, node: string | undefined): boolean {
    for (const run of this.#changesSince(revision, node)) {
      const draft = this.#section(run);
      draft.prepareFor(run.ids.length);
      for (let i = 0; i < run.ids.length; i++) draft.set(run.ids[i], run.before[i]);
    }
    // The changes are listed in reading order, and not in that of their undoing.
    this.#nodes = new Map([...this.#nodes].sort(([a], [b]) => (toKey(a) < toKey(b) ? -1 : 1)));
    return this.changes().length > 0;
  }

  #put(runs: Run[], mustBeNew: boolean): boolean {
    let existed = false;
    const touched = new Set<SectionDraft>();
    for (const { node, section, ids, documents } of runs) {
      const draft = this.#section({ node, section });
      touched.add(draft);
      draft.prepareFor(ids.length);
      for (let i = 0; i < ids.length; i++) {
        if (!draft.set(ids[i], documents[i])) continue;
        existed = true;
        if (mustBeNew) {
          const key = { node, kind: kindOf(section), table: tableOf(section), id: ids[i] };
          throw new DatastoreError('exists', `config already holds ${describe(key)}`);
        }
      }
    }
    for (const draft of touched) this.#addParents(draft);
    return existed;
  }

  #replace(scope: Scope, runs: Run[]): boolean {
    let existed = false;
    const withoutParent = new Set<string>();
    for (const draft of this.#sections(scope)) {
      if (!(scope.id === undefined ? draft.clear() : draft.set(scope.id, null))) continue;
      existed = true;
      if (['node', 'table'].includes(kindOf(draft.section))) withoutParent.add(draft.node);
    }
    this.#put(runs, false);
    // A node or table entry that goes while entries below it stay becomes an implicit parent.
    for (const node of withoutParent) {
      for (const draft of this.#sections({ node })) if (draft.count > 0) this.#addParents(draft);
    }
    return existed;
  }

  #addParents({ node, section }: SectionRef): void {
    for (const parent of parentsOf(section)) {
      const draft = this.#section({ node, section: parent });
      if (draft.count === 0) draft.set('', IMPLICIT_PARENT);
    }
  }

  /** Stored sections and those this transaction has begun. */
  #sections(scope: Scope): SectionDraft[] {
    for (const stored of this.#reader.sections(scope)) this.#section(stored);
    const nodes = scope.node === undefined ? [...this.#nodes.values()] : [this.#nodes.get(scope.node)];
    return nodes.flatMap((sections) => [...(sections?.values() ?? [])]).filter(({ section }) => covers(scope, section));
  }

  #section(ref: SectionRef): SectionDraft {
    return this.#nodes
      .getOrInsertComputed(ref.node, () => new Map())
      .getOrInsertComputed(ref.section, () => new SectionDraft(this.#reader, ref));
  }
}
