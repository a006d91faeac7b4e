import { DatastoreError } from '../errors.ts';
import { checkText, packEntries, type RetiredRun, type Run, sizeOf } from './runs.ts';
import { sectionOf } from './sections.ts';
import type { Commit, EntryKey, Operation, Scope } from './types.ts';

/** An `Operation` with its entries packed. */
export type EntryStep =
  | { op: 'put' | 'create'; runs: Run[] }
  | { op: 'replace'; scope: Scope; runs: Run[] }
  | { op: 'remove'; scope: Scope; mustExist?: boolean }
  | { op: 'expect'; key: EntryKey; document: string | null }
  | Extract<Operation, { op: 'require' }>;

export type RetiredKey = [revision: number, section: number, id: string];

/** A row of the history table, with its changes in base64. */
export type HistoryRow = [revision: number, time: number, summary: string, changes: string];

/** Steps are what etcd stores and every member replays, so their shape and meaning are part of the stored format. */
export type TransactionStep =
  | EntryStep
  | { op: 'forget'; node: string; revision: number; except: RetiredKey[] }
  | { op: 'value'; name: string; value: string | null; ifAbsent?: boolean }
  /** Adds retired entries that a backup or a snapshot holds. Revision 0 stands for this transaction's. */
  | { op: 'retire'; runs: RetiredRun[] }
  /** Removes all other nodes, and all other values that are not secret. */
  | { op: 'retain'; nodes: string[]; values: string[] }
  /** Undoes every change since the revision, in all nodes or in one. It counts as `existed` if that changes anything. */
  | { op: 'rollback'; revision: number; node?: string }
  | { op: 'know'; nodes: string[] }
  /** Begins history, at the present revision or at `from`, unless it has begun. Then adds the rows of a snapshot. */
  | { op: 'history'; from?: number; rows?: HistoryRow[] }
  /** Forgets the history up to and including the revision. */
  | { op: 'prune'; revision: number };

const FORMAT_1_STEPS: TransactionStep['op'][] = [
  'put',
  'create',
  'replace',
  'remove',
  'expect',
  'forget',
  'value',
  'retire',
  'retain',
];

/** Whether a member that knows only format 1 can replay the step. */
export const isFormat1 = (step: TransactionStep): boolean => FORMAT_1_STEPS.includes(step.op);

export type Outcome = Commit | DatastoreError;

export const isSecret = (name: string): boolean => name.startsWith('secret/');

/** Anything malformed must fail here, in its caller, and not when every member of a cluster replays it. */
export function packOperation(operation: Operation): EntryStep {
  switch (operation.op) {
    case 'put':
    case 'create':
      return { op: operation.op, runs: packEntries(operation.entries) };
    case 'replace':
      return { op: 'replace', scope: keyFields(operation.scope), runs: packEntries(operation.entries) };
    case 'remove':
      return { op: 'remove', scope: keyFields(operation.scope), mustExist: operation.mustExist };
    case 'expect':
      packEntries([{ ...operation.key, document: operation.document ?? '' }]);
      return { op: 'expect', key: keyFields(operation.key), document: operation.document };
    case 'require': {
      const tags = (given: string[] | '*' | undefined): typeof given =>
        given === '*' ? given : given?.map((tag) => checkText(tag, 'a tag'));
      const { scope, match, noneMatch } = operation;
      return { op: 'require', scope: keyFields(scope), match: tags(match), noneMatch: tags(noneMatch) };
    }
    default:
      throw new TypeError(`${JSON.stringify((operation as Operation).op)} is not an operation`);
  }
}

/** A whole entry passes for a scope, and its document should not travel with it. */
export function keyFields<T extends Scope>({ node, kind, table, id }: T): T {
  if (node !== undefined) checkText(node, 'a node id');
  if (id !== undefined) checkText(id, 'an id');
  if (kind !== undefined || table !== undefined) sectionOf(kind ?? 'table', table ?? 0);
  return { node, kind, table, id } as T;
}

/** What the steps count for against the limits. Throws if that is more than `limit`. */
export function measure(steps: TransactionStep[], limit: number): number {
  let size = 0;
  for (const step of steps) {
    if ('runs' in step) size += sizeOf(step.runs);
    else if (step.op === 'value') size += step.name.length + (step.value?.length ?? 0);
  }
  if (size > limit) {
    throw new DatastoreError('too-big', `the write holds ${size} characters, and one write may hold ${limit}`);
  }
  return size;
}
