import type { Entry, Operation } from '@weir/datastore';
import type { EntryName } from '@weir/engine/control';
import type { WaitTarget } from '../../common/services.ts';
import { isProgrammable, nameOf } from '../entries/stored.ts';
import type { Api } from '../types.ts';

/** What a request wants of one device's config. The dry run and the write both start from this. */
export type DeviceUpdate = {
  node: string;
  /** What was noticed while the request was read. */
  warnings?: Api<'Warning'>[];
} & (
  | { type: 'replace'; entries: Entry[] }
  | { type: 'merge'; entries: Entry[] }
  /** An entry that comes with its `document` was chosen for it, and is removed only if it still has it. */
  | { type: 'remove'; entries: (EntryName & { document?: string })[] }
);

export function operationsOf(update: DeviceUpdate): Operation[] {
  const { node } = update;
  switch (update.type) {
    case 'replace':
      return [{ op: 'replace', scope: { node }, entries: update.entries }];
    case 'merge':
      return [{ op: 'put', entries: update.entries }];
    case 'remove':
      return update.entries.flatMap((entry): Operation[] => {
        const key = { node, ...nameOf(entry) };
        const removal: Operation = { op: 'remove', scope: key, mustExist: true };
        return entry.document === undefined ? [removal] : [{ op: 'expect', key, document: entry.document }, removal];
      });
  }
}

export function targetOf({ node, type, entries }: DeviceUpdate): WaitTarget {
  if (type === 'replace') return { node };
  return { node, entries: (entries as (Entry | EntryName)[]).filter(isProgrammable).map(nameOf) };
}
