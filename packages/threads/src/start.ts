import { type MessagePort, Worker } from 'node:worker_threads';
import { Channel, type Methods } from './channel.ts';

/** Starts a thread that serves `Service`. Weir cannot go on without it, so its end is reported to `onDeath`. */
export function startThread<Service extends Methods<Service>>(
  name: string,
  file: URL,
  workerData: unknown,
  onDeath: (error: Error) => void,
): Channel<Service> {
  const thread = new Worker(file, { name, workerData });
  thread.on('error', (error: Error) =>
    onDeath(new Error(`the ${name} thread failed: ${error.message}`, { cause: error })),
  );
  thread.on('exit', (code) => onDeath(new Error(`the ${name} thread ended with status ${code}`)));
  // A Worker sends and receives exactly as a port does.
  return new Channel<Service>(thread as unknown as MessagePort, {});
}
