import { FLOW_FLAG } from '@weir/openflow';
import { sameCookie } from '../entries/content.ts';
import type { Item } from '../entries/item.ts';

/** A version of an entry that config has replaced or deleted, and that the switch may still hold. */
export interface Tombstone {
  readonly item: Item;
  /** The revision that replaced or deleted it. The datastore knows it by its name and this. */
  readonly revision: number;
  /** An older version with the same identity, which may be the one that the switch holds. */
  readonly earlier: Tombstone | undefined;
}

/** Newest first. */
export function versionsOf(tombstone: Tombstone | undefined): Tombstone[] {
  const versions: Tombstone[] = [];
  for (let version = tombstone; version !== undefined; version = version.earlier) versions.push(version);
  return versions;
}

function anyVersion(tombstone: Tombstone | undefined, test: (item: Item) => boolean): boolean {
  for (let version = tombstone; version !== undefined; version = version.earlier) if (test(version.item)) return true;
  return false;
}

/** Whether one of the versions has exactly this content. */
export function hadContent(tombstone: Tombstone | undefined, content: string): boolean {
  return anyVersion(tombstone, (item) => item.content === content);
}

/** Whether a flow on the switch may be one of the versions, to judge by its cookie. */
export function hadCookie(tombstone: Tombstone, content: string): boolean {
  return anyVersion(tombstone, (item) => sameCookie(item.content, content));
}

/** OpenFlow 1.0 lists no flags, so only an earlier version can show that the switch has `SEND_FLOW_REM` wrong. */
export function removalFlagChanged(tombstone: Tombstone | undefined, wanted: Item): boolean {
  return anyVersion(
    tombstone,
    ({ flags, content }) => content === wanted.content && ((flags ^ wanted.flags) & FLOW_FLAG.SEND_FLOW_REM) !== 0,
  );
}
