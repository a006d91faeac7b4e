// A user's learning switch, written the ordinary way: decoded packets, a Map of addresses, and flows as objects.
// Like l2switch, it answers each packet-in with one message.
import type { Application } from '@weir/engine';
import { applyActions, flowMod, match, output, PORT } from '@weir/openflow';

const CONFIRMED = process.env.ORDINARY_CALL === 'addFlow';

export default {
  name: 'ordinary',
  start(app): void {
    const portsOf = app.perDevice(() => new Map<string, number>());
    app.on('packet-received', (event) => {
      const { device, inPort, bufferId } = event;
      const { ethSrc, ethDst } = event.packet;
      if (ethSrc === undefined || ethDst === undefined) return;
      const ports = portsOf(device);
      ports.set(ethSrc, inPort);
      const port = ports.get(ethDst);
      if (port === undefined) return void event.forward(PORT.FLOOD);
      const flow = {
        priority: 1,
        idleTimeout: 60,
        bufferId,
        match: match({ ethSrc, ethDst }),
        instructions: [applyActions(output(port))],
      };
      if (CONFIRMED) void device.addFlow(flow);
      else device.send(flowMod('add', flow));
    });
  },
} satisfies Application;
