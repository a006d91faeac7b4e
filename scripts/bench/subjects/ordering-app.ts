// A user's application that frees each packet's buffer. The switch thus sees the order in which the handler ran.
import { setTimeout as sleep, setImmediate as turn } from 'node:timers/promises';
import type { Application } from '@weir/engine';

/** Uneven waits, so that a later packet would overtake an earlier one if handlers were allowed to overlap. */
function pause(number: number): Promise<void> | undefined {
  if (number % 1024 === 0) return sleep(1);
  return number % 16 === 0 ? turn() : undefined;
}

export default {
  name: 'ordering',
  scope: process.env.ORDERING_SCOPE === 'network' ? 'network' : 'worker',
  start(app): void {
    if (process.env.ORDERING_HANDLER === 'sync') {
      app.on('packet-received', (packet) => packet.drop());
      return;
    }
    app.on('packet-received', async (packet) => {
      await pause(packet.bufferId);
      packet.drop();
    });
  },
} satisfies Application;
