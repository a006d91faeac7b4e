import type { Data, Value } from '../schema/data.ts';
import { type Branch, excludes, type Member, type Shape } from '../schema/schema.ts';

/** Sets a member and, as YANG requires, removes those of the other cases of its choice. */
export function setMember(parent: Branch, data: Data, member: Member, value: Value): void {
  if (member.case) {
    for (const key of Object.keys(data)) if (excludes(member, parent.members.get(key) as Member)) delete data[key];
  }
  data[member.key] = value;
}

/** Merges `patch` into `data`, which it changes and returns. */
export function mergeMembers(parent: Branch, data: Data, patch: Data): Data {
  for (const [key, value] of Object.entries(patch)) {
    const member = parent.members.get(key) as Member;
    setMember(parent, data, member, merge(member.shape, data[key], value as Value));
  }
  return data;
}

/** Entries of a list merge by key. A list without keys has nothing to merge by, so it is replaced. */
export function merge(shape: Shape, before: Value | undefined, patch: Value): Value {
  if (before === undefined || shape.kind === 'leaf') return patch;
  if (shape.kind === 'leaf-list') return [...new Set([...(before as Value[]), ...(patch as Value[])])];
  if (shape.kind === 'container') return mergeMembers(shape, before as Data, patch as Data);
  const { keyLeaf } = shape;
  if (!keyLeaf) return patch;
  const entries = new Map((before as Data[]).map((entry) => [entry[keyLeaf], entry]));
  for (const entry of patch as Data[]) {
    entries.set(entry[keyLeaf], mergeMembers(shape, entries.get(entry[keyLeaf]) ?? {}, entry));
  }
  return [...entries.values()];
}
