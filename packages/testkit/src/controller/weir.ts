import { join } from 'node:path';
import { Child, type ChildOptions, type Exit, type RunOptions, type RunResult, run } from '../basics/child.ts';
import { CHECKOUT, tempDir } from '../basics/folders.ts';
import { freePort, freePorts, LOOPBACK } from '../basics/ports.ts';
import { until } from '../basics/until.ts';
import { type HttpReply, httpRequest, type RequestOptions } from './http.ts';
import { Metrics } from './metrics.ts';

const CONTROLLER = join(CHECKOUT, 'apps/controller');

export interface WeirOptions extends ChildOptions {
  /** Flags besides listeners, data folder and workers. */
  args?: string[];
  /** By default a new temporary folder. */
  data?: string;
  /** By default 2; `'default'` leaves the choice to the controller. */
  workers?: number | 'default';
  /** How many plain OpenFlow listeners to open; by default 1. */
  listeners?: number;
  /** How many TLS listeners to open; the key and certificate go in `args`. */
  tlsListeners?: number;
  httpPort?: number;
  /** Sent with every request, for example credentials. */
  headers?: Record<string, string>;
  /** The authority (PEM) to trust; giving one makes requests use HTTPS. */
  ca?: string;
  /** `false` returns without waiting for /readyz. */
  ready?: boolean;
  /** The program and its first arguments; by default `node apps/controller` of this checkout. */
  command?: string[];
}

export interface LogLine {
  msg?: string;
  level?: number | string;
  [field: string]: unknown;
}

export interface DeviceSummary {
  id: string;
  version: '1.0' | '1.3';
  worker: number;
  role: string;
  owner: unknown;
  [field: string]: unknown;
}

/** The real controller as a child process on loopback ports. */
export class Weir {
  readonly url: string;
  readonly data: string;
  readonly httpPort: number;
  readonly openflowPorts: number[];
  readonly tlsPorts: number[];
  /** Every line logged so far, across restarts. */
  readonly logs: LogLine[] = [];
  #options: WeirOptions;
  #child: Child;

  constructor(options: WeirOptions, httpPort: number, openflowPorts: number[], tlsPorts: number[]) {
    this.#options = options;
    this.url = `${options.ca ? 'https' : 'http'}://${LOOPBACK}:${httpPort}`;
    this.data = options.data ?? tempDir('data');
    this.httpPort = httpPort;
    this.openflowPorts = openflowPorts;
    this.tlsPorts = tlsPorts;
    this.#child = this.#spawn();
  }

  get openflowPort(): number {
    return this.openflowPorts[0];
  }

  get tlsPort(): number {
    return this.tlsPorts[0];
  }

  get pid(): number {
    return this.#child.pid;
  }

  get running(): boolean {
    return this.#child.running;
  }

  get exited(): Promise<Exit> {
    return this.#child.exited;
  }

  get stdout(): string {
    return this.#child.stdout;
  }

  get stderr(): string {
    return this.#child.stderr;
  }

