import { type EntryName, NameMap, type SyncKind } from './entries/names.ts';

/** `before` is null for a new entry, `after` for a removed one. `revision` is that of the change which took `before`. */
export interface EntryEdit extends EntryName {
  before: string | null;
  after: string | null;
  revision: number;
}

/** At most one edit for each entry. One transaction has no duplicates, so edits are indexed only once a second follows. */
export class EntryEdits {
  #edits: EntryEdit[] | NameMap<EntryEdit> = [];

  get(name: EntryName): EntryEdit | undefined {
    return this.#index().get(name);
  }

  all(): EntryEdit[] {
    return Array.isArray(this.#edits) ? this.#edits : [...this.#edits.values()];
  }

  /** An entry that changes again keeps its oldest `before` and takes the newest `after`. */
  append(transaction: EntryEdit[]): void {
    if (Array.isArray(this.#edits) && this.#edits.length === 0) {
      this.#edits = transaction;
      return;
    }
    const index = this.#index();
    for (const edit of transaction) {
      const earlier = index.get(edit);
      if (!earlier) index.set(edit, edit);
      else if (earlier.before === null && edit.after === null) index.delete(edit);
      else index.set(edit, { ...edit, before: earlier.before, revision: earlier.revision });
    }
  }

  #index(): NameMap<EntryEdit> {
    if (!Array.isArray(this.#edits)) return this.#edits;
    const index = new NameMap<EntryEdit>();
    for (const edit of this.#edits) index.set(edit, edit);
    this.#edits = index;
    return index;
  }
}

/** What has to be taken in next: a whole config, if there is one, and then the edits on top of it. */
export class Job<Snapshot> {
  readonly snapshot: Snapshot | undefined;
  readonly edits = new EntryEdits();
  /** The kinds that have been edited. */
  readonly kinds = new Set<SyncKind>();
  /** The newest revision in the job. */
  revision: number;
  /** Whether any edit replaced or removed an entry, even one that compression has made vanish. */
  retires = false;

  constructor(snapshot: Snapshot | undefined, revision: number) {
    this.snapshot = snapshot;
    this.revision = revision;
  }
}

/** Holds the config changes of one device while it is busy, as a single job. */
export class CompressionQueue<Snapshot> {
  #job: Job<Snapshot> | undefined;

  get waiting(): Job<Snapshot> | undefined {
    return this.#job;
  }

  /** Takes the edits of one transaction, each of another entry. */
  add(transaction: EntryEdit[], revision: number): void {
    this.#job ??= new Job<Snapshot>(undefined, revision);
    const job = this.#job;
    job.revision = revision;
    for (const { kind, before } of transaction) {
      job.kinds.add(kind);
      job.retires ||= before !== null;
    }
    job.edits.append(transaction);
  }

  /** A whole config makes every waiting edit obsolete. */
  replace(snapshot: Snapshot, revision: number): void {
    this.#job = new Job(snapshot, revision);
  }

  take(): Job<Snapshot> | undefined {
    const job = this.#job;
    this.#job = undefined;
    return job;
  }
}
