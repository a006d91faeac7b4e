import { defineApplication } from '@weir/engine';

const OWN = 'priority=5,in_port=1,actions=output:2';

/** Keeps one flow wherever config lets it. */
export default defineApplication({
  name: 'restoring',
  start(app) {
    app.on('device-connected', ({ device }) => device.addFlow(OWN));
    app.on('flow-override', ({ change, device }) => change === 'freed' && device.addFlow(OWN));
  },
});
