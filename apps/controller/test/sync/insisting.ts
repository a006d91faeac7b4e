import { defineApplication, ForwardingFlow } from '@weir/engine';
import { flow, flowMod, match } from '@weir/openflow';

/** For a packet from port 1, writes one flow in every way that there is. For any other, deletes all flows. */
export default defineApplication({
  name: 'insisting',
  start(app) {
    const own = { priority: 5, cookie: 55n, match: match({ inPort: 1 }) };
    const forwarding = new ForwardingFlow({ match: ['inPort'], priority: 5, cookie: 55n });
    app.on('packet-received', async (packet) => {
      const { device } = packet;
      if (packet.inPort !== 1) return device.removeFlow({});
      packet.forward(2, forwarding);
      device.send(flowMod('add', own));
      await device.change(flowMod('modifyStrict', own));
      await device.batch({ steps: [{ type: 'addFlow', items: [{ flow: flow(own) }] }] });
      await app.remote(device.id).change([flowMod('add', own)]);
      await device.addFlow(own);
      app.log.info({ wrote: true });
    });
    app.on('flow-override', ({ change, flow }) => app.log.info({ heard: `${change} ${flow.priority}` }));
    app.on('table-miss-removed', ({ type }) => app.log.info({ heard: type }));
  },
});
