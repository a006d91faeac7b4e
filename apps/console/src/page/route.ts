import type { Api } from '@weir/http/api';
import { type Query, searchOf } from './api.ts';
import type { Child } from './dom.ts';

/** Where the user is: `#/devices/openflow:1/flows?table=0`. */
export interface Route {
  path: string[];
  query: URLSearchParams;
}

export interface PageContext extends Route {
  /** Aborts when the user leaves the page. */
  signal: AbortSignal;
  session: Api<'Session'>;
}

export type Page = (context: PageContext) => Child;

function unescaped(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

export function currentRoute(): Route {
  const [path = '', query] = location.hash.slice(1).split('?', 2);
  return { path: path.split('/').filter(Boolean).map(unescaped), query: new URLSearchParams(query) };
}

export function href(path: string[], query: Query = {}): string {
  return `#/${path.map(encodeURIComponent).join('/').replaceAll('%3A', ':')}${searchOf(query)}`;
}

/** Notes a filter or page in the address, without leaving the page. */
export function remember(query: Query): void {
  history.replaceState(null, '', href(currentRoute().path, query));
}
