import { defineApplication, ETH_TYPE, output, PORT } from 'weir';

// A learning switch, for networks without loops.
export default defineApplication({
  name: 'learner',
  scope: 'network',
  settings: { idleTimeout: 60 },
  start(app) {
    const portOf = app.perDevice(() => new Map<string, number>());

    // An OpenFlow 1.3 switch drops what no flow matches, so ask for those packets.
    app.on('device-connected', ({ device }) => device.addFlow('priority=0,actions=CONTROLLER'));

    app.on('packet-received', async (event) => {
      const { device, inPort } = event;
      const { ethSrc, ethDst, ethType } = event.packet;
      if (!ethSrc || !ethDst || ethType === ETH_TYPE.LLDP) return;

      portOf(device).set(ethSrc, inPort);
      const port = portOf(device).get(ethDst);
      if (port !== undefined) {
        const { idleTimeout } = app.settings;
        await device.addFlow({ priority: 1, idleTimeout, match: { inPort, ethSrc, ethDst }, actions: [output(port)] });
      }
      event.forward(port ?? PORT.FLOOD);
    });

    app.route('GET', '/table', () => new Map(app.devices().map((device) => [device.id, portOf(device)])));
  },
});
