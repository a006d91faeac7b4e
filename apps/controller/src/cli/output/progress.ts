import { harmless } from './print.ts';

const TERMINAL_INTERVAL_MS = 500;
const LOG_INTERVAL_MS = 5000;
const CLEAR_LINE = '\r\x1b[K';

/**
 * Says on standard error how slow work is going: one changing line on a terminal, a line now and then elsewhere.
 * Quick work prints nothing.
 */
export async function withProgress<Result>(
  describe: () => string | Promise<string>,
  work: () => Promise<Result>,
): Promise<Result> {
  const { stderr } = process;
  const start = Date.now();
  let state: 'idle' | 'asking' | 'done' = 'idle';
  let written = false;

  async function report(): Promise<void> {
    if (state !== 'idle') return;
    state = 'asking';
    const text = await describe();
    if (state !== 'asking') return;
    state = 'idle';
    written = true;
    const line = `${harmless(text)} (${Math.round((Date.now() - start) / 1000)} s)`;
    stderr.write(stderr.isTTY ? CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1) : `${line}\n`);
  }

  const timer = setInterval(report, stderr.isTTY ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS);
  try {
    return await work();
  } finally {
    state = 'done';
    clearInterval(timer);
    if (written && stderr.isTTY) stderr.write(CLEAR_LINE);
  }
}
