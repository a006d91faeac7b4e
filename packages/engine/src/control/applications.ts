import type { MessagePort } from 'node:worker_threads';
import type { DeviceErrorCode } from '../errors.ts';

/** `worker`: a copy on every worker thread, for that worker's switches. `network`: one instance, for all switches. */
export type Scope = 'worker' | 'network';

export interface ApplicationInfo {
  name: string;
  scope: Scope;
  /** The application's own cookie, then those that it declares. */
  cookies: bigint[];
  intercepts: boolean;
}

/** A request to `/apps/NAME/PATH`, on its way to the application. */
export interface RouteCall {
  method: string;
  /** What follows the name, still percent-encoded. */
  path: string;
  query: Record<string, string>;
  body: unknown;
  caller: string | undefined;
}

export type RouteOutcome =
  /** `json` is absent when the handler returned nothing. */
  | { type: 'reply'; json?: string }
  | { type: 'refusal'; status: number; message: string; allow?: string[] }
  | { type: 'device-error'; code: DeviceErrorCode; message: string }
  /** A network-scope application that does not run on this member now. */
  | { type: 'elsewhere' };

/** What the HTTP thread asks of the main thread about applications. */
export interface ApplicationService {
  /** In the order in which they see events. */
  list(): Promise<ApplicationInfo[]>;
  route(name: string, call: RouteCall): Promise<RouteOutcome>;
  /** Joins another member's worker to a network-scope application. The port is closed if that does not run here. */
  attach(name: string, port: MessagePort): void;
}

/** What the main thread asks of the HTTP thread. */
export interface TunnelService {
  /** Carries a worker's port to the member that runs the application, or else closes it. */
  tunnel(name: string, port: MessagePort): void;
}

/** What a network-scope application stands for election under, beside the devices. */
export function electionKey(name: string): string {
  return `application/${name}`;
}
