import type { FastifyRequest } from 'fastify';
import type { HttpLimits } from '../common/limits.ts';
import type { Caller } from '../common/settings.ts';
import { generateToken, hashToken } from './credentials.ts';

/** The console's sign-ins. They live in this member's memory and end with the process. */
export class Sessions {
  readonly #limits: HttpLimits;
  readonly #open = new Map<string, { caller: Caller; endsAt: number }>();

  constructor(limits: HttpLimits) {
    this.#limits = limits;
  }

  /** Returns the `Set-Cookie` value. */
  start(request: FastifyRequest, caller: Caller): string {
    this.#open.delete(keyOf(request));
    const token = generateToken();
    this.#open.set(hashToken(token), { caller, endsAt: Date.now() + this.#limits.sessionMs });
    if (this.#open.size > this.#limits.sessions) {
      const [oldest] = this.#open.keys();
      this.#open.delete(oldest);
    }
    return cookie(request, token, Math.ceil(this.#limits.sessionMs / 1000));
  }

  find(request: FastifyRequest): Caller | undefined {
    const session = this.#open.get(keyOf(request));
    return session && session.endsAt > Date.now() ? session.caller : undefined;
  }

  /** Returns the `Set-Cookie` value. */
  end(request: FastifyRequest): string {
    this.#open.delete(keyOf(request));
    return cookie(request, '', 0);
  }
}

/** Browsers share cookies between the ports of a host, so each server has a name of its own. */
function cookieName(request: FastifyRequest): string {
  return `weir-session-${request.socket.localPort}`;
}

function keyOf(request: FastifyRequest): string {
  const prefix = `${cookieName(request)}=`;
  const pair = request.headers.cookie?.split(/;\s*/).find((candidate) => candidate.startsWith(prefix));
  return pair ? hashToken(pair.slice(prefix.length)) : '';
}

function cookie(request: FastifyRequest, value: string, seconds: number): string {
  const secure = request.protocol === 'https' || request.headers.origin?.startsWith('https:') ? '; Secure' : '';
  return `${cookieName(request)}=${value}; Path=/; Max-Age=${seconds}; HttpOnly; SameSite=Strict${secure}`;
}
