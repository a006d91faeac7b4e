export type Role = 'admin' | 'read-only';

export interface HttpSettings {
  host: string;
  port: number;
  /** PEM text. `ca` is what other members' certificates are checked against. */
  tls?: { cert: string; key: string; ca?: string };
  users: { name: string; passwordHash: string; role: Role }[];
  tokens: { name: string; tokenHash: string; role: Role }[];
  /** Names, beyond the loopback ones, that a `Host` or `Origin` header may carry. */
  allowedHosts: string[];
  maxBodyBytes: number;
  missingDataStatus: 404 | 409;
  /** The origins whose pages may call, in lower case. */
  corsOrigins?: string[];
  /** The answer to a draft PUT that creates its target. 201 by default. */
  draftCreateStatus?: 200 | 201;
  /** Set if the draft's streams are WebSockets. With 0 the server picks a port. */
  webSocketPort?: number;
  lldpIntervalSeconds: number;
  /** This member's name. */
  member: string;
  clustered: boolean;
}

export interface Caller {
  /** Null when no credentials are set. */
  name: string | null;
  role: Role;
}

export function hasCredentials(settings: HttpSettings): boolean {
  return settings.users.length + settings.tokens.length > 0;
}
