import { join } from 'node:path';
import { Child } from '@weir/testkit';
import type { SequenceCounts } from './sequence.ts';

const JOB_LIMIT_MS = 30 * 60_000;

export interface Job {
  mode: keyof Results;
  port: number;
  version: '1.0' | '1.3';
  switches: number;
  firstDpid: number;
  /** Source addresses per switch. */
  macs: number;
  /** Unanswered packet-ins per switch. */
  window: number;
  seconds: number;
  /** Numbered packet-ins per switch. */
  messages: number;
}

export interface RoundTrips {
  p50: number;
  p99: number;
  max: number;
}

export interface Results {
  packets: {
    perSecond: number;
    unanswered: number;
    wrong: number;
    /** The generator's own share of one core. */
    cpuPercent: number;
    /** In milliseconds; only with a window of one. */
    roundTrips: RoundTrips;
  };
  echoes: RoundTrips;
  numbered: SequenceCounts & { sent: number; seconds: number };
}

export interface RunningLoad<Mode extends keyof Results> {
  /** Waits until every switch is connected and the load is on. */
  started(): Promise<void>;
  /** Ends a `packets` job before its time. */
  finish(): void;
  result: Promise<Results[Mode]>;
}

let nextDpid = 1;

/** Runs the generator in a process of its own, with switches that no earlier job has used. */
export function startLoad<Mode extends keyof Results>(
  mode: Mode,
  settings: Partial<Job> & Pick<Job, 'port' | 'switches'>,
): RunningLoad<Mode> {
  const job: Job = {
    mode,
    version: '1.0',
    macs: 1000,
    window: 1,
    seconds: 0,
    messages: 0,
    firstDpid: nextDpid,
    ...settings,
  };
  nextDpid += job.switches;
  const child = new Child(process.execPath, [join(import.meta.dirname, 'generator.ts'), JSON.stringify(job)]);
  const result = child.endWithin(JOB_LIMIT_MS).then(({ code, signal }) => {
    if (code !== 0) throw new Error(`The load generator failed (${signal ?? code}): ${child.stderr}`);
    return JSON.parse(child.stdout.trim().split('\n').at(-1) ?? '');
  });
  result.catch(() => {}); // The caller may still be waiting in `started`.
  return {
    result,
    finish: () => child.process.stdin.end(),
    started: () => child.until(() => child.stdout, 'the load to start'),
  };
}
