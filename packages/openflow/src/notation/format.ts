import { ACTIONS } from '../actions/actions.ts';
import { formatMetadata } from '../actions/assignments.ts';
import { printOpaque } from '../actions/control.ts';
import { inExecutionOrder } from '../actions/instructions.ts';
import type { Action, Instruction } from '../model/actions.ts';
import { DEFAULT_PRIORITY, FLOW_FLAG, GROUP, METER_FLAG, PORT } from '../model/constants.ts';
import type { Bucket, Flow, Group, Meter, MeterBand } from '../model/entries.ts';
import { formatMatch } from '../text/match.ts';
import { bitNames, commas, formatPort, hex } from '../text/scalars.ts';

// The words for flags, in the order of their bits.
export const FLOW_FLAGS = ['send_flow_rem', 'check_overlap', 'reset_counts', 'no_packet_counts', 'no_byte_counts'];
export const METER_FLAGS = ['kbps', 'pktps', 'burst', 'stats'];

export function formatActions(actions: Action[]): string {
  return actions.map((action) => ACTIONS[action.type].print(action, formatActions)).join(',') || 'drop';
}

function formatInstruction(entry: Instruction): string {
  switch (entry.type) {
    case 'meter':
      return `meter:${entry.meterId}`;
    case 'applyActions':
      return entry.actions.length === 0 ? '' : formatActions(entry.actions);
    case 'clearActions':
      return 'clear_actions';
    case 'writeActions':
      return `write_actions(${formatActions(entry.actions)})`;
    case 'writeMetadata':
      return formatMetadata(entry);
    case 'gotoTable':
      return `goto_table:${entry.tableId}`;
    default:
      return printOpaque(entry, `${entry.type}_instruction`);
  }
}

/** What ovs-ofctl writes after `actions=`. */
export function formatInstructions(instructions: Instruction[]): string {
  return inExecutionOrder(instructions).map(formatInstruction).filter(Boolean).join(',') || 'drop';
}

/** A flow as `ovs-ofctl dump-flows` prints it and `add-flow` reads it. */
export function formatFlow(flow: Flow): string {
  const match = formatMatch(flow.match);
  const settings = [
    flow.cookie !== 0n && `cookie=${hex(flow.cookie)},`,
    `table=${flow.tableId},`,
    flow.idleTimeout > 0 && `idle_timeout=${flow.idleTimeout},`,
    flow.hardTimeout > 0 && `hard_timeout=${flow.hardTimeout},`,
    ...bitNames(flow.flags, FLOW_FLAGS),
    (flow.flags & FLOW_FLAG.EMERGENCY) !== 0 && 'emergency',
    flow.priority === DEFAULT_PRIORITY ? match : `priority=${flow.priority}${match && ','}${match}`,
    `actions=${formatInstructions(flow.instructions)}`,
  ];
  return settings.filter(Boolean).join(' ');
}

export function formatGroup({ groupId, groupType, buckets }: Group): string {
  const usualWeight = groupType === 'select' ? 1 : 0;
  const formatBucket = ({ weight, watchPort, watchGroup, actions }: Bucket): string =>
    commas(
      weight !== usualWeight && `weight:${weight}`,
      watchPort !== PORT.ANY && `watch_port:${formatPort(watchPort)}`,
      watchGroup !== GROUP.ANY && `watch_group:${watchGroup}`,
      `actions=${formatActions(actions)}`,
    );
  const type = groupType === 'fastFailover' ? 'ff' : groupType;
  return commas(
    `group_id=${groupId}`,
    `type=${type}`,
    buckets.map((bucket) => `bucket=${formatBucket(bucket)}`),
  );
}

export function formatMeter({ meterId, flags, bands }: Meter): string {
  const formatBand = (band: MeterBand): string[] => [
    `type=${band.type === 'dscpRemark' ? 'dscp_remark' : band.type}`,
    `rate=${band.rate}`,
    ...(flags & METER_FLAG.BURST ? [`burst_size=${band.burstSize}`] : []),
    ...(band.type === 'dscpRemark' ? [`prec_level=${band.precLevel}`] : []),
    ...(band.type === 'experimenter' ? [`experimenter=${hex(band.experimenter)}`] : []),
  ];
  const options = bitNames(flags, METER_FLAGS);
  return [`meter=${meterId}`, ...options, `bands=${bands.flatMap(formatBand).join(' ')}`].join(' ');
}
