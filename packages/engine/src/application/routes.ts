import type { RouteCall, RouteOutcome } from '../control/applications.ts';
import { DeviceError } from '../errors.ts';
import type { Subscriber } from './subscriber.ts';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;
/** The length of a reply's JSON. */
export const MAX_REPLY_CHARACTERS = 64 * 1024 * 1024;

export type RouteMethod = (typeof METHODS)[number];

export interface RouteRequest {
  /** The segments that the path names with a colon, decoded. */
  params: Record<string, string>;
  /** Of a parameter that is repeated, the last value. */
  query: Record<string, string | undefined>;
  /** The parsed JSON, which is the handler's to check; undefined if there is no body. */
  body: unknown;
  /** The name of the user or token; undefined if Weir has no credentials. */
  caller: string | undefined;
}

/** What it returns or resolves to is the JSON reply; undefined gives 204. To refuse, it throws a `RouteError`. */
export type RouteHandler = (request: RouteRequest) => unknown;

/** Thrown by a route's handler, it becomes the reply's status and message. */
export class RouteError extends Error {
  override readonly name = 'RouteError';
  readonly status: number;

  constructor(status: number, message: string) {
    if (!Number.isInteger(status) || status < 400 || status > 599) {
      throw new RangeError(`the status of a RouteError must be from 400 to 599, not ${status}`);
    }
    super(message);
    this.status = status;
  }
}

interface Route {
  method: string;
  segments: string[];
  handler: RouteHandler;
}

const segmentsOf = (path: string): string[] => path.split('/').filter((segment) => segment !== '');
const isParameter = (segment: string): boolean => segment.startsWith(':');
/** Two routes with the same shape take the same requests. */
const shapeOf = ({ segments }: Route): string => segments.map((part) => (isParameter(part) ? ':' : part)).join('/');
/** Sorts a fixed segment before a parameter in the same place. */
const rankOf = ({ segments }: Route): string => segments.map((part) => Number(isParameter(part))).join('');

/** One application's HTTP routes. */
export class Routes {
  readonly #subscriber: Subscriber;
  readonly #routes: Route[] = [];

  constructor(subscriber: Subscriber) {
    this.#subscriber = subscriber;
  }

  get size(): number {
    return this.#routes.length;
  }

  add(method: string, path: string, handler: RouteHandler): void {
    const upper = String(method).toUpperCase() as RouteMethod;
    if (!METHODS.includes(upper))
      throw new TypeError(`a route's method is one of ${METHODS.join(', ')}, not ${method}`);
    if (typeof path !== 'string' || /[?#*{}<>]/.test(path)) {
      throw new TypeError(`a route's path is written like /rules/:id, not ${path}`);
    }
    if (typeof handler !== 'function') throw new TypeError(`the handler for ${upper} ${path} is not a function`);
    const route = { method: upper, segments: segmentsOf(path), handler };
    if (this.#routes.some((other) => other.method === upper && shapeOf(other) === shapeOf(route))) {
      throw new Error(`there is a route for ${upper} ${path} already`);
    }
    this.#routes.push(route);
    this.#routes.sort((a, b) => rankOf(a).localeCompare(rankOf(b)));
  }

  async answer({ method, path, query, body, caller }: RouteCall): Promise<RouteOutcome> {
    const { name } = this.#subscriber;
    const given = segmentsOf(path).map(decodeURIComponent);
    const fitting = this.#routes.filter(
      ({ segments }) =>
        segments.length === given.length && segments.every((part, at) => isParameter(part) || part === given[at]),
    );
    const route = fitting.find((candidate) => candidate.method === method);
    if (route === undefined) return this.#refusal(path, fitting);
    const named = route.segments.flatMap((part, at) => (isParameter(part) ? [[part.slice(1), given[at]]] : []));
    try {
      const request = { params: Object.fromEntries(named), query, body, caller };
      const json = JSON.stringify(await this.#subscriber.run(() => route.handler(request)), asJson);
      if (json?.length > MAX_REPLY_CHARACTERS) throw new Error(`the reply is over ${MAX_REPLY_CHARACTERS} characters`);
      return { type: 'reply', json };
    } catch (error) {
      if (error instanceof RouteError) return { type: 'refusal', status: error.status, message: error.message };
      if (error instanceof DeviceError) return { type: 'device-error', code: error.code, message: error.message };
      this.#subscriber.failed(error, undefined, `${method} /${route.segments.join('/')}`);
      return {
        type: 'refusal',
        status: 500,
        message: `application ${name} failed; the controller's log has the cause`,
      };
    }
  }

  #refusal(path: string, fitting: Route[]): RouteOutcome {
    const base = `/apps/${this.#subscriber.name}`;
    const allow = [...new Set(fitting.map(({ method }) => method))];
    if (allow.length > 0)
      return { type: 'refusal', status: 405, message: `${base}${path} takes ${allow.join(', ')}`, allow };
    const served = this.#routes.map(({ method, segments }) => `${method} ${[base, ...segments].join('/')}`);
    const message = `nothing is served at ${base}${path}; the application has ${served.join(', ') || 'no routes'}`;
    return { type: 'refusal', status: 404, message };
  }
}

/** `JSON.stringify` would throw on a counter, and write a Map or a Set as `{}`. */
function asJson(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const original = this[key];
  if (original instanceof Uint8Array) return Buffer.from(original).toString('hex');
  if (typeof value === 'bigint') return (JSON as JSON & { rawJSON(text: string): unknown }).rawJSON(String(value));
  if (value instanceof Map) return Object.fromEntries(value);
  return value instanceof Set || value instanceof Iterator ? [...(value as Iterable<unknown>)] : value;
}
