// Sends each numbered frame back after an async step, and ends its worker when told to.
import { setImmediate as turn } from 'node:timers/promises';
import type { Application } from '@weir/engine';

export const NUMBERED = 0x88b5;
export const FATAL = 0x88b6;

export default {
  name: 'soak',
  start(app): void {
    app.on('packet-received', () => process.exit(1), { ethType: FATAL });
    app.on(
      'packet-received',
      async (packet) => {
        await turn();
        packet.forward(2);
      },
      { ethType: NUMBERED },
    );
  },
} satisfies Application;
