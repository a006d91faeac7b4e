import { type EntryName, NameMap, type SyncKind } from './entries/names.ts';

/** `before` is null for a new entry, `after` for a removed one. `revision` is that of the change which took `before`. */
export interface Edit extends EntryName {
  before: string | null;
  after: string | null;
  revision: number;
}

/** What has to be taken in next: a whole config, if there is one, and then the edits on top of it. */
export interface Job<Snapshot> {
  snapshot: Snapshot | undefined;
  edits: NameMap<Edit>;
  /** The newest revision in the job. */
  revision: number;
  /** Whether any change replaced or removed an entry, even one that compression has made vanish. */
  retires: boolean;
}

/**
 * Holds the config changes of one device while it is busy, as a single job. An entry that changes again keeps its
 * oldest `before` and takes the newest `after`, so the queue never holds more than one edit for each entry.
 */
export class CompressionQueue<Snapshot> {
  #job: Job<Snapshot> | undefined;
  readonly #kinds = new Set<SyncKind>();

  get waiting(): Job<Snapshot> | undefined {
    return this.#job;
  }

  touches(kind: SyncKind): boolean {
    return this.#kinds.has(kind);
  }

  add(edit: Edit): void {
    this.#job ??= { snapshot: undefined, edits: new NameMap(), revision: edit.revision, retires: false };
    const { edits } = this.#job;
    const earlier = edits.get(edit);
    this.#job.revision = edit.revision;
    this.#job.retires ||= edit.before !== null;
    this.#kinds.add(edit.kind);
    if (!earlier) edits.set(edit, edit);
    else if (earlier.before === null && edit.after === null) edits.delete(edit);
    else edits.set(edit, { ...earlier, after: edit.after });
  }

  /** A whole config makes every waiting edit obsolete. */
  replace(snapshot: Snapshot, revision: number): void {
    this.#job = { snapshot, edits: new NameMap(), revision, retires: false };
    this.#kinds.clear();
  }

  take(): Job<Snapshot> | undefined {
    const job = this.#job;
    this.#job = undefined;
    this.#kinds.clear();
    return job;
  }
}
