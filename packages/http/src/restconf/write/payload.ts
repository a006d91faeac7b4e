import {
  type Branch,
  childOf,
  type Data,
  formatPath,
  isData,
  localName,
  memberAt,
  NODES,
  type Path,
  quote,
  RestconfError,
  type Value,
  validate,
} from '@weir/model';
import type { Edit, EditKind } from './edits.ts';

export const NODES_PATH: Path = [{ member: childOf([], NODES) }];

/** The one member of a body, by its local name. `expected` names what it should be. */
export function topOf(body: unknown, expected: string): [name: string, content: unknown] {
  if (body === undefined) throw new RestconfError('malformed-message', `the body is empty; it should hold ${expected}`);
  const members = isData(body) ? Object.entries(body) : [];
  if (members.length === 1) return [localName(members[0][0]), members[0][1]];
  throw new RestconfError('malformed-message', `the body must be an object with exactly one member: ${expected}`);
}

/** Everything outside `nodes` is operational. */
export function isWritable(path: Path): boolean {
  return path.length === 0 || path[0].member.key === NODES;
}

export function checkWritable(path: Path): void {
  if (!isWritable(path)) throw new RestconfError('invalid-value', `${formatPath(path.slice(0, 1))} is read-only`);
}

/** An edit whose body holds its target, as that of a PUT or PATCH does. */
export function editOfTarget(kind: EditKind, path: Path, body: unknown): Edit {
  const target = memberAt(path);
  const [name, content] = topOf(body, `"${target.name}"`);
  if (name !== target.name) {
    const problem = `the target is "${target.name}", but the body holds ${quote(name)}`;
    throw new RestconfError('malformed-message', `${problem}; to add an entry to its parent, use POST`);
  }
  if (path.length > 0) return { kind, path, value: validValue(path, content) };
  const { [NODES]: nodes = {}, ...others } = validate(target.shape, content, '') as Data;
  for (const key in others) checkWritable([{ member: childOf([], key) }]);
  return { kind, path: NODES_PATH, value: nodes };
}

/** The edit of a POST, whose body holds a child of `parent`. */
export function editOfChild(parent: Path, body: unknown): Edit {
  const target = memberAt(parent);
  const [name, content] = topOf(body, `a child of "${target.name}"`);
  if (name === target.name && !(target.shape as Branch).members?.has(name)) {
    const advice = `POST a "${name}" to the URL of its parent, or PUT it to its own`;
    throw new RestconfError('unknown-element', `the body holds the target itself: ${advice}`);
  }
  const path = [...parent, { member: childOf(parent, name) }];
  checkWritable(path);
  const value = validValue(path, content);
  if (Array.isArray(value) && value.length === 0) throw new RestconfError('invalid-value', `"${name}" holds no entry`);
  return { kind: 'create', path, value };
}

function validValue(path: Path, content: unknown): Value {
  const { shape, key: memberKey } = memberAt(path);
  const where = `${formatPath(path.slice(0, -1))}/${memberKey}`;
  const value = validate(shape, content, where);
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
