import { type Application, type ApplicationContext, type Device, defineApplication } from '@weir/engine';
import { applyActions, FLOW_FLAG, output, PORT, WHOLE_PACKET } from '@weir/openflow';

/** The cookie that OpenDaylight gives its table-miss flow. */
export const TABLE_MISS_COOKIE = 10n;

/** Sends unmatched packets to the controller. Nothing waits for the outcome, so no event is held up by it. */
function installTableMiss(app: ApplicationContext, device: Device): void {
  const flow = {
    priority: 0,
    cookie: TABLE_MISS_COOKIE,
    flags: FLOW_FLAG.SEND_FLOW_REM,
    instructions: [applyActions(output(PORT.CONTROLLER, WHOLE_PACKET))],
  };
  device.addFlow(flow).catch((error: Error) => {
    if (device.connected) app.log.warn({ node: device.id }, `the table-miss flow is not confirmed: ${error.message}`);
  });
}

/** Keeps the table-miss flow on each device that `wanted` picks, also when somebody deletes it. */
export function keepTableMiss(app: ApplicationContext, wanted: (device: Device) => boolean): void {
  for (const type of ['device-connected', 'table-miss-removed'] as const) {
    app.on(type, ({ device }) => {
      if (wanted(device)) installTableMiss(app, device);
    });
  }
  app.on('flow-removed', ({ device, message }) => {
    if (message.cookie === TABLE_MISS_COOKIE && message.priority === 0 && wanted(device)) installTableMiss(app, device);
  });
}

export function tableMiss(): Application {
  return defineApplication({
    name: 'table-miss',
    cookies: [TABLE_MISS_COOKIE],
    start: (app) => keepTableMiss(app, () => true),
  });
}
