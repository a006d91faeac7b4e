#!/usr/bin/env node
// The one file in plain JavaScript: it has to run on whichever Node starts it, to hand over to the pinned one.
import { spawn } from 'node:child_process';
import module from 'node:module';
import { Socket } from 'node:net';
import { constants } from 'node:os';
import { fileURLToPath } from 'node:url';

/** Names the descriptor that ties the pinned Node's life to the one that started it. */
const LIFELINE = 'WEIR_LIFELINE_FD';

const [major, minor] = process.versions.node.split('.').map(Number);
if (major > 26 || (major === 26 && minor >= 10)) await run();
else handOver();

async function run() {
  if (process.env[LIFELINE] !== undefined) {
    // The other end closes only if the starter was killed outright, so this process goes the same way.
    const lifeline = new Socket({ fd: Number(process.env[LIFELINE]), readable: true, writable: false });
    lifeline.on('error', () => {}).on('close', () => process.kill(process.pid, 'SIGKILL'));
    lifeline.resume().unref();
    delete process.env[LIFELINE];
  }
  // Threads find the cache through the variable. It saves each of them stripping and compiling the same source.
  const { directory } = module.enableCompileCache();
  if (directory !== undefined) process.env.NODE_COMPILE_CACHE ??= directory;
  await import('./src/main.ts');
}

function handOver() {
  const node = pinnedNode();
  const args = [...process.execArgv, fileURLToPath(import.meta.url), ...process.argv.slice(2)];
  process.execve?.(node, [node, ...args]);

  const stdio = ['inherit', 'inherit', 'inherit', 'pipe'];
  const child = spawn(node, args, { stdio, env: { ...process.env, [LIFELINE]: '3' } });
  const forwarded = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2'];
  for (const signal of forwarded) process.on(signal, () => child.kill(signal));
  child.on('error', (error) => fail(`cannot start ${node}: ${error.message}`));
  child.on('exit', (code, signal) => {
    if (signal === null) process.exit(code);
    for (const name of forwarded) process.removeAllListeners(name);
    process.kill(process.pid, signal);
    process.exit(128 + constants.signals[signal]);
  });
}

function pinnedNode() {
  const name = `node-${process.platform === 'darwin' ? 'bin-darwin' : process.platform}-${process.arch}`;
  try {
    return module.createRequire(import.meta.url).resolve(`${name}/bin/node`);
  } catch {
    const remedy = 'Run "npx pnpm install" in a checkout, keep optional dependencies, or use a newer Node.';
    return fail(`needs Node 26.10 or later: this is ${process.version}, and ${name} is not installed. ${remedy}`);
  }
}

function fail(message) {
  console.error(`weir: ${message}`);
  process.exit(1);
}
