import { setTimeout as sleep } from 'node:timers/promises';
import { type RequestName, SimulatedSwitch, type SwitchOptions, type Weir } from '@weir/testkit';
import { type Bench, cpuMeter, type Figures, residentMegabytes, stopwatch } from '../harness/index.ts';

const PROGRESS_SECONDS = 15;

/** Many simulated switches in this process. */
export class Fleet {
  readonly switches: SimulatedSwitch[];

  constructor(size: number, options: SwitchOptions) {
    this.switches = Array.from(
      { length: size },
      (_, index) => new SimulatedSwitch({ ...options, dpid: index + 1, log: false }),
    );
  }

  /** All dial at once, and again a second after a failure. */
  async connect(port: number): Promise<void> {
    await Promise.all(this.switches.map((device) => device.connect(port, { reconnect: 1000 })));
  }

  total(read: (device: SimulatedSwitch) => number): number {
    return this.switches.reduce((sum, device) => sum + read(device), 0);
  }

  count(name: RequestName): number {
    return this.total((device) => device.count(name));
  }

  /** Connections that have ended. */
  get drops(): number {
    return this.total(({ connections: [{ connects, closed }] }) => (closed ? connects : connects - 1));
  }

  /** Leaves the fleet to be polled, and measures what that costs the controller. */
  async watchPolling(bench: Pick<Bench, 'progress'>, weir: Weir, seconds: number): Promise<Figures> {
    const [dumps, cpu, elapsed] = [this.count('multipart:flow'), cpuMeter(weir.pid), stopwatch()];
    for (let left = seconds; left > 0; left -= PROGRESS_SECONDS) {
      bench.progress(`polled for ${left} s more, ${residentMegabytes(weir.pid).now.toFixed(0)} MB resident`);
      await sleep(Math.min(left, PROGRESS_SECONDS) * 1000);
    }
    const rounds = (this.count('multipart:flow') - dumps) / this.switches.length;
    return { 'CPU while polling (%)': cpu(), 'poll period (s)': elapsed() / rounds };
  }

  async stop(): Promise<void> {
    await Promise.all(this.switches.map((device) => device.stop()));
  }
}
