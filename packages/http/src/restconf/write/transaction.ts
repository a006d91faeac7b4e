import {
  type Author,
  type Commit,
  type ConfigTree,
  DatastoreError,
  type EntryKey,
  type Operation,
  type Scope,
} from '@weir/datastore';

/** Each conflict means that another writer has finished, so only a crowd on one entry gets this far. */
export const MAX_ATTEMPTS = 100;

/** What the transaction knows of one entry and of those below it. */
interface Known {
  /** Null if it is absent, undefined if it has not been read or written. */
  document?: string | null;
  /** Whether everything below it that is not in `below` has been removed. */
  cleared?: boolean;
  /** Whether something was written below it, which makes it exist. */
  implied?: boolean;
  below?: Map<string, Known>;
}

function namesOf({ node, kind, table, id }: Scope): string[] {
  if (node === undefined) return [];
  if (kind === 'group' || kind === 'meter') return [node, `${kind} ${id}`];
  if (kind === 'node' || table === undefined) return [node];
  return kind === 'flow' ? [node, `table ${table}`, id as string] : [node, `table ${table}`];
}

/** Collects config operations. Reads see the earlier ones, and the commit fails if what was read has changed. */
export class Transaction {
  readonly operations: Operation[] = [];
  readonly #config: ConfigTree;
  readonly #expectations: Operation[] = [];
  readonly #root: Known = {};
  /** Operations are indexed only once something is read, which most writes never do. */
  #indexed = 0;

  constructor(config: ConfigTree) {
    this.#config = config;
  }

  add(operation: Operation): void {
    this.operations.push(operation);
  }

  /** Makes the commit depend on the state before the transaction. */
  require(condition: Operation): void {
    this.#expectations.unshift(condition);
  }

  async get(key: EntryKey): Promise<string | undefined> {
    while (this.#indexed < this.operations.length) this.#index(this.operations[this.#indexed++]);
    const chain = this.#chain(key);
    const known = chain[chain.length - 1];
    if (known.document === undefined && !chain.some(({ cleared }) => cleared)) {
      known.document = (await this.#config.get(key)) ?? null;
      this.#expectations.push({ op: 'expect', key, document: known.document });
    }
    return known.document ?? (known.implied ? '{}' : undefined);
  }

  /** Whether any node was stored before this transaction. */
  async hadNodes(): Promise<boolean> {
    return (await this.#config.count({})).node > 0;
  }

  /** `existed` has one answer for each of `operations`. */
  async commit(author?: Author): Promise<Commit> {
    const { revision, existed } = await this.#config.commit([...this.#expectations, ...this.operations], author);
    return { revision, existed: existed.slice(this.#expectations.length) };
  }

  #chain(scope: Scope): Known[] {
    const chain = [this.#root];
    for (const name of namesOf(scope)) {
      const parent = chain[chain.length - 1];
      parent.below ??= new Map();
      chain.push(parent.below.getOrInsert(name, {}));
    }
    return chain;
  }

  #index(operation: Operation): void {
    if ('scope' in operation) {
      Object.assign(this.#chain(operation.scope).pop() as Known, {
        document: null,
        cleared: true,
        implied: false,
        below: undefined,
      });
    }
    for (const entry of 'entries' in operation ? operation.entries : []) {
      const chain = this.#chain(entry);
      (chain.pop() as Known).document = entry.document;
      for (const ancestor of chain) ancestor.implied = true;
    }
  }
}

export interface Committed<Result> extends Commit {
  operations: Operation[];
  result: Result;
}

/** Runs `build` and commits what it added, again and again while other writers get in between. */
export async function transact<Result>(
  config: ConfigTree,
  build: (transaction: Transaction) => Promise<Result>,
  author?: Author,
): Promise<Committed<Result>> {
  for (let attempt = 1; ; attempt++) {
    const transaction = new Transaction(config);
    const result = await build(transaction);
    try {
      return { ...(await transaction.commit(author)), operations: transaction.operations, result };
    } catch (error) {
      if (!(error instanceof DatastoreError && error.code === 'conflict') || attempt === MAX_ATTEMPTS) throw error;
    }
  }
}
