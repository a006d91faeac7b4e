import { parseExactly } from './exact-json.ts';

const READ_TIMEOUT_MS = 30_000;
/** Longer than the server waits for a switch to answer a write. */
const WRITE_TIMEOUT_MS = 120_000;

export class ApiError extends Error {
  override readonly name = 'ApiError';
  /** 0 when no answer came. */
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export type Query = Record<string, string | number | undefined>;

interface Options {
  query?: Query;
  body?: unknown;
  headers?: Record<string, string>;
  signal?: AbortSignal;
  /** Set for a GET that may take as long as a write. */
  slow?: boolean;
}

interface ErrorBody {
  errors?: { error: { 'error-message': string; 'error-path'?: string }[] };
}

/** Hears `signed-out` when the server refuses the session. */
export const access = new EventTarget();

export function searchOf(query: Query): string {
  const pairs = Object.entries(query).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]]));
  return pairs.length === 0 ? '' : `?${new URLSearchParams(pairs)}`;
}

export function devicePath(id: string, ...segments: (string | number)[]): string {
  return ['devices', id, ...segments].map(encodeURIComponent).join('/');
}

async function exchange(method: string, url: string, options: Options): Promise<[Response, string]> {
  const timeout = AbortSignal.timeout(method === 'GET' && !options.slow ? READ_TIMEOUT_MS : WRITE_TIMEOUT_MS);
  const hasBody = options.body !== undefined;
  try {
    const response = await fetch(`${url}${searchOf(options.query ?? {})}`, {
      method,
      headers: {
        accept: 'application/json',
        ...(hasBody && { 'content-type': 'application/json' }),
        ...options.headers,
      },
      cache: 'no-store',
      body: hasBody ? JSON.stringify(options.body) : undefined,
      signal: AbortSignal.any(options.signal ? [timeout, options.signal] : [timeout]),
    });
    return [response, await response.text()];
  } catch {
    throw new ApiError(0, timeout.aborted ? 'Weir did not answer in time.' : 'Weir cannot be reached.');
  }
}

/** Calls a URL of the server. A write that the switch refused is an answer, not an error. */
export async function call<Reply>(
  method: string,
  url: string,
  options: Options,
): Promise<{ body: Reply; headers: Headers }> {
  const [response, text] = await exchange(method, url, options);
  if (response.status === 401) access.dispatchEvent(new Event('signed-out'));
  const isJson = text !== '' && response.headers.get('content-type')?.includes('json');
  const body = isJson ? parseExactly(text) : undefined;
  const errors = (body as ErrorBody | undefined)?.errors?.error;
  if (response.ok || (response.status === 422 && isJson && !errors))
    return { body: body as Reply, headers: response.headers };
  const reasons = errors?.map(({ 'error-message': message, 'error-path': at }) =>
    at && !message.includes(at) ? `${message} (at ${at})` : message,
  );
  throw new ApiError(response.status, reasons?.join(' ') ?? `The server answered with status ${response.status}.`);
}

/** Calls a route under /api. */
export async function request<Reply>(method: string, path: string, options: Options = {}): Promise<Reply> {
  return (await call<Reply>(method, `api/${path}`, options)).body;
}

export function get<Reply>(path: string, signal?: AbortSignal, query?: Query): Promise<Reply> {
  return request('GET', path, { signal, query });
}

/** Undefined where the server knows no such thing. */
export async function find<Reply>(path: string, signal: AbortSignal, query?: Query): Promise<Reply | undefined> {
  try {
    return await get<Reply>(path, signal, query);
  } catch (error) {
    if (error instanceof ApiError && error.status === 404) return undefined;
    throw error;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
