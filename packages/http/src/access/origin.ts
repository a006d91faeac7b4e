import type { IncomingHttpHeaders } from 'node:http';
import { isIPv4 } from 'node:net';
import { quote } from '@weir/model';
import { HttpError } from '../common/http-error.ts';
import { type HttpSettings, hasCredentials } from '../common/settings.ts';

const AUTHORITY = /^(\[[0-9a-f:.]+\]|[\w.-]+)(:\d{1,5})?$/i;

function parseAuthority(authority: string, protocol = 'http:'): URL | null {
  return AUTHORITY.test(authority) ? URL.parse(`${protocol}//${authority}`) : null;
}

function isLoopbackName(hostname: string): boolean {
  return /^(localhost\.?|\[::1\])$/.test(hostname) || (isIPv4(hostname) && hostname.startsWith('127.'));
}

export function bracketed(host: string): string {
  return host.includes(':') && !host.startsWith('[') ? `[${host}]` : host;
}

export function checkBindAddress(settings: HttpSettings): void {
  const hostname = parseAuthority(bracketed(settings.host))?.hostname ?? '';
  if (hasCredentials(settings) || isLoopbackName(hostname)) return;
  throw new Error(`HTTP on ${settings.host} needs credentials: set a user or a token, or bind to 127.0.0.1`);
}

/**
 * Keeps other sites' pages out of a browser's reach: `Host` against DNS rebinding where no credentials stand in the
 * way, and `Origin` always, since a browser adds cookies and remembered passwords by itself. The only other sites
 * that pass are those of `corsOrigins`.
 */
export function createOriginCheck(
  settings: HttpSettings,
): (headers: IncomingHttpHeaders) => 'this site' | 'other site' {
  const allowed = new Set(settings.allowedHosts.map((name) => name.toLowerCase()));
  const anyHost = hasCredentials(settings);
  const isAllowed = (url: URL): boolean => allowed.has(url.hostname) || allowed.has(url.host);

  function hostIsOurs(host: string): boolean {
    const url = parseAuthority(host);
    return url !== null && (isLoopbackName(url.hostname) || isAllowed(url));
  }

  function originIsOurs(origin: string, host: string): boolean {
    const page = URL.parse(origin);
    if (!page || !/^https?:$/.test(page.protocol)) return false;
    if (isAllowed(page)) return true;
    const server = parseAuthority(host, page.protocol);
    if (server?.port !== page.port) return false;
    return server.hostname === page.hostname || (isLoopbackName(server.hostname) && isLoopbackName(page.hostname));
  }

  return ({ host, origin }) => {
    if (!anyHost && host !== undefined && !hostIsOurs(host)) throw otherSite('Host', host, '--allowed-hosts');
    if (origin === undefined) return 'this site';
    if (settings.corsOrigins?.includes(origin.toLowerCase())) return 'other site';
    if (originIsOurs(origin, host ?? '')) return 'this site';
    throw otherSite('Origin', origin, '--cors-origins, or send no Origin');
  };
}

function otherSite(header: string, value: string, remedy: string): HttpError {
  return new HttpError(
    403,
    'access-denied',
    `the ${header} header names another site, ${quote(value)}; add it to ${remedy}`,
  );
}
