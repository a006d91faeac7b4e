// Forwarding along shortest paths, on a network that may have loops. It finds new paths when a link fails.
//
//   $ weir --app table-miss --app host-tracker --app ./shortest-path.ts
//   $ sudo mn --topo torus,3,3 --mac --controller remote
//   mininet> pingall
//   mininet> link s1x1 s1x2 down
//   mininet> pingall

import { type Device, defineApplication, ETH_TYPE, output } from 'weir';

export default defineApplication({
  name: 'shortest-path',
  scope: 'network',
  start(app) {
    const { topology } = app;

    // Until a link is discovered its ports pass for edge ports, and a flooded frame comes back. It is not sent again.
    const flooded = new Set<string>();
    app.every(500, () => flooded.clear());

    app.on('packet-received', async ({ device, inPort, packet, data }) => {
      const { ethSrc, ethDst, ethType } = packet;
      if (!ethSrc || !ethDst || ethType === ETH_TYPE.LLDP) return;
      const from = { node: device.id, port: inPort };
      const to = topology.host(ethDst)?.attachment;
      const hops = to && topology.hops(from, to);

      if (to && hops) {
        const flows = hops.map(({ node, inPort, outPort }) => {
          const flow = { priority: 10, idleTimeout: 60, match: { inPort, ethSrc, ethDst }, actions: [output(outPort)] };
          return app.device(node)?.addFlow(flow);
        });
        await Promise.all(flows);
        app.device(to.node)?.sendPacket(data, to.port);
        return;
      }

      // A broadcast, or a frame for an unknown host, goes straight to every other edge port and crosses no link.
      const frame = Buffer.from(data).toString('base64');
      if (!topology.isEdge(from) || flooded.has(frame)) return;
      flooded.add(frame);
      for (const { node, port } of topology.edgePorts()) {
        if (node !== from.node || port !== from.port) app.device(node)?.sendPacket(data, port);
      }
    });

    // When the network changes, every path goes. The next packet of each finds its new one.
    const forget = (device: Device): Promise<void> => device.removeFlow({ cookie: app.cookie });
    app.on('device-connected', ({ device }) => forget(device));
    for (const change of ['link-added', 'link-removed', 'host-moved'] as const) {
      app.on(change, () => void Promise.allSettled(app.devices().map(forget)));
    }
  },
});
