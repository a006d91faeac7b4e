import { isatty } from 'node:tty';
import { destination, type Logger, pino } from 'pino';
import type { Settings } from './settings/table.ts';

export type LogSettings = Pick<Settings, 'log-level' | 'log-format'>;

const STDOUT = 1;

/** Each thread writes whole lines straight to standard output, so none is lost with a thread that dies. */
export function createLog(settings: LogSettings, bindings: Record<string, unknown> = {}): Logger {
  const stdout = destination({ dest: STDOUT, sync: true });
  const asText = settings['log-format'] === 'text' || (settings['log-format'] === 'auto' && isatty(STDOUT));
  const stream = asText ? { write: (line: string) => stdout.write(forPeople(line)) } : stdout;
  return pino({ level: settings['log-level'], base: bindings }, stream);
}

function forPeople(line: string): string {
  const { time, level, msg, err, ...fields } = JSON.parse(line);
  const name = pino.levels.labels[level].toUpperCase().padEnd(5);
  const details = Object.entries(fields).map(([key, value]) => ` ${key}=${JSON.stringify(value)}`);
  const lines = [`${new Date(time).toISOString()} ${name} ${msg}${details.join('')}`];
  if (err)
    lines.push(
      ...String(err.stack ?? err)
        .split('\n')
        .map((frame) => `  ${frame}`),
    );
  // Switches and users choose some of this text; it must not start a line or steer the terminal.
  return `${lines.map((text) => text.replace(/\p{Cc}/gu, (char) => `\\x${char.charCodeAt(0).toString(16)}`)).join('\n')}\n`;
}
