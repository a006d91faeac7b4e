import { type Application, type ApplicationContext, type Device, defineApplication } from '@weir/engine';
import {
  ALL_ONES_64,
  applyActions,
  FLOW_FLAG,
  type FlowStats,
  flowFilter,
  instructionsKey,
  output,
  PORT,
  TABLE,
  TRAITS,
  WHOLE_PACKET,
} from '@weir/openflow';

/** The cookie that OpenDaylight gives its table-miss flow. */
export const TABLE_MISS_COOKIE = 10n;
/** A flow that somebody keeps deleting is put back at once this often. Then the pause doubles, from 5 s to an hour. */
const PROMPT_REPAIRS = 5;
const FIRST_PAUSE_MS = 5000;
const MAX_PAUSE_MS = 3_600_000;
/** A flow that stays this long starts the count anew, and ends the alarm. */
const LASTING_SECONDS = 60;

const TABLE_MISS = {
  priority: 0,
  cookie: TABLE_MISS_COOKIE,
  flags: FLOW_FLAG.SEND_FLOW_REM,
  instructions: [applyActions(output(PORT.CONTROLLER, WHOLE_PACKET))],
};

function isTableMiss({ priority, match, cookie }: Pick<FlowStats, 'priority' | 'match' | 'cookie'>): boolean {
  return priority === 0 && match.length === 0 && cookie === TABLE_MISS_COOKIE;
}

/** Whether the switch lists the flow already, as it does after a restart of Weir. */
async function hasTableMiss(device: Device): Promise<boolean> {
  const { version } = device;
  const { cookieFilter, pipeline } = TRAITS[version];
  const filter = flowFilter({
    tableId: pipeline ? 0 : TABLE.ALL,
    outPort: PORT.CONTROLLER,
    ...(cookieFilter && { cookie: TABLE_MISS_COOKIE, cookieMask: ALL_ONES_64 }),
  });
  const reply = await device.request({ type: 'multipartRequest', kind: 'flow', ...filter }).catch(() => undefined);
  if (reply?.type !== 'multipartReply' || reply.kind !== 'flow') return false;
  const wanted = instructionsKey(TABLE_MISS.instructions, version);
  return reply.entries.some((flow) => isTableMiss(flow) && instructionsKey(flow.instructions, version) === wanted);
}

/** Sends unmatched packets to the controller. Nothing waits for the outcome, so no event is held up by it. */
function installTableMiss(app: ApplicationContext, device: Device): void {
  hasTableMiss(device)
    .then((isThere) => (isThere ? undefined : device.addFlow(TABLE_MISS)))
    .catch((error: Error) => {
      if (device.connected) app.log.warn({ node: device.id }, `the table-miss flow is not confirmed: ${error.message}`);
    });
}

/** Keeps the table-miss flow on each device that `wanted` picks, unless config has one, and also when it is deleted. */
export function keepTableMiss(app: ApplicationContext, wanted: (device: Device) => boolean): void {
  const repairsOf = app.perDevice((): { count: number; timer?: NodeJS.Timeout } => ({ count: 0 }));
  for (const type of ['device-connected', 'table-miss-removed'] as const) {
    app.on(type, ({ device }) => {
      if (wanted(device)) installTableMiss(app, device);
    });
  }
  app.on('flow-removed', ({ device, message }) => {
    if (!isTableMiss(message) || !wanted(device)) return;
    const repairs = repairsOf(device);
    repairs.count = message.durationSec >= LASTING_SECONDS ? 1 : repairs.count + 1;
    if (repairs.count <= PROMPT_REPAIRS) return installTableMiss(app, device);
    clearTimeout(repairs.timer);
    const pauseMs = Math.min(FIRST_PAUSE_MS * 2 ** (repairs.count - PROMPT_REPAIRS - 1), MAX_PAUSE_MS);
    app.raiseAlarm(device.id, `the table-miss flow keeps being deleted; it is put back in ${pauseMs / 1000} s`);
    repairs.timer = setTimeout(() => {
      installTableMiss(app, device);
      repairs.timer = setTimeout(() => app.clearAlarm(device.id), LASTING_SECONDS * 1000).unref();
    }, pauseMs).unref();
  });
  app.on('device-disconnected', ({ device }) => {
    const { count, timer } = repairsOf(device);
    clearTimeout(timer);
    if (count > PROMPT_REPAIRS) app.clearAlarm(device.id);
  });
}

export function tableMiss(): Application {
  return defineApplication({
    name: 'table-miss',
    cookies: [TABLE_MISS_COOKIE],
    start: (app) => keepTableMiss(app, () => true),
  });
}
