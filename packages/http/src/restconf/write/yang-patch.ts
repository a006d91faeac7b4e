import { setImmediate as nextTurn } from 'node:timers/promises';
import { DatastoreError } from '@weir/datastore';
import {
  CHARACTERS_PER_TURN,
  container,
  type Data,
  describeErrors,
  empty,
  enumeration,
  errors,
  id,
  list,
  mandatory,
  member,
  type Path,
  parseReference,
  parseUrlPath,
  RestconfError,
  readLater,
  text,
  type Unread,
  unread,
} from '@weir/model';
import { locate } from '../../config/storage.ts';
import { dataMissing, type Exchange } from '../exchange.ts';
import { transactFor } from './conditions.ts';
import { applyEdit, dataExists, type Edit, type EditKind, MissingData } from './edits.ts';
import { checkWritable, NODES_PATH, readTargetEdit } from './payload.ts';
import type { Committed, Transaction } from './transaction.ts';

// RFC 8072.

/** An edit takes about as long as reading this much text, beside its value. */
const EDIT_CHARACTERS = 1024;

export const PATCH = member(
  'ietf-yang-patch:yang-patch',
  container({
    'patch-id': mandatory(text),
    comment: text,
    edit: list('edit-id', {
      'edit-id': id,
      operation: mandatory(enumeration(['create', 'delete', 'insert', 'merge', 'move', 'replace', 'remove'])),
      target: mandatory(text),
      point: text,
      where: enumeration(['before', 'after', 'first', 'last']),
      value: unread,
    }),
  }),
);

export const PATCH_STATUS = member(
  'ietf-yang-patch:yang-patch-status',
  container({
    'patch-id': text,
    ok: empty,
    'edit-status': container({ edit: list('edit-id', { 'edit-id': id, errors }) }),
  }),
);

/** The first edit that failed, which ends the patch. */
export class EditFailure extends Error {
  readonly status: number;
  /** The members of `yang-patch-status` that report it. */
  readonly report: Data;

  constructor(editId: string, cause: RestconfError) {
    super(cause.message);
    this.status = cause.status;
    this.report = { 'edit-status': { edit: [{ 'edit-id': editId, errors: describeErrors(cause) }] } };
  }
}

/** Commits the patch's edits, whose targets lie below `base`, in their order. */
export async function commitPatch(exchange: Exchange, base: Path, patch: Data): Promise<Committed<void>> {
  const attempt = (checking: boolean): Promise<Committed<void>> =>
    transactFor(exchange, base, (transaction) => addEdits(exchange, transaction, base, patch, checking));
  try {
    return await attempt(false);
  } catch (error) {
    // The commit cannot say which edit failed. Checking each one can, but costs a read apiece.
    if (error instanceof DatastoreError && (error.code === 'exists' || error.code === 'missing')) return attempt(true);
    throw error;
  }
}

async function addEdits(
  exchange: Exchange,
  transaction: Transaction,
  base: Path,
  patch: Data,
  checking: boolean,
): Promise<void> {
  let sinceTurn = 0;
  for (const entry of (patch.edit ?? []) as Data[]) {
    let path = base;
    try {
      path = targetOf(exchange, base, (entry.target as string).trim());
      const edit = await editOf(entry, path);
      sinceTurn += EDIT_CHARACTERS + ((entry.value as Unread | undefined)?.bytes.length ?? 0);
      if (sinceTurn > CHARACTERS_PER_TURN) sinceTurn = await nextTurn(0);
      if (checking) await checkCondition(transaction, edit);
      await applyEdit(transaction, edit);
    } catch (error) {
      const cause = error instanceof MissingData ? dataMissing(exchange, path) : error;
      throw cause instanceof RestconfError ? new EditFailure(entry['edit-id'] as string, cause) : cause;
    }
  }
}

/** OpenDaylight's clients write a target as part of a URL, as the RFC has it, or as an instance identifier. */
function targetOf({ dialect }: Exchange, base: Path, target: string): Path {
  const path = /^[^=]*\[/.test(target) ? parseReference(target, base) : parseUrlPath(target, dialect, base);
  checkWritable(path);
  return path;
}

async function editOf({ operation, value }: Data, path: Path): Promise<Edit> {
  if (operation === 'insert' || operation === 'move') {
    throw new RestconfError(
      'invalid-value',
      `no list is ordered by the user, so there is nothing to ${operation}; change "order" instead`,
    );
  }
  const kind = operation as EditKind;
  const removes = kind === 'delete' || kind === 'remove';
  if (removes && value !== undefined) throw new RestconfError('bad-element', `${kind} takes no "value"`);
  if (removes) return { kind, path: path.length > 0 ? path : NODES_PATH };
  if (value === undefined) throw new RestconfError('missing-element', `${kind} needs a "value"`);
  return readTargetEdit(kind, path, (top) => readLater(value as unknown as Unread, top));
}

async function checkCondition(transaction: Transaction, { kind, path }: Edit): Promise<void> {
  const { entry, inside } = locate(path);
  if (!entry || inside.length > 0 || (kind !== 'create' && kind !== 'delete')) return;
  const exists = (await transaction.get(entry)) !== undefined;
  if (exists && kind === 'create') throw dataExists(path);
  if (!exists && kind === 'delete') throw new MissingData();
}
