import { readdirSync, readFileSync } from 'node:fs';

// These read Linux's /proc, which costs the measured process nothing.

const TICKS_PER_SECOND = 100;

/** `peak` is the most that the process has held since it started. */
export function residentMegabytes(pid: number): { now: number; peak: number } {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  const read = (name: string): number => Number(new RegExp(`${name}:\\s*(\\d+)`).exec(status)?.[1]) / 1024;
  return { now: read('VmRSS'), peak: read('VmHWM') };
}

export function openDescriptors(pid: number): number {
  return readdirSync(`/proc/${pid}/fd`).length;
}

function cpuSeconds(pid: number): number {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  const [user, system] = stat.slice(stat.lastIndexOf(')')).split(' ').slice(12);
  return (Number(user) + Number(system)) / TICKS_PER_SECOND;
}

/** Returns a function that gives the seconds since this call. */
export function stopwatch(): () => number {
  const start = performance.now();
  return () => (performance.now() - start) / 1000;
}

/** Returns a function that gives the share of one core, in percent, that the process has used since this call. */
export function cpuMeter(pid: number): () => number {
  const [before, elapsed] = [cpuSeconds(pid), stopwatch()];
  return () => (100 * (cpuSeconds(pid) - before)) / elapsed();
}
