import { readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { createInterface } from 'node:readline';
import { text as readAll } from 'node:stream/consumers';
import { EXIT, Failure, unreadable } from './failure.ts';

export interface ClientOptions {
  url: string;
  user?: string;
  token?: string;
  ca?: string;
  /** Seconds. */
  timeout: number;
  json?: boolean;
}

export interface Body {
  type: string;
  text: string;
}

export type Query = Record<string, string | number | boolean | undefined>;

interface Call {
  query?: Query;
  body?: Body;
  /** How long the server is asked to wait, on top of the timeout. */
  waitMs?: number;
  /** Takes each line of an event stream, until it gives `done`. The timeout then counts from the latest line. */
  onLine?(line: string): Promise<'done' | undefined>;
}

interface ErrorBody {
  errors?: { error?: { 'error-message': string; 'error-path'?: string }[] };
}

const NETWORK_PROBLEMS: Record<string, string> = {
  ECONNREFUSED: 'nothing listens there. Start Weir, or give its address with --url',
  ENOTFOUND: 'the host name is unknown',
  ECONNRESET: 'it closed the connection. If it serves HTTPS, use an https:// URL',
  EPROTO: 'it does not speak TLS. Try an http:// URL',
  DEPTH_ZERO_SELF_SIGNED_CERT: 'its certificate is not trusted. Name its authority with --ca',
  SELF_SIGNED_CERT_IN_CHAIN: 'its certificate is not trusted. Name its authority with --ca',
  UNABLE_TO_VERIFY_LEAF_SIGNATURE: 'its certificate is not trusted. Name its authority with --ca',
};

const { rawJSON } = JSON as unknown as { rawJSON(text: string): unknown };

/** Config may hold bare 64-bit numbers, which `--json` has to print as they came. */
function keepExact(_key: string, value: unknown, context?: { source: string }): unknown {
  return typeof value === 'number' && !Number.isSafeInteger(value) && context ? rawJSON(context.source) : value;
}

function parseReply(text: string): unknown {
  try {
    return /[:,[]\d{16}/.test(text) ? JSON.parse(text, keepExact) : JSON.parse(text);
  } catch {
    return undefined;
  }
}

function baseUrl(text: string): URL {
  const url = URL.parse(text.includes('://') ? text : `http://${text}`);
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new Failure(EXIT.badInput, '--url expects an address such as http://127.0.0.1:8181');
  }
  url.pathname = url.pathname.replace(/\/*$/, '/');
  return url;
}

function authorization({ user, token }: ClientOptions): string | undefined {
  if (user && token) throw new Failure(EXIT.badInput, 'both a user and a token are set; give one of them');
  if (token) {
    if (!/^[!-~]+$/.test(token.trim()))
      throw new Failure(EXIT.badInput, 'the token holds spaces or other stray characters');
    return `Bearer ${token.trim()}`;
  }
  if (!user) return undefined;
  const password = process.env.WEIR_PASSWORD;
  if (!user.includes(':') && password === undefined) {
    throw new Failure(EXIT.badInput, `no password for ${user}: set WEIR_PASSWORD, or use --user NAME:PASSWORD`);
  }
  return `Basic ${Buffer.from(user.includes(':') ? user : `${user}:${password}`).toString('base64')}`;
}

function readAuthority(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw unreadable(file, error);
  }
}

export function devicePath(id: string, rest: string): string {
  return `devices/${encodeURIComponent(id)}/${rest}`;
}

/** The routes under /api of a running Weir. Whatever goes wrong becomes a `Failure`. */
export class Client {
  readonly #base: URL;
  readonly #authorization: string | undefined;
  readonly #ca: Buffer | undefined;
  readonly #timeoutMs: number;

  constructor(options: ClientOptions) {
    this.#base = baseUrl(options.url);
    this.#authorization = authorization(options);
    this.#ca = options.ca ? readAuthority(options.ca) : undefined;
    this.#timeoutMs = options.timeout * 1000;
  }

  get<Reply>(path: string, query?: Query): Promise<Reply> {
    return this.call('GET', path, { query });
  }

  /** A write that a switch refused is an answer, not a failure. */
  async call<Reply>(method: string, path: string, call: Call = {}): Promise<Reply> {
    const { status, text } = await this.#exchange(method, path, call);
    const reply = parseReply(text);
    const errors = (reply as ErrorBody | null | undefined)?.errors?.error;
    if (status === 401) {
      const reason = this.#authorization ? 'refused the credentials' : 'needs credentials: use --user or --token';
      throw new Failure(EXIT.denied, `${this.#base.origin} ${reason}`);
    }
    if (Array.isArray(errors)) {
      const reasons = errors.map(({ 'error-message': message, 'error-path': at }) =>
        at && !message.includes(at) ? `${message} (at ${at})` : message,
      );
      if (status === 409 && call.query?.safe) throw new Failure(EXIT.differs, reasons.join('; '));
      const isBadInput = status < 500 && ![408, 409, 429].includes(status);
      throw new Failure(
        status === 403 ? EXIT.denied : isBadInput ? EXIT.badInput : EXIT.unavailable,
        reasons.join('; '),
      );
    }
    if (reply && (status < 300 || status === 422)) return reply as Reply;
    throw new Failure(EXIT.unavailable, `${this.#base.origin} does not answer as Weir does (status ${status})`);
  }

  async #exchange(method: string, path: string, call: Call): Promise<{ status: number; text: string }> {
    const url = new URL(`api/${path}`, this.#base);
    for (const [name, value] of Object.entries(call.query ?? {})) {
      if (value !== undefined && value !== false) url.searchParams.set(name, value === true ? '' : String(value));
    }
    const headers: http.OutgoingHttpHeaders = { accept: 'application/json' };
    if (this.#authorization) headers.authorization = this.#authorization;
    if (call.body) headers['content-type'] = `${call.body.type}; charset=utf-8`;
    const limitMs = this.#timeoutMs + (call.waitMs ?? 0);
    const limit = new AbortController();
    const { signal } = limit;
    using timer = setTimeout(() => limit.abort(), limitMs);
    try {
      const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
        const { request } = url.protocol === 'https:' ? https : http;
        request(url, { method, headers, signal, ca: this.#ca }, resolve).on('error', reject).end(call.body?.text);
      });
      if (!call.onLine || response.statusCode !== 200)
        return { status: response.statusCode ?? 0, text: await readAll(response) };
      for await (const line of createInterface(response)) {
        timer.refresh();
        if ((await call.onLine(line)) !== 'done') continue;
        response.destroy();
        return { status: 200, text: '{}' };
      }
      throw new Error('it has ended the stream');
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      const reason = signal.aborted
        ? `no answer in ${limitMs / 1000} s`
        : (NETWORK_PROBLEMS[code] ?? (message || code));
      throw new Failure(EXIT.unavailable, `cannot talk to Weir at ${url.origin}: ${reason}`);
    }
  }
}
