import type { Agent, IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { deserialize, serialize } from 'node:v8';
import type { MemberKey } from '../access/member-key.ts';
import { http } from '../common/node-http.ts';
import type { EventFilter } from '../common/services.ts';
import type { MemberApi } from './local-member.ts';
import { MEMBER_ROUTES, readFrames, WIRE_TYPE } from './wire.ts';

export type MemberResult<Method extends keyof MemberApi> = Awaited<ReturnType<MemberApi[Method]>>;

/** Below the server's keep-alive time, so that a request is never written to a socket that is being closed. */
const IDLE_SOCKET_MS = 30_000;

export class PeerError extends Error {
  override readonly name = 'PeerError';
  /** False when the other member certainly did not act on the call. */
  readonly mayHaveRun: boolean;

  constructor(member: string, cause: string, mayHaveRun: boolean) {
    super(`member ${member} did not answer: ${cause}`);
    this.mayHaveRun = mayHaveRun;
  }
}

/** The other member runs a version that lacks the call. It is well, and has done nothing. */
export class UnknownCallError extends PeerError {
  constructor(member: string) {
    super(member, 'it runs an earlier version of Weir, which lacks this call', false);
  }
}

/** Another member, reached at its HTTP address. */
export class Peer {
  readonly name: string;
  readonly url: string;
  /** The version of the members' protocol that it states. */
  readonly protocol: number;
  /** Set when a read fails, until any call is answered again. */
  silent = false;
  /** Since when, in milliseconds since 1970, and why every call has failed to reach it. */
  failure: { since: number; cause: string } | undefined;
  readonly #key: MemberKey;
  readonly #agent: Promise<Agent>;
  #closed = false;

  constructor(member: { name: string; url: string; protocol: number }, key: MemberKey, ca: string | undefined) {
    this.name = member.name;
    this.url = member.url;
    this.protocol = member.protocol;
    this.#key = key;
    const options = { keepAlive: true, timeout: IDLE_SOCKET_MS };
    this.#agent = member.url.startsWith('https:')
      ? import('node:https').then((https) => new https.Agent({ ...options, ca }))
      : Promise.resolve(new http.Agent(options));
  }

  async call<Method extends keyof MemberApi>(
    method: Method,
    args: Parameters<MemberApi[Method]>,
    timeoutMs: number,
  ): Promise<MemberResult<Method>> {
    const response = await this.#post(MEMBER_ROUTES.call, { method, args }, timeoutMs);
    try {
      const result = deserialize(await buffer(response));
      this.silent = false;
      return result;
    } catch (error) {
      throw new PeerError(this.name, (error as Error).message, true);
    }
  }

  /** Ends with an error when the member is silent for `silenceMs`. */
  async *events<Frame>(filter: EventFilter, silenceMs: number, signal: AbortSignal): AsyncGenerator<Frame> {
    yield* readFrames<Frame>(await this.#post(MEMBER_ROUTES.events, filter, silenceMs, signal));
  }

  /** Fails every open call, so that none waits on a member that has left. */
  close(): void {
    this.#closed = true;
    void this.#agent.then((agent) => agent.destroy());
  }

  async #post(path: string, value: unknown, silenceMs: number, signal?: AbortSignal): Promise<IncomingMessage> {
    const headers = { authorization: `Member ${await this.#key.get()}`, 'content-type': WIRE_TYPE };
    const agent = await this.#agent;
    if (this.#closed) throw new PeerError(this.name, 'it has left the cluster', false);

    const { promise, resolve, reject } = Promise.withResolvers<IncomingMessage>();
    const request = http.request(
      new URL(path, this.url),
      { method: 'POST', agent, headers, signal, timeout: silenceMs },
      resolve,
    );
    let sent = false;
    request.once('finish', () => {
      sent = true;
    });
    request.on('timeout', () => request.destroy(new Error(`silent for ${silenceMs} ms`)));
    request.on('error', (error: NodeJS.ErrnoException) => {
      const cause = error.message || String(error.code);
      if (!signal?.aborted) this.#noteFailure(cause);
      reject(new PeerError(this.name, cause, sent && error.code !== 'ECONNREFUSED'));
    });
    request.end(serialize(value));

    const response = await promise;
    const status = response.statusCode;
    if (status === 401 || status === 403) this.#noteFailure(`status ${status}`);
    else this.failure = undefined;
    if (status === 200) return response;
    response.resume();
    throw status === 501
      ? new UnknownCallError(this.name)
      : new PeerError(this.name, `status ${status}`, status === 500);
  }

  #noteFailure(cause: string): void {
    this.failure = { since: this.failure?.since ?? Date.now(), cause };
  }
}
