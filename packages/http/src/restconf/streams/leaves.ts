import {
  type Data,
  formatPath,
  LazyList,
  type Member,
  memberAt,
  type Path,
  type Scalar,
  type Value,
} from '@weir/model';

/** For one change, and for what one reader's stream remembers of the operational tree. */
export const MAX_LEAVES = 65_536;

export const OPERATIONS = ['created', 'updated', 'deleted'] as const;
export type Operation = (typeof OPERATIONS)[number];

/** What happened to the data at a path. A list entry comes bare. */
export interface DataChange {
  path: Path;
  operation: Operation;
  value?: Value;
}

/** Leaves by their instance identifier. A leaf-list, or a list without keys, counts as one. */
export type Leaves = Map<string, { path: Path; value: Value }>;

/** Undefined if there are too many. */
export async function leavesOf(path: Path, value: Value | undefined): Promise<Leaves | undefined> {
  const leaves: Leaves = new Map();
  return (await collect(path, value, leaves)) ? leaves : undefined;
}

async function collect(path: Path, value: Value | undefined, into: Leaves): Promise<boolean> {
  if (value === undefined) return true;
  const member = memberAt(path);
  const { shape } = member;
  if (shape.kind === 'container' || (shape.kind === 'list' && path.at(-1)?.key !== undefined)) {
    for (const [key, child] of Object.entries(value as Data)) {
      if (!(await collect([...path, { member: shape.members.get(key) as Member }], child, into))) return false;
    }
  } else if (shape.kind === 'list' && shape.keyLeaf) {
    for await (const entry of value instanceof LazyList ? value.entries : (value as Data[])) {
      if (!(await collect(path.with(-1, { member, key: entry[shape.keyLeaf] as Scalar }), entry, into))) return false;
    }
  } else into.set(formatPath(path), { path, value });
  return into.size <= MAX_LEAVES;
}

/** One change for each leaf, or with `changedOnly` for each that differs. */
export function compareLeaves(before: Leaves, after: Leaves, changedOnly: boolean): DataChange[] {
  const changes: DataChange[] = [];
  for (const [name, leaf] of after) {
    const earlier = before.get(name);
    if (changedOnly && JSON.stringify(earlier?.value) === JSON.stringify(leaf.value)) continue;
    changes.push({ ...leaf, operation: earlier ? 'updated' : 'created' });
  }
  for (const [name, { path }] of before) if (!after.has(name)) changes.push({ path, operation: 'deleted' });
  return changes;
}

/** Takes the leaves at and below `path` out of `known`, and puts `after` in their place if they fit. */
export function swapLeaves(known: Leaves, path: Path, after: Leaves | undefined): Leaves {
  const name = formatPath(path);
  const before: Leaves = new Map();
  for (const [key, leaf] of known) {
    if (!key.startsWith(name) || !/^[/[]?$/.test(key.charAt(name.length))) continue;
    before.set(key, leaf);
    known.delete(key);
  }
  if (after && known.size + after.size <= MAX_LEAVES) for (const [key, leaf] of after) known.set(key, leaf);
  return before;
}
