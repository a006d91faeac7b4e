import type { DumpKind } from '@weir/datastore';
import { CAPABILITY, flowFilter, GROUP, METER, type MultipartRequest, PORT, QUEUE } from '@weir/openflow';
import type { DeviceError } from '../errors.ts';
import type { DeviceContext } from '../service.ts';
import type { StatisticsKind } from '../settings.ts';

export type PolledKind = 'flow' | Exclude<DumpKind, 'tableFeatures'>;

const type = 'multipartRequest';

/** In the order of a round. Flows come last, so that the short replies do not queue behind them. */
export const POLLED: Record<PolledKind, { setting: StatisticsKind; name: string; request: MultipartRequest }> = {
  groupDescription: { setting: 'group', name: 'group descriptions', request: { type, kind: 'groupDescription' } },
  group: { setting: 'group', name: 'group statistics', request: { type, kind: 'group', groupId: GROUP.ALL } },
  meterConfig: { setting: 'meter', name: 'meter settings', request: { type, kind: 'meterConfig', meterId: METER.ALL } },
  meter: { setting: 'meter', name: 'meter statistics', request: { type, kind: 'meter', meterId: METER.ALL } },
  table: { setting: 'table', name: 'table statistics', request: { type, kind: 'table' } },
  port: { setting: 'port', name: 'port statistics', request: { type, kind: 'port', portNo: PORT.ANY } },
  queue: {
    setting: 'queue',
    name: 'queue statistics',
    request: { type, kind: 'queue', portNo: PORT.ANY, queueId: QUEUE.ALL },
  },
  flow: { setting: 'flow', name: 'flow statistics', request: { type, kind: 'flow', ...flowFilter() } },
};

const CAPABILITY_OF = {
  flow: CAPABILITY.FLOW_STATS,
  table: CAPABILITY.TABLE_STATS,
  port: CAPABILITY.PORT_STATS,
  queue: CAPABILITY.QUEUE_STATS,
  group: CAPABILITY.GROUP_STATS,
};

export function isCapableOf(device: DeviceContext, kind: StatisticsKind): boolean {
  if (kind === 'meter') return (device.meterFeatures?.maxMeter ?? 0) > 0;
  return (device.features.capabilities & CAPABILITY_OF[kind]) !== 0;
}

export function polledKinds(device: DeviceContext, enabled: StatisticsKind[]): PolledKind[] {
  return (Object.keys(POLLED) as PolledKind[]).filter((kind) => {
    const { setting } = POLLED[kind];
    return enabled.includes(setting) && isCapableOf(device, setting);
  });
}

export function recordGap(device: DeviceContext, kind: PolledKind, { code, refusal }: DeviceError): void {
  const { name } = POLLED[kind];
  const cause = refusal ? ` (${refusal.type}/${refusal.code})` : '';
  if (code === 'refused') device.recordGap(`the switch refuses requests for ${name}${cause}`);
  else if (code === 'timeout') device.recordGap(`the switch does not answer requests for ${name} in time`);
  else if (code === 'bad-reply') device.recordGap(`the switch sends ${name} that are malformed or too large`);
}