  request(method: string, path: string, body?: unknown, options: RequestOptions = {}): Promise<HttpReply> {
    const headers = { ...this.#options.headers, ...options.headers };
    return httpRequest(this.url, method, path, body, { ca: this.#options.ca, ...options, headers });
  }

  get(path: string, options?: RequestOptions): Promise<HttpReply> {
    return this.request('GET', path, undefined, options);
  }

  put(path: string, body?: unknown, options?: RequestOptions): Promise<HttpReply> {
    return this.request('PUT', path, body, options);
  }

  post(path: string, body?: unknown, options?: RequestOptions): Promise<HttpReply> {
    return this.request('POST', path, body, options);
  }

  patch(path: string, body?: unknown, options?: RequestOptions): Promise<HttpReply> {
    return this.request('PATCH', path, body, options);
  }

  delete(path: string, options?: RequestOptions): Promise<HttpReply> {
    return this.request('DELETE', path, undefined, options);
  }

  /** The body of a GET that has to succeed. */
  async json<T = unknown>(path: string): Promise<T> {
    return (await this.#getOk(path)).json as T;
  }

  async metrics(): Promise<Metrics> {
    return new Metrics((await this.#getOk('/metrics')).text);
  }

  devices(): Promise<DeviceSummary[]> {
    return this.json('/api/devices');
  }

  waitForDevice(device: bigint | number | string): Promise<DeviceSummary> {
    const id = typeof device === 'string' ? device : `openflow:${device}`;
    return until(async () => (await this.devices()).find((each) => each.id === id), `${id} in the inventory`);
  }

  /** Waits until the inventory holds exactly this many devices. */
  waitForDevices(count: number): Promise<DeviceSummary[]> {
    return until(async () => {
      const devices = await this.devices();
      return devices.length === count && devices;
    }, `${count} devices in the inventory`);
  }

  /** The first line that fits; a pattern is tried on the whole line as JSON. */
  waitForLog(wanted: RegExp | ((line: LogLine) => unknown)): Promise<LogLine> {
    const fits = wanted instanceof RegExp ? (line: LogLine): boolean => wanted.test(JSON.stringify(line)) : wanted;
    return until(() => this.logs.find(fits), `a log line that fits ${wanted}`);
  }

  async waitUntilReady(): Promise<void> {
    try {
      const ready = async (): Promise<boolean> => (await this.get('/readyz')).status === 200;
      await this.#child.until(ready, 'Weir to be ready', { interval: 20 });
    } catch (error) {
      await this.kill();
      throw error;
    }
  }

  signal(signal: NodeJS.Signals): void {
    this.#child.signal(signal);
  }

  kill(signal: NodeJS.Signals = 'SIGKILL'): Promise<Exit> {
    return this.#child.kill(signal);
  }

  stop(): Promise<Exit> {
    return this.#child.stop();
  }

  /** Ends the process if it runs, and starts another on the same ports and data. */
  async restart({ signal, ...changes }: WeirOptions & { signal?: NodeJS.Signals } = {}): Promise<void> {
    await (signal ? this.kill(signal) : this.stop());
    this.#options = { ...this.#options, ...changes };
    this.#child = this.#spawn();
    if (this.#options.ready !== false) await this.waitUntilReady();
  }

  async #getOk(path: string): Promise<HttpReply> {
    const reply = await this.get(path);
    if (reply.status >= 300) throw new Error(`GET ${path} gave ${reply.status}: ${reply.text.slice(0, 500)}`);
    return reply;
  }

  #spawn(): Child {
    const { args = [], workers = 2, command = [process.execPath, CONTROLLER] } = this.#options;
    const flags = [
      ...this.openflowPorts.flatMap((port) => ['--openflow', `${LOOPBACK}:${port}`]),
      ...this.tlsPorts.flatMap((port) => ['--openflow-tls', `${LOOPBACK}:${port}`]),
      ...['--http', `${LOOPBACK}:${this.httpPort}`, '--data', this.data],
      ...(workers === 'default' ? [] : ['--workers', String(workers)]),
    ];
    const child = new Child(command[0], [...command.slice(1), ...flags, ...args], this.#options);
    child.onLine((line) => this.logs.push(parseLogLine(line)));
    return child;
  }
}

function parseLogLine(line: string): LogLine {
  try {
    return { ...JSON.parse(line) };
  } catch {
    return { msg: line };
  }
}

export async function startWeir(options: WeirOptions = {}): Promise<Weir> {
  const { listeners = 1, tlsListeners = 0, httpPort = await freePort() } = options;
  const weir = new Weir(options, httpPort, await freePorts(listeners), await freePorts(tlsListeners));
  if (options.ready !== false) await weir.waitUntilReady();
  return weir;
}

/** Runs the `weir` command to its end, with exactly these arguments. */
export function runWeir(args: string[], options?: RunOptions): Promise<RunResult> {
  return run(process.execPath, [CONTROLLER, ...args], options);
}
