import { createHmac } from 'node:crypto';
import { generateToken, hashToken } from './credentials.ts';

export const TICKET_MS = 300_000;

/**
 * OpenDaylight's WebSocket asked for no credentials, so its clients send none. A caller who has shown them gets a
 * location with a ticket instead, which opens that one path on this member for a short while.
 */
export class Tickets {
  readonly #key = generateToken();

  issue(path: string, endsAt = Date.now() + TICKET_MS): string {
    return `${endsAt}.${createHmac('sha256', this.#key).update(`${endsAt} ${path}`).digest('base64url')}`;
  }

  /** Hashes are compared, so the time taken says nothing about the right ticket. */
  opens(path: string, ticket: unknown): boolean {
    if (typeof ticket !== 'string') return false;
    const endsAt = Number.parseInt(ticket, 10);
    return endsAt > Date.now() && hashToken(ticket) === hashToken(this.issue(path, endsAt));
  }
}
