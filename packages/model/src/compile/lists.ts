import type { Data, Value } from '../schema/data.ts';

/** The entries of a list, which may be absent, sorted by a numeric key. */
export function sortedBy(keyLeaf: string, list: Value | undefined): Data[] {
  const entries = (list ?? []) as Data[];
  for (let index = 1; index < entries.length; index++) {
    if ((entries[index - 1][keyLeaf] as number) <= (entries[index][keyLeaf] as number)) continue;
    return entries.toSorted((a, b) => (a[keyLeaf] as number) - (b[keyLeaf] as number));
  }
  return entries;
}

/** The entries of a list inside a container, either of which may be absent. */
export function listIn(container: Value | undefined, list: string): Value | undefined {
  return (container as Data | undefined)?.[list];
}

/** Numbers entries from 0 under `keyLeaf`. An empty list is absent, as YANG has it. */
export function numbered(keyLeaf: string, entries: Data[]): Data[] | undefined {
  return entries.length === 0 ? undefined : entries.map((entry, index) => Object.assign({ [keyLeaf]: index }, entry));
}

/** The member that an action, instruction or the like has beside its `order`. */
export function chosenMember(entry: Data): string | undefined {
  for (const key in entry) if (key !== 'order') return key;
  return undefined;
}
