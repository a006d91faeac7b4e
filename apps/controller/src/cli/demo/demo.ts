import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { Client } from '../client.ts';
import { EXIT, Failure } from '../failure.ts';
import { printLine, printNote } from '../output/print.ts';
import { demoConfig } from './config.ts';
import { startNetwork } from './network.ts';

const LOOPBACK = '127.0.0.1';
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

interface ReadyLine {
  msg?: string;
  http: string;
  openflow: string[];
}

/** The controller is this same program. It takes no WEIR_* variable, so it cannot reach a real cluster or network. */
function startController(port: number, data: string): ChildProcess {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('WEIR_')));
  const flags = [
    '--openflow',
    `${LOOPBACK}:0`,
    '--http',
    `${LOOPBACK}:${port}`,
    '--data',
    data,
    '--app',
    'host-tracker',
  ];
  const tuning = ['--workers', '2', '--stats-interval', '1000', '--log-format', 'json'];
  // Over the lifeline, the controller ends even if this process is killed outright.
  return spawn(process.execPath, [process.argv[1], ...flags, ...tuning], {
    env: { ...env, WEIR_LIFELINE_FD: '3' },
    stdio: ['ignore', 'pipe', 'inherit', 'pipe'],
  });
}

function whenReady(log: Readable): Promise<ReadyLine | undefined> {
  return new Promise((resolve) => {
    const lines = createInterface({ input: log });
    lines.on('line', (line) => line.includes('"msg":"ready"') && resolve(JSON.parse(line)));
    lines.on('close', () => resolve(undefined));
  });
}

export async function demo(options: { port: number }): Promise<void> {
  const data = await mkdtemp(join(tmpdir(), 'weir-demo-'));
  const controller = startController(options.port, data);
  const ended = once(controller, 'close');
  const stop = (): void => void controller.kill('SIGTERM');
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  process.on('exit', stop);
  let stopNetwork: (() => Promise<void>) | undefined;
  try {
    const ready = await whenReady(controller.stdout as Readable);
    if (!ready && controller.killed) return;
    if (!ready)
      throw new Failure(EXIT.unavailable, 'the demo could not start; if its port is taken, choose another with --port');
    const body = { type: 'application/json', text: JSON.stringify(demoConfig()) };
    await new Client({ url: ready.http, timeout: 60 }).call('PUT', 'config', { body });
    stopNetwork = await startNetwork(Number(ready.openflow[0].split(':').at(-1)));
    printLine(`The console is at ${ready.http}`, 'bold');
    printNote(
      'Six simulated switches are connected, and nobody can ping 10.0.3.2. Find out why in the console, or with:',
    );
    printNote(`  weir trace 10.0.1.1 10.0.3.2 --url ${ready.http}`);
    printNote('Press Ctrl-C to stop. Nothing is kept.');
    await ended;
    if (!controller.killed) throw new Failure(EXIT.unavailable, 'the controller ended');
  } finally {
    await stopNetwork?.();
    stop();
    await ended;
    await rm(data, { recursive: true, force: true });
  }
}
