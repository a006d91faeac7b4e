import { type IncomingHttpHeaders, type IncomingMessage, request as plainRequest } from 'node:http';
import { type RequestOptions as NodeOptions, request as secureRequest } from 'node:https';
import { buffer } from 'node:stream/consumers';
import { WAIT_LIMIT_MS } from '../basics/until.ts';

export interface RequestOptions extends Pick<NodeOptions, 'ca' | 'agent' | 'timeout'> {
  /** `undefined` leaves out a header that would be sent by default. */
  headers?: Record<string, string | undefined>;
}

export interface HttpReply {
  status: number;
  headers: IncomingHttpHeaders;
  bytes: Buffer;
  readonly text: string;
  /** The parsed body; `undefined` if it is empty. */
  readonly json: unknown;
}

/**
 * One request that, unlike `fetch`, sends the path and headers exactly as given.
 * A string or bytes are sent as they are, anything else as JSON.
 */
export async function httpRequest(
  origin: string,
  method: string,
  path: string,
  body?: unknown,
  options: RequestOptions = {},
): Promise<HttpReply> {
  const verbatim = body === undefined || typeof body === 'string' || body instanceof Uint8Array;
  const payload = verbatim ? body : JSON.stringify(body);
  const headers = new Map<string, string>();
  if (payload !== undefined) {
    const xml = typeof payload === 'string' && /^\s*</.test(payload);
    headers.set('content-type', xml ? 'application/xml' : 'application/json');
    headers.set('content-length', String(Buffer.byteLength(payload)));
  }
  for (const [name, value] of Object.entries(options.headers ?? {})) {
    if (value === undefined) headers.delete(name.toLowerCase());
    else headers.set(name.toLowerCase(), value);
  }
  const send = origin.startsWith('https:') ? secureRequest : plainRequest;
  const settings = { agent: false, timeout: WAIT_LIMIT_MS, ...options, method, path };
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    const request = send(origin, { ...settings, headers: Object.fromEntries(headers) }, resolve);
    request.on('timeout', () => request.destroy(new Error(`${method} ${path}: silent for ${settings.timeout} ms`)));
    request.on('error', reject).end(payload);
  });
  const bytes = await buffer(response);
  return {
    status: response.statusCode ?? 0,
    headers: response.headers,
    bytes,
    get text(): string {
      return bytes.toString();
    },
    get json(): unknown {
      return bytes.length > 0 ? JSON.parse(bytes.toString()) : undefined;
    },
  };
}
