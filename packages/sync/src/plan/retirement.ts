import { FLOW_FLAG } from '@weir/openflow';
import { cookieOf, sameCookie } from '../entries/content.ts';
import type { Item } from '../entries/item.ts';

/** An item that config no longer holds, and the revision that retired it. */
export interface Retirement {
  item: Item;
  revision: number;
  /** Flows that were retired from the slot before it and may still be there, one for each cookie and flags. */
  earlier?: Map<string, Item>;
}

export function retirementAfter(previous: Retirement | undefined, item: Item, revision: number): Retirement {
  if (!previous || item.kind !== 'flow') return { item, revision };
  const earlier = previous.earlier ?? new Map<string, Item>();
  earlier.set(`${cookieOf(previous.item.content)} ${previous.item.flags}`, previous.item);
  return { item, revision, earlier };
}

/** Whether a flow on the switch may be one of the retired versions. */
export function hadCookie(retirement: Retirement, content: string): boolean {
  return anyVersion(retirement, (item) => sameCookie(item.content, content));
}

/** OpenFlow 1.0 lists no flags, so only config can show that the switch may have this one wrong. */
export function removalFlagChanged(retirement: Retirement, wanted: Item): boolean {
  return anyVersion(retirement, ({ flags }) => ((flags ^ wanted.flags) & FLOW_FLAG.SEND_FLOW_REM) !== 0);
}

function anyVersion({ item, earlier }: Retirement, test: (item: Item) => boolean): boolean {
  return test(item) || (earlier?.values().some(test) ?? false);
}
