import { defineApplication } from '@weir/engine';
import { applyActions, match, output } from '@weir/openflow';

export const APPLICATION_FLOW = { priority: 7, cookie: 77, match: 'ip,nw_dst=10.0.9.9' };

/** Wants one flow on every switch, and adds it again only when it hears that config has set it free. */
export default defineApplication({
  name: 'one-flow',
  cookies: [BigInt(APPLICATION_FLOW.cookie)],
  start(app) {
    const flow = {
      priority: APPLICATION_FLOW.priority,
      cookie: BigInt(APPLICATION_FLOW.cookie),
      match: match({ ethType: 0x800, ipv4Dst: '10.0.9.9' }),
      instructions: [applyActions(output(4))],
    };
    const add = ({ device }) => void device.addFlow(flow).catch(() => {});
    app.on('device-connected', add);
    app.on('flow-override', (event) => event.change === 'freed' && event.flow.priority === flow.priority && add(event));
  },
});
