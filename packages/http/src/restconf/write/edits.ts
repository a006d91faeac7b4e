import type { Entry, EntryKey } from '@weir/datastore';
import {
  type Branch,
  type Data,
  formatPath,
  memberAt,
  merge,
  mergeMembers,
  type Path,
  type PathStep,
  RestconfError,
  type Scalar,
  setMember,
  type Value,
  validate,
} from '@weir/model';
import { dataOf, kindBelow, LIST_OF_KIND, locate, pathOf, scopeOf, split, splitList } from '../../config/storage.ts';
import type { Transaction } from './transaction.ts';

/** The operations of NETCONF and YANG Patch. `delete` needs its target to exist; `remove` does not. */
export type EditKind = 'create' | 'merge' | 'replace' | 'delete' | 'remove';

export interface Edit {
  kind: EditKind;
  /** `nodes` or a place below it. Only `create` and `merge` may name a whole list. */
  path: Path;
  /** Valid for the path's shape, so a list entry is a list of one. */
  value?: Value;
}

/** How many stored entries a merge reads at once. */
const READS_AT_ONCE = 1000;

/** A failed condition. The route knows the status that its dialect gives absent data. */
export class MissingData extends Error {}

export function dataExists(path: Path): RestconfError {
  const where = formatPath(path);
  return new RestconfError('data-exists', `${where} exists already`, { path: where });
}

/** Adds an edit to the transaction. Says whether its target existed, unless that is for the commit to tell. */
export async function applyEdit(transaction: Transaction, edit: Edit): Promise<boolean | undefined> {
  const { kind, path, value } = edit;
  const { entry, inside } = locate(path);
  const { shape, name } = memberAt(path);
  if (shape.kind === 'list' && path.at(-1)?.key === undefined && kind !== 'create' && kind !== 'merge') {
    throw new RestconfError('invalid-value', `${formatPath(path)}: name one entry of "${name}" by its key`);
  }
  const listKind = inside.length === 1 ? kindBelow(entry, inside[0].member.key) : undefined;
  if (entry && inside.length > 0 && !listKind) return editDocument(transaction, entry, inside, edit);

  if (kind === 'delete' || kind === 'remove') {
    transaction.add({ op: 'remove', scope: scopeOf(entry), mustExist: kind === 'delete' });
    return undefined;
  }
  let entries: Entry[];
  if (listKind) entries = splitList(entry, listKind, value as Data[]);
  else if (entry) entries = split(entry, (value as Data[])[0]);
  else entries = splitList(undefined, 'node', ((value as Data).node ?? []) as Data[]);

  if (kind === 'replace') transaction.add({ op: 'replace', scope: scopeOf(entry), entries });
  else if (kind === 'merge') transaction.add({ op: 'put', entries: await mergeEntries(transaction, entries) });
  else if (path.length === 1 && (await transaction.hadNodes())) throw dataExists(path);
  else transaction.add({ op: 'create', entries });
  return undefined;
}

async function mergeEntries(transaction: Transaction, patches: Entry[]): Promise<Entry[]> {
  const merged: Entry[] = [];
  for (let start = 0; start < patches.length; start += READS_AT_ONCE) {
    const page = patches.slice(start, start + READS_AT_ONCE);
    const stored = await Promise.all(page.map(({ document, ...key }) => transaction.get(key)));
    for (const [index, patch] of page.entries()) {
      const before = stored[index];
      if (before === undefined) merged.push(patch);
      else
        split(patch, mergeMembers(LIST_OF_KIND[patch.kind], dataOf(patch, before), JSON.parse(patch.document)), merged);
    }
  }
  return merged;
}

/** Edits inside one stored document, which is validated again as a whole. */
async function editDocument(transaction: Transaction, entry: EntryKey, inside: Path, edit: Edit): Promise<boolean> {
  const list = LIST_OF_KIND[entry.kind];
  const entryPath = pathOf(entry);
  const document = await transaction.get(entry);
  const data = document ? dataOf(entry, document) : { [list.keyLeaf as string]: entryPath.at(-1)?.key };

  let [shape, parent] = [list, data];
  for (const step of inside.slice(0, -1)) [shape, parent] = [step.member.shape as Branch, enter(shape, parent, step)];
  const existed = editMember(shape, parent, edit) && document !== undefined;
  if (!existed && edit.kind === 'delete') throw new MissingData();
  if (!existed && edit.kind === 'remove') return false;

  const listPath = entryPath.with(-1, { member: memberAt(entryPath) });
  const [valid] = validate(list, [data], formatPath(listPath)) as Data[];
  transaction.add({ op: 'put', entries: split(entry, valid) });
  return existed;
}

/** The container or list entry that a step names, made if it is absent. */
function enter(shape: Branch, parent: Data, { member, key }: PathStep): Data {
  if (parent[member.key] === undefined) setMember(shape, parent, member, key === undefined ? {} : []);
  if (key === undefined) return parent[member.key] as Data;
  const entries = parent[member.key] as Data[];
  const keyLeaf = (member.shape as Branch).keyLeaf as string;
  return entries.find((entry) => entry[keyLeaf] === key) ?? entries[entries.push({ [keyLeaf]: key }) - 1];
}

/** Applies the edit to the member of `parent` that its path ends in. Returns whether the target existed. */
function editMember(shape: Branch, parent: Data, { kind, path, value }: Edit): boolean {
  const { member, key } = path.at(-1) as PathStep;
  const before = parent[member.key];
  // The value may be used again if the transaction has to be repeated.
  const given = structuredClone(value);
  if (member.key === shape.keyLeaf && given !== before) {
    throw new RestconfError('invalid-value', `${formatPath(path)}: the key of a list entry cannot change`);
  }

  const keyLeaf = member.shape.kind === 'list' ? member.shape.keyLeaf : undefined;
  const stored = keyLeaf ? ((before ?? []) as Data[]) : [];
  const targets = new Set(keyLeaf && given ? (given as Data[]).map((entry) => entry[keyLeaf]) : [key]);
  const hit = stored.find((entry) => targets.has(entry[keyLeaf as string]));
  const existed = keyLeaf ? hit !== undefined : before !== undefined;
  if (existed && kind === 'create') {
    throw dataExists(hit ? path.with(-1, { member, key: hit[keyLeaf as string] as Scalar }) : path);
  }

  let after = given;
  if (kind === 'create' || kind === 'merge') after = merge(member.shape, before, given as Value);
  else if (keyLeaf) {
    const entries = stored.toSpliced(hit ? stored.indexOf(hit) : stored.length, 1, ...((given ?? []) as Data[]));
    after = entries.length > 0 ? entries : undefined;
  }
  if (after === undefined) delete parent[member.key];
  else setMember(shape, parent, member, after);
  return existed;
}
