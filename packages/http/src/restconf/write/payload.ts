import {
  type Branch,
  childOf,
  type Data,
  formatPath,
  type Member,
  memberAt,
  NODES,
  type Path,
  quote,
  RestconfError,
  type Value,
} from '@weir/model';
import { notOneMember, oneMember } from '../exchange.ts';
import type { Edit, EditKind } from './edits.ts';

export const NODES_PATH: Path = [{ member: childOf([], NODES) }];

/** Reads a request's body, or the value of one edit, with the given top. */
export type Read = (top: Branch) => Promise<Data | undefined>;

/** Everything outside `nodes` is operational. */
export function isWritable(path: Path): boolean {
  return path.length === 0 || path[0].member.key === NODES;
}

export function checkWritable(path: Path): void {
  if (!isWritable(path)) throw new RestconfError('invalid-value', `${formatPath(path.slice(0, 1))} is read-only`);
}

/** The one member of a body. `expected` and `find` are as for `oneMember`. */
export async function readMember(
  read: Read,
  expected: string,
  find: (name: string) => Member,
): Promise<[key: string, value: Value]> {
  const body = await read(oneMember(expected, find));
  if (body === undefined) throw new RestconfError('malformed-message', `the body is empty; it should hold ${expected}`);
  const [only] = Object.entries(body);
  if (!only) throw notOneMember(expected);
  return only as [string, Value];
}

/** The member at `path` as the top of a body. */
function placed(path: Path): Member {
  const member = memberAt(path);
  return { ...member, path: formatPath(path.length > 0 ? path.with(-1, { member }) : path) };
}

/** The top of a body that has to hold its target, as that of a PUT or PATCH does. */
export function targetNamed(path: Path, name: string): Member {
  const target = placed(path);
  if (name === target.name) return target;
  const problem = `the target is "${target.name}", but the body holds ${quote(name)}`;
  const advice = `it needs exactly one member: "${target.name}"; to add an entry to its parent, use POST`;
  throw new RestconfError('malformed-message', `${problem}; ${advice}`);
}

export async function readTargetEdit(kind: EditKind, path: Path, read: Read): Promise<Edit> {
  const [, value] = await readMember(read, `"${memberAt(path).name}"`, (name) => targetNamed(path, name));
  return editOfTarget(kind, path, value);
}

export function editOfTarget(kind: EditKind, path: Path, value: Value): Edit {
  if (path.length > 0) return { kind, path, value: withKeyOfUrl(path, value) };
  const { [NODES]: nodes = {}, ...others } = value as Data;
  for (const key in others) checkWritable([{ member: childOf([], key) }]);
  return { kind, path: NODES_PATH, value: nodes };
}

/** The edit of a POST, whose body holds a child of `parent`. */
export async function readChildEdit(parent: Path, read: Read): Promise<Edit> {
  const target = memberAt(parent);
  let path = parent;
  const [, value] = await readMember(read, `a child of "${target.name}"`, (name) => {
    if (name === target.name && !(target.shape as Branch).members?.has(name)) {
      const advice = `POST a "${name}" to the URL of its parent, or PUT it to its own`;
      throw new RestconfError('unknown-element', `the body holds the target itself: ${advice}`);
    }
    path = [...parent, { member: childOf(parent, name) }];
    checkWritable(path);
    return placed(path);
  });
  if (Array.isArray(value) && value.length === 0) {
    throw new RestconfError('invalid-value', `"${memberAt(path).name}" holds no entry`);
  }
  return { kind: 'create', path, value };
}

function withKeyOfUrl(path: Path, value: Value): Value {
  const { shape, path: where } = placed(path);
  const key = path.at(-1)?.key;
  if (key === undefined) return value;
  const entries = value as Data[];
  const keyLeaf = (shape as Branch).keyLeaf as string;
  if (entries.length === 1 && entries[0][keyLeaf] === key) return value;
  const problem =
    entries.length === 1
      ? `"${keyLeaf}" is ${quote(entries[0][keyLeaf])} in the body but ${quote(key)} in the URL`
      : `the URL names one entry, but the body holds ${entries.length}`;
  throw new RestconfError('invalid-value', `${where}: ${problem}`, { path: formatPath(path) });
}
