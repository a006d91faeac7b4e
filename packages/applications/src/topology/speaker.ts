import { type Device, isUp } from '@weir/engine';
import { PORT } from '@weir/openflow';
import { makeProbe, SIGNATURE_PERIOD_MS } from './probe.ts';

const TICK_MS = 100;
/** A new port's neighbour may not be listening yet, so its first probe is repeated after these pauses. */
const EARLY_PAUSES_MS = [200, 800];

interface Schedule {
  probedAt: number;
  /** How many of the early repeats have gone out. */
  repeats: number;
  /**
   * Signing is most of a probe's cost, so frames are kept for the period that they are signed for. As Latin-1 text,
   * one takes a third of the memory that a buffer would.
   */
  frames: Map<number, string>;
  period: number;
}

export interface SpeakerControls {
  key: string;
  intervalMs(): number;
  running(): boolean;
}

/** Sends probes out of the ports of a worker's devices. */
export class Speaker {
  readonly #controls: SpeakerControls;
  readonly #schedules = new Map<Device, Schedule>();
  #timer: NodeJS.Timeout | undefined;

  constructor(controls: SpeakerControls) {
    this.#controls = controls;
  }

  add(device: Device): void {
    this.#schedules.set(device, { probedAt: performance.now(), repeats: 0, frames: new Map(), period: 0 });
    this.#timer ??= setInterval(() => this.#tick(), TICK_MS);
    this.#probe(device, device.ports.keys());
  }

  remove(device: Device): void {
    this.#schedules.delete(device);
    if (this.#schedules.size === 0) this.stop();
  }

  portChanged(device: Device, portNo: number, up: boolean): void {
    const schedule = this.#schedules.get(device);
    if (schedule === undefined) return;
    schedule.frames.delete(portNo);
    if (!up) return;
    schedule.repeats = 0;
    this.#probe(device, [portNo]);
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  #tick(): void {
    const now = performance.now();
    const intervalMs = this.#controls.intervalMs();
    for (const [device, schedule] of this.#schedules) {
      if (now - schedule.probedAt < Math.min(EARLY_PAUSES_MS[schedule.repeats] ?? intervalMs, intervalMs)) continue;
      schedule.probedAt = now;
      if (schedule.repeats < EARLY_PAUSES_MS.length) schedule.repeats++;
      this.#probe(device, device.ports.keys());
    }
  }

  #probe(device: Device, portNumbers: Iterable<number>): void {
    const schedule = this.#schedules.get(device);
    if (schedule === undefined || !this.#controls.running()) return;
    const now = Date.now();
    const period = Math.floor(now / SIGNATURE_PERIOD_MS);
    if (period !== schedule.period) schedule.frames.clear();
    schedule.period = period;
    for (const portNo of portNumbers) {
      const port = device.ports.get(portNo);
      if (port === undefined || portNo > PORT.MAX || !isUp(port)) continue;
      const frame = schedule.frames.getOrInsertComputed(portNo, () =>
        makeProbe(device.id, device.features.datapathId, port, this.#controls.key, now).toString('latin1'),
      );
      device.sendPacket(Buffer.from(frame, 'latin1'), portNo);
    }
  }
}
