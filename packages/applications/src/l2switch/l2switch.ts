import { type Application, defineApplication, ForwardingFlow } from '@weir/engine';
import { TRAITS } from '@weir/openflow';
import { keepTableMiss, TABLE_MISS_COOKIE } from '../table-miss.ts';
import { Bridge } from './bridge.ts';
import { FLOW_TERMS, LearnedFlows } from './learned-flows.ts';
import { TreeWatch } from './tree-watch.ts';

/** A learning switch. On a network with loops it forwards along a spanning tree of the discovered links. */
export function l2switch(): Application {
  let ticker: NodeJS.Timeout;
  return defineApplication({
    name: 'l2switch',
    cookies: [TABLE_MISS_COOKIE],
    async start(app) {
      // Matching the source too means that a host's first packet always comes here, so it is learned.
      const flow = new ForwardingFlow({ ...FLOW_TERMS, match: ['inPort', 'ethSrc', 'ethDst'], cookie: app.cookie });
      let seconds = 0;
      ticker = setInterval(() => seconds++, 1000);

      const tree: TreeWatch = new TreeWatch(app, () => {
        for (const device of app.devices()) bridge(device).treeChanged(tree.view(device.id), seconds);
      });
      const bridge = app.perDevice(
        (device) => new Bridge(device, flow, new LearnedFlows(app, device), tree.view(device.id), seconds),
      );

      // A 1.0 switch sends unmatched packets to the controller by itself.
      keepTableMiss(app, (device) => TRAITS[device.version].tableMissFlow);
      app.on('device-connected', ({ device }) => {
        // Not returned: packets must not wait for a switch that is slow to list its flows, or never does.
        bridge(device)
          .inherit(seconds)
          .catch((err) => app.log.debug({ err, node: device.id }, 'could not read the flows learned earlier'));
      });
      app.on('packet-received', (packet) => bridge(packet.device).receive(packet, seconds));
      app.on('port-status', ({ device, port, up }) => {
        if (up) bridge(device).portUp(seconds);
        else bridge(device).portDown(port.portNo);
      });
      app.datastore.operational.subscribe(['host-left'], (events) => {
        const devices = new Map(app.devices().map((device) => [device.id, device]));
        for (const { node, port, mac } of events.filter((event) => event.type === 'host-left')) {
          const device = devices.get(node);
          if (device !== undefined) bridge(device).hostLeft(mac, port);
        }
      });
      await tree.start();
    },
    stop: () => clearInterval(ticker),
  });
}
