import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { ethernet, LOOPBACK, type Weir } from '@weir/testkit';
import { expectSuccess, NODES, routeFlow } from '../bench/subjects/flows.ts';
import { FATAL } from './application.ts';
import type { Subject } from './subject.ts';

const FLOWS_PER_SWITCH = 8;
const FLOOD_FRAMES = 2000;
const SLOW_READER_MS = 3000;

export interface Activity {
  /** The pause after each round, in milliseconds. */
  pause: number;
  round(): void | Promise<void>;
}

/** Everything that is done to the controller at once. */
export function activities(
  weir: Weir,
  subjects: Subject[],
  random: () => number,
  killPause: number,
): Record<string, Activity> {
  const below = (bound: number): number => Math.floor(random() * bound);
  const anyone = (): Subject => subjects[below(subjects.length)];

  async function write(): Promise<void> {
    const [{ device, config }, index, port] = [anyone(), below(FLOWS_PER_SWITCH), 1 + below(4)];
    const path = `${NODES}/node=${device.id}/flow-node-inventory:table=0/flow=${index}`;
    if (config.has(index) && random() < 0.5) {
      expectSuccess(await weir.delete(path));
      config.delete(index);
    } else {
      expectSuccess(
        await weir.put(path, { 'flow-node-inventory:flow': [{ id: `${index}`, ...routeFlow(index, port) }] }),
      );
      config.set(index, port);
    }
  }

  async function slowSwitch(): Promise<void> {
    const subject = anyone();
    const [connection] = subject.device.connections;
    connection.stopReading();
    subject.flood(10 * FLOOD_FRAMES);
    await sleep(SLOW_READER_MS);
    connection.resume();
  }

  async function slowStream(): Promise<void> {
    const socket = connect(weir.httpPort, LOOPBACK).on('error', () => {});
    socket.pause().write(`GET /api/events?type=packet-received,device-added HTTP/1.1\r\nHost: ${LOOPBACK}\r\n\r\n`);
    await sleep(SLOW_READER_MS);
    socket.destroy();
  }

  /** Always the first worker, so that a leak in the others has the whole run to show itself. */
  async function killWorker(): Promise<void> {
    const victim = (await weir.devices()).find(({ worker }) => worker === 0);
    subjects.find(({ device }) => device.id === victim?.id)?.device.packetIn(1, ethernet({ type: FATAL }));
  }

  return {
    disconnects: { pause: 100, round: () => anyone().device.disconnect() },
    reboots: { pause: 500, round: () => anyone().device.reboot() },
    floods: { pause: 200, round: () => anyone().flood(FLOOD_FRAMES) },
    'config writes': { pause: 10, round: write },
    'slow switches': { pause: 500, round: slowSwitch },
    'slow event streams': { pause: 2000, round: slowStream },
    'orders to kill a worker': { pause: killPause, round: killWorker },
  };
}

/** Repeats an activity until the signal comes, and returns the number of rounds. */
export async function keepDoing({ pause, round }: Activity, signal: AbortSignal): Promise<number> {
  let rounds = 0;
  for (; !signal.aborted; rounds++) {
    await round();
    await sleep(pause, undefined, { signal }).catch(() => {});
  }
  return rounds;
}
