// The load generator's process. It takes a job as JSON, prints a line when the load starts, and then the result.
import { once } from 'node:events';
import { createHistogram, type Histogram } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { until } from '@weir/testkit/switch';
import { stopwatch } from '../harness/usage.ts';
import { NumberedStream, Pinger, Pump } from './drivers.ts';
import type { Job, Results, RoundTrips } from './jobs.ts';
import { type Driver, LoadSwitch } from './load-switch.ts';
import { PacketRing } from './traffic.ts';

/** Lets the controller learn the sources and fill its pipeline before the clock starts. */
const RAMP_MS = 500;
/** After this long without any response, what is still open counts as lost. */
const PATIENCE_MS = 3000;

const job: Job = JSON.parse(process.argv[2]);
const version = job.version === '1.0' ? 1 : 4;
const switches = Array.from({ length: job.switches }, (_, index) => {
  const device = new LoadSwitch(job.port, job.version, job.firstDpid + index);
  device.socket.on('close', () => {
    throw new Error(`The controller dropped switch ${job.firstDpid + index}`, { cause: device.socket.errored });
  });
  return device;
});

function total<T>(items: T[], read: (item: T) => number): number {
  return items.reduce((sum, item) => sum + read(item), 0);
}

function roundTrips(times: Histogram): RoundTrips {
  return { p50: times.percentile(50) / 1e6, p99: times.percentile(99) / 1e6, max: times.max / 1e6 };
}

/** Waits until the controller answers every switch; for `packets`, with a flow to the destination. */
async function teach(): Promise<void> {
  const isReady = ({ probe }: LoadSwitch): boolean =>
    job.mode === 'packets' ? probe === 'forwarded' : probe !== 'unanswered';
  const allReady = (): boolean => {
    const waiting = switches.filter((device) => !isReady(device));
    for (const device of waiting) device.teach();
    return waiting.length === 0;
  };
  await until(allReady, 'the controller to forward a first packet of every switch', { interval: 200 });
}

function drive<T extends Driver>(make: (device: LoadSwitch) => T): T[] {
  console.log('started');
  return switches.map((device) => {
    const driver = make(device);
    device.driver = driver;
    driver.drained();
    return driver;
  });
}

/** Returns true once `done` holds, or false once `progress` has stood still for too long. */
async function settle(done: () => boolean, progress: () => number): Promise<boolean> {
  let [last, since] = [progress(), performance.now()];
  while (!done()) {
    await sleep(20);
    if (progress() !== last) [last, since] = [progress(), performance.now()];
    else if (performance.now() - since > PATIENCE_MS) return false;
  }
  return true;
}

async function windDown(drivers: { running: boolean; open: number }[]): Promise<number> {
  const open = (): number => total(drivers, (driver) => driver.open);
  for (const driver of drivers) driver.running = false;
  await settle(() => open() === 0, open);
  return open();
}

async function packets(): Promise<Results['packets']> {
  const ring = new PacketRing(version, job.macs, Math.max(4 * job.window, 16_384));
  const times = createHistogram();
  const pumps = drive((device) => new Pump(device, ring, job.window, job.window === 1 ? times : undefined));
  const answered = (): number => total(pumps, (pump) => pump.answered);
  await sleep(RAMP_MS);

  times.reset();
  const [before, cpuBefore, elapsed] = [answered(), process.cpuUsage(), stopwatch()];
  await Promise.race([sleep(job.seconds * 1000), once(process.stdin.resume(), 'end')]);
  const [seconds, cpu] = [elapsed(), process.cpuUsage(cpuBefore)];
  const perSecond = (answered() - before) / seconds;

  const unanswered = (await windDown(pumps)) + total(pumps, (pump) => pump.skipped);
  const cpuPercent = (cpu.user + cpu.system) / seconds / 1e4;
  return {
    perSecond,
    cpuPercent,
    unanswered,
    wrong: total(pumps, (pump) => pump.wrong),
    roundTrips: roundTrips(times),
  };
}

async function echoes(): Promise<Results['echoes']> {
  const times = createHistogram();
  const pingers = drive((device) => new Pinger(device, times));
  await sleep(job.seconds * 1000);
  if ((await windDown(pingers)) > 0) throw new Error(`An echo went unanswered for ${PATIENCE_MS} ms`);
  return roundTrips(times);
}

async function numbered(): Promise<Results['numbered']> {
  const ring = new PacketRing(version, 1, job.messages);
  const elapsed = stopwatch();
  const streams = drive((device) => new NumberedStream(device, ring, job.window));
  const sum = (key: 'delivered' | 'reordered' | 'duplicated' | 'foreign'): number =>
    total(streams, (stream) => stream.checker[key]);
  const finished = (): boolean => streams.every((stream) => stream.finished);
  let idleSeconds = 0;
  while (!(await settle(finished, () => sum('delivered')))) {
    idleSeconds += PATIENCE_MS / 1000;
    for (const stream of streams) stream.writeOff();
  }
  const seconds = elapsed() - idleSeconds;
  await sleep(RAMP_MS); // A straggler or a duplicate may still follow the last number.
  return {
    seconds,
    sent: total(streams, (stream) => stream.sent),
    delivered: sum('delivered'),
    reordered: sum('reordered'),
    duplicated: sum('duplicated'),
    foreign: sum('foreign'),
  };
}

await teach();
const result = await { packets, echoes, numbered }[job.mode]();
process.stdout.write(`${JSON.stringify(result)}\n`, () => process.exit());
