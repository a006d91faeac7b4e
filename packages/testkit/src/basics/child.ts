import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { type UntilOptions, until, WAIT_LIMIT_MS } from './until.ts';

/** Of each output stream, at least this much of the end is kept. */
const KEPT_CHARACTERS = 64 * 1024 * 1024;
const STOP_GRACE_MS = 30_000;

export interface ChildOptions {
  /** Added to this process's variables; `undefined` removes one. */
  env?: NodeJS.ProcessEnv;
  cwd?: string;
  /** A command that replaces itself with the program, such as `nsenter`. */
  wrapper?: string[];
}

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
}

export interface RunOptions extends ChildOptions {
  input?: string | Uint8Array;
  timeout?: number;
}

export interface RunResult extends Exit {
  stdout: string;
  stderr: string;
}

export function findProgram(name: string): string | undefined {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/sbin'];
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

// On Linux the kernel kills the child even if this process gets SIGKILL; elsewhere the exit handler has to do.
const setpriv = findProgram('setpriv');
const DIE_WITH_PARENT = setpriv ? [setpriv, '--pdeathsig', 'KILL'] : [];

const living = new Set<Child>();
process.prependListener('exit', () => {
  for (const child of living) child.signal('SIGKILL');
});

/** A child process that cannot outlive this one, with its output collected. */
export class Child {
  stdout = '';
  stderr = '';
  readonly command: string;
  readonly exited: Promise<Exit>;
  readonly process: ChildProcessWithoutNullStreams;

  constructor(program: string, args: string[] = [], { env, cwd, wrapper = [] }: ChildOptions = {}) {
    this.command = [program, ...args].join(' ');
    const path = program.includes('/') ? program : (findProgram(program) ?? program);
    // Tap's loaders would slow a Node child down and make it differ from production. Tap adds them to NODE_OPTIONS
    // inside `spawn`, so only a program in between can take them out.
    const nodeOptions = env?.NODE_OPTIONS === undefined ? ['-u', 'NODE_OPTIONS'] : [`NODE_OPTIONS=${env.NODE_OPTIONS}`];
    const [first, ...rest] = [...DIE_WITH_PARENT, '/usr/bin/env', ...nodeOptions, ...wrapper, path, ...args];
    this.process = spawn(first, rest, { cwd, env: { ...process.env, ...env } });
    living.add(this);
    for (const name of ['stdout', 'stderr'] as const) {
      this.process[name].setEncoding('utf8').on('data', (text: string) => {
        if (this[name].length > 2 * KEPT_CHARACTERS) this[name] = this[name].slice(-KEPT_CHARACTERS);
        this[name] += text;
      });
    }
    this.process.stdin.on('error', () => {}); // A program may end without reading its input.
    this.process.on('error', (error) => {
      this.stderr += error.message;
    });
    this.exited = new Promise((resolve) => {
      this.process.on('close', (code, signal) => {
        living.delete(this);
        resolve({ code, signal });
      });
    });
  }

  get pid(): number {
    return this.process.pid ?? Number.NaN;
  }

  get running(): boolean {
    return living.has(this);
  }

  onLine(listener: (line: string) => void): void {
    createInterface({ input: this.process.stdout }).on('line', listener);
  }

  /** Like `until`, but fails at once, with the child's last words, if the child ends first. */
  async until(condition: () => unknown, what: string, options?: UntilOptions): Promise<void> {
    let met: unknown;
    const metOrEnded = async (): Promise<unknown> => {
      if (!this.running) return true;
      met = await condition();
      return met;
    };
    await until(metOrEnded, what, options);
    if (met) return;
    const { code, signal } = await this.exited;
    const output = `${this.stdout.slice(-2000)}${this.stderr.slice(-4000)}`;
    throw new Error(`${this.command} ended (${signal ?? code}) during the wait for ${what}:\n${output}`);
  }

  signal(signal: NodeJS.Signals): void {
    this.process.kill(signal);
  }

  /** Sends the signal and waits for the end. */
  kill(signal: NodeJS.Signals = 'SIGKILL'): Promise<Exit> {
    this.signal(signal);
    return this.exited;
  }

  /** SIGTERM, then SIGKILL if that does not help. */
  async stop(): Promise<Exit> {
    this.signal('SIGTERM');
    this.signal('SIGCONT');
    return this.endWithin(STOP_GRACE_MS);
  }

  async endWithin(limit: number): Promise<Exit> {
    const timer = setTimeout(() => this.signal('SIGKILL'), limit);
    const exit = await this.exited;
    clearTimeout(timer);
    return exit;
  }
}

/** Runs a program to its end, or kills it at the timeout. */
export async function run(program: string, args: string[] = [], options: RunOptions = {}): Promise<RunResult> {
  const child = new Child(program, args, options);
  child.process.stdin.end(options.input);
  const exit = await child.endWithin(options.timeout ?? WAIT_LIMIT_MS);
  return { ...exit, stdout: child.stdout, stderr: child.stderr };
}

/** The output of a program that has to succeed. */
export async function runOk(program: string, args: string[] = [], options: RunOptions = {}): Promise<string> {
  const { code, signal, stdout, stderr } = await run(program, args, options);
  if (code === 0) return stdout;
  throw new Error(`${program} ${args.join(' ')} failed (${signal ?? code}): ${(stderr || stdout).trim()}`);
}
