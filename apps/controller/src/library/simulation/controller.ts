import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

const WEIR = fileURLToPath(new URL('../../../index.js', import.meta.url));
/** The log keeps this many lines, the latest ones. */
const MAX_LOG_LINES = 100_000;

/** A line of Weir's log. What an application prints by itself is a line with only `msg`. */
export interface LogLine {
  msg: string;
  /** 30 is info, 40 a warning and 50 an error. */
  level?: number;
  application?: string;
  [field: string]: unknown;
}

export interface ControllerProcess {
  url: string;
  openflowPort: number;
  logs: LogLine[];
  stop(): Promise<void>;
}

/** Starts Weir on free loopback ports with an empty store. `settings` is the content of a settings file. */
export async function startController(settings: object, args: string[]): Promise<ControllerProcess> {
  const folder = await mkdtemp(join(tmpdir(), 'weir-simulation-'));
  const file = join(folder, 'settings.json');
  const own = { openflow: '127.0.0.1:0', http: '127.0.0.1:0', data: folder, workers: 2, 'log-format': 'json' };
  const exact = (_key: string, value: unknown): unknown => (typeof value === 'bigint' ? String(value) : value);
  await writeFile(file, JSON.stringify({ ...own, ...settings }, exact));

  // The user's own WEIR_* variables would override the file. Descriptor 3 ends Weir if this process dies.
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('WEIR_'));
  const env = { ...Object.fromEntries(inherited), WEIR_LIFELINE_FD: '3' };
  const child = spawn(process.execPath, [WEIR, '--config', file, ...args], {
    env,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const closed = once(child, 'close').finally(() => rm(folder, { recursive: true, force: true }));
  const complaint = text(child.stderr as NodeJS.ReadableStream);

  const logs: LogLine[] = [];
  const ready = Promise.withResolvers<LogLine>();
  createInterface(child.stdout as NodeJS.ReadableStream).on('line', (printed) => {
    const line = parseLine(printed);
    if (logs.push(line) > MAX_LOG_LINES) logs.splice(0, MAX_LOG_LINES / 10);
    if (line.msg === 'ready' && line.application === undefined && 'openflow' in line) ready.resolve(line);
  });
  closed.then(
    async () => ready.reject(new Error((await complaint).trim() || 'Weir ended before it was ready')),
    ready.reject,
  );

  const { http, openflow } = await ready.promise;
  return {
    url: http as string,
    openflowPort: Number((openflow as string[])[0].split(':').at(-1)),
    logs,
    async stop() {
      child.kill('SIGTERM');
      await closed;
    },
  };
}

function parseLine(printed: string): LogLine {
  try {
    const line = JSON.parse(printed);
    return typeof line?.level === 'number' ? { msg: '', ...line } : { msg: printed };
  } catch {
    return { msg: printed };
  }
}
